import type { ModernGrid } from "../../../api/warpgate/old-calls/grid.js";
import { createGrid, type Cell, type Grid } from "../../../geometry/grid/index.js";
import { measurePath } from "../../../geometry/grid/measure.js";
import type { Point } from "../../../geometry/types.js";
import type { GridData } from "../../../scene/types.js";

export const GRID_SNAPPING_MODES = {
  CENTER: 0x1,
  VERTEX: 0xf0,
  TOP_LEFT_VERTEX: 0x10,
  CORNER: 0xf00,
  TOP_LEFT_CORNER: 0x100,
};

type Place = Point | Cell;

/** `canvas.grid`. Without a grid, each pixel is a cell of its own. */
export class GridView implements ModernGrid {
  readonly type: number;
  readonly size: number;
  readonly sizeX: number;
  readonly sizeY: number;
  readonly distance: number;
  readonly units: string;
  readonly isGridless: boolean;
  readonly isSquare: boolean;
  readonly isHexagonal: boolean;
  readonly #grid: Grid;

  constructor(data: GridData) {
    const grid = (this.#grid = createGrid(data));
    ({ type: this.type, size: this.size, distance: this.distance, units: this.units } = data);
    ({ width: this.sizeX, height: this.sizeY } = grid.tokenSize(1, 1));
    ({ isGridless: this.isGridless, isHexagonal: this.isHexagonal } = grid);
    this.isSquare = !grid.isGridless && !grid.isHexagonal;
  }

  getOffset(place: Place): Cell {
    if ("i" in place) return { i: place.i, j: place.j };
    return this.isGridless ? { i: Math.floor(place.y), j: Math.floor(place.x) } : this.#grid.cellAt(place);
  }

  getCenterPoint(place: Place): Point {
    if (!this.isGridless) return this.#grid.centerOf(this.getOffset(place));
    return "i" in place ? { x: place.j, y: place.i } : { x: place.x, y: place.y };
  }

  getTopLeftPoint(place: Place): Point {
    const { x, y } = this.getCenterPoint(place);
    return this.isGridless ? { x, y } : { x: x - this.sizeX / 2, y: y - this.sizeY / 2 };
  }

  getAdjacentOffsets(place: Place): Cell[] {
    return this.isGridless ? [] : this.#grid.neighborsOf(this.getOffset(place));
  }

  getSnappedPoint(point: Point, { mode, resolution = 1 }: { mode: number; resolution?: number }): Point {
    const { CENTER, CORNER, VERTEX } = GRID_SNAPPING_MODES;
    const lattices = [
      ...(mode & CENTER ? [-resolution] : []),
      ...(mode & (CORNER | VERTEX) ? [resolution] : []),
    ];
    const distanceTo = ({ x, y }: Point): number => Math.hypot(x - point.x, y - point.y);
    const candidates = lattices.map((divisions) => this.#grid.snap(point, divisions));
    return candidates.sort((a, b) => distanceTo(a) - distanceTo(b))[0] ?? { x: point.x, y: point.y };
  }

  measurePath(waypoints: Point[]): { distance: number; spaces: number } {
    // Hexes' centres are irrational, and macros compare and show the result.
    const cells = (path: Point[]): number => Number(measurePath(this.#grid, path).toFixed(9));
    const spaces = this.isGridless ? 0 : cells(waypoints.map((point) => this.getCenterPoint(point)));
    return { distance: cells(waypoints) * this.distance, spaces };
  }
}
