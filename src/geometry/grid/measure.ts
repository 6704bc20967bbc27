import type { Point } from "../types.js";
import { type Grid, GRID_TYPES } from "./grid.js";

function cellsBetween({ type, size, isGridless, isHexagonal }: Grid, a: Point, b: Point): number {
  const [dx, dy] = [Math.abs(b.x - a.x) / size, Math.abs(b.y - a.y) / size];
  if (isGridless) return Math.hypot(dx, dy);
  if (!isHexagonal) return Math.max(dx, dy);
  const [along, across] = type >= GRID_TYPES.HEXODDQ ? [dy, dx] : [dx, dy];
  // Each step to another line of hexes also gains half a cell along it.
  const lines = (2 * across) / Math.sqrt(3);
  return Math.max(lines, along + lines / 2);
}

/** A path's length in cells by the grid's rule: every step to a neighbour, a diagonal too, counts as one. */
export function measurePath(grid: Grid, path: readonly Point[]): number {
  return path.slice(1).reduce((sum, point, i) => sum + cellsBetween(grid, path[i], point), 0);
}
