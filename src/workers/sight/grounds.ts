import { type Area, areaWithin, intersect, subtract, uniteTouching } from "../../geometry/area.js";
import { rectAround } from "../../geometry/rect.js";
import type { Sight } from "../../geometry/sight.js";
import type { PolygonConfig } from "../../geometry/types.js";
import type { Storey } from "../../scene/storeys.js";
import type { Ground, LightSource, Source, SourcePolygon } from "../sources.js";

const QUAD_SIZE = 8;

/**
 * The kernel sweeps round the eye, and most of its quadrilaterals begin on the side that an earlier one ends on.
 * Thousands of such slivers take Clipper seconds, so they are first joined into the few strips that they form.
 */
function stripsOf(quads: readonly number[]): number[][] {
  const strips: { near: number[][]; far: number[][] }[] = [];
  const byEnd = new Map<string, (typeof strips)[number]>();
  const keyOf = (near: number[], far: number[]): string =>
    [...near, ...far].map((value) => Math.round(value * 1024)).join();
  for (let i = 0; i < quads.length; i += QUAD_SIZE) {
    const [nearStart, farStart, farEnd, nearEnd] = [0, 2, 4, 6].map((at) => quads.slice(i + at, i + at + 2));
    const start = keyOf(nearStart, farStart);
    const strip = byEnd.get(start) ?? { near: [nearStart], far: [farStart] };
    if (!byEnd.delete(start)) strips.push(strip);
    strip.near.push(nearEnd);
    strip.far.push(farEnd);
    byEnd.set(keyOf(nearEnd, farEnd), strip);
  }
  return strips.map(({ near, far }) => [...far, ...near.reverse()].flat());
}

function reachesDown(source: Source, { elevation }: Storey): boolean {
  const drop = (source.elevation ?? elevation) - elevation;
  if (source.kind === "vision") return drop > 0;
  return source.kind === "light" && drop > 0 && drop <= (source.heightReach ?? Infinity);
}

/** The part of `within` on a lower level's ground to which the line from the source is clear. */
function clearGround(
  sight: Sight,
  source: Source,
  config: PolygonConfig,
  storey: Storey,
  within: Area,
): Area {
  if (within.length === 0 || config.walls === false) return within;
  const ground = { ...rectAround(within.flat()), elevation: storey.elevation, level: storey.level };
  const quads = sight.visibleGround(source, ground, { ...config, elevation: undefined });
  return intersect(uniteTouching(stripsOf(quads)), within);
}

/**
 * Where a source's polygon falls on the ground that is on show: on its own level as it is, and on a lower one
 * as far as floors, walls and darkness let it. Nothing if that is simply the polygon.
 */
export function groundsOf(
  sight: Sight,
  { source, points }: SourcePolygon,
  config: PolygonConfig,
  storeys: readonly Storey[],
  opposing: readonly SourcePolygon<LightSource>[],
): Ground[] | undefined {
  const [viewed] = storeys;
  const isOnViewed = !viewed || (source.level ?? viewed.level) === viewed.level;
  if (isOnViewed && (storeys.length <= 1 || source.kind === "darkness")) return undefined;
  const outline = areaWithin(points);
  return storeys.flatMap((storey) => {
    const { level } = storey;
    if (level !== source.level && !reachesDown(source, storey)) return [];
    const shown = storey.area ? intersect(outline, storey.area) : outline;
    if (level === source.level) return { level, area: shown };
    const stopped = opposing.flatMap((other) =>
      other.source.level === level ? areaWithin(other.points) : [],
    );
    return { level, area: subtract(clearGround(sight, source, config, storey, shown), stopped) };
  });
}
