import { quote } from "../fields.js";
import { MAX_NESTING } from "../limits.js";
import { FORBIDDEN_KEY, isRecord, type PlainData } from "../plain-data.js";
import { countValue, type JsonTally, parseJsonValues, tooDeep } from "./json.js";
import { SceneFileError, type Warn } from "./scene-file-error.js";
import { parseYamlValues } from "./yaml.js";

/** How many more values than characters a YAML file may expand to. */
const ALIAS_ALLOWANCE = 1_000_000;

/** Gives each use of an alias a copy of its own, within a budget that grows with the file. */
function expandAliases(documents: unknown[], characters: number, tally?: JsonTally): unknown[] {
  let budget = characters + ALIAS_ALLOWANCE;
  const expand = (value: unknown, depth: number): unknown => {
    budget -= typeof value === "string" ? 1 + (value.length >> 4) : 1;
    if (budget < 0) throw new SceneFileError("The file's YAML aliases multiply to over a million values.");
    if (tally) countValue(tally, typeof value === "object");
    if (typeof value !== "object" || value === null) return value;
    if (depth > MAX_NESTING) throw tooDeep();
    if (Array.isArray(value)) return value.map((element) => expand(element, depth + 1));
    return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, expand(child, depth + 1)]));
  };
  return documents.map((document) => expand(document, 1));
}

/** Takes out, in place, what documents refuse to store: keys that reach a prototype, and infinite numbers. */
export function makeStorable(root: unknown, warn: Warn): void {
  const safeKeys = new Set<string>();
  const path: (string | number)[] = [];
  const cleanChild = (value: unknown, key: string | number): unknown => {
    if (typeof value === "number") return Number.isFinite(value) ? value + 0 : String(value);
    if (typeof value !== "object") return value;
    path.push(key);
    clean(value);
    path.pop();
    return value;
  };
  const clean = (value: unknown): void => {
    if (Array.isArray(value)) for (let i = 0; i < value.length; i++) value[i] = cleanChild(value[i], i);
    else if (isRecord(value)) for (const key in value) cleanField(value, key);
  };
  const cleanField = (record: PlainData, key: string): void => {
    if (safeKeys.has(key) || !FORBIDDEN_KEY.test(key)) {
      if (safeKeys.size < 1000) safeKeys.add(key);
      record[key] = cleanChild(record[key], key);
    } else {
      delete record[key];
      const place = path.length > 0 ? ` of ${quote(path.join("."))}` : "";
      warn(`The field ${quote(key)} was left out${place}, because that name is not safe to store.`, key);
    }
  };
  clean(root);
}

/** The top-level values of a JSON, JSON-lines or YAML file. */
export function parseValues(text: string, warn: Warn, tally?: JsonTally): unknown[] {
  if (/^\s*</.test(text)) {
    throw new SceneFileError(
      "This is not a scene file but HTML or XML. If it was downloaded, get the raw file.",
    );
  }
  if (/^\s*(\/[/*]|```)/.test(text)) {
    throw new SceneFileError(
      "The file starts with a comment or a code fence, which JSON does not allow. Remove it.",
    );
  }
  const values = /^\s*[[{]/.test(text)
    ? parseJsonValues(text, tally)
    : expandAliases(parseYamlValues(text), text.length, tally);
  for (const value of values) makeStorable(value, warn);
  return values;
}
