import { openDB, type IDBPDatabase, type IDBPTransaction } from "idb";

export type Transaction<Mode extends IDBTransactionMode> = IDBPTransaction<unknown, string[], Mode>;

export interface Schema {
  version: number;
  /** Makes or migrates the stores. `oldVersion` is 0 for a new database. If it throws, nothing changes. */
  upgrade(transaction: Transaction<"versionchange">, oldVersion: number): void | Promise<void>;
}

/** An open request can stay unanswered for ever, and the first picture waits for it. */
const OPEN_TIMEOUT_MS = 8000;

/** An IndexedDB database that opens when it is first used, and again after anything has closed it. */
export class Database {
  #connection: Promise<IDBPDatabase> | undefined;

  constructor(
    readonly name: string,
    private readonly schema: Schema,
  ) {}

  /** Resolves once the transaction is committed. If `work` throws, nothing is written. */
  async transact<Mode extends "readonly" | "readwrite", Result>(
    stores: string[],
    mode: Mode,
    work: (transaction: Transaction<Mode>) => Result | Promise<Result>,
  ): Promise<Result> {
    const begin = async (): Promise<Transaction<Mode>> => {
      const connection = (this.#connection ??= this.#open());
      try {
        return (await connection).transaction(stores, mode);
      } catch (error) {
        if (this.#connection === connection) this.close();
        throw error;
      }
    };
    const transaction = await begin().catch((error: Error) => {
      // How a connection says that it has been closed.
      if (error.name === "InvalidStateError") return begin();
      throw error;
    });
    return complete(transaction, () => work(transaction));
  }

  /** Transactions that have begun still finish. */
  close(): void {
    this.#connection?.then((connection) => connection.close()).catch(() => undefined);
    this.#connection = undefined;
  }

  #open(): Promise<IDBPDatabase> {
    return new Promise((resolve, reject) => {
      let isAbandoned = false;
      const opening = openDB(this.name, this.schema.version, {
        upgrade: (_connection, oldVersion, _newVersion, transaction) => {
          // A migration may rightly take longer.
          clearTimeout(timer);
          complete(transaction, () => this.schema.upgrade(transaction, oldVersion)).catch(reject);
        },
        // Another window is waiting to upgrade or delete it.
        blocking: (_version, _newVersion, event) => (event.target as IDBDatabase).close(),
      });
      const timer = setTimeout(() => {
        isAbandoned = true;
        reject(new Error("it does not answer"));
      }, OPEN_TIMEOUT_MS);
      opening
        .then((connection) => (isAbandoned ? connection.close() : resolve(connection)), reject)
        .finally(() => clearTimeout(timer));
    });
  }
}

async function complete<Result>(
  transaction: Pick<Transaction<IDBTransactionMode>, "done" | "error" | "abort">,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const { done } = transaction;
  done.catch(() => undefined);
  try {
    const result = await work();
    await done;
    return result;
  } catch (error) {
    try {
      // A request that throws, unlike one that fails, would let the writes before it be committed.
      transaction.abort();
    } catch {
      // It has aborted by itself.
    }
    throw transaction.error ?? error;
  }
}

/** The start of a sentence that tells a user why a transaction failed. */
export function describeFailure(error: unknown): string {
  const { name, message } = error as Error;
  if (name === "QuotaExceededError") return "The browser's storage is full";
  if (name === "VersionError") return "The browser's storage is from a newer version of Sightgate";
  return `The browser's storage is unavailable (${message || name})`;
}

/** Every array key that starts with the prefix, since arrays sort after strings and numbers. */
export function keysUnder(prefix: readonly IDBValidKey[]): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
}
