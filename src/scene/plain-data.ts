export type PlainData = Record<string, unknown>;

/** Data that is not fit to store. Whatever throws it has changed nothing. */
export class DataError extends Error {
  override name = "DataError";
}

export const FORBIDDEN_KEY = /(^|\.)(-=|==)*(__proto__|constructor|prototype)(\.|$)/;
const MAX_DEPTH = 100;
const ID_CHARACTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

export function isRecord(value: unknown): value is PlainData {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value if it is an object, else an empty one. */
export function asRecord(value: unknown): PlainData {
  return isRecord(value) ? value : {};
}

export function isEmpty(record: object): boolean {
  return Object.keys(record).length === 0;
}

/** Reads a key without looking at the prototype, so that a key named `toString` is ordinary. */
export function own(record: unknown, key: string): unknown {
  return isRecord(record) && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function getProperty(record: unknown, dottedPath: string): unknown {
  return dottedPath.split(".").reduce(own, record);
}

/**
 * A deep copy made of JSON's types alone. Documents and dates become their data and `undefined` is left out.
 * Anything else, and any key that could reach a prototype, throws a DataError that names its place in `label`.
 */
export function copyData<Data>(data: Data, label = "data"): Data {
  const path: (string | number)[] = [label];
  const refuse = (problem: string): never => {
    throw new DataError(`${path.slice(0, 12).join(".")} ${problem}.`);
  };
  const copyChild = (value: unknown, key: string | number): unknown => {
    if (path.push(key) > MAX_DEPTH) refuse(`contains itself or is nested more than ${MAX_DEPTH} deep`);
    const copied = copy(value);
    path.pop();
    return copied;
  };
  const copy = (value: unknown): unknown => {
    if (typeof value === "number")
      return Number.isFinite(value) ? value : refuse(`is ${value}, not a finite number`);
    if (value == null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value !== "object") return refuse(`is a ${typeof value}, which cannot be stored`);
    if (Array.isArray(value) || value instanceof Set) {
      return [...value].map((element, index) => copyChild(element, index) ?? null);
    }
    const { toObject, toJSON } = value as PlainData;
    const convert = toObject ?? toJSON;
    if (typeof convert === "function") return copyChild(convert.call(value), "data");
    if (value instanceof Map) return refuse("is a Map, which cannot be stored");
    const record: PlainData = {};
    for (const key of Object.keys(value)) {
      if (FORBIDDEN_KEY.test(key)) refuse(`has the key "${key}", which is not allowed`);
      const child = (value as PlainData)[key];
      if (child !== undefined) record[key] = copyChild(child, key);
    }
    return record;
  };
  return copy(data) as Data;
}

export function dataEquals(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) {
    return Array.isArray(b) && a.length === b.length && a.every((element, i) => dataEquals(element, b[i]));
  }
  if (!isRecord(a) || !isRecord(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => dataEquals(a[key], own(b, key)));
}

/** Sixteen letters and digits, like Foundry's ids. Works without a secure context. */
export function randomId(): string {
  let id = "";
  while (id.length < 16) id += ID_CHARACTERS[Math.floor(Math.random() * ID_CHARACTERS.length)];
  return id;
}
