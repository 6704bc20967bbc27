// The commonly used part of `foundry.utils`. Unlike `scene/merge.ts` it edits in place, and takes any value.
import { dataEquals, FORBIDDEN_KEY, type PlainData } from "../../../scene/plain-data.js";

interface MergeOptions {
  insertKeys?: boolean;
  insertValues?: boolean;
  overwrite?: boolean;
  recursive?: boolean;
  inplace?: boolean;
  performDeletions?: boolean;
}

function isPlain(value: unknown): value is PlainData {
  return (
    typeof value === "object" &&
    value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value))
  );
}

function deepClone<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(deepClone) as Value;
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, deepClone(inner)])) as Value;
}

function getProperty(object: unknown, path: string): unknown {
  const direct = (object as PlainData | undefined)?.[path];
  return direct !== undefined
    ? direct
    : path.split(".").reduce((value, key) => (value as PlainData)?.[key], object);
}

function assertAllowed(path: string): void {
  if (FORBIDDEN_KEY.test(path)) throw new TypeError(`The key "${path}" is not allowed.`);
}

/** Returns whether the value is new. */
function setProperty(object: PlainData, path: string, value: unknown): boolean {
  assertAllowed(path);
  const keys = path.split(".");
  const last = keys.pop()!;
  const holder = keys.reduce((outer, key) => (outer[key] ??= {}) as PlainData, object);
  const isNew = holder[last] !== value;
  holder[last] = value;
  return isNew;
}

function expandObject(object: PlainData): PlainData {
  const expanded: PlainData = {};
  for (const [path, value] of Object.entries(object)) {
    assertAllowed(path);
    const [present, next] = [getProperty(expanded, path), isPlain(value) ? expandObject(value) : value];
    if (isPlain(present) && isPlain(next)) mergeObject(present, next);
    else setProperty(expanded, path, next);
  }
  return expanded;
}

function flattenObject(object: PlainData): PlainData {
  const entries = Object.entries(object).flatMap(([key, value]) =>
    isPlain(value) && !isEmpty(value)
      ? Object.entries(flattenObject(value)).map(([path, leaf]) => [`${key}.${path}`, leaf])
      : [[key, value]],
  );
  return Object.fromEntries(entries);
}

function mergeObject(original: PlainData, other: PlainData = {}, options: MergeOptions = {}): PlainData {
  const {
    insertKeys = true,
    insertValues = true,
    overwrite = true,
    recursive = true,
    inplace = true,
  } = options;
  const merge = (target: PlainData, changes: PlainData, mayInsert: boolean): void => {
    for (const [key, value] of Object.entries(changes)) {
      const present = target[key];
      if (options.performDeletions && key.startsWith("-=")) delete target[key.slice(2)];
      else if (recursive && isPlain(present) && isPlain(value)) merge(present, value, insertValues);
      else if (key in target ? overwrite : mayInsert) target[key] = value;
    }
  };
  const target = inplace ? original : deepClone(original);
  if (Object.keys(target).some((key) => key.includes("."))) {
    const expanded = expandObject(target);
    for (const key of Object.keys(target)) delete target[key];
    Object.assign(target, expanded);
  }
  merge(target, expandObject(other ?? {}), insertKeys);
  return target;
}

function diffObject(original: PlainData, other: PlainData): PlainData {
  const entries = Object.entries(other).flatMap(([key, value]) => {
    const old = original[key];
    if (!isPlain(old) || !isPlain(value)) return dataEquals(old, value) ? [] : [[key, value]];
    const inner = diffObject(old, value);
    return isEmpty(inner) ? [] : [[key, inner]];
  });
  return Object.fromEntries(entries);
}

function isEmpty(value: unknown): boolean {
  if (value instanceof Set || value instanceof Map) return value.size === 0;
  return value == null || ((Array.isArray(value) || isPlain(value)) && Object.keys(value).length === 0);
}

function randomID(length = 16): string {
  return Array.from({ length }, () => Math.floor(Math.random() * 36).toString(36)).join("");
}

function debounce(callback: (...args: unknown[]) => unknown, delay: number): (...args: unknown[]) => void {
  let timer: ReturnType<typeof setTimeout>;
  return (...args) => {
    clearTimeout(timer);
    timer = setTimeout(callback, delay, ...args);
  };
}

export const utils = {
  debounce,
  deepClone,
  diffObject,
  duplicate: (value: unknown): unknown => JSON.parse(JSON.stringify(value)),
  expandObject,
  flattenObject,
  getProperty,
  hasProperty: (object: unknown, path: string): boolean => getProperty(object, path) !== undefined,
  invertObject: (object: PlainData): PlainData =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [value, key])),
  isEmpty,
  isNewerVersion: (version: unknown, other: unknown): boolean =>
    String(version).localeCompare(String(other), "en", { numeric: true }) > 0,
  mergeObject,
  objectsEqual: dataEquals,
  randomID,
  setProperty,
};
