import { isPositive, type Path64 } from "clipper2-ts";

/** Clipper works on integers. */
export const UNITS_PER_PIXEL = 64;

/** Leaves out outlines that enclose nothing, because Clipper throws on an empty one. */
export function toPaths(outlines: readonly (readonly number[])[]): Path64[] {
  return outlines.filter((points) => points.length >= 6).map(toPath);
}

/** Always wound the same way, so that overlapping paths add up under the non-zero rule. */
function toPath(points: readonly number[]): Path64 {
  const path = Array.from({ length: points.length / 2 }, (_, i) => ({
    x: Math.round(points[2 * i] * UNITS_PER_PIXEL),
    y: Math.round(points[2 * i + 1] * UNITS_PER_PIXEL),
  }));
  return isPositive(path) ? path : path.reverse();
}
