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

/** Values of a token's `shape`. They matter on hexes only, where the two variants of each lie opposite ways. */
export const TOKEN_SHAPES = {
  ELLIPSE_1: 0,
  ELLIPSE_2: 1,
  TRAPEZOID_1: 2,
  TRAPEZOID_2: 3,
  RECTANGLE_1: 4,
  RECTANGLE_2: 5,
} as const;

/** The ground that a token covers, in pixels. */
export interface Footprint extends Size {
  /** From the top left corner of its bounds. */
  center: Point;
  /** The centres of its cells, from `center`. */
  cells: readonly Point[];
  /** The corners of its border, from `center`. */
  outline: readonly Point[];
}

/** A larger token is sampled at this many places a side, so that a mistyped size costs no more than that. */
export const MAX_CELLS_A_SIDE = 24;

/** A rectangle, cut into about as many equal parts as it is cells wide and high. */
export function boxFootprint({ width, height }: Size, cellSize: number): Footprint {
  const middles = (length: number): number[] => {
    const count = Math.min(MAX_CELLS_A_SIDE, Math.max(1, Math.round(length / cellSize)));
    return Array.from({ length: count }, (_, index) => ((2 * index + 1 - count) * length) / (2 * count));
  };
  const [x, y] = [width / 2, height / 2];
  return {
    width,
    height,
    center: { x, y },
    cells: middles(height).flatMap((y) => middles(width).map((x) => ({ x, y }))),
    outline: [
      { x: -x, y: -y },
      { x, y: -y },
      { x, y },
      { x: -x, y },
    ],
  };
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

  /** What a token of `width` by `height` cells covers. `shape` is one of `TOKEN_SHAPES`; default `ELLIPSE_1`. */
  abstract footprint(width: number, height: number, shape?: number): Footprint;

  /** The nearest place for the centre of such a token. */
  abstract snapTokenCenter(center: Point, width: number, height: number, shape?: number): Point;

  /** Where `from` is after `dx` steps right and `dy` steps down. */
  abstract step(from: Point, dx: number, dy: number): Point;

  /**
   * The nearest point of a finer lattice. At 1 those are the cells' corners; at 2 their centres and the
   * middles of their sides too, and so on. Negative values count from centres, and 0 does not snap.
   */
  abstract snap(point: Point, divisions: number): Point;
}
