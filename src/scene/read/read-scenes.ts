import { SightLimitError } from "../../geometry/limits.js";
import { isBlank, quote, toBoolean, toText } from "../fields.js";
import { IdSource } from "../ids.js";
import { formatCount, MAX_SCENES, MAX_WARNINGS } from "../limits.js";
import { DataError, isRecord, type PlainData } from "../plain-data.js";
import type { SceneData } from "../types.js";
import { decodeText, type SceneFileContent } from "./decode.js";
import { readFoundryScene } from "./foundry-scene.js";
import { parseValues } from "./parse.js";
import { pastLimit, SceneFileError, type Warn } from "./scene-file-error.js";
import { isUniversalVtt, universalVttToFoundry } from "./universal-vtt.js";

export interface SceneFile {
  /** At least one. */
  scenes: SceneData[];
  /** What was skipped or changed, each in a sentence that names its place. */
  warnings: string[];
}

export interface ReadOptions {
  /** The name for a scene that has none, as in every Universal VTT file. */
  name?: string;
}

/** A wrong guess at the encoding can be why parsing fails, so the error repeats that warning. */
function readValues(content: SceneFileContent, warn: Warn): unknown[] {
  let guess = "";
  const text = decodeText(content, (warning) => warn((guess = warning)));
  try {
    return parseValues(text, warn);
  } catch (error) {
    if (guess && error instanceof SceneFileError) error.message += ` ${guess}`;
    throw error;
  }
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

function isScene(data: PlainData): boolean {
  // An ambient light has `walls` too, as a switch.
  const hasWalls = "walls" in data && typeof data.walls !== "boolean";
  return hasWalls || isUniversalVtt(data) || ("width" in data && "height" in data && "grid" in data);
}

/** The scenes in a value: itself, those of a list, or those of an adventure. */
function findScenes(value: unknown): PlainData[] {
  if (Array.isArray(value)) return value.flatMap(findScenes);
  if (!isRecord(value)) return [];
  return isScene(value) ? [value] : findScenes(value.scenes);
}

function noScene(values: unknown[]): SceneFileError {
  const [first] = values.flat();
  const found = isRecord(first) ? ` Its fields are ${quote(Object.keys(first).join(", "))}.` : "";
  return new SceneFileError(
    `The file holds no scene: expected a Foundry scene, compendium or adventure, or a Universal VTT map.${found}`,
  );
}

function readScene(data: PlainData, label: string, name: string | undefined, warn: Warn): SceneData {
  const warnHere: Warn = (warning) => warn(`${label}: ${warning}`);
  try {
    const scene = isUniversalVtt(data) ? universalVttToFoundry(data, warnHere) : data;
    if (isBlank(scene.name)) scene.name = name;
    return readFoundryScene(scene, warnHere);
  } catch (cause) {
    if (!(cause instanceof DataError || cause instanceof SightLimitError)) throw cause;
    const reason = cause.message[0].toLowerCase() + cause.message.slice(1);
    throw new SceneFileError(`${label} cannot be read: ${reason}`, { cause });
  }
}

/**
 * Reads Foundry scenes of any generation (JSON, YAML, `.db`, lists, adventures), Dungeon Alchemist exports and
 * Universal VTT maps. Throws a SceneFileError if the file gives no scene.
 */
export function readScenes(content: SceneFileContent, { name }: ReadOptions = {}): SceneFile {
  const warnings: string[] = [];
  let warningCount = 0;
  const warn: Warn = (warning) => {
    if (++warningCount <= MAX_WARNINGS) warnings.push(warning);
  };
  const values = readValues(content, warn);
  const found = findScenes(replayJournal(values));
  if (found.length === 0) throw noScene(values);
  if (found.length > MAX_SCENES) throw pastLimit("The file holds too many scenes", formatCount(MAX_SCENES));

  const scenes: SceneData[] = [];
  const failures: SceneFileError[] = [];
  found.forEach((data, index) => {
    const title = toText(data.name) || name;
    try {
      scenes.push(readScene(data, `Scene ${title ? quote(title) : index + 1}`, name, warn));
    } catch (error) {
      if (!(error instanceof SceneFileError)) throw error;
      failures.push(error);
    }
  });
  if (scenes.length === 0) throw failures[0];
  const ids = new IdSource(
    "scene",
    scenes.map((scene) => scene._id),
  );
  for (const scene of scenes) scene._id = ids.take(scene._id);
  if (warningCount > MAX_WARNINGS)
    warnings.push(`And ${formatCount(warningCount - MAX_WARNINGS)} more warnings.`);
  return { scenes, warnings: [...failures.map((failure) => failure.message), ...warnings] };
}
