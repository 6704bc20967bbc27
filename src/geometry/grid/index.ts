import { type Grid, GRID_TYPES } from "./grid.js";
import { HexGrid } from "./hex-grid.js";
import { GridlessGrid, SquareGrid } from "./square-grid.js";

export { type Cell, type Footprint, type Grid, GRID_TYPES, type Size, TOKEN_SHAPES } from "./grid.js";

/** The grid that a scene's `grid` field describes. */
export function createGrid({ type, size }: { type: number; size: number }): Grid {
  if (!(size > 0 && Number.isFinite(size)))
    throw new RangeError(`A grid's size must be above 0, not ${size}.`);
  if (!Object.values<number>(GRID_TYPES).includes(type)) {
    throw new RangeError(`A grid's type must be a whole number from 0 to 5, not ${type}.`);
  }
  if (type === GRID_TYPES.GRIDLESS) return new GridlessGrid(type, size);
  return type === GRID_TYPES.SQUARE ? new SquareGrid(type, size) : new HexGrid(type, size);
}
