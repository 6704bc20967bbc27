// Puts one spawned token on a scene: on this client if its user may, and else through a game master.
import { combineChanges } from "../../../scene/merge.js";
import { asRecord, type PlainData } from "../../../scene/plain-data.js";
import { reportError, sceneById } from "../arguments.js";
import { askConsent } from "../dialogs/consent.js";
import type { Host, HostScene, HostToken, HostUser } from "../host.js";
import type { Request } from "../messenger.js";
import {
  applyShorthand,
  copyShorthandOptions,
  copyUpdates,
  type Shorthand,
  type ShorthandOptions,
} from "../mutation/shorthand.js";
import { readState } from "../mutation/state.js";
import { writeOrRollBack } from "../mutation/write.js";
import type { Session } from "../session.js";
import { firstGM, missingPermissions, OWNER, owns } from "../users.js";
import { dismiss } from "./dismiss.js";
import { baseActorOf, hasArtPattern, mayBrowse, withChosenArt } from "./token-source.js";

export interface SpawnOrder extends Required<ShorthandOptions> {
  /** Complete, with `updates.token` and the position applied. Its art may still be a wildcard. */
  tokenData: PlainData;
  updates: Shorthand;
  /** One call's duplicates share an id, so that a game master is asked once for them all. */
  series: { id: string; count: number };
}

/** Spawning a linked token changes the world's actor, which takes its owner or a game master. */
function needsConsent(host: Host, user: HostUser, tokenData: PlainData): boolean {
  const changesOthersActor = Boolean(tokenData.actorLink) && !owns(user, baseActorOf(host, tokenData));
  return changesOthersActor || missingPermissions(host, user, "spawn").length > 0;
}

/** Undefined if it was refused, after a message. */
export async function createToken(
  session: Session,
  scene: HostScene,
  order: SpawnOrder,
): Promise<HostToken | undefined> {
  const { host, messenger } = session;
  const self = host.users.self();
  const gm = firstGM(host);
  const isArtForGM = gm && !mayBrowse(host) && hasArtPattern(host, order.tokenData);
  if (self.can("TOKEN_CREATE") && !needsConsent(host, self, order.tokenData) && !isArtForGM)
    return createHere(session, scene, order, self);
  const id = gm && (await messenger.ask(gm, "spawn", { ...order, sceneId: scene.id }));
  if (typeof id === "string") return scene.tokens.get(id);
  host.dialogs.notify(
    "warn",
    gm ? `${gm.name} rejected the spawn.` : "This spawn needs a game master, and none is online.",
  );
  return undefined;
}

export function serveSpawns(session: Session): void {
  const { host } = session;
  const tokensLeft = new Map<string, number>();
  const hasConsent = async (order: SpawnOrder, { sender, signal }: Request): Promise<boolean> => {
    const { tokenData, updates, series } = order;
    const key = [sender.id, series.id, tokenData.actorId, tokenData.actorLink].join();
    const question = `${sender.name} wants to spawn ${series.count} × "${baseActorOf(host, tokenData).name}".`;
    const left = tokensLeft.get(key) ?? series.count;
    if (
      !tokensLeft.delete(key) &&
      !(await askConsent(host, { question, data: { tokenData, updates }, tokens: [], signal }))
    )
      return false;
    if (left > 1) tokensLeft.set(key, left - 1);
    return true;
  };
  session.messenger.handle("spawn", async (payload, request) => {
    const scene = sceneById(host, payload.sceneId);
    if (!host.users.self().isGM || !scene) throw new Error("A spawn needs a game master and a scene.");
    const { id, count } = asRecord(payload.series);
    const order: SpawnOrder = {
      ...copyShorthandOptions(payload),
      tokenData: asRecord(payload.tokenData),
      updates: copyUpdates(asRecord(payload.updates)),
      series: { id: String(id), count: Number(count) || 1 },
    };
    if (needsConsent(host, request.sender, order.tokenData) && !(await hasConsent(order, request)))
      return false;
    await request.claim();
    return (await createHere(session, scene, order, request.sender))?.id;
  });
}

async function createHere(
  session: Session,
  scene: HostScene,
  order: SpawnOrder,
  spawner: HostUser,
): Promise<HostToken | undefined> {
  const { host, locks } = session;
  const { updateOpts } = order;
  const tokenData = await withChosenArt(host, order.tokenData);
  const base = baseActorOf(host, tokenData);
  const updates = {
    ...order.updates,
    actor: combineChanges(order.updates.actor, { "flags.warpgate.control.user": spawner.id }),
  };
  // A dry run on the world's actor finds bad updates before there is a token to take away again.
  applyShorthand(readState({ token: null, actor: base }, Object.keys(updates.embedded)), updates, order);
  const delta = asRecord(tokenData.delta);
  const ownership = { ...asRecord(delta.ownership), [spawner.id]: OWNER };
  const created = await scene.createEmbeddedDocuments(
    "Token",
    [{ ...tokenData, delta: { ...delta, ownership } }],
    { ...updateOpts.token },
  );
  const token = created[0] as HostToken | undefined;
  if (!token) return undefined;
  const subject = { token: null, actor: token.actor };
  try {
    await locks.hold(token.actor ?? token, async () => {
      const before = readState(subject, Object.keys(updates.embedded));
      const { state, problems } = applyShorthand(before, updates, order);
      for (const problem of problems) host.dialogs.notify("error", problem);
      await writeOrRollBack(host, subject, before, state, order);
    });
  } catch (error) {
    // A player may be allowed to create tokens but not to delete them.
    await scene
      .deleteEmbeddedDocuments("Token", [token.id])
      .catch(() => dismiss(session, token.id, scene.id))
      .catch((failure) => reportError(host, failure));
    throw error;
  }
  return token;
}
