// Requests to change a token that belongs to another user: both the asking and the answering side.
import { asRecord, type PlainData } from "../../../scene/plain-data.js";
import { messageOf, placedToken } from "../arguments.js";
import { askConsent } from "../dialogs/consent.js";
import { EVENT, type EventPayload } from "../events.js";
import type { Host, HostToken, HostUser } from "../host.js";
import type { Request } from "../messenger.js";
import type { Session } from "../session.js";
import { localSetting, setting } from "../settings.js";
import { missingPermissions, owns } from "../users.js";
import { wantedLink, worldActor } from "./actor-swap.js";
import { applyMutation, applyRevert, type MutationOrder, type RevertOrder } from "./apply.js";
import { copyShorthandOptions, copyUpdates } from "./shorthand.js";
import type { MutationData, Overrides } from "./stored-stack.js";

export interface RemoteResponse extends EventPayload {
  tokenId: string;
  /** The mutation's name. */
  mutationId: string;
  /** True only once the change has been applied. */
  accepted: boolean;
  /** Why it was not applied, unless the owner simply said no. */
  error?: string;
  /** The entry that was stored or reverted. */
  entry?: MutationData;
}

export interface Job {
  token: HostToken;
  deltaEdits?: PlainData;
  /** It gives the token another actor, or the former one back. */
  swapsActor?: boolean;
}

export type Order =
  | { action: "mutate"; order: MutationOrder; description?: string }
  | { action: "revert"; order: RevertOrder; description?: string };

/** One response for each job. A request that fails or times out gives refusals, after a message. */
export async function requestChange(
  session: Session,
  owner: HostUser,
  request: Order,
  jobs: Job[],
): Promise<RemoteResponse[]> {
  const { host, messenger } = session;
  const targets = jobs.map(({ token, deltaEdits }) => ({ uuid: token.uuid, deltaEdits }));
  const responses = await messenger.ask(owner, "change", { ...request, targets }).then(
    (answer) => answer as RemoteResponse[],
    (error) =>
      jobs.map(({ token }) => respond(session, request, token, { accepted: false, error: messageOf(error) })),
  );
  responses.forEach((response, i) =>
    tellOutcome(host, owner, jobs[i].token, response, request.order.overrides),
  );
  return responses;
}

function tellOutcome(
  host: Host,
  owner: HostUser,
  token: HostToken,
  response: RemoteResponse,
  overrides: Overrides,
): void {
  if (response.error) {
    const subject = `"${token.name}" was `;
    const lead = response.error.startsWith(subject) ? "" : `${subject}not changed. `;
    host.dialogs.notify("error", lead + response.error);
  } else if (!response.accepted) {
    if (!overrides.suppressReject)
      host.dialogs.notify("warn", `${owner.name} rejected the change to "${token.name}".`);
  } else if (!overrides.suppressToast && !localSetting(host, "suppressToast")) {
    host.dialogs.notify("info", `${owner.name} accepted the change to "${token.name}".`);
  }
}

type Outcome = Pick<RemoteResponse, "accepted" | "error" | "entry">;

function respond({ events }: Session, request: Order, token: HostToken, outcome: Outcome): RemoteResponse {
  const { updates, ...options } = request.order as Partial<MutationOrder>;
  const name = request.action === "mutate" ? EVENT.MUTATE_RESPONSE : EVENT.REVERT_RESPONSE;
  const mutationId = outcome.entry?.name ?? request.order.name;
  return events.notify(name, { tokenId: token.id, mutationId, updates, options, ...outcome })
    .payload as RemoteResponse;
}

export function serveChanges(session: Session): void {
  const { host } = session;
  session.messenger.handle("change", async (payload, incoming) => {
    const request = checkedOrder(payload);
    const jobs = (Array.isArray(payload.targets) ? payload.targets : []).map(asRecord).map((target) => ({
      token: requestedToken(host, target.uuid),
      deltaEdits: asRecord(target.deltaEdits),
    }));
    if (!(await isAllowed(host, request, jobs, incoming))) {
      // A sender who has given up has announced that themselves.
      incoming.signal.throwIfAborted();
      return jobs.map(({ token }) => respond(session, request, token, { accepted: false }));
    }
    await incoming.claim();
    return Promise.all(
      jobs.map(async (job) => respond(session, request, job.token, await carryOut(session, request, job))),
    );
  });
}

function requestedToken(host: Host, uuid: unknown): HostToken {
  const document = host.documents.fromUuid(String(uuid));
  if (!document) throw new Error("It has been deleted.");
  return placedToken(document);
}

function checkedOrder(payload: PlainData): Order {
  const order = asRecord(payload.order);
  const description = payload.description === undefined ? undefined : String(payload.description);
  const common = {
    ...copyShorthandOptions(order),
    overrides: asRecord(order.overrides),
    noMoveWait: order.noMoveWait === true,
  };
  if (payload.action === "revert") {
    return {
      action: "revert",
      description,
      order: { ...common, name: order.name === undefined ? undefined : String(order.name) },
    };
  }
  const delta = order.delta ? copyUpdates(order.delta) : undefined;
  const mutation = {
    name: String(order.name),
    updates: copyUpdates(asRecord(order.updates)),
    permanent: order.permanent === true,
    delta,
  };
  return { action: "mutate", description, order: { ...common, ...mutation } };
}

async function isAllowed(
  host: Host,
  request: Order,
  jobs: Job[],
  { sender, signal }: Request,
): Promise<boolean> {
  const self = host.users.self();
  const tokens = jobs.map(({ token }) => token);
  const lacking = request.action === "mutate" ? missingPermissions(host, sender, "mutate") : [];
  if (!tokens.every((token) => owns(self, token))) throw new Error(`${self.name} does not own it.`);
  if (lacking.length > 0 && !self.isGM)
    throw new Error(`Only a game master can waive ${lacking.join(", ")}.`);
  const mayOverride = sender.isGM || setting(host, "trustOverrides") || setting(host, "alwaysAccept");
  const isWaived =
    localSetting(host, "alwaysAccept") || (request.order.overrides.alwaysAccept === true && mayOverride);
  const reachesOthersActor = (token: HostToken): boolean => {
    const link = request.action === "mutate" ? wantedLink(token, request.order) : undefined;
    const actor = link?.actorLink ? worldActor(host, link.actorId) : undefined;
    return actor !== undefined && !owns(sender, actor);
  };
  if (isWaived && lacking.length === 0 && !tokens.some(reachesOthersActor)) return true;
  const { name, updates, permanent, delta } = request.order as Partial<MutationOrder>;
  const names = tokens.map((token) => `"${token.name}"`).join(", ");
  const wish =
    request.action === "revert"
      ? `revert "${name ?? "the newest change"}" on`
      : permanent
        ? "permanently change"
        : "change";
  const data = { name, updates, delta, deltaEdits: jobs.map(({ deltaEdits }) => deltaEdits) };
  return askConsent(host, {
    question: `${sender.name} wants to ${wish} ${names}.`,
    description: request.description,
    data,
    tokens,
    signal,
  });
}

async function carryOut(session: Session, request: Order, { token, deltaEdits }: Job): Promise<Outcome> {
  try {
    if (request.action === "revert") {
      const entry = await applyRevert(session, token, request.order);
      return {
        accepted: entry !== undefined,
        entry,
        error: entry ? undefined : "There is nothing to revert.",
      };
    }
    const entry = await applyMutation(session, token, request.order, deltaEdits);
    if (!entry) return { accepted: false, error: `It already has a mutation named "${request.order.name}".` };
    return { accepted: true, entry };
  } catch (error) {
    return { accepted: false, error: messageOf(error) };
  }
}
