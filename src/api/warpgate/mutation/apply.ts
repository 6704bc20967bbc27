// Mutations and reverts as the client of an owner carries them out.
import { mergeData } from "../../../scene/merge.js";
import { dataEquals, isEmpty, type PlainData } from "../../../scene/plain-data.js";
import { messageOf } from "../arguments.js";
import type { Host, HostToken } from "../host.js";
import type { Session } from "../session.js";
import { documentNamesOf, undoOf, withUndo } from "./delta.js";
import {
  applyShorthand,
  type Shorthand,
  type ShorthandOptions,
  type UpdateOptions,
  type Updates,
} from "./shorthand.js";
import { readState, writeState, type State, type Subject, type WriteOptions } from "./state.js";
import { STACK_VERSION, type MutationData, type Overrides } from "./stored-stack.js";
import { applyUndo, handOver, undoBetween } from "./undo.js";

export interface MutationOrder extends Required<ShorthandOptions> {
  name: string;
  updates: Shorthand;
  permanent: boolean;
  overrides: Overrides;
  noMoveWait: boolean;
  /** Replaces the computed delta. */
  delta?: Updates;
}

export interface RevertOrder {
  /** Default: the newest. */
  name?: string;
  updateOpts: UpdateOptions;
  overrides: Overrides;
  noMoveWait: boolean;
}

export interface Plan {
  before: State;
  after: State;
  entry: MutationData;
  problems: string[];
}

const subjectOf = (token: HostToken): Subject => ({ token, actor: token.actor });

/** Works a mutation out without changing anything. False if its name is taken. */
export function planMutation(host: Host, token: HostToken, order: MutationOrder): Plan | false {
  const { name, comparisonKeys, updateOpts, overrides, permanent } = order;
  const before = readState(subjectOf(token), Object.keys(order.updates.embedded));
  if (before.stack.some((entry) => entry.name === name)) return false;
  const { state: after, problems } = applyShorthand(before, order.updates, order);
  const undo = undoBetween(before, after);
  if (!token.actor && (!permanent || undo.restores.some(({ path }) => path[0] !== "token"))) {
    throw new Error(`"${token.name}" has no actor, so it takes only permanent changes to the token itself.`);
  }
  const changesActor = ["actorId", "actorLink"].some((field) => before.token[field] !== after.token[field]);
  if (changesActor && (!permanent || undo.restores.some(({ path }) => path[0] !== "token"))) {
    throw new Error("Change token.actorId or token.actorLink in a permanent mutation of the token alone.");
  }
  const shared = before.token.actorLink ? { token: token.uuid } : {};
  const exact = { ...shared, added: [], replaced: [], containers: [], ids: [] };
  const bare = {
    version: STACK_VERSION,
    name,
    user: host.users.self().id,
    comparisonKeys,
    updateOpts,
    overrides,
    exact,
  };
  const given = permanent ? {} : order.delta;
  const entry = given ? { ...bare, delta: given } : withUndo({ ...bare, delta: {} }, undo, after);
  return { before, after, entry, problems };
}

/** `deltaEdits` is what the `delta` callback changed. The rest is worked out anew, as the actor is now. */
export function applyMutation(
  { host, locks }: Session,
  token: HostToken,
  order: MutationOrder,
  deltaEdits: PlainData = {},
): Promise<Plan | false> {
  return locks.hold(token.actor ?? token, async () => {
    const plan = planMutation(host, token, order);
    if (!plan) return false;
    const { before, after, entry } = plan;
    if (!order.permanent && !isEmpty(deltaEdits))
      entry.delta = mergeData(entry.delta as PlainData, deltaEdits);
    const stack = order.permanent ? before.stack : [...before.stack, entry];
    await writeOrRollBack(host, subjectOf(token), before, { ...after, stack }, order);
    return plan;
  });
}

export function indexToRevert(stack: MutationData[], name: string | undefined): number {
  return name === undefined ? stack.length - 1 : stack.findIndex((entry) => entry.name === name);
}

export async function applyRevert(
  { host, locks }: Session,
  token: HostToken,
  order: RevertOrder,
): Promise<MutationData | undefined> {
  const { actor } = token;
  if (!actor) return undefined;
  return locks.hold(actor, async () => {
    const { stack } = readState({ token: null, actor });
    const index = indexToRevert(stack, order.name);
    if (index < 0) return undefined;
    const [entry, ...newer] = stack.slice(index);
    // The copy of a linked token's stack in an unlinked one is about that token.
    const tokenOf = ({ exact }: MutationData): HostToken | null =>
      exact?.token && !actor.token ? ((host.documents.fromUuid(exact.token) as HostToken) ?? null) : token;
    const subject = { token: tokenOf(entry), actor };
    const before = readState(subject, stack.slice(index).flatMap(documentNamesOf));
    const undos = newer.map((other) => undoOf(other, before));
    const left = handOver(undoOf(entry, before), ([part]) =>
      undos.filter((_, i) => part !== "token" || tokenOf(newer[i]) === subject.token),
    );
    const after = applyUndo(before, left);
    const rewritten = newer.map((other, i) =>
      dataEquals(undos[i], undoOf(other, before)) ? other : withUndo(other, undos[i], after),
    );
    const updateOpts = mergeData({ ...entry.updateOpts }, { ...order.updateOpts });
    const remaining = [...stack.slice(0, index), ...rewritten];
    await writeOrRollBack(host, subject, before, { ...after, stack: remaining }, { ...order, updateOpts });
    return { ...entry, updateOpts, overrides: { ...entry.overrides, ...order.overrides } };
  });
}

/** A rollback touches only what this change would have, so others' changes in the meantime stay. */
export async function writeOrRollBack(
  host: Host,
  subject: Subject,
  from: State,
  to: State,
  options: WriteOptions,
): Promise<void> {
  try {
    await writeState(host, subject, from, to, options);
  } catch (error) {
    try {
      const halfway = readState(subject, Object.keys(from.embedded));
      const restored = { ...applyUndo(halfway, undoBetween(from, to)), stack: from.stack };
      await writeState(host, subject, halfway, restored, { ...options, noMoveWait: true });
    } catch (rollbackError) {
      const message = `${messageOf(error)} Undoing the part already done failed too: ${messageOf(rollbackError)}`;
      throw new Error(message, { cause: rollbackError });
    }
    throw error;
  }
}
