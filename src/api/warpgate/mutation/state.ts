import { diffData } from "../../../scene/merge.js";
import { asRecord, isEmpty, own, type PlainData } from "../../../scene/plain-data.js";
import type { Host, HostActor, HostToken } from "../host.js";
import { setting } from "../settings.js";
import { atMost, wait } from "../timing.js";
import type { UpdateOptions } from "./shorthand.js";
import { readStack, storedForm, type MutationData } from "./stored-stack.js";

export const ACTOR_LISTS = { Item: "items", ActiveEffect: "effects" } as const;
const LONGEST_ANIMATION_MS = 10_000;

/** Embedded documents by id. */
export type Documents = Record<string, PlainData>;

/** All that a mutation can change, as one tree of stored data. */
export type State = {
  token: PlainData;
  /** Without its embedded documents and its stack. */
  actor: PlainData;
  embedded: Record<string, Documents>;
  stack: MutationData[];
};

/** Whom a change is for. A revert may have no token left to change. */
export interface Subject {
  token: HostToken | null;
  actor: HostActor | null;
}

export interface WriteOptions {
  updateOpts: UpdateOptions;
  noMoveWait?: boolean;
}

/** `documentNames` adds to the items and effects any other embedded types, and throws for an unknown one. */
export function readState({ token, actor }: Subject, documentNames: string[] = []): State {
  const { delta, ...tokenData } = token?.toObject() ?? {};
  const { items, effects, ...actorData } = actor?.toObject() ?? {};
  const embedded: State["embedded"] = {};
  for (const documentName of [...Object.keys(ACTOR_LISTS), ...documentNames]) {
    const documents = [...(actor?.getEmbeddedCollection(documentName) ?? [])];
    embedded[documentName] = Object.fromEntries(
      documents.map((document) => [document.id, document.toObject()]),
    );
  }
  return { token: tokenData, actor: withoutStack(actorData), embedded, stack: actor ? readStack(actor) : [] };
}

export function withoutStack(actor: PlainData): PlainData {
  return own(actor.flags, "warpgate") === undefined ? actor : withStack(actor, []);
}

/** An empty stack leaves nothing behind. */
function withStack(actor: PlainData, stack: MutationData[]): PlainData {
  const { warpgate, ...flags } = asRecord(actor.flags);
  const { mutate, ...others } = asRecord(warpgate);
  const scope = stack.length > 0 ? { ...others, mutate: stack.map(storedForm) } : others;
  return { ...actor, flags: isEmpty(scope) ? flags : { ...flags, warpgate: scope } };
}

/** Sends the host the differences: the token's, then the actor's with its stack, then additions, updates and deletions. */
export async function writeState(
  host: Host,
  { token, actor }: Subject,
  from: State,
  to: State,
  { updateOpts, noMoveWait }: WriteOptions,
): Promise<void> {
  const encode = (changes: PlainData): PlainData => host.documents.encodeChanges?.(changes) ?? changes;
  const tokenChanges = diffData(from.token, to.token);
  if (token && !isEmpty(tokenChanges)) {
    await token.update(encode(tokenChanges), forDifferences(updateOpts.token));
    // A hidden tab draws no frames, so its animations do not end.
    if (!noMoveWait && !globalThis.document?.hidden)
      await atMost(LONGEST_ANIMATION_MS, host.canvas.animationOf(token));
  }
  if (!actor) return;
  const delay = setting(host, "updateDelay");
  if (delay > 0) await wait(delay);
  const actorChanges = diffData(withStack(from.actor, from.stack), withStack(to.actor, to.stack));
  if (!isEmpty(actorChanges)) await actor.update(encode(actorChanges), forDifferences(updateOpts.actor));
  for (const [documentName, after] of Object.entries(to.embedded)) {
    const before = from.embedded[documentName];
    const options = (): PlainData => forDifferences(own(updateOpts.embedded, documentName));
    const added = Object.keys(after).filter((id) => !own(before, id));
    const deleted = Object.keys(before).filter((id) => !own(after, id));
    const updates = Object.keys(after).flatMap((_id) => {
      const changes = own(before, _id) ? diffData(before[_id], after[_id]) : {};
      return isEmpty(changes) ? [] : [{ ...encode(changes), _id }];
    });
    if (added.length > 0) {
      await actor.createEmbeddedDocuments(
        documentName,
        added.map((id) => after[id]),
        { ...options(), keepId: true },
      );
    }
    if (updates.length > 0) await actor.updateEmbeddedDocuments(documentName, updates, options());
    if (deleted.length > 0) await actor.deleteEmbeddedDocuments(documentName, deleted, options());
  }
}

/** `recursive: false` has been applied to the state already. On mere differences it would erase the rest. */
function forDifferences(options: unknown): PlainData {
  const { recursive, ...rest } = asRecord(options);
  return rest;
}
