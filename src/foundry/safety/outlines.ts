import { areaPaths, EndType, FillRule, inflatePaths, JoinType, xor } from "clipper2-ts";
import type { Point } from "../../geometry/types.js";
import { toPaths, UNITS_PER_PIXEL } from "../paths.js";

/** Core rounds vertices to whole pixels and drops those nearly in line, which leaves slivers this wide. */
const SLIVER_WIDTH = 3;

/** Points all round the area that lies in one outline and not in the other, and well inside it. None for slivers. */
export function disputedPoints(a: readonly number[], b: readonly number[]): Point[] {
  const finite = (points: readonly number[]): readonly number[] =>
    points.every(Number.isFinite) ? points : [];
  const difference = xor(toPaths([finite(a)]), toPaths([finite(b)]), FillRule.NonZero);
  const inset = (-SLIVER_WIDTH / 2) * UNITS_PER_PIXEL;
  const thickParts = inflatePaths(difference, inset, JoinType.Miter, EndType.Polygon);
  if (Math.abs(areaPaths(thickParts)) <= UNITS_PER_PIXEL ** 2) return [];
  return thickParts.flat().map(({ x, y }) => ({ x: x / UNITS_PER_PIXEL, y: y / UNITS_PER_PIXEL }));
}
