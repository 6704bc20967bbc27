import { type Area, intersect, subtract } from "../geometry/area.js";
import { rectCorners } from "../geometry/rect.js";
import { groundElevation, levelOf, levelsBelow } from "./levels.js";
import { floorOf, type RegionSurface } from "./regions/surfaces.js";
import type { SceneData } from "./types.js";

/** The part of a view in which one level's ground is on show. */
export interface Storey {
  level: string | null;
  /** Of the ground. */
  elevation: number;
  /** Null is everywhere. */
  area: Area | null;
}

/** Divides a view among the viewed level and the lower ones that it lists: each shows where none above has a floor. */
export function storeysOf(
  scene: Pick<SceneData, "bounds" | "levels">,
  level: string | null,
  surfaces: readonly RegionSurface[],
): Storey[] {
  const [viewed, below] = [levelOf(scene, level), levelsBelow(scene, level)];
  if (!viewed || below.length === 0) return [{ level, elevation: groundElevation(viewed), area: null }];
  let open: Area = [rectCorners(scene.bounds)];
  return [viewed, ...below].map((storey) => {
    const area = storey === below.at(-1) ? open : intersect(open, floorOf(storey, surfaces));
    open = subtract(open, area);
    return { level: storey._id, elevation: groundElevation(storey), area };
  });
}
