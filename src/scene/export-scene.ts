import { hasLegacyHexes, legacyHexSize, sceneDimensions } from "./dimensions.js";
import { asRecord, copyData, dataEquals, type PlainData } from "./plain-data.js";
import type { SceneData } from "./types.js";

/**
 * A scene as Foundry v13 imports it, with every field that Sightgate does not understand. Pass the result to
 * `JSON.stringify`; `readScenes` makes the same scene of that again.
 */
export function exportScene(scene: SceneData): PlainData {
  const { bounds, sceneRect, levels, initialLevel, ...fields } = copyData(scene, "scene");
  const exported: PlainData = levels.length > 0 ? { ...fields, levels, initialLevel } : fields;
  const canvas = { bounds, sceneRect };
  if (!dataEquals(canvas, sceneDimensions(scene))) {
    const flags = asRecord(fields.flags);
    exported.flags = { ...flags, sightgate: { ...asRecord(flags.sightgate), canvas } };
  }
  if (hasLegacyHexes(scene)) exported.grid = { ...scene.grid, size: legacyHexSize(scene.grid.size) };
  return exported;
}
