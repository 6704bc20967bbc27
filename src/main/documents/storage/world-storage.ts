import { countOf } from "../../../scene/limits.js";
import { Database, describeFailure } from "../../../storage/database.js";
import type { Ledger } from "../sync/ledger.js";
import type { Stamp, VersionVector } from "../sync/stamps.js";
import type { World } from "../world.js";
import type { Batch } from "../writes.js";
import { DAMAGED, DOCUMENTS, IMAGES, SCHEMA, STATE_KEY, type State } from "./format.js";
import { loadWorld } from "./load.js";
import { Unsaved, type UnsavedDocument } from "./unsaved.js";
import { Writer } from "./writer.js";

class StorageError extends Error {
  override name = "StorageError";
}

/** A window stores its own changes. Others wait this long before they make sure, so as not to hold it up. */
const FOREIGN_SAVE_DELAY_MS = 1000;

/** Loads a world from IndexedDB, and then merges into it each change that this window makes or hears of. */
export class WorldStorage {
  /** Resolves when the saves asked for so far have ended, well or not. */
  idle: Promise<void> = Promise.resolve();
  readonly #database: Database;
  readonly #damaged = new Set<string>();
  #state: Pick<State, "id" | "version"> = { id: "", version: {} };
  #unsaved = new Unsaved();
  #nextSave: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isFailing = false;
  #hasAskedToPersist = false;
  /** Why nothing can be stored any more. */
  #ended: StorageError | undefined;

  constructor(
    name: string,
    private readonly world: World,
    private readonly ledger: Ledger,
  ) {
    this.#database = new Database(name, SCHEMA);
  }

  /** The changes that storage is known to hold. */
  get version(): VersionVector {
    return this.#state.version;
  }

  /** Reports what fails, and never rejects. */
  async load(): Promise<void> {
    const { world } = this;
    try {
      const { state, documents, images, damages } = await loadWorld(this.#database);
      this.#state = state;
      for (const [window, time] of Object.entries(state.version)) this.ledger.markSeen({ window, time });
      world.images.hold(images);
      for (const { type, data } of documents) world.collectionOf(type, null)?.insert(data);
      for (const { name, label, cause } of damages) {
        if (name) this.#damaged.add(name);
        const message = `The saved copy of "${label}" is damaged. ${cause.message} It has been left as it is.`;
        world.report(new StorageError(message, { cause }));
      }
    } catch (cause) {
      const outcome = "You can play on, but changes will be gone once every window is closed.";
      this.#end(new StorageError(`${describeFailure(cause)}. ${outcome}`, { cause }));
      world.report(this.#ended);
    }
  }

  /** Call it before the batch is applied. */
  noteChanged(batch: Batch, stamp: Stamp): void {
    this.#unsaved.addBatch(this.world, batch, stamp);
    const save = (): void => void this.save().catch(() => undefined);
    if (this.#ended) return;
    if (stamp.window !== this.ledger.window)
      return void (this.#timer ??= setTimeout(save, FOREIGN_SAVE_DELAY_MS));
    save();
    // Otherwise a browser that is short of space may clear the world without asking.
    if (!this.#hasAskedToPersist) globalThis.navigator?.storage?.persist?.().catch(() => undefined);
    this.#hasAskedToPersist = true;
  }

  /** Stores every change so far, or rejects. The changes of one turn, or made during one save, go together. */
  save(): Promise<void> {
    if (!this.#nextSave) {
      this.#nextSave = this.idle.then(() => {
        this.#nextSave = undefined;
        return this.#saveNow();
      });
      this.idle = this.#nextSave.catch(() => undefined);
    }
    return this.#nextSave;
  }

  async close(): Promise<void> {
    await this.save().catch(() => undefined);
    await this.idle;
    this.#end(new StorageError("The world was closed before its latest changes were saved."));
  }

  #end(reason: StorageError): void {
    this.#ended ??= reason;
    clearTimeout(this.#timer);
    this.#database.close();
  }

  async #saveNow(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const unsaved = this.#unsaved;
    if (unsaved.documents.size === 0) return;
    if (this.#ended) throw this.#ended;
    this.#unsaved = new Unsaved();
    const seen = { ...this.ledger.seen };
    const writeAll = (): Promise<void> => this.#write(unsaved, seen);
    try {
      await writeAll().catch(async () => {
        await this.#dropLostImages();
        // One at a time, so that a scene too large to store holds nothing else back.
        const writes = [...unsaved.documents.values()].map((document) =>
          this.#write(unsaved, seen, document),
        );
        await Promise.allSettled(writes);
        await Promise.all(writes);
        await writeAll();
      });
      this.#isFailing = false;
    } catch (cause) {
      unsaved.addLater(this.#unsaved);
      this.#unsaved = unsaved;
      const error = saveError(cause as Error);
      if (!this.#isFailing) this.world.report(error);
      this.#isFailing = true;
      throw error;
    }
  }

  /** They would fail every write of the documents that name them. */
  async #dropLostImages(): Promise<void> {
    const count = await this.world.images.dropUnreadable();
    const message = `The browser has deleted ${countOf(count, "image")} from its storage. Add them again, or restore a backup.`;
    if (count > 0) this.world.report(new StorageError(message));
  }

  /** The stored version advances only when all is written together. */
  async #write(unsaved: Unsaved, seen: VersionVector, only?: UnsavedDocument): Promise<void> {
    const { world, ledger } = this;
    const state = await this.#database.transact(
      [DOCUMENTS, IMAGES, DAMAGED],
      "readwrite",
      async (transaction) => {
        const stored: State = await transaction.objectStore(DOCUMENTS).get(STATE_KEY);
        // The browser has cleared its storage.
        if (stored.id !== this.#state.id) unsaved.addWorld(world);
        const writer = new Writer(transaction, stored, { world, ledger, seen, damaged: this.#damaged });
        await writer.write(only ? [only] : [...unsaved.documents.values()]);
        return only ? undefined : writer.advance();
      },
    );
    if (!state) return;
    this.#state = state;
    for (const name of this.#damaged)
      if (unsaved.documents.has(name) && world.fromUuid(name)) this.#damaged.delete(name);
  }
}

function saveError(cause: Error): StorageError {
  const advice = cause.name === "QuotaExceededError" ? " Delete a scene or free some disk space." : "";
  const outcome = "The latest changes are not saved yet; each new change tries again.";
  return new StorageError(`${describeFailure(cause)}.${advice} ${outcome}`, { cause });
}
