import { outlineContains } from "../../geometry/polygon.js";
import { rectFromCorners, rectsOverlap } from "../../geometry/rect.js";
import { turn } from "../../geometry/segment.js";
import type { Point } from "../../geometry/types.js";
import type { SightLine } from "../contracts.js";
import type { LightSource, Source, SourcePolygon } from "../sources.js";
import type { WallReplica } from "./wall-replica.js";

function isInCone({ x, y, angle, rotation }: Source, point: Point): boolean {
  const offAxis = Math.atan2(point.y - y, point.x - x) - ((rotation + 90) * Math.PI) / 180;
  return angle >= 360 || Math.cos(offAxis) >= Math.cos((angle * Math.PI) / 360);
}

/** A vertex on the line counts as lying to one side, so that a line through it still crosses. */
function crosses(outline: Float64Array, from: Point, to: Point): boolean {
  const isRight = (at: number): boolean => turn(from.x, from.y, to.x, to.y, outline[at], outline[at + 1]) > 0;
  for (let i = 0, j = outline.length - 2; i < outline.length; j = i, i += 2) {
    const side = ({ x, y }: Point): number =>
      turn(outline[j], outline[j + 1], outline[i], outline[i + 1], x, y);
    if (isRight(i) !== isRight(j) && side(from) * side(to) <= 0) return true;
  }
  return false;
}

/**
 * Whether a vision source sees a point, by the rules of its polygon but in 3D. Darkness on the source's level
 * stops the line anywhere, and darkness on the point's level hides what stands in it.
 */
export function isLineClear(
  { sight, levels }: WallReplica,
  source: Source,
  point: SightLine,
  blockers: readonly SourcePolygon<LightSource>[],
): boolean {
  const { externalRadius } = source;
  const isInOwnSpace = Math.hypot(point.x - source.x, point.y - source.y) <= externalRadius;
  if (!isInOwnSpace && !isInCone(source, point)) return false;
  const span = rectFromCorners(source.x, source.y, point.x, point.y);
  for (const { source: blocker, points, bounds } of blockers) {
    if (blocker.kind !== "darkness" || !rectsOverlap(bounds, span)) continue;
    const isStopped =
      blocker.level !== source.level
        ? blocker.level === point.level && outlineContains(points, point.x, point.y)
        : outlineContains(points, source.x, source.y)
          ? !isInOwnSpace
          : crosses(points, source, point);
    if (isStopped) return false;
  }
  const config = { type: "sight", mode: "any", externalRadius, useInnerBounds: true } as const;
  if (sight.testCollision(source, point, config)) return false;
  // An eye may leave its level's range. Among another level's walls, it meets those all the way.
  const { x, y, elevation = 0 } = source;
  const range = levels.find(({ _id }) => _id === point.level && _id !== source.level)?.elevation;
  const isAmongThem =
    range && elevation >= (range.bottom ?? -Infinity) && elevation < (range.top ?? Infinity);
  return !isAmongThem || !sight.testCollision({ x, y, elevation, level: point.level }, point, config);
}
