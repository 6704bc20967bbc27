import { copyData, DataError, own, randomId, type PlainData } from "../../../scene/plain-data.js";
import { findSources } from "../../../scene/stored-images.js";
import type { Schema, Transaction } from "../../../storage/database.js";
import type { DocumentData } from "../document.js";
import { completeDocument, SCENE_LISTS } from "../schema.js";
import { mapInSlices } from "../slices.js";
import type { FieldStamp, Stamp, VersionVector } from "../sync/stamps.js";
import type { RecordName, SceneChildName } from "../writes.js";

/**
 * Holds a `State` under `STATE_KEY`, and these buckets:
 *
 *     [type, id]                          a user, setting, actor or scene
 *     ["Scene", id, "pictures"]           the scene's `PICTURE_FIELDS`
 *     ["Scene", id, childType, number]    its walls, lights, tokens or tiles whose ids hash to that number
 */
export const DOCUMENTS = "documents";
/** Blobs by `src`. An index of the same name on the documents says which are named. */
export const IMAGES = "images";
/** Lists of records that could not be read, and whose id was then used again. */
export const DAMAGED = "damaged";
/** The one store of format 1. Only what cannot be migrated stays in it. */
export const FORMAT_1 = "records";
export const STORES = [DOCUMENTS, IMAGES, DAMAGED, FORMAT_1];
export const STATE_KEY = "state";
export const PICTURES = "pictures";
/** They may hold `data:` URLs of many megabytes, which other changes should not have to read and write. */
export const PICTURE_FIELDS: readonly unknown[] = ["background", "foreground", "levels"];
/** 128 buckets: few enough to write a whole scene quickly, and enough to keep a bucket of the largest scene small. */
const BUCKET_BITS = 7;

export const SCHEMA: Schema = {
  version: 2,
  async upgrade({ db }, oldVersion) {
    if (oldVersion < 1) db.createObjectStore(FORMAT_1);
    db.createObjectStore(IMAGES);
    db.createObjectStore(DAMAGED, { autoIncrement: true });
    const documents = db.createObjectStore(DOCUMENTS);
    documents.createIndex(IMAGES, "images", { multiEntry: true });
    await documents.put({ id: randomId(), version: {}, deletions: {} } satisfies State, STATE_KEY);
  },
};

export interface State {
  /** Tells this database from one that the browser has cleared and made anew. */
  id: string;
  /** The changes that it holds. */
  version: VersionVector;
  /** When the last few top-level documents were deleted, by a hash of `type.id`, for a creation that comes late. */
  deletions: Record<string, Stamp>;
}

/** Keeps a collection in order: when a document was created, and its place among those created with it. */
export type Order = [time: number, index: number];

export interface Entry {
  order: Order;
  data: DocumentData;
  /** Oldest first. */
  stamps: FieldStamp[];
}

export interface Bucket {
  entries: Entry[];
  /** The stored images that they name. */
  images: string[];
}

export type Key = (string | number)[];
export type KeyedValue = readonly [key: Key, value: unknown];

export function toBucket(key: Key, entries: Entry[]): Bucket {
  return { entries, images: key[2] === "Wall" ? [] : [...findSources(entries.map(({ data }) => data))] };
}

export function bucketOf(id: string): number {
  let hash = 0;
  for (let i = 0; i < id.length; i++) hash = Math.imul(hash + id.charCodeAt(i), 0x9e3779b1);
  return hash >>> (32 - BUCKET_BITS);
}

/** A scene's own fields, as those of its main record and those of its pictures record. */
export function splitScene(scene: DocumentData): [main: DocumentData, pictures: DocumentData] {
  const halves: [DocumentData, DocumentData] = [{ _id: scene._id }, { _id: scene._id }];
  for (const [field, value] of Object.entries(scene))
    halves[Number(PICTURE_FIELDS.includes(field))][field] = value;
  return halves;
}

/** The buckets of a scene's contents. Each list is given in order. */
export function* contentBuckets(
  sceneId: string,
  listOf: (type: SceneChildName) => DocumentData[],
  stampsOf: (type: SceneChildName, id: string) => FieldStamp[] = () => [],
): Generator<[Key, Bucket]> {
  const types = Object.keys(SCENE_LISTS) as SceneChildName[];
  for (const [type, list] of types.map((type) => [type, listOf(type)] as const)) {
    const indices: number[][] = [];
    list.forEach(({ _id }, index) => (indices[bucketOf(_id)] ??= []).push(index));
    for (const [bucket, members] of Object.entries(indices)) {
      const key = ["Scene", sceneId, type, Number(bucket)];
      const entries = members.map((index): Entry => ({
        order: [0, index],
        data: list[index],
        stamps: stampsOf(type, list[index]._id),
      }));
      yield [key, toBucket(key, entries)];
    }
  }
}

/** A store's records with array keys, by the top-level document that they belong to, each list in key order. */
export async function readGroups(
  transaction: Transaction<"readonly"> | Transaction<"readwrite">,
  store: string,
): Promise<Map<string, KeyedValue[]>> {
  const groups = new Map<string, KeyedValue[]>();
  // A cursor gives each record a task of its own.
  for await (const { key, value } of transaction.objectStore(store)) {
    if (!Array.isArray(key)) continue;
    const name = `${key[0]}.${key[1]}`;
    if (groups.get(name)?.push([key as Key, value]) === undefined) groups.set(name, [[key as Key, value]]);
  }
  return groups;
}

/** Puts a top-level document together from its records. Throws if any part is damaged. */
export async function readDocument([[key, value], ...parts]: KeyedValue[]): Promise<Entry> {
  const [main] = checkedEntries(value);
  if (key.length !== 2 || main?.data._id !== key[1]) throw new DataError("Its main record is missing.");
  if (key[0] !== "Scene") return { ...main, data: checkedDocument(key[0] as RecordName, main.data) };
  const entriesOf = (part: string): Entry[] =>
    parts.flatMap(([partKey, bucket]) => (partKey[2] === part ? checkedEntries(bucket) : []));
  const data = checkedDocument("Scene", { ...main.data, ...entriesOf(PICTURES)[0]?.data });
  for (const [type, list] of Object.entries(SCENE_LISTS)) {
    data[list] = await mapInSlices(inOrder(entriesOf(type)), (child) =>
      checkedDocument(type as SceneChildName, child.data),
    );
  }
  return { ...main, data };
}

export function inOrder<Ordered extends { order: Order }>(list: Ordered[]): Ordered[] {
  return list.sort((a, b) => a.order[0] - b.order[0] || a.order[1] - b.order[1]);
}

export function isBucket(value: unknown): value is Bucket {
  const isEntry = (entry: unknown): boolean =>
    Array.isArray(own(entry, "order")) &&
    Array.isArray(own(entry, "stamps")) &&
    own(own(entry, "data"), "_id") != null;
  const entries = own(value, "entries");
  return Array.isArray(entries) && entries.every(isEntry);
}

function checkedEntries(value: unknown): Entry[] {
  if (!isBucket(value)) throw new DataError("A record has the wrong shape.");
  return value.entries;
}

export function checkedDocument(type: RecordName, data: unknown): DocumentData {
  if (typeof own(data, "_id") !== "string") throw new DataError(`A ${type} has no _id.`);
  return completeDocument(type, copyData(data as PlainData, type));
}
