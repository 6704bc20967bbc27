import { type Area, unite } from "../../geometry/area.js";
import type { Surface } from "../../geometry/types.js";
import { groundElevation, isOnLevel } from "../levels.js";
import type { LevelData, RegionData } from "../types.js";
import { areaOf, behaviorsOf, type RegionScene } from "./regions.js";

/** A floor or ceiling. Its flags say what it stops. */
export interface RegionSurface {
  area: Area;
  elevation: number;
  levels: string[];
  sight: boolean;
  light: boolean;
  sound: boolean;
  move: boolean;
  /** Whether pictures above a token that is under it open over it. */
  occlusion: boolean;
}

/** An endless region ends where its levels do. */
function endOf(region: RegionData, scene: RegionScene, side: "bottom" | "top"): number {
  const [outermost, endless] = side === "top" ? [Math.max, Infinity] : [Math.min, -Infinity];
  const ends = scene.levels
    .filter(({ _id }) => isOnLevel(region, _id))
    .map(({ elevation }) => elevation[side] ?? endless);
  return region.elevation[side] ?? outermost(...ends);
}

export function surfacesOf(scene: RegionScene): RegionSurface[] {
  return behaviorsOf(scene, "defineSurface").flatMap(({ region, system }) => {
    const placement = system.text("placement", "bottom");
    const sides = (["bottom", "top"] as const).filter((side) => placement === side || placement === "both");
    const elevations = new Set(sides.map((side) => endOf(region, scene, side)).filter(Number.isFinite));
    return [...elevations].map((elevation) => ({
      area: areaOf(region, scene),
      elevation,
      levels: region.levels ?? [],
      sight: system.boolean("sight", true),
      light: system.boolean("light", true),
      sound: system.boolean("sound", true),
      move: system.boolean("move", true),
      occlusion: system.boolean("occlusion", true),
    }));
  });
}

/** The floors and ceilings that a scene's regions define, as `Sight` takes them. */
export function sightSurfaces(scene: RegionScene): Surface[] {
  return surfacesOf(scene).map(({ area, occlusion, ...surface }) => ({ ...surface, rings: area }));
}

/** Where a level has a floor: the surfaces at the height of its ground that cannot be seen through. */
export function floorOf(level: LevelData, surfaces: readonly RegionSurface[]): Area {
  const ground = groundElevation(level);
  return unite(
    surfaces.filter(({ elevation, sight }) => sight && elevation === ground).map(({ area }) => area),
  );
}
