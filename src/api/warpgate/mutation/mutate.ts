import { diffData } from "../../../scene/merge.js";
import { copyData, randomId } from "../../../scene/plain-data.js";
import { assertCallbacks, placedToken, type TokenLike } from "../arguments.js";
import { actorDataOf, EVENT } from "../events.js";
import type { Host, HostToken, HostUser } from "../host.js";
import { noticeToken, type NoticeConfig } from "../notice.js";
import type { Session } from "../session.js";
import { firstGM, firstOwner, missingPermissions, owns, warnOfMissingPermissions } from "../users.js";
import { wantedLink } from "./actor-swap.js";
import { applyMutation, applyRevert, indexToRevert, planMutation, type MutationOrder } from "./apply.js";
import { requestChange, type Job, type Order, type RemoteResponse } from "./remote.js";
import {
  copyShorthandOptions,
  copyUpdates,
  type Shorthand,
  type ShorthandOptions,
  type Updates,
} from "./shorthand.js";
import { readStack, type MutationData, type Overrides } from "./stored-stack.js";

export interface RevertOptions extends Pick<ShorthandOptions, "updateOpts"> {
  overrides?: Overrides;
  /** Does not wait for the token's animation. */
  noMoveWait?: boolean;
  notice?: NoticeConfig;
  /** Shown, as text, to an owner who is asked. */
  description?: string;
}

export interface MutateOptions extends RevertOptions, ShorthandOptions {
  /** Default: a random id. */
  name?: string;
  /** Stores nothing to revert. */
  permanent?: boolean;
  /** Ready-made undo data. */
  delta?: Updates;
}

export interface MutateCallbacks {
  /** Edits to `delta` are stored. Returning `false` calls the mutation off. */
  delta?(delta: Shorthand, token: HostToken): unknown;
  post?(token: HostToken, updates: Updates, accepted: boolean): unknown;
}

/** The entry if the caller applied it, the owner's response if they were asked, and false if it was refused here. */
export type MutationResult = MutationData | RemoteResponse | false;

interface Outcome {
  result: MutationResult | undefined;
  /** Set once the change has been applied. */
  entry?: MutationData;
}

export async function mutateAll(
  session: Session,
  targets: TokenLike[],
  updates: Updates,
  callbacks: MutateCallbacks,
  options: MutateOptions,
): Promise<MutationResult[]> {
  const { host } = session;
  const tokens = targets.map(placedToken);
  assertCallbacks(callbacks, ["delta", "post"]);
  const order: MutationOrder = {
    ...commonOrder(options),
    name: checkedName(options.name) ?? randomId(),
    updates: copyUpdates(updates),
    permanent: Boolean(options.permanent),
    delta: options.delta && copyUpdates(options.delta),
  };
  const given = order.overrides.preserveData ? updates : copyUpdates(updates);
  const jobs: Job[] = [];
  for (const token of tokens) {
    const job = await prepare(host, token, order, callbacks);
    if (job) jobs.push(job);
  }
  if (jobs.length > 0) warnOfMissingPermissions(host, "mutate");
  const request: Order = { action: "mutate", order, description: options.description };
  const results = await carryOut(session, request, jobs, options, (token, accepted) =>
    callbacks.post?.(token, given, accepted),
  );
  return tokens.map((token) => results.get(token) ?? false);
}

export async function revertAll(
  session: Session,
  targets: (TokenLike | null | undefined)[],
  mutationName: string | undefined,
  options: RevertOptions,
): Promise<(MutationResult | undefined)[]> {
  // Macros revert whatever token they find, and that may be none.
  const tokens = targets.filter((target) => target != null).map(placedToken);
  const order = { ...commonOrder(options), name: checkedName(mutationName) };
  const stored = tokens
    .map(({ actor }) => (actor ? readStack(actor) : []))
    .map((stack) => stack[indexToRevert(stack, order.name)]);
  const jobs = tokens.flatMap((token, i) =>
    stored[i] ? [{ token, swapsActor: Boolean(stored[i].exact?.formerActor) }] : [],
  );
  order.overrides = { ...stored.find(Boolean)?.overrides, ...order.overrides };
  const results = await carryOut(
    session,
    { action: "revert", order, description: options.description },
    jobs,
    options,
  );
  return tokens.map((token) => results.get(token));
}

function commonOrder(
  options: MutateOptions,
): Pick<MutationOrder, "comparisonKeys" | "updateOpts" | "overrides" | "noMoveWait"> {
  const shorthandOptions = copyShorthandOptions(options);
  const overrides = copyData({ ...options.overrides }, "options.overrides");
  return { ...shorthandOptions, overrides, noMoveWait: Boolean(options.noMoveWait) };
}

