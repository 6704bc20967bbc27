// Sends the host a change of state, and notes what it really stored: hosts move, clamp and add fields.
import { diffData, mergeData } from "../../../scene/merge.js";
import { asRecord, isEmpty, isRecord, own, randomId, type PlainData } from "../../../scene/plain-data.js";
import { assertNotDeleted, isPlaced, messageOf } from "../arguments.js";
import type { Host, HostActor, HostDocument, HostToken } from "../host.js";
import { setting } from "../settings.js";
import { atMost, wait } from "../timing.js";
import type { UpdateOptions } from "./shorthand.js";
import { readPart, readState, withStack, type State, type Subject } from "./state.js";
import type { MutationData } from "./stored-stack.js";
import { castLike } from "./token-fields.js";
import { applyUndo, undoBetween } from "./undo.js";

const MAX_ANIMATION_MS = 10_000;
/** Changing any of these is a movement. */
const PLACE_FIELDS = ["x", "y", "elevation", "level", "width", "height", "depth", "shape"];

export interface WriteOptions {
  updateOpts: UpdateOptions;
  noMoveWait?: boolean;
}

/** Each document as it was just before its own operation, and just after. */
export interface Stored {
  before: State;
  after: State;
}

class Writer implements Stored {
  readonly before: State;
  readonly after: State;

  constructor(
    private readonly host: Host,
    private readonly subject: Subject,
    private readonly from: State,
    private readonly options: WriteOptions,
  ) {
    [this.before, this.after] = [shallowCopy(from), shallowCopy(from)];
  }

  /** The token, then the actor with its stack, then additions, updates and deletions. */
  async write(to: State): Promise<void> {
    const { token, actor } = this.subject;
    if (token) await this.#writeToken(token, to.token);
    if (!actor) return;
    const delay = setting(this.host, "updateDelay");
    if (delay > 0) await wait(delay);
    await this.#writeActor(actor, to);
    for (const documentName of Object.keys(to.embedded)) await this.#writeEmbedded(actor, documentName, to);
  }

  async #writeToken(token: HostToken, wanted: PlainData): Promise<void> {
    const { host, from } = this;
    const changes = diffData(from.token, castLike(from.token, wanted));
    if (isEmpty(changes)) return;
    const placement =
      PLACE_FIELDS.some((field) => field in changes) && host.documents.placementOptions?.(token);
    const options = mergeData(placement || {}, forDifferences(this.options.updateOpts.token));
    await this.#update(
      [token],
      (tag) => token.update(this.#encode(changes), { ...options, ...tag }),
      (state, _, data) => (state.token = data),
    );
    // A hidden tab draws no frames, so its animations do not end.
    if (!this.options.noMoveWait && !globalThis.document?.hidden)
      await atMost(MAX_ANIMATION_MS, host.canvas.animationOf(token));
  }

  async #writeActor(actor: HostActor, to: State): Promise<void> {
    const { from } = this;
    const wanted = withStack({ ...to.actor }, to.stack);
    if (isRecord(wanted.prototypeToken))
      wanted.prototypeToken = castLike(asRecord(from.actor.prototypeToken), wanted.prototypeToken);
    const changes = diffData(withStack(from.actor, from.stack), wanted);
    if (isEmpty(changes)) return;
    await this.#update(
      [actor],
      (tag) =>
        actor.update(this.#encode(changes), { ...forDifferences(this.options.updateOpts.actor), ...tag }),
      (state, _, data) => (state.actor = data),
    );
  }

  async #writeEmbedded(actor: HostActor, documentName: string, to: State): Promise<void> {
    const [old, wanted] = [this.from.embedded[documentName], to.embedded[documentName]];
    const [before, after] = [this.before.embedded[documentName], this.after.embedded[documentName]];
    const options = forDifferences(own(this.options.updateOpts.embedded, documentName));
    const present = (test: (id: string) => unknown): HostDocument[] =>
      [...actor.getEmbeddedCollection(documentName)].filter(({ id }) => own(old, id) && test(id));

    const added = Object.keys(wanted).flatMap((id) => (own(old, id) ? [] : [wanted[id]]));
    if (added.length > 0) {
      this.#assertExists();
      const created = await actor.createEmbeddedDocuments(documentName, added, { ...options, keepId: true });
      for (const document of created) after[document.id] = readPart(document);
    }

    const changesOf = (id: string): PlainData => (own(wanted, id) ? diffData(old[id], wanted[id]) : {});
    const changed = present((id) => !isEmpty(changesOf(id)));
    if (changed.length > 0) {
      const updates = changed.map(({ id }) => ({ ...this.#encode(changesOf(id)), _id: id }));
      await this.#update(
        changed,
        (tag) => actor.updateEmbeddedDocuments(documentName, updates, { ...options, ...tag }),
        (state, id, data) => (state.embedded[documentName][id] = data),
      );
    }

    const unwanted = (): HostDocument[] => present((id) => !own(wanted, id));
    const doomed = new Map(unwanted().map((document) => [document.id, readPart(document)]));
    if (doomed.size === 0) return;
    this.#assertExists();
    await actor.deleteEmbeddedDocuments(documentName, [...doomed.keys()], { ...options });
    for (const { id } of unwanted()) doomed.delete(id);
    for (const [id, data] of doomed) {
      before[id] = data;
      delete after[id];
    }
  }

  /** Other updates may arrive while this one is under way. Its tag tells them apart, so that no revert undoes them. */
  async #update(
    documents: HostDocument[],
    send: (tag: PlainData) => Promise<unknown>,
    note: (state: State, id: string, data: PlainData) => void,
  ): Promise<void> {
    this.#assertExists();
    const warpgateWrite = randomId();
    const waiting = new Map(
      documents.map((document) => [document.uuid, { document, old: readPart(document) }]),
    );
    const settle = (uuid: string): void => {
      const { document, old } = waiting.get(uuid)!;
      waiting.delete(uuid);
      note(this.before, document.id, old);
      note(this.after, document.id, withBookkeepingOf(old, readPart(document)));
    };
    const stop = this.host.documents.onUpdate?.(documents[0].documentName, ({ uuid }, options) => {
      const entry = waiting.get(uuid);
      if (entry && options.warpgateWrite === warpgateWrite) settle(uuid);
      else if (entry) entry.old = readPart(entry.document);
    });
    try {
      await send({ warpgateWrite });
    } finally {
      stop?.();
      for (const uuid of waiting.keys()) settle(uuid);
    }
  }

  #encode(changes: PlainData): PlainData {
    return this.host.documents.encodeChanges?.(changes) ?? changes;
  }

  #assertExists(): void {
    assertNotDeleted(this.subject.token ?? this.subject.actor?.token);
  }
}

