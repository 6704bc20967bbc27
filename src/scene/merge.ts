import { asRecord, dataEquals, isEmpty, isRecord, own, type PlainData } from "./plain-data.js";

/** Key prefixes of Foundry's updates: `"-=key": null` removes a key, `"==key": value` replaces it unmerged. */
export const REMOVE = "-=";
export const REPLACE = "==";

export function splitOperator(key: string): { operator: string; field: string } {
  const operator = [REMOVE, REPLACE].find((prefix) => key.startsWith(prefix)) ?? "";
  return { operator, field: key.slice(operator.length) };
}

/** Turns dotted keys into nested objects, at any depth outside arrays. Pass it checked data: see `copyData`. */
export function expandObject(changes: PlainData): PlainData {
  const expanded: PlainData = {};
  for (const [dottedKey, value] of Object.entries(changes)) {
    if (!isRecord(value) && !dottedKey.includes(".")) {
      expanded[dottedKey] = value;
      continue;
    }
    const leaf = isRecord(value) ? expandObject(value) : value;
    const nested = dottedKey.split(".").reduceRight((inner, key) => ({ [key]: inner }), leaf);
    absorb(expanded, nested as PlainData);
  }
  return expanded;
}

/** One expanded update that does the work of two. The second wins, and operators stay as they are. */
export function combineChanges(first: PlainData, second: PlainData): PlainData {
  const combined = expandObject(first);
  absorb(combined, expandObject(second));
  return combined;
}

function absorb(target: PlainData, addition: PlainData): void {
  for (const [key, value] of Object.entries(addition)) {
    const present = own(target, key);
    if (isRecord(present) && isRecord(value)) absorb(present, value);
    else target[key] = value;
  }
}

/**
 * Applies expanded changes by Foundry's rules: objects merge, arrays are replaced, and the two operators act.
 * Neither argument is modified; the result shares their untouched parts.
 */
export function mergeData(source: PlainData, changes: PlainData, recursive = true): PlainData {
  const merged = { ...source };
  for (const [key, value] of Object.entries(changes)) {
    const { operator, field } = splitOperator(key);
    const base = operator === REPLACE || !recursive ? undefined : own(merged, field);
    if (operator === REMOVE) delete merged[field];
    else merged[field] = isRecord(value) ? mergeData(asRecord(base), value) : value;
  }
  return merged;
}

/** The least changes with which `mergeData` turns `before` into `after`. */
export function diffData(before: PlainData, after: PlainData): PlainData {
  const changes: PlainData = {};
  for (const key of Object.keys(before)) {
    if (before[key] !== undefined && own(after, key) === undefined) changes[REMOVE + key] = null;
  }
  for (const [key, value] of Object.entries(after)) {
    const previous = own(before, key);
    if (value === previous || value === undefined) continue;
    if (isRecord(previous) && isRecord(value)) {
      const inner = diffData(previous, value);
      if (!isEmpty(inner)) changes[key] = inner;
    } else if (!dataEquals(previous, value)) changes[key] = value;
  }
  return changes;
}
