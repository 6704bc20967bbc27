import type { Point } from "../types.js";
import { boxFootprint, type Cell, type Footprint, Grid, type Size } from "./grid.js";

/** As row and column steps. */
const NEIGHBORS = [
  [-1, 0],
  [0, 1],
  [1, 0],
  [0, -1],
  [-1, 1],
  [1, 1],
  [1, -1],
  [-1, -1],
];

const roundTo = (value: number, step: number, start: number): number =>
  start + Math.round((value - start) / step) * step;

export class SquareGrid extends Grid {
  cellAt({ x, y }: Point): Cell {
    return { i: Math.floor(y / this.size), j: Math.floor(x / this.size) };
  }

  centerOf({ i, j }: Cell): Point {
    return { x: (j + 0.5) * this.size, y: (i + 0.5) * this.size };
  }

  cornersOf({ i, j }: Cell): Point[] {
    const corner = (right: number, down: number): Point => ({
      x: (j + right) * this.size,
      y: (i + down) * this.size,
    });
    return [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)];
  }

  neighborsOf({ i, j }: Cell): Cell[] {
    return NEIGHBORS.map(([di, dj]) => ({ i: i + di, j: j + dj }));
  }

  tokenSize(width: number, height: number): Size {
    return { width: width * this.size, height: height * this.size };
  }

  footprint(width: number, height: number): Footprint {
    return boxFootprint(this.tokenSize(width, height), this.size);
  }

  snapTokenCenter(center: Point, width: number, height: number): Point {
    // A token of a fractional size moves by half cells, so that several small ones can share a cell.
    const snapAxis = (value: number, cells: number): number =>
      roundTo(value, Number.isInteger(cells) ? this.size : this.size / 2, (cells * this.size) / 2);
    return { x: snapAxis(center.x, width), y: snapAxis(center.y, height) };
  }

  step({ x, y }: Point, dx: number, dy: number): Point {
    return { x: x + dx * this.size, y: y + dy * this.size };
  }

  snap({ x, y }: Point, divisions: number): Point {
    if (divisions === 0) return { x, y };
    const step = this.size / Math.abs(divisions);
    const start = divisions < 0 ? this.size / 2 : 0;
    return { x: roundTo(x, step, start), y: roundTo(y, step, start) };
  }
}

/** Measures and steps like a square grid, and snaps nothing. */
export class GridlessGrid extends SquareGrid {
  override snapTokenCenter({ x, y }: Point): Point {
    return { x, y };
  }

  override snap({ x, y }: Point): Point {
    return { x, y };
  }
}
