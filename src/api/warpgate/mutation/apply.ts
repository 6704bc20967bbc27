// Mutations and reverts as the client of an owner carries them out.
import { mergeData } from "../../../scene/merge.js";
import { dataEquals, isEmpty, type PlainData } from "../../../scene/plain-data.js";
import { assertNotDeleted, isPlaced } from "../arguments.js";
import type { Host, HostToken } from "../host.js";
import type { Session } from "../session.js";
import { relink, swapActor, wantedLink } from "./actor-swap.js";
import { documentNamesOf, undoOf, withUndo } from "./delta.js";
import {
  applyShorthand,
  modernShorthand,
  type Shorthand,
  type ShorthandOptions,
  type UpdateOptions,
  type Updates,
} from "./shorthand.js";
import { readState, type Subject } from "./state.js";
import {
  readStack,
  STACK_VERSION,
  type ActorLink,
  type MutationData,
  type Overrides,
} from "./stored-stack.js";
import { applyUndo, handOver, undoBetween } from "./undo.js";
import { writeOrRollBack, writeStack, type Stored } from "./write.js";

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

export interface Plan extends Stored {
  /** The entry that undoes the step from one state to another. */
  entryFor(states: Stored): MutationData;
  problems: string[];
}

const subjectOf = (token: HostToken): Subject => ({ token, actor: token.actor });

const isSamePlace = (a: PlainData, b: PlainData): boolean => a.x === b.x && a.y === b.y;
const isMove = ({ before, after }: Stored): boolean => !isSamePlace(before.token, after.token);

/** Works a mutation out without changing anything. False if its name is taken. */
export function planMutation(host: Host, token: HostToken, order: MutationOrder): Plan | false {
  const { name, comparisonKeys, updateOpts, overrides, permanent } = order;
  assertNotDeleted(token);
  const before = readState(subjectOf(token), Object.keys(order.updates.embedded));
  if (before.stack.some((entry) => entry.name === name)) return false;
  const { state: after, problems } = applyShorthand(before, order.updates, order);
  const needsActor = (): boolean =>
    !permanent || undoBetween(before, after).restores.some(({ path }) => path[0] !== "token");
  if (!token.actor && !wantedLink(token, order) && needsActor()) {
    throw new Error(`"${token.name}" has no actor, so it takes only permanent changes to the token itself.`);
  }
  const shared = before.token.actorLink ? { token: token.uuid } : {};
  const exact = { ...shared, added: [], replaced: [], containers: [], ids: [] };
  const user = host.users.self().id;
  const bare = {
    version: STACK_VERSION,
    name,
    user,
    comparisonKeys,
    updateOpts,
    overrides,
    exact,
    delta: {},
  };
  const given = permanent ? {} : order.delta;
  const entryFor = (states: Stored): MutationData =>
    given
      ? { ...bare, delta: given }
      : withUndo(bare, undoBetween(states.before, states.after), states.after);
  return { before, after, entryFor, problems };
}

/**
 * Resolves to the entry, or to false if its name is taken. `deltaEdits` is what the `delta` callback changed. The
 * rest is worked out anew, as the actor is now.
 */
export async function applyMutation(
  session: Session,
  token: HostToken,
  order: MutationOrder,
  deltaEdits: PlainData = {},
): Promise<MutationData | false> {
  const { host, locks } = session;
  assertNotDeleted(token);
  const link = wantedLink(token, order);
  if (!link) return store(session, token, order, deltaEdits);
  const formerActor = await locks.hold(
    token.actor ?? token,
    async () => planMutation(host, token, order) && swapActor(host, token, link, order.permanent),
  );
  if (!formerActor) return false;
  let entry: MutationData | false = false;
  try {
    return (entry = await store(session, token, order, deltaEdits, formerActor));
  } finally {
    if (!entry && isPlaced(token)) await relink(token, formerActor);
  }
}

