import { diffData } from "../../../scene/merge.js";
import type { PlainData } from "../../../scene/plain-data.js";
import type {
  BaseDocument,
  ChangeAction,
  DocumentChange,
  DocumentCollection,
} from "../../documents/index.js";

/** What was done. `data` undoes it: the ids created, the old values of the fields updated, or the data deleted. */
export interface HistoryEntry {
  type: ChangeAction;
  data: PlainData[];
  /** Entries that share a step are undone together. */
  step?: unknown;
}

const MAX_ENTRIES = 100;
const OPPOSITES = { create: "delete", update: "update", delete: "create" } as const;

/** Passes over documents that someone else has deleted or brought back since. Returns what undoes it in turn. */
async function revert(
  { type, data, step }: HistoryEntry,
  collection: DocumentCollection,
): Promise<{ documents: BaseDocument[]; inverse: HistoryEntry }> {
  const options = { history: false, keepId: true, isUndo: true, awaitStorage: false };
  const open = data.filter(({ _id }) => collection.has(_id as string) !== (type === "delete"));
  const ids = open.map(({ _id }) => _id as string);
  const previous = new Map(ids.map((id) => [id, collection.get(id)?.source]));
  const action = OPPOSITES[type];
  const documents = await (action === "delete"
    ? collection.deleteDocuments(ids, options)
    : collection[`${action}Documents`](open, options));
  const undoing = documents.map((document) => undoData(action, document, previous.get(document.id)));
  return { documents, inverse: { type: action, data: undoing, step } };
}

function undoData(action: ChangeAction, { id, source }: BaseDocument, previous: PlainData = {}): PlainData {
  return action === "update" ? { ...diffData(source, previous), _id: id } : source;
}

/** Reverts the last step of one stack, and puts its inverse on the other. */
async function revertStep(
  from: HistoryEntry[],
  to: HistoryEntry[],
  collection: DocumentCollection,
): Promise<BaseDocument[]> {
  const step = from.at(-1)?.step;
  let affected: BaseDocument[] = [];
  do {
    const entry = from.pop();
    if (!entry) break;
    const { documents, inverse } = await revert(entry, collection);
    if (documents.length > 0) to.push(inverse);
    affected = affected.concat(documents);
  } while (step !== undefined && from.at(-1)?.step === step);
  await collection.world.written;
  return affected;
}

/** Changes made with the option `history: false` are not recorded. */
export class History {
  readonly entries: HistoryEntry[] = [];
  readonly #undone: HistoryEntry[] = [];
  /** Steps take turns: a held key asks for the next before a large one is done. */
  #turn: Promise<unknown> | null = null;

  store(entry: HistoryEntry): void {
    this.#undone.length = 0;
    if (this.entries.push(entry) > MAX_ENTRIES) this.entries.shift();
  }

  record({ action, documents, previous, options }: DocumentChange): void {
    if (options.history === false) return;
    const data = documents.map((document, index) => undoData(action, document, previous[index]));
    this.store({ type: action, data, step: options.historyStep });
  }

  undo(collection: DocumentCollection): Promise<BaseDocument[]> {
    return this.#inTurn(() => revertStep(this.entries, this.#undone, collection));
  }

  redo(collection: DocumentCollection): Promise<BaseDocument[]> {
    return this.#inTurn(() => revertStep(this.#undone, this.entries, collection));
  }

  clear(): void {
    this.entries.length = this.#undone.length = 0;
  }

  #inTurn(work: () => Promise<BaseDocument[]>): Promise<BaseDocument[]> {
    const done = this.#turn ? this.#turn.then(work, work) : work();
    this.#turn = done;
    return done;
  }
}
