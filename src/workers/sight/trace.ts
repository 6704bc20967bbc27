import { outlineContains } from "../../geometry/polygon.js";
import { padRect, rectsOverlap } from "../../geometry/rect.js";
import type { Sight } from "../../geometry/sight.js";
import type { PolygonConfig } from "../../geometry/types.js";
import type { Storey } from "../../scene/storeys.js";
import { createSourcePolygon, type LightSource, type SourcePolygon, type Source } from "../sources.js";
import { groundsOf } from "./grounds.js";
import { senseOf } from "./reach.js";

/** Darkness stops all sight, and light of its own priority or less. Only light of more priority stops darkness. */
export function stops(blocker: LightSource, source: Source): boolean {
  if (source.kind === "vision") return blocker.kind === "darkness";
  if (blocker.kind === source.kind) return false;
  return blocker.kind === "darkness"
    ? blocker.priority >= source.priority
    : blocker.priority > source.priority;
}

/** A source's polygon among the walls and the outlines of the sources that stop it. */
export function trace<Kind extends Source>(
  sight: Sight,
  source: Kind,
  blockers: readonly SourcePolygon<LightSource>[],
  storeys: readonly Storey[] = [],
): SourcePolygon<Kind> {
  const { x, y, angle, rotation, externalRadius, elevation, level } = source;
  const config: PolygonConfig = { type: senseOf(source), angle, rotation, externalRadius, elevation, level };
  if (source.kind === "vision") Object.assign(config, { radius: source.reach, useInnerBounds: true });
  else Object.assign(config, { radius: source.radius, walls: source.walls });
  if (source.kind !== "vision" && source.top !== undefined)
    config.elevation = { bottom: elevation, top: source.top };

  const reach = config.radius === undefined ? null : padRect({ x, y, width: 0, height: 0 }, config.radius);
  const onAnyLevel = blockers.filter(
    (blocker) => stops(blocker.source, source) && (!reach || rectsOverlap(reach, blocker.bounds)),
  );
  const opposing = onAnyLevel.filter((blocker) => blocker.source.level === level);
  // Inside its opposite, a light is put out, and a token sees no more than its own space.
  if (opposing.some(({ points }) => outlineContains(points, x, y)))
    config.radius = source.kind === "vision" ? Math.min(externalRadius, source.reach ?? Infinity) : 0;
  else if (opposing.length > 0) config.blockers = opposing.flatMap(({ points }) => toSegments(points));
  const polygon = createSourcePolygon(source, new Float64Array(sight.polygon({ x, y }, config).points));
  polygon.grounds = groundsOf(sight, polygon, config, storeys, onAnyLevel);
  return polygon;
}

function toSegments(points: Float64Array): number[] {
  const segments: number[] = [];
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2)
    segments.push(points[j], points[j + 1], points[i], points[i + 1]);
  return segments;
}
