import { asRecord, dataEquals, isEmpty, isRecord, own, type PlainData } from "../../scene/plain-data.js";

/** A key of an object, or `[id]` for the element of a list that has this `_id`. */
export type Step = string | [id: string];

/** Sets what lies at a path, or removes it when there is no value. The empty path is the whole record. */
export interface Write {
  path: Step[];
  value?: unknown;
}

/** The documents that are stored and synchronised on their own. Items and effects lie inside them. */
export type RecordName = "User" | "Setting" | "Actor" | "Scene" | SceneChildName;
export type SceneChildName = "Wall" | "AmbientLight" | "Token" | "Tile";

export interface Edit {
  id: string;
  writes: Write[];
}

/** Checked edits to the records of one collection: what is applied, stored and sent to other windows. */
export interface Batch {
  documentName: RecordName;
  sceneId: string | null;
  edits: Edit[];
  options: PlainData;
  userId: string;
}

export const isWholeRecord = (write: Pick<Write, "path">): boolean => write.path.length === 0;

export function valueAt(record: PlainData | undefined, path: Step[]): unknown {
  return path.reduce<unknown>(
    (node, step) => (typeof step === "string" ? own(node, step) : byId(node).get(step[0])),
    record,
  );
}

/** Whether writes only put numbers in place of numbers, as those of a move do. */
export function changeOnlyNumbers(record: PlainData | undefined, writes: readonly Write[]): boolean {
  return writes.every(
    ({ path, value }) => typeof value === "number" && typeof valueAt(record, path) === "number",
  );
}

/** Returns the changed data and shares the rest. A write into a missing record or element does nothing. */
export function applyWrites(source: PlainData | undefined, writes: readonly Write[]): PlainData | undefined {
  let result: unknown = source;
  for (const write of writes) {
    if (result !== undefined || isWholeRecord(write)) result = written(result, write, 0);
  }
  return result as PlainData | undefined;
}

function written(node: unknown, write: Write, depth: number): unknown {
  if (depth === write.path.length) return write.value;
  const step = write.path[depth];
  if (typeof step === "string") {
    const record = { ...asRecord(node), [step]: written(own(node, step), write, depth + 1) };
    if (record[step] === undefined) delete record[step];
    return record;
  }
  const list: unknown[] = Array.isArray(node) ? node : [];
  const index = list.findIndex((element) => own(element, "_id") === step[0]);
  if (index < 0 && depth + 1 < write.path.length) return list;
  const element = written(list[index], write, depth + 1);
  return inSortOrder([...list.filter((_, i) => i !== index), ...(element === undefined ? [] : [element])]);
}

/** Items and effects keep this order, so that a deleted one returns to its place, the same in every window. */
export function inSortOrder<Part>(parts: Part[]): Part[] {
  const [sortOf, idOf] = [
    (part: Part) => Number(own(part, "sort")) || 0,
    (part: Part) => String(own(part, "_id")),
  ];
  return parts.toSorted((a, b) => sortOf(a) - sortOf(b) || (idOf(a) < idOf(b) ? -1 : 1));
}

/** The finest writes that turn one record into another, so that edits of different fields never collide. */
export function diffWrites(before: PlainData, after: PlainData): Write[] {
  const writes: Write[] = [];
  collect(before, after, [], writes);
  return writes;
}

function collect(before: unknown, after: unknown, path: Step[], writes: Write[]): void {
  if (dataEquals(before, after)) return;
  if (isRecord(after) && (isRecord(before) || !isEmpty(after))) {
    const added = Object.keys(after).filter((key) => !Object.hasOwn(asRecord(before), key));
    for (const key of Object.keys(asRecord(before)).concat(added)) {
      const previous = own(before, key);
      const next = own(after, key);
      if (previous !== next) collect(previous, next, [...path, key], writes);
    }
  } else if (
    holdsDocuments(path, before ?? []) &&
    holdsDocuments(path, after) &&
    !dataEquals(before ?? [], after)
  ) {
    const [previous, next] = [byId(before), byId(after)];
    for (const id of new Set([...previous.keys(), ...next.keys()])) {
      if (previous.has(id)) collect(previous.get(id), next.get(id), [...path, [id]], writes);
      else writes.push({ path: [...path, [id]], value: next.get(id) });
    }
  } else writes.push(after === undefined ? { path } : { path, value: after });
}

/** A token has `effects` too, but those are the paths of icons. */
function holdsDocuments(path: Step[], list: unknown): boolean {
  const isDocument = (element: unknown): boolean => typeof own(element, "_id") === "string";
  return /^(delta\.)?(items|effects)$/.test(path.join(".")) && Array.isArray(list) && list.every(isDocument);
}

export function byId(list: unknown): Map<string, PlainData> {
  const elements = Array.isArray(list) ? list.map(asRecord) : [];
  return new Map(elements.map((element) => [String(element._id), element]));
}
