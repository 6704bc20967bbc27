// `document.data`, as it was up to v9.
import { asRecord, copyData, isRecord, type PlainData } from "../../../scene/plain-data.js";
import { modernize, modernPathOf, oldFieldsOf } from "../mutation/legacy.js";

/** Unlike `getProperty` it follows getters, of which documents are made. */
const valueAt = (root: unknown, path: string): unknown =>
  path.split(".").reduce((value, key) => asRecord(value)[key], root);

/** The fields that v9's macros edit in a copy. JSON cannot hold one value under two names. */
const RENAMED_IN_JSON = ["data", "img"];

/** A live view of a document that also answers to the old names. Only an unsaved token can be changed through it. */
export function oldDataOf(document: PlainData, documentName = String(document.documentName)): PlainData {
  const change = (changes: object): void => {
    if (document.documentName !== "Token" || (document.id && document.parent))
      throw new TypeError(`A ${documentName}'s data is read-only: change it with update().`);
    (document.updateSource as (changes: object) => void)(modernize("Token", copyData(changes)));
  };
  const members: PlainData = {
    document,
    update: change,
    toObject: () => withOldNames(documentName, copyData(document)),
    toJSON: () => renamed(documentName, copyData(document)),
  };
  const read = (key: string): unknown => {
    if (Object.hasOwn(members, key)) return members[key];
    const path = modernPathOf(documentName, key);
    const value = valueAt(document, path);
    if (path === "prototypeToken") return oldDataOf(asRecord(value), "Token");
    return typeof value === "function" ? value.bind(document) : value;
  };
  const keys = (): string[] => Object.keys(renamed(documentName, copyData(document)));
  return new Proxy({} as PlainData, {
    get: (_, key) => (typeof key === "string" ? read(key) : undefined),
    has: (_, key) => typeof key === "string" && read(key) !== undefined,
    ownKeys: keys,
    getOwnPropertyDescriptor(_, key): PropertyDescriptor | undefined {
      const value = typeof key === "string" ? read(key) : undefined;
      return value === undefined
        ? undefined
        : { value, configurable: true, enumerable: true, writable: true };
    },
    set(_, key, value): boolean {
      change({ [key]: value });
      return true;
    },
  });
}

/** The object that holds an old field's value today, and its key there. */
function placeOf(documentName: string, data: PlainData, field: string): [PlainData, string] | undefined {
  const keys = modernPathOf(documentName, field).split(".");
  const key = keys.pop()!;
  const holder = keys.length > 0 ? valueAt(data, keys.join(".")) : data;
  return key !== field && isRecord(holder) && key in holder ? [holder, key] : undefined;
}

/** The old names are not enumerable, so the copy is still fit for Foundry. */
function withOldNames(documentName: string, data: PlainData): PlainData {
  for (const field of oldFieldsOf(documentName)) {
    const [holder, key = ""] = placeOf(documentName, data, field) ?? [];
    const set = (value: unknown): void => {
      for (const [name, part] of Object.entries(modernize(documentName, { [field]: value })))
        data[name] = name !== key && isRecord(part) ? Object.assign(asRecord(data[name]), part) : part;
    };
    if (holder) Object.defineProperty(data, field, { configurable: true, get: () => holder[key], set });
  }
  return data;
}

function renamed(documentName: string, data: PlainData): PlainData {
  for (const field of RENAMED_IN_JSON) {
    const [holder, key = ""] = placeOf(documentName, data, field) ?? [];
    if (!holder) continue;
    data[field] = holder[key];
    delete holder[key];
  }
  return data;
}
