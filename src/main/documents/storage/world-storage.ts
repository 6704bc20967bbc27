import { openDB, type IDBPDatabase } from "idb";
import { own } from "../../../scene/plain-data.js";
import type { BaseDocument } from "../document.js";
import { nextOrder } from "../order.js";
import type { Scene } from "../scene.js";
import type { Progress } from "../sync/window-sync.js";
import type { World } from "../world.js";
import { isWholeRecord, type Batch, type RecordName } from "../writes.js";
import {
  FORMAT_VERSION,
  keysUnder,
  PAGE_SIZE,
  PROGRESS,
  readRecord,
  sceneContentEntries,
  STORE,
} from "./format.js";
import type { Key, StoredEntry, StoredRecord } from "./format.js";

class StorageError extends Error {
  override name = "StorageError";
}

/** What must be written of one top-level document. */
interface Unsaved {
  type: RecordName;
  id: string;
  /** Everything, embedded documents included. */
  whole: boolean;
  fields: boolean;
  image: boolean;
  children: Map<string, [type: RecordName, id: string]>;
}

const REMEMBERED_WINDOWS = 32;
const NOT_KEPT = "You can play on, but changes will be gone once every window is closed.";

/** Loads a world from IndexedDB, and then writes each change soon after it is made. */
export class WorldStorage {
  readonly savedUntil: Progress = {};
  readonly #unsaved = new Map<string, Unsaved>();
  /** Top-level documents that could not be read. Their records are left as they are. */
  readonly #unreadable = new Set<string>();
  readonly #orders = new WeakMap<BaseDocument, number>();
  #progress: StoredEntry | undefined;
  #saving: Promise<void> | undefined;
  #failing = false;

  private constructor(
    private readonly database: IDBPDatabase,
    private readonly world: World,
  ) {}

  static async open(name: string, world: World): Promise<WorldStorage | undefined> {
    let database: IDBPDatabase | undefined;
    try {
      database = await openDB(name, FORMAT_VERSION, {
        upgrade: (created) => void created.createObjectStore(STORE),
        // A newer version in another window is waiting to upgrade it.
        blocking: () => database?.close(),
      });
      const storage = new WorldStorage(database, world);
      await storage.#load();
      return storage;
    } catch (cause) {
      database?.close();
      const problem =
        (cause as Error).name === "VersionError"
          ? "The saved scenes are from a newer version of Sightgate, and have been left as they are."
          : `The browser's storage is unavailable (${(cause as Error).message}).`;
      world.report(new StorageError(`${problem} ${NOT_KEPT}`, { cause }));
      return undefined;
    }
  }

  noteProgress(window: string, time: number): void {
    this.#progress = [[PROGRESS, window], time];
  }

  noteChanged({ documentName, sceneId, edits }: Batch): void {
    for (const { id, writes } of edits) {
      const unsaved =
        sceneId === null ? this.#unsavedOf(documentName, id) : this.#unsavedOf("Scene", sceneId);
      if (sceneId === null) {
        unsaved.fields = true;
        unsaved.whole ||= writes.some(isWholeRecord);
        unsaved.image ||= writes.some(({ path }) => path[0] === "background");
      } else if (!unsaved.whole) {
        unsaved.whole = unsaved.children.set(`${documentName}.${id}`, [documentName, id]).size > PAGE_SIZE;
      }
    }
    this.#saving ??= this.#saveAll();
  }

