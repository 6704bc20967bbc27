import { Database, describeFailure, keysUnder, type Transaction } from "../../storage/database.js";
import type { FogMasks } from "./fog-edits.js";
import { FogError } from "./fog-error.js";
import type { FogStamp } from "./fog-set.js";

// The stores are described in docs/light-and-fog.md. Every key starts with the scene's id and the level's.
const RECORDS = "fog";
const LOGS = "erasures";
const UNSAVED = "unsaved";
const STORES = [RECORDS, LOGS, UNSAVED];

export interface FogPlace {
  sceneId: string;
  /** Empty on a scene without levels. */
  level: string;
}

export interface FogRecord {
  key: [sceneId: string, level: string, userId: string];
  bytes: Uint8Array;
}

export interface ErasureLog {
  version: 1;
  /** Random. A reset deletes the log, so the next one has another. */
  id: string;
  /** Of all erasures ever, of which `latest` are the last. */
  count: number;
  latest: FogMasks[];
}

/** What a closing window had explored since its last save. */
export interface UnsavedFog {
  version: 1;
  stamp: FogStamp | null;
  userId: string;
  cells: Uint8Array;
}

export interface StoredFog {
  /** By user. */
  records: Map<string, unknown>;
  log: ErasureLog | undefined;
  unsaved: UnsavedFog[];
}

export interface FogWrites {
  records: Map<string, Uint8Array>;
  log: ErasureLog;
}

/** Encoded fog in IndexedDB. Every failure is a FogError. */
export class FogStore {
  readonly #database: Database;

  constructor(readonly name: string) {
    this.#database = new Database(name, {
      version: 2,
      upgrade({ db }) {
        for (const store of STORES) if (!db.objectStoreNames.contains(store)) db.createObjectStore(store);
      },
    });
  }

  /** Reads and writes a place's fog in one transaction, so that windows lose nothing of each other's. */
  exchange({ sceneId, level }: FogPlace, revise: (stored: StoredFog) => FogWrites): Promise<FogWrites> {
    return this.#transact(async (transaction) => {
      const [records, logs, unsaved] = STORES.map((store) => transaction.objectStore(store));
      const range = keysUnder([sceneId, level]);
      const [log, keys, values, left] = await Promise.all([
        logs.get([sceneId, level]),
        records.getAllKeys(range) as Promise<FogRecord["key"][]>,
        records.getAll(range),
        unsaved.getAll(range),
      ]);
      const writes = revise({
        records: new Map(keys.map((key, i) => [key[2], values[i]])),
        log,
        unsaved: left,
      });
      for (const [userId, bytes] of writes.records) await records.put(bytes, [sceneId, level, userId]);
      if (writes.log !== log) await logs.put(writes.log, [sceneId, level]);
      if (left.length > 0) await unsaved.delete(range);
      return writes;
    });
  }

  /** Opens the connection, which a page that is closing has no time for. */
  prepare(): Promise<void> {
    return this.#transact(async () => undefined);
  }

  /** Reads nothing and commits at once, so that it needs no further task of a page that is closing. */
  leaveUnsaved({ sceneId, level }: FogPlace, parts: readonly UnsavedFog[]): Promise<void> {
    return this.#transact(async (transaction) => {
      const puts = parts.map((part) =>
        transaction.objectStore(UNSAVED).put(part, [sceneId, level, Math.random()]),
      );
      transaction.commit();
      await Promise.all(puts);
    });
  }

  /** The places that closed windows have left fog for. */
  async unsavedPlaces(): Promise<FogPlace[]> {
    const keys = await this.#transact((transaction) => transaction.objectStore(UNSAVED).getAllKeys());
    return (keys as string[][]).map(([sceneId, level]) => ({ sceneId, level }));
  }

  readAll(): Promise<FogRecord[]> {
    return this.#transact(async (transaction) => {
      const records = transaction.objectStore(RECORDS);
      const [keys, values] = await Promise.all([records.getAllKeys(), records.getAll()]);
      return keys.map((key, i) => ({ key: key as FogRecord["key"], bytes: values[i] }));
    });
  }

  /** With the logs gone, every window takes the new records in place of its own fog. */
  replaceAll(records: readonly FogRecord[]): Promise<void> {
    return this.#transact(async (transaction) => {
      for (const store of STORES) await transaction.objectStore(store).clear();
      for (const { key, bytes } of records) await transaction.objectStore(RECORDS).put(bytes, key);
    });
  }

  deleteScene(sceneId: string): Promise<void> {
    return this.#transact(async (transaction) => {
      await Promise.all(STORES.map((store) => transaction.objectStore(store).delete(keysUnder([sceneId]))));
    });
  }

  deleteUser(userId: string): Promise<void> {
    return this.#transact(async (transaction) => {
      const records = transaction.objectStore(RECORDS);
      for (const key of (await records.getAllKeys()) as FogRecord["key"][])
        if (key[2] === userId) await records.delete(key);
    });
  }

  close(): void {
    this.#database.close();
  }

  async #transact<Result>(work: (transaction: Transaction<"readwrite">) => Promise<Result>): Promise<Result> {
    try {
      return await this.#database.transact(STORES, "readwrite", work);
    } catch (error) {
      if (error instanceof FogError) throw error;
      throw new FogError(`${describeFailure(error)}, so explored fog lasts only until this page is closed.`);
    }
  }
}
