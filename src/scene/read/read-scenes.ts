import { type SceneFileContent, toBytes } from "./decode.js";
import { findScenes, noScene, readValues } from "./find-scenes.js";
import type { PackFile } from "./pack/pack-file.js";
import { readPack } from "./pack/read-pack.js";
import { isZip, listZip, sourceOf } from "./pack/zip.js";
import { Reading, type ReadOptions, type SceneFile } from "./reading.js";

export type { PackImage } from "./pack/images.js";
export type { ReadOptions, SceneFile } from "./reading.js";

function toPackFile([path, content]: [string, SceneFileContent]): PackFile {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : toBytes(content);
  return { path, size: bytes.length, read: () => bytes };
}

/**
 * Reads Foundry scenes of any generation (JSON, YAML, `.db`, lists, adventures), Dungeon Alchemist exports,
 * Universal VTT maps, and whole modules or worlds: a zip, or a folder as a Map from paths to contents.
 * Throws a SceneFileError if that gives no scene.
 */
export function readScenes(
  content: SceneFileContent | Map<string, SceneFileContent>,
  options: ReadOptions = {},
): SceneFile {
  if (content instanceof Map) return readPack(Array.from(content, toPackFile), options);
  const source = typeof content === "string" ? undefined : sourceOf(toBytes(content));
  if (source && isZip(source)) return readPack(listZip(source), options);
  const reading = new Reading(options);
  const values = readValues(content, reading.warn);
  const found = findScenes(values, true).map((data) => ({ data, name: options.name }));
  return reading.result(reading.complete(found, options.onProgress), () => noScene(values));
}
