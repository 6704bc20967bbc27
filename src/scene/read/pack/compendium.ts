import { quote } from "../../fields.js";
import { MAX_NESTING } from "../../limits.js";
import { isRecord, type PlainData } from "../../plain-data.js";
import { damaged } from "../byte-reader.js";
import { type JsonTally, parseJsonValues, tooDeep } from "../json.js";
import { type Folder, readDatabase } from "../leveldb/database.js";
import { makeStorable } from "../parse.js";
import { LimitError, type Warn, within } from "../scene-file-error.js";
import type { UnpackBudget } from "./pack-file.js";

/** A key is `!collection!id`, with both parts dotted for what is embedded: `!scenes.walls!<scene id>.<wall id>`. */
const SCENE_KEY = /^!(scenes[.!]|adventures!)/;
/** Known to hold ids, even in a pack that has none of their records. */
const EMBEDDED =
  "walls lights tokens tiles levels regions drawings notes sounds templates tokens.delta regions.behaviors";

/** The scenes and adventures of a LevelDB compendium, with embedded records in place of their ids. */
export function readCompendium(folder: Folder, budget: UnpackBudget, warn: Warn): PlainData[] {
  const records = readDatabase(folder, SCENE_KEY, budget, warn);
  const collections = new Set(EMBEDDED.split(" ").map((name) => `scenes.${name}`));
  const roots: [collection: string, id: string][] = [];
  for (const key of records.keys()) {
    const [, collection, id] = key.split("!");
    if (collection.includes(".")) collections.add(collection);
    else roots.push([collection, id]);
  }

  /** Each record is taken once, so that a list which repeats an id cannot multiply it. */
  function take(
    collection: string,
    id: string,
    depth: number,
    onMissing: (collection: string) => void,
  ): PlainData | undefined {
    const key = `!${collection}!${id}`;
    const bytes = records.get(key);
    if (!bytes) return void onMissing(collection);
    if (depth > MAX_NESTING) throw tooDeep();
    records.delete(key);
    const record = parseRecord(bytes, budget.json, depth);
    if (!record) throw damaged(folder.path || "The pack", `the record ${quote(key)} is not a JSON object`);
    for (const [field, value] of Object.entries(record)) {
      const inner = `${collection}.${field}`;
      if (!collections.has(inner)) continue;
      const embed = (child: unknown): unknown =>
        typeof child === "string" ? take(inner, `${id}.${child}`, depth + 2, onMissing) : child;
      record[field] = Array.isArray(value) ? value.map(embed).filter(Boolean) : (embed(value) ?? null);
    }
    return record;
  }

  return roots.flatMap(([collection, id]): PlainData[] => {
    const missing: string[] = [];
    const document = take(collection, id, 0, (name) => missing.push(name.slice("scenes.".length)));
    if (!document) return [];
    const warnHere = within(`Scene ${quote(document.name ?? id)}`, warn);
    // Foundry stores no delta for a token that changes nothing of its actor.
    for (const name of missing)
      if (name !== "tokens.delta") warnHere(`an id in ${name} has no record in the pack.`);
    makeStorable(document, warnHere);
    return [document];
  });
}

function parseRecord(bytes: Uint8Array, tally: JsonTally, depth: number): PlainData | undefined {
  const text = new TextDecoder().decode(bytes);
  try {
    const [record, ...more] = parseJsonValues(text, tally, depth);
    return isRecord(record) && more.length === 0 ? record : undefined;
  } catch (error) {
    if (error instanceof LimitError) throw error;
    return undefined;
  }
}