function store(
  { host, locks }: Session,
  token: HostToken,
  order: MutationOrder,
  deltaEdits: PlainData,
  formerActor?: ActorLink,
): Promise<MutationData | false> {
  return locks.hold(token.actor ?? token, async () => {
    const plan = planMutation(host, token, order);
    if (!plan) return false;
    const subject = subjectOf(token);
    const entryFor = (states: Stored): MutationData => {
      const entry = plan.entryFor(states);
      if (order.permanent) return entry;
      const { x, y } = states.after.token as Record<string, number>;
      if (!isMove(plan) && isMove(states)) entry.exact = { ...entry.exact!, nudgedTo: { x, y } };
      if (formerActor) entry.exact = { ...entry.exact!, formerActor };
      if (!isEmpty(deltaEdits))
        entry.delta = mergeData(entry.delta as PlainData, modernShorthand(deltaEdits));
      return entry;
    };
    // The planned entry goes out with the actor's update, so a page that closes halfway leaves a way back.
    let entry = entryFor(plan);
    const stack = (): MutationData[] => (order.permanent ? plan.before.stack : [...plan.before.stack, entry]);
    await writeOrRollBack(
      host,
      subject,
      plan.before,
      { ...plan.after, stack: stack() },
      order,
      async (stored) => {
        const planned = entry;
        entry = entryFor(stored);
        if (subject.actor && !dataEquals(entry, planned)) await writeStack(host, subject.actor, stack());
      },
    );
    return entry;
  });
}

export function indexToRevert(stack: MutationData[], name: string | undefined): number {
  return name === undefined ? stack.length - 1 : stack.findIndex((entry) => entry.name === name);
}

export async function applyRevert(
  session: Session,
  token: HostToken,
  order: RevertOrder,
): Promise<MutationData | undefined> {
  const { host, locks } = session;
  assertNotDeleted(token);
  const { actor } = token;
  if (!actor) return undefined;
  // The copy of a linked token's stack in an unlinked one is about that token.
  const tokenOf = ({ exact }: MutationData): HostToken | null =>
    exact?.token && !actor.token ? ((host.documents.fromUuid(exact.token) as HostToken) ?? null) : token;
  const revert = async (name: string | undefined): Promise<MutationData | undefined> => {
    const stack = readStack(actor);
    const index = indexToRevert(stack, name);
    if (index < 0) return undefined;
    const [entry, ...newer] = stack.slice(index);
    const subject = { token: tokenOf(entry), actor };
    const formerActor = subject.token && entry.exact?.formerActor;
    // What the token has undergone as another actor ends with that, since it leaves this stack behind.
    const nested = formerActor && newer.findLast((other) => tokenOf(other) === subject.token);
    if (nested) return revert(nested.name).then(() => revert(entry.name));

    const before = readState(subject, stack.slice(index).flatMap(documentNamesOf));
    const undos = newer.map((other) => undoOf(other, before));
    const undo = undoOf(entry, before);
    const nudgedTo = entry.exact?.nudgedTo;
    if (nudgedTo && !isSamePlace({ ...nudgedTo }, before.token))
      undo.restores = undo.restores.filter(({ path }) => !["token.x", "token.y"].includes(path.join(".")));
    const left = handOver(undo, ([part]) =>
      undos.filter((_, i) => part !== "token" || tokenOf(newer[i]) === subject.token),
    );
    const reverted = applyUndo(before, left);
    const rewritten = newer.map((other, i) =>
      dataEquals(undos[i], undoOf(other, before)) ? other : withUndo(other, undos[i], reverted),
    );
    const after = { ...reverted, stack: [...stack.slice(0, index), ...rewritten] };
    const updateOpts = mergeData({ ...entry.updateOpts }, { ...order.updateOpts });
    const write = (part: Subject, finish?: () => Promise<void>): Promise<void> =>
      writeOrRollBack(host, part, before, after, { ...order, updateOpts }, finish);
    if (!formerActor) await write(subject);
    else {
      // The entry holds the only copy of the former delta, so it goes last. An unlinked actor's goes with its delta.
      const isLinked = !actor.token;
      await write({ ...subject, actor: null }, () => relink(subject.token!, formerActor));
      if (isLinked) await write({ ...subject, token: null });
    }
    return { ...entry, updateOpts, overrides: { ...entry.overrides, ...order.overrides } };
  };
  return locks.hold(actor, async () => {
    assertNotDeleted(token);
    return revert(order.name);
  });
}