function checkedName(name: unknown): string | undefined {
  if (typeof name === "number") return String(name);
  if (name != null && typeof name !== "string") throw new TypeError("A mutation's name must be a string.");
  return name || undefined;
}

function warnOfName(host: Host, token: HostToken, name: string): void {
  host.dialogs.notify("warn", `"${token.name}" already has a mutation named "${name}".`);
}

/** Runs the `delta` callback on a preview. No lock is held yet, so the callback is free to mutate too. */
async function prepare(
  host: Host,
  token: HostToken,
  order: MutationOrder,
  callbacks: MutateCallbacks,
): Promise<Job | void> {
  const plan = planMutation(host, token, order);
  if (!plan) return warnOfName(host, token, order.name);
  for (const problem of plan.problems) host.dialogs.notify("error", problem);
  const computed = copyUpdates(plan.entryFor(plan).delta);
  const delta = copyUpdates(computed);
  if ((await callbacks.delta?.(delta, token)) === false) return;
  const swapsActor = wantedLink(token, order) !== undefined;
  return { token, swapsActor, deltaEdits: diffData(computed, copyUpdates(delta)) };
}

/** Who makes the change: the caller if they may, else a user who is asked. */
function executorOf(host: Host, { action }: Order, { token, swapsActor }: Job): HostUser | undefined {
  const self = host.users.self();
  // A player need not own the token's next actor.
  if (swapsActor && !self.isGM) return firstGM(host);
  if (action === "mutate" && missingPermissions(host, self, "mutate").length > 0) return firstGM(host);
  return owns(self, token) ? self : firstOwner(host, token);
}

async function carryOut(
  session: Session,
  request: Order,
  jobs: Job[],
  options: RevertOptions,
  post?: (token: HostToken, accepted: boolean) => unknown,
): Promise<Map<HostToken, MutationResult | undefined>> {
  const { host, events } = session;
  const results = new Map<HostToken, MutationResult | undefined>();
  const actorData = new Map(jobs.map(({ token }) => [token, actorDataOf(token)]));
  const finish = async (token: HostToken, { result, entry }: Outcome): Promise<void> => {
    results.set(token, result);
    if (entry) {
      const { updates = entry, ...eventOptions } = request.order as Partial<MutationOrder>;
      const payload = { uuid: token.uuid, name: entry.name, actorData: actorData.get(token), updates };
      const eventName = request.action === "mutate" ? EVENT.MUTATE : EVENT.REVERT;
      if (options.notice) noticeToken(session, token, options.notice);
      await events.notify(eventName, {
        ...payload,
        options: { ...eventOptions, description: request.description },
      });
    }
    if (result) await post?.(token, entry !== undefined);
  };
  const groups = new Map<HostUser, Job[]>();
  for (const job of jobs) {
    const executor = executorOf(host, request, job);
    if (executor) groups.set(executor, [...(groups.get(executor) ?? []), job]);
    else {
      host.dialogs.notify(
        "error",
        `"${job.token.name}" was not changed: nobody who may change it is online.`,
      );
      results.set(job.token, false);
    }
  }
  const runs = [...groups].map(async ([executor, group]) => {
    if (executor.id === host.users.self().id) {
      await Promise.all(group.map(async (job) => finish(job.token, await applyHere(session, request, job))));
      return;
    }
    const responses = await requestChange(session, executor, request, group);
    for (const [i, result] of responses.entries())
      await finish(group[i].token, { result, entry: result.entry });
  });
  await Promise.all(runs);
  return results;
}

async function applyHere(session: Session, request: Order, { token, deltaEdits }: Job): Promise<Outcome> {
  if (request.action === "revert") {
    const entry = await applyRevert(session, token, request.order);
    return { result: entry, entry };
  }
  const entry = await applyMutation(session, token, request.order, deltaEdits);
  if (!entry) warnOfName(session.host, token, request.order.name);
  return { result: entry, entry: entry || undefined };
}

/** The tokens that somebody online may change. The others are skipped with a warning. */
export function withOwners(host: Host, targets: Iterable<TokenLike>): HostToken[] {
  return [...targets]
    .filter((target) => target != null)
    .map(placedToken)
    .filter((token) => {
      if (owns(host.users.self(), token) || firstOwner(host, token)) return true;
      host.dialogs.notify("warn", `"${token.name}" was skipped: none of its owners is online.`);
      return false;
    });
}
