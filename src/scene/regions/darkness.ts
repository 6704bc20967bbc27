import { type Area, subtract } from "../../geometry/area.js";
import { groundElevation, isOnLevel, levelOf } from "../levels.js";
import type { SceneData } from "../types.js";
import { areaOf, behaviorsOf, holdsElevation, type RegionScene } from "./regions.js";

/** A part of a level whose darkness is not the scene's. */
export interface DarknessZone {
  area: Area;
  darkness: number;
}

/** By `mode`: override, brighten and darken. */
const ADJUSTMENTS: ((darkness: number, modifier: number) => number)[] = [
  (_, modifier) => modifier,
  (darkness, modifier) => darkness * (1 - modifier),
  (darkness, modifier) => 1 - (1 - darkness) * (1 - modifier),
];

/** The zones of a level, which do not overlap: where regions do, the darkest holds. */
export function darknessZones(
  scene: RegionScene & Pick<SceneData, "environment">,
  level: string | null,
): DarknessZone[] {
  const ground = groundElevation(levelOf(scene, level));
  const zones = behaviorsOf(scene, "adjustDarknessLevel")
    .filter(({ region }) => {
      // What stands on the ground has its middle half a cell above it.
      const heights = [ground, ground + scene.grid.distance / 2];
      return isOnLevel(region, level) && heights.some((height) => holdsElevation(region.elevation, height));
    })
    .map(({ region, system }) => ({
      area: areaOf(region, scene),
      darkness: ADJUSTMENTS[system.oneOf("mode", [0, 1, 2], 0)](
        scene.environment.darknessLevel,
        system.fraction("modifier", 0),
      ),
    }))
    .sort((a, b) => b.darkness - a.darkness);
  return zones.map(({ area, darkness }, index) => {
    const darker = zones.slice(0, index).flatMap((zone) => zone.area);
    return { area: subtract(area, darker), darkness };
  });
}
