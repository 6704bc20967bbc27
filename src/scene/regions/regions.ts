import { type Area, areaContains } from "../../geometry/area.js";
import type { Point } from "../../geometry/types.js";
import { Fields, ignore } from "../fields.js";
import { isOnLevel } from "../levels.js";
import type { RegionData, SceneData } from "../types.js";
import { regionArea } from "./shapes.js";

export type RegionScene = Pick<SceneData, "regions" | "grid" | "levels">;

export interface Place extends Point {
  elevation: number;
  level: string | null;
}

/** By the list of shapes, which is replaced and never changed. Some shapes follow the grid. */
const areas = new WeakMap<object, { type: number; size: number; area: Area }>();

export function areaOf(region: RegionData, { grid }: RegionScene): Area {
  const known = areas.get(region.shapes);
  if (known?.type === grid.type && known.size === grid.size) return known.area;
  const area = regionArea(region, grid);
  areas.set(region.shapes, { type: grid.type, size: grid.size, area });
  return area;
}

/** Each enabled behaviour of a type, with its region. */
export function behaviorsOf(scene: RegionScene, type: string): { region: RegionData; system: Fields }[] {
  return (scene.regions ?? []).flatMap((region) =>
    region.behaviors
      .filter((behavior) => behavior.type === type && !behavior.disabled)
      .map(({ system }) => ({ region, system: new Fields(system, ignore) })),
  );
}

export function holdsElevation(
  { bottom, top, topInclusive }: RegionData["elevation"],
  elevation: number,
): boolean {
  if (elevation < (bottom ?? -Infinity)) return false;
  return elevation < (top ?? Infinity) || (elevation === top && (topInclusive === true || top === bottom));
}

export function regionContains(region: RegionData, scene: RegionScene, place: Place): boolean {
  return (
    isOnLevel(region, place.level) &&
    holdsElevation(region.elevation, place.elevation) &&
    areaContains(areaOf(region, scene), place.x, place.y)
  );
}
