import type { Point } from "../types.js";

/** Values of a scene's `grid.type`. `R` grids have pointy hexes in rows, `Q` grids flat hexes in columns. */
export const GRID_TYPES = {
  GRIDLESS: 0,
  SQUARE: 1,
  HEXODDR: 2,
  HEXEVENR: 3,
  HEXODDQ: 4,
  HEXEVENQ: 5,
} as const;

/** A cell's row `i` and column `j`. */
export interface Cell {
  i: number;
  j: number;
}

export interface Size {
  width: number;
  height: number;
}

/** A lattice of cells that starts at the canvas's origin. */
export abstract class Grid {
  /** One of `GRID_TYPES`. */
  readonly type: number;
  /** Pixels between the centres of two cells that share a side. */
  readonly size: number;

  constructor(type: number, size: number) {
    this.type = type;
    this.size = size;
  }

  get isGridless(): boolean {
    return this.type === GRID_TYPES.GRIDLESS;
  }

  get isHexagonal(): boolean {
    return this.type >= GRID_TYPES.HEXODDR;
  }

  /** The cell that holds a point. */
  abstract cellAt(point: Point): Cell;

  abstract centerOf(cell: Cell): Point;

  /** A cell's corners, clockwise. */
  abstract cornersOf(cell: Cell): Point[];

  /** The cells one step away, those that share a side first. */
  abstract neighborsOf(cell: Cell): Cell[];

  /** The pixel size of a token that is `width` by `height` cells. */
  abstract tokenSize(width: number, height: number): Size;

  /** The nearest place for the centre of a token that is `width` by `height` cells. */
  abstract snapTokenCenter(center: Point, width: number, height: number): Point;

  /** Where `from` is after `dx` steps right and `dy` steps down. */
  abstract step(from: Point, dx: number, dy: number): Point;

  /**
   * The nearest point of a finer lattice. At 1 those are the cells' corners; at 2 their centres and the
   * middles of their sides too, and so on. Negative values count from centres, and 0 does not snap.
   */
  abstract snap(point: Point, divisions: number): Point;
}
