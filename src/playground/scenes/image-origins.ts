// A stored image takes the place of the path that a scene named it by. Foundry still has the file there, so the
// scene remembers the path, and an export for Foundry names it again.
import { asRecord, getProperty, isEmpty, type PlainData } from "../../scene/plain-data.js";
import { replaceSources } from "../../scene/stored-images.js";
import type { SceneData } from "../../scene/types.js";

const ORIGINS_FLAG = "flags.sightgate.imagePaths";

/** The update that records the paths, given the stored image for each. */
export function originChanges(stored: Iterable<[path: string, src: string]>): PlainData {
  const origins = Object.fromEntries(Array.from(stored, ([path, src]) => [src, path]));
  return isEmpty(origins) ? {} : { flags: { sightgate: { imagePaths: origins } } };
}

export function withImagePaths(scene: SceneData): SceneData {
  const origins = Object.entries(asRecord(getProperty(scene, ORIGINS_FLAG)));
  const restored = replaceSources(scene, new Map(origins.map(([src, path]) => [src, String(path)])));
  if (restored !== scene) delete asRecord(asRecord(restored.flags).sightgate).imagePaths;
  return restored;
}