function shallowCopy(state: State): State {
  const groups = Object.entries(state.embedded).map(([documentName, group]) => [documentName, { ...group }]);
  return { ...state, embedded: Object.fromEntries(groups) };
}

/** Fields such as `_stats` are the host's own, and no part of a change. */
function withBookkeepingOf(old: PlainData, data: PlainData): PlainData {
  const isBookkeeping = ([key]: [string, unknown]): boolean => key.startsWith("_");
  const fields = Object.entries(data).filter((entry) => !isBookkeeping(entry));
  return Object.fromEntries([...Object.entries(old).filter(isBookkeeping), ...fields]);
}

/** `recursive: false` has been applied to the state already. On mere differences it would erase the rest. */
function forDifferences(options: unknown): PlainData {
  const { recursive, ...rest } = asRecord(options);
  return rest;
}

/** Replaces an actor's stack, and changes nothing else. */
export async function writeStack(host: Host, actor: HostActor, stack: MutationData[]): Promise<void> {
  const subject = { token: null, actor };
  const state = { ...readState(subject), embedded: {} };
  await new Writer(host, subject, state, { updateOpts: {} }).write({ ...state, stack });
}

/**
 * Writes the differences between two states, and then runs `finish`. If either fails, what was stored is undone
 * and nothing else, so others' changes in the meantime stay.
 */
export async function writeOrRollBack(
  host: Host,
  subject: Subject,
  from: State,
  to: State,
  options: WriteOptions,
  finish?: (stored: Stored) => Promise<void>,
): Promise<void> {
  const writer = new Writer(host, subject, from, options);
  try {
    await writer.write(to);
    await finish?.(writer);
  } catch (error) {
    const token = subject.token ?? subject.actor?.token;
    // Of a deleted token, only a linked actor is left.
    const left =
      !token || isPlaced(token)
        ? subject
        : { token: null, actor: subject.actor?.token ? null : subject.actor };
    try {
      const halfway = readState(left, Object.keys(from.embedded));
      const restored = { ...applyUndo(halfway, undoBetween(writer.before, writer.after)), stack: from.stack };
      await new Writer(host, left, halfway, { ...options, noMoveWait: true }).write(restored);
    } catch (rollbackError) {
      assertNotDeleted(token);
      const message = `${messageOf(error)} Undoing the part already done failed too: ${messageOf(rollbackError)}`;
      throw new Error(message, { cause: rollbackError });
    }
    assertNotDeleted(token);
    throw error;
  }
}
