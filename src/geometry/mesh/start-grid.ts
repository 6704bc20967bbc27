import type { Rect } from "../types.js";
import type { Triangulation } from "./triangulation.js";

/** Coarse enough to stay in the processor's cache, which saves more than the longer walk costs. */
const VERTICES_PER_CELL = 2;

/** A half-edge near each cell of a grid, from which the walk to a point's triangle is a few steps. */
export class StartGrid {
  readonly #columns: number;
  readonly #rows: number;
  readonly #left: number;
  readonly #top: number;
  readonly #columnsPerPixel: number;
  readonly #rowsPerPixel: number;

  constructor(
    bounds: Rect,
    readonly starts: Int32Array,
  ) {
    const square = Math.round(Math.sqrt((starts.length * bounds.width) / bounds.height));
    this.#columns = Math.min(Math.max(1, square), starts.length);
    this.#rows = Math.floor(starts.length / this.#columns);
    this.#left = bounds.x;
    this.#top = bounds.y;
    this.#columnsPerPixel = this.#columns / bounds.width;
    this.#rowsPerPixel = this.#rows / bounds.height;
  }

  static over(mesh: Triangulation, bounds: Rect): StartGrid {
    const grid = new StartGrid(bounds, new Int32Array(Math.ceil(mesh.vertexCount / VERTICES_PER_CELL)));
    const columns = grid.#columns;
    let half = mesh.leaving[0];
    for (let row = 0; row < grid.#rows; row++) {
      const y = bounds.y + (row + 0.5) / grid.#rowsPerPixel;
      for (let step = 0; step < columns; step++) {
        // Back and forth, so that each walk starts in the cell beside.
        const column = row % 2 === 0 ? step : columns - 1 - step;
        half = mesh.locate(bounds.x + (column + 0.5) / grid.#columnsPerPixel, y, half);
        grid.starts[row * columns + column] = half;
      }
      mesh.spend(columns);
    }
    return grid;
  }

  near(x: number, y: number): number {
    const column = Math.min(((x - this.#left) * this.#columnsPerPixel) | 0, this.#columns - 1);
    const row = Math.min(((y - this.#top) * this.#rowsPerPixel) | 0, this.#rows - 1);
    return this.starts[row * this.#columns + column];
  }
}
