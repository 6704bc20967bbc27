import { createGrid, GRID_TYPES } from "../../geometry/grid/index.js";
import type { Point } from "../../geometry/types.js";
import { HEX_STRIDE, sceneDimensions } from "../../scene/dimensions.js";
import { expandObject, mergeData } from "../../scene/merge.js";
import { asRecord, getProperty, type PlainData } from "../../scene/plain-data.js";
import { isPoint, ORIGIN_FLAG, shapeOf } from "../../scene/tokens/token-space.js";
import type { SceneData, TokenData } from "../../scene/types.js";

/** How a grid lies on a map. The offset is where it starts, in pixels from the map's top left corner. */
export interface Alignment {
  type: number;
  size: number;
  offsetX: number;
  offsetY: number;
}

/** In pixels. Foundry allows no less. */
export const MIN_CELL_SIZE = 20;
/** Rounded up to whole cells, it is room enough for the map to shift against the grid. */
const MIN_PADDING = 0.001;
/** Foundry's lists of things that stand at an `x` and a `y`. */
const PLACED_LISTS = ["lights", "tokens", "tiles", "notes", "sounds", "drawings", "templates"];

/** The pattern repeats after this far. */
function periodOf({ type, size }: Pick<Alignment, "type" | "size">): Point {
  const long = type > GRID_TYPES.SQUARE ? 2 * HEX_STRIDE * size : size;
  return type >= GRID_TYPES.HEXODDQ ? { x: long, y: size } : { x: size, y: long };
}

/** The equal offset that is nearest to zero. */
const wrap = (offset: number, period: number): number => offset - Math.round(offset / period) * period;
const tidy = (value: number, digits: number): number => Number(value.toFixed(digits)) + 0;

/** A grid that starts at a point of the map, or a whole number of repeats from it. */
export function alignAt(type: number, size: number, { x, y }: Point): Alignment {
  const period = periodOf({ type, size });
  return {
    type,
    size: tidy(size, 3),
    offsetX: tidy(wrap(x, period.x), 1),
    offsetY: tidy(wrap(y, period.y), 1),
  };
}

export function alignmentOf({ grid, sceneRect }: Pick<SceneData, "grid" | "sceneRect">): Alignment {
  return { ...alignAt(grid.type, grid.size, { x: -sceneRect.x, y: -sceneRect.y }), size: grid.size };
}

/**
 * The grid that a drag describes, in the map's pixels. On squares it runs between two corners that are `cells`
 * apart along its longer side. On hexes it runs straight from one centre to another, `cells` steps on.
 */
export function alignToDrag(type: number, from: Point, to: Point, cells: number): Alignment {
  const [dx, dy] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
  if (type <= GRID_TYPES.SQUARE) {
    const [long, short] = [Math.max(dx, dy), Math.min(dx, dy)];
    const across = Math.round((short * cells) / long);
    return alignAt(GRID_TYPES.SQUARE, (long + (across > 0 ? short : 0)) / (cells + across), from);
  }
  const size = Math.hypot(dx, dy) / cells;
  const center = createGrid({ type, size }).centerOf({ i: 0, j: 0 });
  return alignAt(type, size, { x: from.x - center.x, y: from.y - center.y });
}

/**
 * The scene with another grid. A grid starts at the canvas's corner, so it is the map that moves, and everything
 * on the map moves with it.
 */
export function realign(scene: SceneData, { type, size, offsetX, offsetY }: Alignment): SceneData {
  const grid = { ...scene.grid, type, size };
  const padding = Math.max(scene.padding, MIN_PADDING);
  const { width, height } = scene.sceneRect;
  const sized = {
    ...scene,
    width,
    height,
    grid,
    padding,
    background: { ...scene.background, offsetX: 0, offsetY: 0 },
  };
  const { bounds, sceneRect: padded } = sceneDimensions(sized);
  const period = periodOf(grid);
  // Whole pixels, so that walls keep whole coordinates.
  const x = Math.round(padded.x - wrap(padded.x + offsetX, period.x));
  const y = Math.round(padded.y - wrap(padded.y + offsetY, period.y));
  const by = { x: x - scene.sceneRect.x, y: y - scene.sceneRect.y };
  const moved = shiftContents(scene, by);
  const [before, after] = [createGrid(scene.grid), createGrid(grid)];
  const tokens = moved.tokens.map((token) => {
    // A token grows with the cells about its centre, which so stays on its side of every wall.
    const [old, next] = [before, after].map(
      (each) => each.footprint(token.width, token.height, shapeOf(token)).center,
    );
    const side = getProperty(token, ORIGIN_FLAG);
    const changes = {
      x: token.x + old.x - next.x,
      y: token.y + old.y - next.y,
      ...(isPoint(side) && { [ORIGIN_FLAG]: { x: side.x + by.x, y: side.y + by.y } }),
    };
    return mergeData(token, expandObject(changes)) as TokenData;
  });
  return {
    ...moved,
    ...{ width, height, grid, padding, bounds, tokens },
    background: { ...scene.background, offsetX: padded.x - x, offsetY: padded.y - y },
    sceneRect: { x, y, width, height },
  };
}

function shiftContents(scene: SceneData, by: Point): SceneData {
  const shiftPairs = (pairs: number[]): number[] => pairs.map((value, i) => value + (i % 2 ? by.y : by.x));
  const shift = (record: PlainData): PlainData => {
    const { x, y, c, points, shapes, base } = record;
    return {
      ...record,
      ...(typeof x === "number" && typeof y === "number" && { x: x + by.x, y: y + by.y }),
      ...(Array.isArray(c) && { c: shiftPairs(c) }),
      ...(Array.isArray(points) && { points: shiftPairs(points) }),
      ...(Array.isArray(shapes) && { shapes: shiftAll(shapes) }),
      ...(!!base && { base: shift(asRecord(base)) }),
    };
  };
  const shiftAll = (list: unknown[]): PlainData[] => list.map((entry) => shift(asRecord(entry)));
  const lists = ["walls", "regions", ...PLACED_LISTS].filter((name) => Array.isArray(scene[name]));
  return { ...scene, ...Object.fromEntries(lists.map((name) => [name, shiftAll(scene[name] as unknown[])])) };
}
