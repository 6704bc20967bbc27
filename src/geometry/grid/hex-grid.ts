import type { Point } from "../types.js";
import {
  boxFootprint,
  type Cell,
  type Footprint,
  Grid,
  GRID_TYPES,
  type Size,
  TOKEN_SHAPES,
} from "./grid.js";
import { CORNER_RADIUS, hexShape, ROW_SPACING } from "./hex-shapes.js";

function nearest(points: Point[], to: Point): Point {
  const distance = ({ x, y }: Point): number => Math.hypot(x - to.x, y - to.y);
  return points.reduce((best, point) => (distance(point) < distance(best) ? point : best));
}

/** The maths is written for rows of pointy hexes. Columns of flat ones are the same with x and y swapped. */
export class HexGrid extends Grid {
  readonly #inColumns = this.type >= GRID_TYPES.HEXODDQ;
  /** Foundry counts rows from 1, so on an odd grid it is the first row that starts with half a cell. */
  readonly #halfCellParity = this.type === GRID_TYPES.HEXODDR || this.type === GRID_TYPES.HEXODDQ ? 0 : 1;

  cellAt(point: Point): Cell {
    const local = this.#swap(point);
    const above = Math.floor((local.y / this.size - CORNER_RADIUS) / ROW_SPACING);
    const [upper, lower] = [above, above + 1].map((i) => {
      const cell = { i, j: Math.floor(local.x / this.size - this.#rowStart(i) + 0.5) };
      const center = this.#localCenter(cell);
      return { cell, distance: Math.hypot(center.x - local.x, center.y - local.y) };
    });
    return this.#swapCell(upper.distance < lower.distance ? upper.cell : lower.cell);
  }

  centerOf(cell: Cell): Point {
    return this.#swap(this.#localCenter(this.#swapCell(cell)));
  }

  cornersOf(cell: Cell): Point[] {
    return this.#around(this.centerOf(cell), CORNER_RADIUS, this.#inColumns ? 0 : 0.5);
  }

  neighborsOf(cell: Cell): Cell[] {
    return this.#around(this.centerOf(cell), 1, this.#inColumns ? 0.5 : 0).map((point) => this.cellAt(point));
  }

  tokenSize(width: number, height: number): Size {
    const cells = this.#swap({ x: width, y: height });
    const rows = cells.y < 1 ? cells.y : 0.75 * cells.y + 0.25;
    const { x, y } = this.#swap({ x: cells.x * this.size, y: rows * 2 * CORNER_RADIUS * this.size });
    return { width: x, height: y };
  }

  footprint(width: number, height: number, shape?: number): Footprint {
    return this.#hexFootprint(width, height, shape) ?? boxFootprint(this.tokenSize(width, height), this.size);
  }

  snapTokenCenter(center: Point, width: number, height: number, shape?: number): Point {
    const [cell] = this.#hexFootprint(width, height, shape)?.cells ?? [{ x: 0, y: 0 }];
    const { x, y } = this.snap({ x: center.x + cell.x, y: center.y + cell.y }, -1);
    return { x: x - cell.x, y: y - cell.y };
  }

  step(from: Point, dx: number, dy: number): Point {
    const steps = this.#swap({ x: dx, y: dy });
    const { i } = this.#swapCell(this.cellAt(from));
    let across = steps.x;
    // The next row lies half a cell aside. Going straight down zigzags, so as not to drift.
    if (steps.y % 2 !== 0) across += steps.x === 0 ? 0.5 - 2 * this.#rowStart(i) : -Math.sign(steps.x) / 2;
    const shift = this.#swap({ x: across * this.size, y: steps.y * ROW_SPACING * this.size });
    return { x: from.x + shift.x, y: from.y + shift.y };
  }

  snap(point: Point, divisions: number): Point {
    if (divisions === 0) return { x: point.x, y: point.y };
    const cell = this.cellAt(point);
    const center = this.centerOf(cell);
    const corners = this.cornersOf(cell);
    if (divisions === 1) return nearest(corners, point);
    // Both lattices are triangular: one is spanned by two corners, the other by two neighbours' centres.
    const spans = divisions > 0 ? corners : this.neighborsOf(cell).map((other) => this.centerOf(other));
    const [u, v] = spans.map(({ x, y }) => ({
      x: (x - center.x) / divisions,
      y: (y - center.y) / divisions,
    }));
    const area = u.x * v.y - u.y * v.x;
    const a = Math.floor(((point.x - center.x) * v.y - (point.y - center.y) * v.x) / area);
    const b = Math.floor(((point.y - center.y) * u.x - (point.x - center.x) * u.y) / area);
    const at = (m: number, n: number): Point => ({
      x: center.x + m * u.x + n * v.x,
      y: center.y + m * u.y + n * v.y,
    });
    return nearest([at(a, b), at(a + 1, b), at(a, b + 1), at(a + 1, b + 1)], point);
  }

  #hexFootprint(width: number, height: number, shape: number = TOKEN_SHAPES.ELLIPSE_1): Footprint | null {
    const cells = this.#swap({ x: width, y: height });
    const hexes = hexShape(cells.x, cells.y, shape);
    if (!hexes) return null;
    const toPixels = ({ x, y }: Point): Point => this.#swap({ x: x * this.size, y: y * this.size });
    return {
      ...this.tokenSize(width, height),
      center: toPixels(hexes.center),
      cells: hexes.cells.map(toPixels),
      outline: hexes.outline.map(toPixels),
    };
  }

  /** Six points on a circle, the first of them `phase` sixths of a turn from the x axis. */
  #around({ x, y }: Point, radiusInCells: number, phase: number): Point[] {
    const radius = radiusInCells * this.size;
    return Array.from({ length: 6 }, (_, index) => {
      const angle = ((index + phase) * Math.PI) / 3;
      return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
    });
  }

  /** Where the centre of a row's cell 0 lies, in cells. */
  #rowStart(i: number): number {
    return (i & 1) === this.#halfCellParity ? 0 : 0.5;
  }

  #localCenter({ i, j }: Cell): Point {
    return { x: (j + this.#rowStart(i)) * this.size, y: (i * ROW_SPACING + CORNER_RADIUS) * this.size };
  }

  #swap({ x, y }: Point): Point {
    return this.#inColumns ? { x: y, y: x } : { x, y };
  }

  #swapCell({ i, j }: Cell): Cell {
    return this.#inColumns ? { i: j, j: i } : { i, j };
  }
}
