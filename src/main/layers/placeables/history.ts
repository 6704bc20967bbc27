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

/** Changes made with the option `history: false` are not recorded. */
export class History {
  readonly entries: HistoryEntry[] = [];

  store(entry: HistoryEntry): void {
    if (this.entries.push(entry) > MAX_ENTRIES) this.entries.shift();
  }

  record({ action, documents, previous, options }: DocumentChange): void {
    if (options.history === false) return;
    const data = documents.map(({ id, source }, index) =>
      action === "update" ? { ...diffData(source, previous[index]), _id: id } : source,
    );
    this.store({ type: action, data, step: options.historyStep });
  }

  /** Passes over documents that someone else has deleted or brought back since. */
  async undo(collection: DocumentCollection): Promise<BaseDocument[]> {
    const options = { history: false, keepId: true };
    const step = this.entries.at(-1)?.step;
    let affected: BaseDocument[] = [];
    do {
      const entry = this.entries.pop();
      if (!entry) break;
      const data = entry.data.filter(
        ({ _id }) => collection.has(_id as string) !== (entry.type === "delete"),
      );
      const undo = {
        create: () =>
          collection.deleteDocuments(
            data.map(({ _id }) => _id as string),
            options,
          ),
        update: () => collection.updateDocuments(data, options),
        delete: () => collection.createDocuments(data, options),
      };
      affected = affected.concat(await undo[entry.type]());
    } while (step !== undefined && this.entries.at(-1)?.step === step);
    return affected;
  }
}
