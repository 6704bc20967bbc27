// Foundry's scene as the plain data that the kernel and the map check take.
import type { SightLevels, SightScene, WallInput } from "../geometry/types.js";
import { completeRegion } from "../scene/defaults.js";
import { ignore } from "../scene/fields.js";
import type { RegionScene } from "../scene/regions/regions.js";
import { sightSurfaces } from "../scene/regions/surfaces.js";
import { framesOf, levelsOf } from "./generations.js";

/** Foundry itself has no wall heights, so their flags count only while the module that sets them is at work. */
export function usesWallHeights(scene: Scene): boolean {
  const isOff = foundry.utils.getProperty(scene.flags, "wall-height.advancedVision") === false;
  return Boolean(game.modules.get("wall-height")?.active) && !isOff;
}

/** v14's levels, and its floors and ceilings. */
export function sightLevelsOf(scene: Scene): SightLevels {
  const finite = (end: number): number | null => (Number.isFinite(end) ? end : null);
  const levels = levelsOf(scene).map(({ id, elevation: { bottom, top } }) => ({
    _id: id,
    elevation: { bottom: finite(bottom), top: finite(top) },
  }));
  if (levels.length === 0) return {};
  const regions = scene.regions
    .filter((region) => region.behaviors.some(({ type }) => (type as string) === "defineSurface"))
    .map((region) => completeRegion(region.toObject(), ignore));
  const surfaces = sightSurfaces({ levels, regions, grid: scene.grid } as unknown as RegionScene);
  return { levels, surfaces };
}

export function sightSceneOf(scene: Scene): SightScene {
  const { size, distance } = scene.grid;
  const walls = scene.walls.map((wall) => wall.toObject() as unknown as WallInput);
  return { ...framesOf(scene), levels: sightLevelsOf(scene).levels, grid: { size, distance }, walls };
}
