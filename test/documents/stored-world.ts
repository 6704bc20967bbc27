import "fake-indexeddb/auto";
import { openDB } from "idb";
import { afterEach, beforeEach, vi } from "vitest";
import { World } from "../../src/main/documents/index.js";

export const DATABASE = "sightgate-documents";
/** The messages of the worlds that `open` gave. */
export const errors = [];

/** Gives each test an empty IndexedDB. */
export function useStorage() {
  beforeEach(() => {
    vi.stubGlobal("indexedDB", new IDBFactory());
    vi.spyOn(console, "error").mockImplementation(() => {});
    errors.length = 0;
  });
  afterEach(() => {
    vi.restoreAllMocks();
    vi.unstubAllGlobals();
  });
}

export async function open() {
  const world = await World.open({ sync: false });
  world.errors$.subscribe((error) => errors.push(error.message));
  return world;
}

/** A store's records, as [key, value]. */
export async function stored(store = "documents") {
  const database = await openDB(DATABASE);
  const [keys, values] = [await database.getAllKeys(store), await database.getAll(store)];
  database.close();
  return keys.map((key, i) => [key, values[i]]);
}

export function failPuts(shouldFail = (_value) => true) {
  const { put } = IDBObjectStore.prototype;
  return vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(function (value, key) {
    if (shouldFail(value)) throw new DOMException("No room", "QuotaExceededError");
    return put.call(this, value, key);
  });
}

/** Begins as a PNG does, which is all that the store looks at. */
export const picture = (text) => new Blob([Uint8Array.of(0x89), `PNG${text}`]);
