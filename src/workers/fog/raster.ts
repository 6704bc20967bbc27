import type { Rect } from "../../geometry/types.js";
import { ROW_WORDS, type Tile, TILE_CELLS, TILE_WORDS } from "./fog-tiles.js";

/** In cells. An outline that runs along a cell's border does not cut the cell for a rounding error. */
const SLACK = 1e-6;

function clampToTile(value: number): number {
  return value < 0 ? 0 : value > TILE_CELLS ? TILE_CELLS : value;
}

/**
 * Finds the cells that lie wholly inside a polygon, so that fog never lifts beyond a wall. Each edge flips a
 * bit in the rows it crosses; a running XOR along the row then fills 32 cells at a time, with no sorting.
 */
export class Raster {
  readonly #flips = new Int32Array(TILE_WORDS);
  readonly #cut = new Int32Array(TILE_WORDS);
  /** Edges left of the tile flip whole runs of rows, which are marked at their two ends. */
  readonly #rowFlips = new Uint8Array(TILE_CELLS + 1);

  /** The polygon's edges within one row of tiles, as `[x0, y0, x1, y1, …]` in cells, with y0 above y1. */
  readonly #band: number[] = [];
  #bandOf: { points: ArrayLike<number>; y: number; size: number } | undefined;

  /**
   * Adds the polygon's cells to `cells`, which cover `tile`. Returns false, and does little, if the polygon
   * misses the tile. Tiles are quickest in rows.
   */
  fill(points: ArrayLike<number>, tile: Rect, cells: Tile): boolean {
    const band = this.#bandFor(points, tile);
    const left = (tile.x * TILE_CELLS) / tile.width;
    let isCrossed = false;
    for (let i = 0; i < band.length; i += 4)
      isCrossed = this.#addEdge(band[i] - left, band[i + 1], band[i + 2] - left, band[i + 3]) || isCrossed;
    if (!isCrossed && !this.#rowFlips.includes(1)) return false;

    const flips = this.#flips;
    const cut = this.#cut;
    let startsInside = 0;
    for (let row = 0, at = 0; row < TILE_CELLS; row++) {
      startsInside ^= this.#rowFlips[row];
      for (let inside = -startsInside, end = at + ROW_WORDS; at < end; at++) {
        let word = flips[at];
        if (word !== 0) for (let shift = 1; shift < 32; shift *= 2) word ^= word << shift;
        word ^= inside;
        inside = word >> 31;
        cells[at] |= word & ~cut[at];
      }
    }
    flips.fill(0);
    cut.fill(0);
    this.#rowFlips.fill(0);
    return true;
  }

  #bandFor(points: ArrayLike<number>, tile: Rect): number[] {
    const band = this.#band;
    const last = this.#bandOf;
    if (last?.points === points && last.y === tile.y && last.size === tile.width) return band;
    this.#bandOf = { points, y: tile.y, size: tile.width };
    band.length = 0;
    const scale = TILE_CELLS / tile.width;
    for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
      const upper = points[j + 1] < points[i + 1] ? j : i;
      const lower = i + j - upper;
      const y0 = (points[upper + 1] - tile.y) * scale;
      const y1 = (points[lower + 1] - tile.y) * scale;
      if (y1 <= 0 || y0 >= TILE_CELLS) continue;
      const x0 = points[upper] * scale;
      const x1 = points[lower] * scale;
      const slope = (x1 - x0) / (y1 - y0);
      band.push(y0 < 0 ? x0 - slope * y0 : x0, clampToTile(y0));
      band.push(y1 > TILE_CELLS ? x1 - slope * (y1 - TILE_CELLS) : x1, clampToTile(y1));
    }
    return band;
  }

  /** Returns whether the edge enters the tile. */
  #addEdge(x0: number, y0: number, x1: number, y1: number): boolean {
    if (x0 >= TILE_CELLS && x1 >= TILE_CELLS) return false;
    // The rows whose middle the edge crosses.
    const first = clampToTile(Math.ceil(y0 - 0.5));
    const last = clampToTile(Math.ceil(y1 - 0.5));
    if (x0 <= 0 && x1 <= 0) {
      this.#rowFlips[first] ^= 1;
      this.#rowFlips[last] ^= 1;
      return false;
    }
    const slope = (x1 - x0) / (y1 - y0);
    const end = clampToTile(Math.ceil(y1 - SLACK));
    for (let row = clampToTile(Math.floor(y0 + SLACK)); row < end; row++) {
      const enter = row <= y0 ? x0 : x0 + slope * (row - y0);
      const leave = row + 1 >= y1 ? x1 : x0 + slope * (row + 1 - y0);
      const low = clampToTile(Math.floor(Math.min(enter, leave) + SLACK));
      const high = clampToTile(Math.ceil(Math.max(enter, leave) - SLACK));
      const at = row * ROW_WORDS;
      for (let cell = low; cell < high; cell = (cell | 31) + 1)
        this.#cut[at + (cell >> 5)] |= (-1 >>> (32 - Math.min(32, high - cell))) << (cell & 31);
      if (row >= first && row < last && high < TILE_CELLS) this.#flips[at + (high >> 5)] ^= 1 << (high & 31);
    }
    return true;
  }
}
