import { isBlank, quote, toBoolean } from "../fields.js";
import { isRecord, type PlainData } from "../plain-data.js";
import { decodeText, type SceneFileContent } from "./decode.js";
import type { JsonTally } from "./json.js";
import { parseValues } from "./parse.js";
import { SceneFileError, type Warn } from "./scene-file-error.js";
import { isUniversalVtt } from "./universal-vtt.js";

/** A scene as its file has it. */
export interface FoundScene {
  data: PlainData;
  /** For a scene that has none of its own. */
  name?: string;
  /** The file or database in a pack that it came from. */
  path?: string;
}

/** In a `.db` journal the last line of an id wins, and `$$deleted` removes it. */
function replayJournal(lines: unknown[]): unknown[] {
  const latest = new Map<unknown, unknown>();
  for (const line of lines) {
    const id = isRecord(line) && !isBlank(line._id) ? line._id : line;
    if (isRecord(line) && toBoolean(line.$$deleted)) latest.delete(id);
    else latest.set(id, line);
  }
  return [...latest.values()];
}

/** The top-level values of a text file. A wrong guess at the encoding can be why parsing fails, so the error repeats it. */
export function readValues(content: SceneFileContent, warn: Warn, tally?: JsonTally): unknown[] {
  let guess = "";
  const text = decodeText(content, (warning) => warn((guess = warning)));
  try {
    return replayJournal(parseValues(text, warn, tally));
  } catch (error) {
    if (guess && error instanceof SceneFileError) error.message += ` ${guess}`;
    throw error;
  }
}

/** An ambient light has `walls` too, as a switch, and a translation has it as text. */
function isScene(data: PlainData, isExpected: boolean): boolean {
  const { walls, width, height, grid, resolution } = data;
  if (isExpected) {
    const hasWalls = walls !== undefined && typeof walls !== "boolean";
    return hasWalls || isUniversalVtt(data) || ![width, height, grid].includes(undefined);
  }
  const hasWalls =
    Array.isArray(walls) &&
    walls.every(isRecord) &&
    (walls.some((wall) => "c" in wall) || grid !== undefined);
  return hasWalls || (isRecord(resolution) && isUniversalVtt(data));
}

/**
 * The scenes in a value: itself, those of a list or an adventure, or those that some tool wrapped in an object of
 * its own. Where no scene is expected, only what is plainly one counts.
 */
export function findScenes(value: unknown, isExpected: boolean): PlainData[] {
  if (Array.isArray(value)) return value.flatMap((entry) => findScenes(entry, isExpected));
  if (!isRecord(value)) return [];
  if (isScene(value, isExpected)) return [value];
  if (Array.isArray(value.scenes)) return findScenes(value.scenes, isExpected);
  // Modules keep copies of walls in the flags of other documents.
  return Object.entries(value).flatMap(([key, child]) => (key === "flags" ? [] : findScenes(child, false)));
}

export function noScene(values: unknown[]): SceneFileError {
  const [first] = values.flat();
  if (isRecord(first) && "title" in first && "version" in first) {
    return new SceneFileError(
      "The file holds no scene: it only describes a module or world. Open its whole zip or folder.",
    );
  }
  const found = isRecord(first) ? ` Its fields are ${quote(Object.keys(first).join(", "))}.` : "";
  return new SceneFileError(
    `The file holds no scene: expected a Foundry scene, compendium or adventure, or a Universal VTT map.${found}`,
  );
}
