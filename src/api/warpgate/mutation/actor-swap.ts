// A mutation that gives a token another actor, as one with a beast's whole token data does.
import { asRecord, isEmpty, type PlainData } from "../../../scene/plain-data.js";
import type { Host, HostActor, HostToken } from "../host.js";
import { splitChanges, type Shorthand } from "./shorthand.js";
import type { ActorLink } from "./stored-stack.js";

interface Change {
  updates: Shorthand;
  permanent: boolean;
}

function linkOf(token: PlainData): ActorLink {
  return { actorId: (token.actorId ?? null) as string | null, actorLink: Boolean(token.actorLink) };
}

/** The link that a mutation asks for, if that is another and there is something to store on the new actor. */
export function wantedLink(token: HostToken, { updates, permanent }: Change): ActorLink | undefined {
  const changes = splitChanges(updates);
  if (permanent && isEmpty(changes.actor) && isEmpty(updates.embedded)) return undefined;
  const stored = token.toObject();
  const [present, wanted] = [linkOf(stored), linkOf({ ...stored, ...changes.token })];
  return present.actorId === wanted.actorId && present.actorLink === wanted.actorLink ? undefined : wanted;
}

export function worldActor(host: Host, id: unknown): HostActor | undefined {
  const actor = host.documents.fromUuid(`Actor.${String(id)}`);
  return actor?.documentName === "Actor" ? (actor as HostActor) : undefined;
}

/**
 * Gives the token its new actor, and returns the link that brings the former one back. The former one's wounds and
 * items go with that link, and its owners stay owners.
 */
export async function swapActor(
  host: Host,
  token: HostToken,
  link: ActorLink,
  permanent: boolean,
): Promise<ActorLink> {
  if (!worldActor(host, link.actorId)) throw new Error(`There is no actor with the id "${link.actorId}".`);
  const stored = token.toObject();
  const delta = link.actorLink || !token.actor ? {} : { ownership: { ...token.actor.ownership } };
  await relink(token, permanent ? link : { ...link, delta });
  return { ...linkOf(stored), delta: asRecord(stored.delta) };
}

export async function relink(token: HostToken, link: ActorLink): Promise<void> {
  await token.update({ ...link }, { recursive: false, diff: false });
}
