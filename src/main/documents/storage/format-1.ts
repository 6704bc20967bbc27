import { asRecord, DataError, own } from "../../../scene/plain-data.js";
import { keysUnder, type Transaction } from "../../../storage/database.js";
import type { DocumentData } from "../document.js";
import type { RecordName } from "../writes.js";
import { checkedDocument, contentBuckets, DOCUMENTS, FORMAT_1, PICTURES } from "./format.js";
import { readGroups, splitScene, STATE_KEY, toBucket } from "./format.js";
import type { KeyedValue, State } from "./format.js";

/*
 * Format 1 holds, in one store:
 *
 *     [type, id]                               a user, setting, actor or scene, as a StoredRecord
 *     ["Scene", id, "image"]                   the scene's background.src
 *     ["Scene", id, childType]                 how many pages there are of walls, lights, tokens or tiles
 *     ["Scene", id, childType, number]         a page of them
 *     ["Scene", id, childType, "edit", id]     one that has changed since, as a StoredRecord
 *     ["Progress", window]                     the time of that window's last stored change
 */
interface StoredRecord {
  order: number;
  /** Null for a document of a page that has been deleted. */
  data: DocumentData | null;
}

export interface Damage {
  label: string;
  cause: Error;
}

/** Moves what format 1 stored into the current format. What cannot be read stays, and is returned. */
export async function migrateFormat1(transaction: Transaction<"readwrite">): Promise<Damage[]> {
  const documents = transaction.objectStore(DOCUMENTS);
  const state: State = await documents.get(STATE_KEY);
  const damages: Damage[] = [];
  for (const [name, records] of await readGroups(transaction, FORMAT_1)) {
    const [[[type, id], first]] = records;
    if (type === "Progress") state.version[id] = Number(first) || 0;
    // A damaged document has been made anew.
    else if (await documents.count([type, id])) continue;
    else if (!isLeftover(records)) {
      let converted: KeyedValue[];
      try {
        converted = convert(records);
      } catch (cause) {
        damages.push({ label: String(own(own(first, "data"), "name") ?? name), cause: cause as Error });
        continue;
      }
      await Promise.all(converted.map(async ([key, bucket]) => documents.put(bucket, key)));
    }
    await transaction.objectStore(FORMAT_1).delete(keysUnder([type, id]));
  }
  await documents.put(state, STATE_KEY);
  return damages;
}

/** Format 1 let a slow window store changes to a scene that another had deleted. Those have no pages. */
function isLeftover(records: KeyedValue[]): boolean {
  return records.every(
    ([key]) => key[0] === "Scene" && (key.length === 2 || key[2] === "image" || key[3] === "edit"),
  );
}

function convert([[key, value], ...parts]: KeyedValue[]): KeyedValue[] {
  const { order, data } = checkedRecord(value);
  if (key.length !== 2 || data?._id !== key[1]) throw new DataError("Its main record is missing.");
  const record = (at: typeof key, data: DocumentData): KeyedValue => [
    at,
    toBucket(at, [{ order: [0, order], data, stamps: [] }]),
  ];
  if (key[0] !== "Scene") return [record(key, checkedDocument(key[0] as RecordName, data))];
  const src = parts.find(([partKey]) => partKey[2] === "image")?.[1] ?? null;
  const scene = checkedDocument("Scene", { ...data, background: { ...asRecord(data.background), src } });
  const [main, pictures] = splitScene(scene);
  const contents = contentBuckets(scene._id, (type) =>
    readChildren(parts.filter(([partKey]) => partKey[2] === type)).map((child) =>
      checkedDocument(type, child),
    ),
  );
  return [record(key, main), record([...key, PICTURES], pictures), ...contents];
}

function readChildren(records: KeyedValue[]): unknown[] {
  const pages = records.filter(([key]) => key.length === 4).map(([, page]) => page);
  if (pages.length !== records[0]?.[1] || !pages.every(Array.isArray))
    throw new DataError("A page is missing.");
  const children = new Map(pages.flat().map((child) => [own(child, "_id"), child]));
  const edits = records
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
