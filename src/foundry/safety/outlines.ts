import { areaPaths, EndType, FillRule, inflatePaths, JoinType, xor } from "clipper2-ts";
import { toPaths, UNITS_PER_PIXEL } from "../paths.js";

/** Core rounds vertices to whole pixels and drops those nearly in line, which leaves slivers this wide. */
const SLIVER_WIDTH = 3;

/** Whether two outlines differ by more than slivers. */
export function outlinesDiffer(a: readonly number[], b: readonly number[]): boolean {
  if (!a.every(Number.isFinite) || !b.every(Number.isFinite)) return true;
  const difference = xor(toPaths([a]), toPaths([b]), FillRule.NonZero);
  const inset = (-SLIVER_WIDTH / 2) * UNITS_PER_PIXEL;
  const thickParts = inflatePaths(difference, inset, JoinType.Miter, EndType.Polygon);
  return Math.abs(areaPaths(thickParts)) > UNITS_PER_PIXEL ** 2;
}
