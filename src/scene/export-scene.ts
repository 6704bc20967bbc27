import { hasLegacyHexes, legacyHexSize } from "./dimensions.js";
import { withExportFlags } from "./export/export-flags.js";
import { toV13 } from "./export/foundry-v13.js";
import { toV14 } from "./export/foundry-v14.js";
import { updateOldRecords } from "./export/old-records.js";
import { COLLECTIONS, without } from "./export/records.js";
import { toUniversalVtt } from "./export/universal-vtt.js";
import { quote } from "./fields.js";
import { generationOf } from "./generation.js";
import { isOnLevel, levelOf } from "./levels.js";
import { asRecord, copyData, DataError, isRecord, type PlainData } from "./plain-data.js";
import { findSources } from "./stored-images.js";
import type { SceneData } from "./types.js";

export const EXPORT_FORMATS = ["v13", "v14", "uvtt"] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportOptions {
  /** Foundry v13, Foundry v14 or Universal VTT. Default `"v13"`. */
  format?: ExportFormat;
  /** The id of the only level to export. Default: all levels, or for Universal VTT the initial one. */
  level?: string | null;
}

/** Each generation's first stable release, since Foundry refuses data from a release later than its own. */
const CORE_VERSIONS = { 13: "13.341", 14: "14.359" };

function onlyLevel(scene: SceneData, id: string): SceneData {
  const level = levelOf(scene, id);
  if (!level) throw new RangeError(`The scene has no level ${quote(id)}.`);
  const isHere = (record: unknown): boolean => {
    const { levels } = asRecord(record);
    return !Array.isArray(levels) || isOnLevel({ levels }, id);
  };
  const tokens = scene.tokens.filter((token) => (token.level ?? scene.initialLevel) === id);
  const lists = COLLECTIONS.flatMap((name) =>
    Array.isArray(scene[name]) ? [[name, scene[name].filter(isHere)]] : [],
  );
  return { ...scene, ...Object.fromEntries(lists), tokens, levels: [level], initialLevel: id };
}

/** States the generation on a scene. Documents within it that state a later one would be refused, so they follow. */
function stamped(scene: PlainData, generation: 13 | 14): PlainData {
  const stamp = (record: PlainData): PlainData => ({
    ...record,
    _stats: { ...asRecord(record._stats), coreVersion: CORE_VERSIONS[generation] },
  });
  const stampLater = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(stampLater);
    if (!isRecord(value)) return value;
    const record = Object.fromEntries(
      Object.entries(value).map(([key, child]) => [key, key === "walls" ? child : stampLater(child)]),
    );
    return "_stats" in record && (generationOf(record) ?? 0) > generation ? stamp(record) : record;
  };
  return stampLater(
    generationOf({ _stats: { coreVersion: asRecord(scene._stats).coreVersion } }) === generation
      ? scene
      : stamp(scene),
  ) as PlainData;
}

function toFoundry(scene: SceneData, generation: 13 | 14): PlainData {
  const converted = (generation === 13 ? toV13 : toV14)(updateOldRecords(scene));
  const exported = withExportFlags(
    stamped(without(converted, "bounds", "sceneRect"), generation),
    scene,
    generation === 13,
  );
  return hasLegacyHexes(scene)
    ? { ...exported, grid: { ...scene.grid, size: legacyHexSize(scene.grid.size) } }
    : exported;
}

/**
 * A scene as Foundry or another tabletop imports it. Pass the result to `JSON.stringify`. Foundry's formats keep
 * every field that Sightgate does not understand, and of a v13 export `readScenes` makes the same scene again.
 */
export function exportScene(scene: SceneData, { format = "v13", level }: ExportOptions = {}): PlainData {
  if (!EXPORT_FORMATS.includes(format))
    throw new TypeError(`format must be one of ${EXPORT_FORMATS.join(", ")}, not ${quote(format)}.`);
  const id = level ?? (format === "uvtt" ? scene.initialLevel : null) ?? null;
  const part = copyData(id === null ? scene : onlyLevel(scene, id), "scene");
  if (findSources(part).size > 0)
    throw new DataError(
      "This scene's images are in its world. Export `await world.images.embed(scene.toObject())` instead.",
    );
  return format === "uvtt" ? toUniversalVtt(part) : toFoundry(part, format === "v13" ? 13 : 14);
}
