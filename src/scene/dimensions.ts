import { GRID_TYPES } from "../geometry/grid/grid.js";
import type { Point, Rect } from "../geometry/types.js";
import { getProperty } from "./plain-data.js";
import type { SceneData } from "./types.js";

/** The distance between rows of hexes, in cells. */
export const HEX_STRIDE = Math.sqrt(3) / 2;

type Sized = Pick<SceneData, "width" | "height" | "padding" | "grid" | "background"> & { flags?: unknown };

/** Before v10, a hex grid's size ran from corner to corner. Foundry marks such scenes with a flag. */
export function hasLegacyHexes(scene: { grid: { type: number }; flags?: unknown }): boolean {
  return scene.grid.type > GRID_TYPES.SQUARE && getProperty(scene.flags, "core.legacyHex") === true;
}

/** The size that the file of a scene with legacy hexes states. */
export function legacyHexSize(size: number): number {
  return Number((size / HEX_STRIDE).toFixed(6));
}

function paddingOf(scene: Sized): Point {
  const { width, height, padding, grid } = scene;
  // Multiplying by the inverse rounds as Foundry does, which now and then adds a whole cell.
  const cells = (length: number, stride: number): number => Math.ceil(padding * length * (1 / stride));
  const legacy = hasLegacyHexes(scene);
  if (legacy || grid.type <= GRID_TYPES.SQUARE) {
    const size = legacy ? legacyHexSize(grid.size) : grid.size;
    return { x: cells(width, size) * size, y: cells(height, size) * size };
  }
  const inColumns = grid.type >= GRID_TYPES.HEXODDQ;
  const lines = cells(inColumns ? width : height, grid.size * HEX_STRIDE);
  const packed = lines * grid.size * HEX_STRIDE;
  // An odd number of lines would shift the hexes against the map, so half a cell is added along them.
  const along = (cells(inColumns ? height : width, grid.size) + (lines % 2) / 2) * grid.size;
  return inColumns ? { x: packed, y: along } : { x: along, y: packed };
}

/** The padded canvas and the map's place in it. Call it again when a scene's size, grid or padding changes. */
export function sceneDimensions(scene: Sized): { bounds: Rect; sceneRect: Rect } {
  const { width, height, background } = scene;
  const { x, y } = paddingOf(scene);
  return {
    bounds: { x: 0, y: 0, width: width + Math.round(2 * x), height: height + Math.round(2 * y) },
    sceneRect: { x: x - background.offsetX, y: y - background.offsetY, width, height },
  };
}
