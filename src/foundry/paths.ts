import { isPositive, type Path64 } from "clipper2-ts";

/** Clipper works on integers. */
export const UNITS_PER_PIXEL = 64;

/** Always wound the same way, so that overlapping paths add up under the non-zero rule. */
export function toPath(points: readonly number[]): Path64 {
  const path = Array.from({ length: points.length / 2 }, (_, i) => ({
    x: Math.round(points[2 * i] * UNITS_PER_PIXEL),
    y: Math.round(points[2 * i + 1] * UNITS_PER_PIXEL),
  }));
  return isPositive(path) ? path : path.reverse();
}
