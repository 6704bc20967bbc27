import "fake-indexeddb/auto";
import { forceCloseDatabase } from "fake-indexeddb";
import { deleteDB, unwrap } from "idb";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Database, describeFailure } from "../../src/storage/database.js";

const schema = { version: 1, upgrade: ({ db }) => void db.createObjectStore("notes") };
const put = (database, value) =>
  database.transact(["notes"], "readwrite", ({ store }) => store.put(value, 1));
const get = (database) => database.transact(["notes"], "readonly", ({ store }) => store.get(1));

beforeEach(() => void vi.stubGlobal("indexedDB", new IDBFactory()));
afterEach(() => vi.useRealTimers());

test.each([
  ["its owner", (database) => database.close()],
  ["the browser", (_, connection) => forceCloseDatabase(unwrap(connection))],
  ["another window that deletes it", () => deleteDB("test")],
])("a database that is closed by %s opens again", async (_, close) => {
  const database = new Database("test", schema);
  await close(database, await database.transact(["notes"], "readonly", ({ db }) => db));
  await put(database, "kept");
  expect(await get(new Database("test", schema))).toBe("kept");
});

test("work or a migration that throws writes nothing", async () => {
  const database = new Database("test", schema);
  await put(database, "old");
  const spoil = async (transaction) => {
    await transaction.objectStore("notes").put("new", 1);
    throw new Error("Halfway");
  };
  await expect(database.transact(["notes"], "readwrite", spoil)).rejects.toThrow("Halfway");
  await expect(get(new Database("test", { version: 2, upgrade: spoil }))).rejects.toThrow("Halfway");
  expect(await get(database)).toBe("old");
});

test("a database that does not answer fails in time, and is tried again", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  vi.spyOn(indexedDB, "open").mockImplementationOnce(() => new IDBOpenDBRequest());
  const database = new Database("test", schema);
  const failure = get(database).catch(describeFailure);
  await vi.advanceTimersByTimeAsync(8000);
  expect(await failure).toBe("The browser's storage is unavailable (it does not answer)");
  await put(database, "kept");
  expect(await get(database)).toBe("kept");
});
