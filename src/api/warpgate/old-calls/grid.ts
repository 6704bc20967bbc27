// The grid's methods up to v11, in terms of those from v12.
import { createGrid, type Cell } from "../../../geometry/grid/index.js";
import type { Point } from "../../../geometry/types.js";

export interface ModernGrid {
  readonly type: number;
  readonly size: number;
  readonly sizeX: number;
  readonly sizeY: number;
  readonly distance: number;
  readonly isHexagonal: boolean;
  getOffset(point: Point): Cell;
  getCenterPoint(place: Point | Cell): Point;
  getTopLeftPoint(place: Point | Cell): Point;
  getAdjacentOffsets(place: Point | Cell): Cell[];
  measurePath(waypoints: Point[]): { distance: number };
}

interface MeasureOptions {
  gridSpaces?: boolean;
}

interface OldMember {
  /** What follows `canvas.grid` today. */
  modern: string;
  read(grid: ModernGrid): unknown;
}

const pair = ({ x, y }: Point): number[] => [x, y];
const rowAndColumn = ({ i, j }: Cell): number[] => [i, j];

function method<Args extends unknown[]>(
  modern: string,
  run: (grid: ModernGrid, ...args: Args) => unknown,
): OldMember {
  return { modern: `.${modern}`, read: (grid) => run.bind(undefined, grid) };
}

/** The ends may be tokens or crosshairs, of which only `x` and `y` count. */
function measure(grid: ModernGrid, a: Point, b: Point, { gridSpaces }: MeasureOptions = {}): number {
  if (!gridSpaces) return (Math.hypot(b.x - a.x, b.y - a.y) / grid.size) * grid.distance;
  return grid.measurePath([a, b].map(({ x, y }) => grid.getCenterPoint({ x, y }))).distance;
}

/** It snaps a token's top left corner, which on hexes is no corner of a cell. */
function snap(grid: ModernGrid, x: number, y: number, interval: number | null = 1): Point {
  const snapped =
    grid.isHexagonal && interval === 1
      ? grid.getTopLeftPoint({ x: x + grid.sizeX / 2, y: y + grid.sizeY / 2 })
      : createGrid(grid).snap({ x, y }, interval ?? 0);
  return { x: Math.round(snapped.x), y: Math.round(snapped.y) };
}

export const OLD_GRID_MEMBERS: Record<string, OldMember> = {
  grid: { modern: "", read: (grid) => grid },
  w: { modern: ".sizeX", read: (grid) => grid.sizeX },
  h: { modern: ".sizeY", read: (grid) => grid.sizeY },
  isHex: { modern: ".isHexagonal", read: (grid) => grid.isHexagonal },
  measureDistance: method("measurePath", measure),
  measureDistances: method(
    "measurePath",
    (grid, segments: { ray: { A: Point; B: Point } }[], options?: MeasureOptions) =>
      segments.map(({ ray }) => measure(grid, ray.A, ray.B, options)),
  ),
  getSnappedPosition: method("getSnappedPoint", snap),
  getCenter: method("getCenterPoint", (grid, x: number, y: number) => pair(grid.getCenterPoint({ x, y }))),
  getTopLeft: method("getTopLeftPoint", (grid, x: number, y: number) => pair(grid.getTopLeftPoint({ x, y }))),
  getGridPositionFromPixels: method("getOffset", (grid, x: number, y: number) =>
    rowAndColumn(grid.getOffset({ x, y })),
  ),
  getPixelsFromGridPosition: method("getTopLeftPoint", (grid, i: number, j: number) =>
    pair(grid.getTopLeftPoint({ i, j })),
  ),
  getNeighbors: method("getAdjacentOffsets", (grid, i: number, j: number) =>
    grid.getAdjacentOffsets({ i, j }).map(rowAndColumn),
  ),
};