  async saved(): Promise<void> {
    await (this.#saving ??= this.#saveAll());
  }

  async close(): Promise<void> {
    await this.saved();
    this.database.close();
  }

  #unsavedOf(type: RecordName, id: string): Unsaved {
    const key = `${type}.${id}`;
    const unsaved = this.#unsaved.get(key) ?? {
      type,
      id,
      whole: false,
      fields: false,
      image: false,
      children: new Map(),
    };
    this.#unsaved.set(key, unsaved);
    return unsaved;
  }

  async #load(): Promise<void> {
    const groups = new Map<string, StoredEntry[]>();
    const progress: [string, number][] = [];
    for await (const { key, value } of this.database.transaction(STORE).store) {
      const [type, id] = Array.isArray(key) ? key : [];
      const name = `${type}.${id}`;
      if (type === PROGRESS) progress.push([String(id), Number(value) || 0]);
      else if (groups.get(name)?.push([key as Key, value]) === undefined)
        groups.set(name, [[key as Key, value]]);
    }
    const records: [RecordName, Awaited<ReturnType<typeof readRecord>>][] = [];
    for (const [name, entries] of groups) {
      try {
        records.push([entries[0][0][0] as RecordName, await readRecord(entries)]);
      } catch (cause) {
        this.#unreadable.add(name);
        const label = own(own(entries[0][1], "data"), "name") ?? name;
        const outcome = "It has been left as it is, and nothing will be saved over it.";
        const message = `The saved copy of "${label}" is damaged. ${(cause as Error).message} ${outcome}`;
        this.world.report(new StorageError(message, { cause }));
      }
    }
    for (const [type, { order, data }] of records.sort((a, b) => a[1].order - b[1].order)) {
      const document = this.world.collectionOf(type, null)?.insert(data);
      if (document) this.#orders.set(document, order);
    }
    progress.sort((a, b) => b[1] - a[1]);
    Object.assign(this.savedUntil, Object.fromEntries(progress.splice(0, REMEMBERED_WINDOWS)));
    for (const [window] of progress) await this.database.delete(STORE, [PROGRESS, window]);
  }

  async #saveAll(): Promise<void> {
    // Lets the changes of this turn gather, and the caller note that a save is running.
    await Promise.resolve();
    let failure: unknown;
    while (!failure && this.#unsaved.size > 0) {
      const [round, progress] = [[...this.#unsaved], this.#progress];
      this.#unsaved.clear();
      // One transaction each, so that a scene too large to store holds nothing else back.
      const saves = round
        .filter(([name]) => !this.#unreadable.has(name))
        .map(async ([, unsaved]) => {
          await this.#save(unsaved).catch((error) => {
            failure = error;
            this.#unsavedOf(unsaved.type, unsaved.id).whole = true;
          });
        });
      await Promise.all(saves);
      if (progress && !failure && this.#unreadable.size === 0) {
        await this.database.put(STORE, progress[1], progress[0]).catch((error) => (failure = error));
      }
    }
    this.#saving = undefined;
    if (failure && !this.#failing) this.world.report(saveError(failure as Error));
    this.#failing = Boolean(failure);
  }

  async #save(unsaved: Unsaved): Promise<void> {
    const { store, done } = this.database.transaction(STORE, "readwrite");
    const write = async (): Promise<void> => {
      if (unsaved.whole) await store.delete(keysUnder([unsaved.type, unsaved.id]));
      let requests: Promise<unknown>[] = [];
      for (const [key, value] of this.#entriesOf(unsaved)) {
        requests.push(store.put(value, key));
        // Waiting after each page puts the copying of the next one in a task of its own.
        if (Array.isArray(value)) requests = [Promise.resolve(await Promise.all(requests))];
      }
      await Promise.all(requests);
    };
    await Promise.all([write().catch((error) => abort(store.transaction, error)), done]);
  }

  *#entriesOf({ type, id, whole, fields, image, children }: Unsaved): Generator<StoredEntry> {
    const document = this.world.collectionOf(type, null)?.get(id);
    if (!document) return;
    const record = this.#recordOf(document);
    if (type !== "Scene") return yield [[type, id], record];
    const scene = document as Scene;
    const background = { ...scene.background, src: null };
    if (whole || fields) yield [[type, id], { ...record, data: { ...scene.source, background } }];
    if (whole || image) yield [[type, id, "image"], scene.background.src];
    if (whole) return yield* sceneContentEntries(scene.snapshot());
    for (const [childType, childId] of children.values()) {
      const child = scene.getEmbeddedDocument(childType, childId);
      yield [
        [type, id, childType, "edit", childId],
        child ? this.#recordOf(child) : { order: 0, data: null },
      ];
    }
  }

  #recordOf(document: BaseDocument): StoredRecord {
    const order = this.#orders.get(document) ?? nextOrder();
    this.#orders.set(document, order);
    return { order, data: document.source };
  }
}

/** A request that throws, unlike one that fails, would let the writes before it be committed. */
function abort(transaction: { error: unknown; abort(): void }, error: unknown): never {
  try {
    transaction.abort();
  } catch {
    // It has aborted by itself.
  }
  throw transaction.error ?? error;
}

function saveError(cause: Error): StorageError {
  const problem =
    cause.name === "QuotaExceededError"
      ? "The browser's storage is full. Delete a scene or free some disk space."
      : `The browser's storage failed (${cause.message}).`;
  return new StorageError(`${problem} The latest changes are not saved yet; each new change tries again.`, {
    cause,
  });
}
