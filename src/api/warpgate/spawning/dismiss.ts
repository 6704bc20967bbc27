import { asRecord, getProperty, isEmpty } from "../../../scene/plain-data.js";
import { documentOf, sceneById, type TokenLike } from "../arguments.js";
import { actorDataOf, EVENT } from "../events.js";
import type { Host, HostToken, HostUser } from "../host.js";
import type { Session } from "../session.js";
import { setting } from "../settings.js";
import { actingUserId, firstGM, owns } from "../users.js";

/** The id of the user who spawned a token. Two releases of Warp Gate kept it on the token itself. */
export function controllerOf(token: HostToken): unknown {
  const path = "warpgate.control.user";
  return getProperty(token.actor?.flags, path) ?? getProperty(token.toObject().flags, path);
}

function assertMayDismiss(host: Host, user: HostUser, token: HostToken, onBehalf: unknown): void {
  if (onBehalf !== undefined && actingUserId(user, onBehalf) !== onBehalf) {
    throw new Error("Only a game master can dismiss a token on another user's behalf.");
  }
  if (!owns(user, token) && controllerOf(token) !== user.id && !setting(host, "openDelete")) {
    throw new Error(`${user.name} cannot dismiss "${token.name}", because they do not own it.`);
  }
}

export async function dismiss(
  session: Session,
  target: string | TokenLike | (string | TokenLike)[],
  sceneId?: string,
  onBehalf?: string,
): Promise<void> {
  const { host, messenger } = session;
  if (Array.isArray(target)) {
    for (const each of target) await dismiss(session, each, sceneId, onBehalf);
    return;
  }
  const document = documentOf(target) as HostToken | undefined;
  const tokenId = document?.id ?? (target as string);
  if (tokenId != null && typeof tokenId !== "string") throw new TypeError("dismiss takes a token or its id.");
  const scene = document?.parent ?? (sceneId ? sceneById(host, sceneId) : host.canvas.scene());
  const token = scene?.tokens?.get(tokenId);
  if (!token) return;
  const self = host.users.self();
  assertMayDismiss(host, self, token, onBehalf);
  if (self.isGM) return remove(session, token, actingUserId(self, onBehalf));
  const gm = firstGM(host);
  if (!gm) throw new Error(`"${token.name}" cannot be dismissed while no game master is online.`);
  await messenger.ask(gm, "dismiss", { tokenId, sceneId: token.parent?.id, onBehalf });
}

export function serveDismissals(session: Session): void {
  const { host } = session;
  session.messenger.handle("dismiss", async ({ tokenId, sceneId, onBehalf }, { sender, claim }) => {
    const token = sceneById(host, sceneId)?.tokens.get(String(tokenId));
    if (!host.users.self().isGM) throw new Error("Only a game master carries out dismissals.");
    if (!token) return;
    assertMayDismiss(host, sender, token, onBehalf);
    await claim();
    await remove(session, token, actingUserId(sender, onBehalf));
  });
}

async function remove({ host, events, locks }: Session, token: HostToken, userId: string): Promise<void> {
  const { actor, parent } = token;
  const actorData = await locks.hold(actor ?? token, async () => {
    // Two dismissals of one token may have been waiting.
    if (!parent?.tokens.get(token.id)) return undefined;
    const data = actorDataOf(token);
    await parent.deleteEmbeddedDocuments("Token", [token.id]);
    const { control, ...otherFlags } = asRecord(actor?.flags.warpgate);
    if (actor && !actor.token && control !== undefined) {
      const changes = {
        flags: isEmpty(otherFlags) ? { "-=warpgate": null } : { warpgate: { "-=control": null } },
      };
      await actor.update(host.documents.encodeChanges?.(changes) ?? changes);
    }
    return data;
  });
  if (actorData) await events.notify(EVENT.DISMISS, { actorData }, userId);
}
