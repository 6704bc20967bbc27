import { ARC_TOLERANCE } from "../../geometry/circle.js";
import { outlineContains } from "../../geometry/polygon.js";
import { rectAround, rectsOverlap } from "../../geometry/rect.js";
import { distanceToSegmentSquared, segmentsCross } from "../../geometry/segment.js";
import { type Wall, WALL_SENSE_TYPES } from "../../geometry/types.js";
import type { SourcePolygon, Source } from "../sources.js";

const NEAR_SQUARED = (1.5 * ARC_TOLERANCE) ** 2;

export function senseOf({ kind }: Source): "sight" | "light" {
  return kind === "vision" ? "sight" : "light";
}

/** A wall that neither touches a polygon nor lies in it was met by none of its rays, so it cannot change it. */
export function reaches({ source, points, bounds }: SourcePolygon, wall: Wall): boolean {
  const { c } = wall;
  if (!rectsOverlap(bounds, rectAround(c)) || wall[senseOf(source)] === WALL_SENSE_TYPES.NONE) return false;
  if (source.kind !== "vision" && !source.walls) return false;
  if (points.length === 0 || outlineContains(points, c[0], c[1])) return true;
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
    const side = [points[j], points[j + 1], points[i], points[i + 1]];
    if (isNear(side[0], side[1], c) || isNear(c[0], c[1], side) || isNear(c[2], c[3], side)) return true;
    if (segmentsCross(side, c)) return true;
  }
  return false;
}

function isNear(x: number, y: number, segment: readonly number[]): boolean {
  return distanceToSegmentSquared(x, y, segment[0], segment[1], segment[2], segment[3]) <= NEAR_SQUARED;
}
