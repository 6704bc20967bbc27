// How a view's levels and regions shape its light.
import { areaContains, intersect, subtract, unite } from "../../geometry/area.js";
import { rectCorners } from "../../geometry/rect.js";
import type { Point } from "../../geometry/types.js";
import { groundElevation, isOnLevel, levelOf } from "../../scene/levels.js";
import { darknessZones } from "../../scene/regions/darkness.js";
import type { RegionSurface } from "../../scene/regions/surfaces.js";
import { storeysOf } from "../../scene/storeys.js";
import type { LightData, SceneData } from "../../scene/types.js";
import type { Ambience, AmbientLighting, SceneSetup } from "../../workers/contracts.js";
import type { Viewed } from "../layers/context.js";

type Lighting = Pick<Ambience, keyof AmbientLighting | "zones" | "litGround">;

/** A scene's data is replaced by every update. */
const lightings = new WeakMap<Viewed, { source: SceneData; lighting: Lighting }>();

export function isOn({ min, max }: { min: number; max: number }, darkness: number): boolean {
  return darkness >= min && darkness <= max;
}

function shownLevelsOf({ level, shownLevels }: Viewed): readonly (string | null)[] {
  return level ? shownLevels : [null];
}

export function sceneSetupOf({ scene, level, shownLevels, surfaces }: Viewed): SceneSetup {
  const { bounds, sceneRect, grid, source } = scene;
  return {
    ...{ bounds, sceneRect, grid: { size: grid.size, distance: grid.distance } },
    levels: scene.levels.map(({ _id, elevation: { bottom, top } }) => ({ _id, elevation: { bottom, top } })),
    surfaces: surfaces.map(({ area, ...surface }) => ({ ...surface, rings: area })),
    storeys: shownLevels.length > 1 ? storeysOf(source, level, surfaces) : [],
  };
}

function findLighting(viewed: Viewed): Lighting {
  const { source } = viewed.scene;
  const { darknessLevel, globalLight } = source.environment;
  const at = (darkness: number): AmbientLighting => {
    const isLit = globalLight.enabled && isOn(globalLight.darkness, darkness);
    return { darkness, globalLight: isLit ? (globalLight.bright ? "bright" : "dim") : "off" };
  };
  const usual = at(darknessLevel);
  const found = shownLevelsOf(viewed).flatMap((level) =>
    darknessZones(source, level).map((zone) => ({ ...zone, level })),
  );
  if (found.length === 0) return usual;
  const storeys = storeysOf(source, viewed.level, viewed.surfaces);
  const zones = found.map(({ area, darkness, level }) => {
    const storey = storeys.find((other) => other.level === level);
    const shown = !storey ? [] : storey.area ? intersect(area, storey.area) : area;
    return { ...at(darkness), level, area, shown };
  });
  const isDark = ({ globalLight }: AmbientLighting): boolean => globalLight === "off";
  const unusual = unite(zones.filter((zone) => isDark(zone) !== isDark(usual)).map(({ shown }) => shown));
  if (unusual.length === 0) return { ...usual, zones };
  return {
    ...usual,
    zones,
    litGround: isDark(usual) ? unusual : subtract([rectCorners(source.bounds)], unusual),
  };
}

/** The scene's darkness and global light, and the zones in which regions change them. */
export function lightingOf(viewed: Viewed): Lighting {
  const { source } = viewed.scene;
  if (lightings.get(viewed)?.source !== source)
    lightings.set(viewed, { source, lighting: findLighting(viewed) });
  return lightings.get(viewed)!.lighting;
}

export function darknessAt(viewed: Viewed, { x, y, level }: Point & { level?: string | null }): number {
  const lighting = lightingOf(viewed);
  return (lighting.zones?.find((zone) => zone.level === level && areaContains(zone.area, x, y)) ?? lighting)
    .darkness;
}

/** The shown levels that an ambient light is in, less those from which a floor or a ceiling parts it. */
export function levelsLitBy(light: LightData, viewed: Viewed): (string | null)[] {
  const { x, y, elevation, config, levels } = light;
  const passesSurfaces = !light.walls || config.negative || config.priority > 0 || levels?.length === 1;
  return shownLevelsOf(viewed).filter((level) => {
    const ground = groundElevation(levelOf(viewed.scene, level));
    const isBetween = (surface: RegionSurface): boolean =>
      surface.light &&
      elevation >= surface.elevation !== ground >= surface.elevation &&
      areaContains(surface.area, x, y);
    return isOnLevel(light, level) && (passesSurfaces || !viewed.surfaces.some(isBetween));
  });
}
