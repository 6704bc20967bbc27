import { type IDBPDatabase, openDB } from "idb";
import type { FogKey } from "../contracts.js";
import { FogError } from "./fog-error.js";

const STORE = "fog";
/** An open request can stay unanswered for ever, and the first picture waits for it. */
const OPEN_TIMEOUT_MS = 8000;

function explain(error: unknown): FogError {
  if (error instanceof FogError) return error;
  const { name, message } = error as Error;
  const cause = name === "QuotaExceededError" ? "is full" : `is unavailable (${message || name})`;
  return new FogError(
    `The browser's storage ${cause}, so explored fog lasts only until this page is closed.`,
  );
}

/** Encoded fog in IndexedDB, one record for each scene, level and user. Every failure is a FogError. */
export class FogStore {
  #database: Promise<IDBPDatabase> | undefined;

  constructor(readonly name: string) {}

  read(key: FogKey): Promise<unknown> {
    return this.#use((database) => database.get(STORE, key));
  }

  /** In one transaction, so that two windows lose nothing of each other's. If `revise` throws, nothing is written. */
  update(key: FogKey, revise: (stored: unknown) => Uint8Array): Promise<void> {
    return this.#use(async (database) => {
      const { store, done } = database.transaction(STORE, "readwrite");
      await Promise.all([done, store.get(key).then((stored) => store.put(revise(stored), key))]);
    });
  }

  delete(key: FogKey): Promise<void> {
    return this.#use((database) => database.delete(STORE, key));
  }

  deleteScene(sceneId: string): Promise<void> {
    // An array sorts after every string.
    return this.#use((database) => database.delete(STORE, IDBKeyRange.bound([sceneId], [sceneId, []])));
  }

  close(): void {
    this.#database?.then((database) => database.close()).catch(() => undefined);
    this.#database = undefined;
  }

  async #use<Result>(work: (database: IDBPDatabase) => Promise<Result>): Promise<Result> {
    try {
      return await work(await (this.#database ??= this.#open()));
    } catch (error) {
      this.close();
      throw explain(error);
    }
  }

  #open(): Promise<IDBPDatabase> {
    return new Promise((resolve, reject) => {
      const opening = openDB(this.name, 1, {
        upgrade: (database) => void database.createObjectStore(STORE),
        blocking: () => this.close(),
        terminated: () => this.close(),
      });
      const timer = setTimeout(() => reject(new Error("it does not answer")), OPEN_TIMEOUT_MS);
      opening.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
