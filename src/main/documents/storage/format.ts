import { asRecord, copyData, DataError, own, type PlainData } from "../../../scene/plain-data.js";
import type { SceneData } from "../../../scene/types.js";
import type { DocumentData } from "../document.js";
import { completeDocument, SCENE_LISTS } from "../schema.js";
import { mapInSlices } from "../slices.js";
import type { RecordName, SceneChildName } from "../writes.js";

/**
 * The version of the database. Its one store holds:
 *
 *     [type, id]                               a user, setting, actor or scene, as a StoredRecord
 *     ["Scene", id, "image"]                   the scene's background.src, which may be megabytes long
 *     ["Scene", id, childType]                 how many pages there are of walls, lights, tokens or tiles
 *     ["Scene", id, childType, number]         a page of them
 *     ["Scene", id, childType, "edit", id]     one that has changed since, as a StoredRecord
 *     ["Progress", window]                     the time of that window's last stored change
 */
export const FORMAT_VERSION = 1;
export const STORE = "records";
export const PROGRESS = "Progress";
export const PAGE_SIZE = 500;

export type Key = (string | number)[];
export type StoredEntry = readonly [key: Key, value: unknown];

export interface StoredRecord {
  /** When it was first stored on its own, which keeps collections in order. */
  order: number;
  /** Null for a document of a page that has been deleted. */
  data: DocumentData | null;
}

/** Arrays sort after strings and numbers, so this is every key that starts with the prefix. */
export function keysUnder(prefix: Key): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
}

export function* sceneContentEntries(scene: SceneData): Generator<StoredEntry> {
  for (const [type, list] of Object.entries(SCENE_LISTS)) {
    const pages = Math.ceil(scene[list].length / PAGE_SIZE);
    yield [["Scene", scene._id, type], pages];
    for (let page = 0; page < pages; page++) {
      yield [["Scene", scene._id, type, page], scene[list].slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)];
    }
  }
}

/** Puts a top-level document together from its entries, in key order. Throws if any part is damaged. */
export async function readRecord(entries: StoredEntry[]): Promise<StoredRecord & { data: DocumentData }> {
  const [[key, value], ...parts] = entries;
  const { order, data } = checkedRecord(value);
  if (key.length !== 2 || data?._id !== key[1]) throw new DataError("Its main record is missing.");
  const record = checked(key[0] as RecordName, data);
  if (key[0] === "Scene") {
    const src = parts.find(([partKey]) => partKey[2] === "image")?.[1] ?? null;
    record.background = { ...asRecord(record.background), src };
    for (const [type, list] of Object.entries(SCENE_LISTS)) {
      const children = readChildren(parts.filter(([partKey]) => partKey[2] === type));
      record[list] = await mapInSlices(children, (child) => checked(type as SceneChildName, child));
    }
  }
  return { order, data: record };
}

function readChildren(entries: StoredEntry[]): unknown[] {
  const pages = entries.filter(([key]) => key.length === 4).map(([, page]) => page);
  if (pages.length !== entries[0]?.[1] || !pages.every(Array.isArray))
    throw new DataError("A page is missing.");
  const children = new Map(pages.flat().map((child) => [own(child, "_id"), child]));
  const edits = entries
    .filter(([key]) => key.length === 5)
    .map(([key, value]) => ({ id: key[4], ...checkedRecord(value) }));
  for (const { id, data } of edits.sort((a, b) => a.order - b.order)) {
    if (data) children.set(id, data);
    else children.delete(id);
  }
  return [...children.values()];
}

function checkedRecord(value: unknown): StoredRecord {
  if (typeof own(value, "order") !== "number" || typeof own(value, "data") !== "object") {
    throw new DataError("A record has the wrong shape.");
  }
  return value as StoredRecord;
}

function checked(type: RecordName, data: unknown): DocumentData {
  if (typeof own(data, "_id") !== "string") throw new DataError(`A ${type} has no _id.`);
  return completeDocument(type, copyData(data as PlainData, type));
}
