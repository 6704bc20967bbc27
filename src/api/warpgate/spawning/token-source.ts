// Turns whatever a macro asks to spawn into token data.
import { mergeData } from "../../../scene/merge.js";
import {
  asRecord,
  copyData,
  dataEquals,
  getProperty,
  isRecord,
  type PlainData,
} from "../../../scene/plain-data.js";
import type { Host, HostActor } from "../host.js";
import { worldActor } from "../mutation/actor-swap.js";
import { modernize } from "../mutation/legacy.js";
import { castLike } from "../mutation/token-fields.js";

/** The token data for the duplicate with this number. It has a `level` only if the caller chose one. */
export type TokenSource = (iteration: number) => PlainData;

const artOf = (tokenData: unknown): unknown => getProperty(tokenData, "texture.src");
const withArt = (tokenData: PlainData, src: unknown): PlainData => mergeData(tokenData, { texture: { src } });

export function baseActorOf(host: Host, tokenData: PlainData): HostActor {
  const actor = worldActor(host, tokenData.actorId);
  if (!actor) throw new Error("The token to spawn has no actor in this world.");
  return actor;
}

/** Only a user who may list files can turn a wildcard into an image. */
export function mayBrowse(host: Host): boolean {
  return host.users.self().can("FILES_BROWSE");
}

function artPatternOf(actor: HostActor): unknown {
  const prototype = asRecord(actor.toObject().prototypeToken);
  return prototype.randomImg ? artOf(prototype) : undefined;
}

export function hasArtPattern(host: Host, tokenData: PlainData): boolean {
  return Boolean(artOf(tokenData)) && artOf(tokenData) === artPatternOf(baseActorOf(host, tokenData));
}

/** Replaces a wildcard with one of its images, or where none can be had with the actor's portrait. */
export async function withChosenArt(host: Host, tokenData: PlainData): Promise<PlainData> {
  if (!hasArtPattern(host, tokenData)) return tokenData;
  const actor = baseActorOf(host, tokenData);
  const images = mayBrowse(host) ? await actor.getTokenImages() : [];
  return withArt(tokenData, images[Math.floor(Math.random() * images.length)] ?? actor.toObject().img);
}

/** Every duplicate starts from the same data. Only art that came from a wildcard is chosen anew. */
export async function tokenSourceOf(host: Host, origin: unknown): Promise<TokenSource> {
  if (!isRecord(origin))
    throw new TypeError("What to spawn must be an actor's name, an actor or a token's data.");
  const isActor = origin.documentName === "Actor";
  const { _id, actorData, delta = actorData, ...given } = isActor ? ({} as PlainData) : dataOf(origin);
  const actorId = isActor ? origin.id : (given.actorId ?? ownerOfPrototype(host, origin, given)?.id);
  const actor = isActor ? (origin as unknown as HostActor) : baseActorOf(host, { actorId });
  const pattern = artPatternOf(actor);
  // Given art, a host does not list files.
  const fresh = (await actor.getTokenDocument(pattern ? { texture: { src: pattern } } : {})).toObject();
  const { _id: _, level: defaultLevel, ...defaults } = fresh;
  const { level, ...fields } = modernize("Token", given);
  const data = {
    ...castLike(defaults, given.actorId ? fields : mergeData(defaults, { ...fields, actorId })),
    ...(delta !== undefined && { delta }),
    ...(level != null && level !== defaultLevel && { level }),
  };
  const canChoose = pattern && mayBrowse(host);
  const isFromPattern = canChoose && (await actor.getTokenImages()).includes(artOf(data) as string);
  // Chosen here where that is possible, so that the crosshairs can show it.
  const first = canChoose ? await withChosenArt(host, data) : data;
  return (iteration) => (iteration === 0 ? first : isFromPattern ? withArt(data, pattern) : data);
}

/** Foundry's `toObject` leaves out what a macro has assigned to an unsaved token. */
function dataOf(origin: PlainData): PlainData {
  const data = copyData(origin, "token");
  return origin.documentName === "Token" && !origin.id ? withAssigned(data, origin) : data;
}

function withAssigned(data: PlainData, live: unknown): PlainData {
  const entries = Object.entries(data).map(([key, stored]) => {
    const value = asRecord(live)[key];
    if (isRecord(stored)) return [key, key === "delta" ? stored : withAssigned(stored, value)];
    const isAlike = typeof value === typeof stored && typeof value !== "object" && value !== Infinity;
    return [key, isAlike ? value : stored];
  });
  return Object.fromEntries(entries);
}

/** A prototype token has no `actorId`. It knows its actor, and a copy of it is like that of one actor alone. */
function ownerOfPrototype(host: Host, origin: PlainData, data: PlainData): HostActor | undefined {
  const known = (origin.actor ?? origin.parent) as HostActor | undefined;
  if (known) return known;
  const actors = [...host.documents.actors()];
  const alike = (): HostActor[] =>
    actors.filter((actor) => dataEquals(copyData(actor.prototypeToken), data) || actor.name === data.name);
  return (
    actors.find(({ prototypeToken }) => prototypeToken === origin) ??
    (alike().length === 1 ? alike()[0] : undefined)
  );
}
