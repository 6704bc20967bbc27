import type { Rect } from "../../geometry/types.js";
import type { CellSpans } from "./cell-spans.js";

const TILE_SHIFT = 8;
/** Cells along a tile's side. */
export const TILE_CELLS = 1 << TILE_SHIFT;
export const ROW_WORDS = TILE_CELLS / 32;
export const TILE_WORDS = TILE_CELLS * ROW_WORDS;
/** One bit a cell, row by row, lowest bit first. */
export type Tile = Int32Array;
/** Shared by every tile that is explored all over, and never written to. */
export const FULL_TILE: Tile = new Int32Array(TILE_WORDS).fill(-1);

const MIN_CELL_SIZE = 2;
/** Along a scene's longer side. It caps one user's fog of any scene at about 32 MB. */
const MAX_CELLS = 16_384;
const KEY_SPAN = 0x10000;

/** Changed words. For each tile: its key, how many there are, and that many pairs of an index and a value. */
export type FogPatch = Int32Array;

function tileKey(column: number, row: number): number {
  return (row + KEY_SPAN / 2) * KEY_SPAN + column + KEY_SPAN / 2;
}

function tilePlace(key: number): [column: number, row: number] {
  return [(key % KEY_SPAN) - KEY_SPAN / 2, Math.floor(key / KEY_SPAN) - KEY_SPAN / 2];
}

export function cellSizeFor({ width, height }: Rect): number {
  return Math.max(MIN_CELL_SIZE, 2 ** Math.ceil(Math.log2(Math.max(width, height) / MAX_CELLS)));
}

/** Calls `visit` with each tile's key, and the range of the patch that holds its pairs. */
export function readPatch(patch: FogPatch, visit: (key: number, start: number, end: number) => void): void {
  for (let at = 0; at < patch.length; at += 2 + 2 * patch[at + 1])
    visit(patch[at] >>> 0, at + 2, at + 2 + 2 * patch[at + 1]);
}

function isAll(tile: Tile, word: number): boolean {
  for (let i = 0; i < TILE_WORDS; i++) if (tile[i] !== word) return false;
  return true;
}

/** What one user has explored. Tiles are anchored at the world's origin, so they stay put when a scene is resized. */
export class FogTiles {
  /** By key: the stored bytes of tiles that have not changed since, so that a save compresses only the rest. */
  readonly compressed = new Map<number, Uint8Array>();
  /** Grows with every change. */
  revision = 0;
  /** By key, then by row: a bit for each word that has changed since the last patch. */
  readonly #dirty = new Map<number, Uint8Array>();

  /** `cellSize` is in pixels, and a power of two. */
  constructor(
    readonly cellSize = MIN_CELL_SIZE,
    readonly tiles = new Map<number, Tile>(),
  ) {}

  get tileSize(): number {
    return this.cellSize * TILE_CELLS;
  }

  get bytes(): number {
    return new Set(this.tiles.values()).size * FULL_TILE.byteLength;
  }

  isExplored(x: number, y: number): boolean {
    const [cellX, cellY] = [Math.floor(x / this.cellSize), Math.floor(y / this.cellSize)];
    const [column, row] = [Math.floor(cellX / TILE_CELLS), Math.floor(cellY / TILE_CELLS)];
    const tile = Math.abs(column) < KEY_SPAN / 2 && this.tiles.get(tileKey(column, row));
    if (!tile) return false;
    const word = tile[(cellY - row * TILE_CELLS) * ROW_WORDS + ((cellX >> 5) & (ROW_WORDS - 1))];
    return ((word >>> (cellX & 31)) & 1) === 1;
  }

  /** The keys of the tiles that a rectangle touches, explored or not. */
  keysIn({ x, y, width, height }: Rect): number[] {
    const { tileSize } = this;
    const keys: number[] = [];
    for (let row = Math.floor(y / tileSize); row * tileSize < y + height; row++) {
      for (let column = Math.floor(x / tileSize); column * tileSize < x + width; column++)
        keys.push(tileKey(column, row));
    }
    return keys;
  }

  rectOf(key: number): Rect {
    const [column, row] = tilePlace(key);
    const { tileSize } = this;
    return { x: column * tileSize, y: row * tileSize, width: tileSize, height: tileSize };
  }

  addSpans(spans: CellSpans): void {
    for (let row = spans.top; row < spans.bottom;) {
      const end = Math.min(spans.bottom, (row | (TILE_CELLS - 1)) + 1);
      this.#addBand(spans, row, end);
      row = end;
    }
  }

  add(key: number, cells: Tile): void {
    this.#combine(key, cells, true);
  }

  /** Adds or erases the cells of a fog with the same cell size. `flipped` collects those that changed. */
  combine(action: "add" | "erase", other: FogTiles, flipped?: FogTiles): void {
    for (const [key, cells] of other.tiles) this.#combine(key, cells, action === "add", flipped);
  }

  /** Null if nothing has changed. */
  takePatch(): FogPatch | null {
    if (this.#dirty.size === 0) return null;
    let length = 0;
    for (const [key, rows] of this.#dirty) {
      if (patchScratch.length < length + 2 + 2 * TILE_WORDS) {
        const grown = new Int32Array(2 * (length + 2 + 2 * TILE_WORDS));
        grown.set(patchScratch);
        patchScratch = grown;
      }
      const patch = patchScratch;
      const tile = this.tiles.get(key);
      const start = length;
      length += 2;
      for (let row = 0; row < TILE_CELLS; row++) {
        for (let words = rows[row]; words !== 0; words &= words - 1) {
          const index = row * ROW_WORDS + 31 - Math.clz32(words & -words);
          patch[length++] = index;
          patch[length++] = tile ? tile[index] : 0;
        }
      }
      patch[start] = key;
      patch[start + 1] = (length - start - 2) / 2;
      this.#compact(key);
    }
    this.#dirty.clear();
    return patchScratch.slice(0, length);
  }

  /** Follows the `takePatch` of a fog on another thread. */
  applyPatch(patch: FogPatch): void {
    readPatch(patch, (key, start, end) => {
      const tile = this.#writable(key);
      for (let at = start; at < end; at += 2) tile[patch[at]] = patch[at + 1];
      this.#compact(key);
    });
  }

  /** The next patch holds only what changes from here on. */
  dropPatch(): void {
    for (const key of this.#dirty.keys()) this.#compact(key);
    this.#dirty.clear();
  }

  /** With larger cells, each explored only if all its parts are. The fog itself if its cells are as large. */
  coarsened(cellSize: number): FogTiles {
    if (cellSize <= this.cellSize) return this;
    const coarse = new FogTiles(2 * this.cellSize);
    const half = TILE_CELLS / 2;
    for (const [key, tile] of this.tiles) {
      const [column, row] = tilePlace(key);
      const cells = new Int32Array(TILE_WORDS);
      for (let y = 0; y < half; y++) {
        for (let word = 0; word < ROW_WORDS; word++) {
          const both = tile[2 * y * ROW_WORDS + word] & tile[(2 * y + 1) * ROW_WORDS + word];
          const at = (y + (row & 1) * half) * ROW_WORDS + ((word + (column & 1) * ROW_WORDS) >> 1);
          for (let pair = 0; pair < 16; pair++)
            if (((both >>> (2 * pair)) & 3) === 3) cells[at] |= 1 << (pair + (word & 1) * 16);
        }
      }
      coarse.add(tileKey(column >> 1, row >> 1), cells);
    }
    return coarse.coarsened(cellSize);
  }

  /** Rows within one row of tiles. Most words are explored already, and are only read. */
  #addBand({ top, rowStarts, columns }: CellSpans, firstRow: number, endRow: number): void {
    const tileRow = firstRow >> TILE_SHIFT;
    let left = 2 ** 30;
    for (let row = firstRow; row < endRow; row++) {
      const at = rowStarts[row - top];
      if (at < rowStarts[row - top + 1] && columns[at] < left) left = columns[at];
    }
    left >>= TILE_SHIFT;
    // Both by tile column less `left`.
    const tiles: (Tile | undefined)[] = [];
    const dirty: (Uint8Array | undefined)[] = [];
    for (let row = firstRow; row < endRow; row++) {
      const y = row & (TILE_CELLS - 1);
      for (let at = rowStarts[row - top], end = rowStarts[row - top + 1]; at < end; at += 2) {
        const last = columns[at + 1] - 1;
        let mask = -1 << (columns[at] & 31);
        for (let word = columns[at] >> 5; word <= last >> 5; word++, mask = -1) {
          const column = (word >> 3) - left;
          const tile = (tiles[column] ??= this.tiles.get(tileKey(column + left, tileRow)) ?? EMPTY_TILE);
          const index = y * ROW_WORDS + (word & 7);
          if (word === last >> 5) mask &= -1 >>> (31 - (last & 31));
          if ((mask & ~tile[index]) === 0) continue;
          if (!dirty[column]) {
            tiles[column] = this.#writable(tileKey(column + left, tileRow));
            dirty[column] = this.#dirtyRows(tileKey(column + left, tileRow));
          }
          (tiles[column] as Tile)[index] |= mask;
          dirty[column][y] |= 1 << (word & 7);
        }
      }
    }
  }

  #combine(key: number, cells: Tile, isAdding: boolean, flipped?: FogTiles): void {
    const old = this.tiles.get(key) ?? EMPTY_TILE;
    const flips = cells.map((word, i) => word & (isAdding ? ~old[i] : old[i]));
    if (isAll(flips, 0)) return;
    const [tile, rows] = [this.#writable(key), this.#dirtyRows(key)];
    for (let i = 0; i < TILE_WORDS; i++) {
      tile[i] ^= flips[i];
      if (flips[i] !== 0) rows[i >> 3] |= 1 << (i & 7);
    }
    this.#compact(key);
    flipped?.add(key, flips);
  }

  #writable(key: number): Tile {
    let tile = this.tiles.get(key);
    if (!tile || tile === FULL_TILE) this.tiles.set(key, (tile = (tile ?? EMPTY_TILE).slice()));
    this.compressed.delete(key);
    this.revision++;
    return tile;
  }

  #dirtyRows(key: number): Uint8Array {
    let rows = this.#dirty.get(key);
    if (!rows) this.#dirty.set(key, (rows = new Uint8Array(TILE_CELLS)));
    return rows;
  }

  #compact(key: number): void {
    const tile = this.tiles.get(key);
    if (!tile || tile === FULL_TILE) return;
    if (isAll(tile, -1)) this.tiles.set(key, FULL_TILE);
    else if (isAll(tile, 0)) this.tiles.delete(key);
  }
}

const EMPTY_TILE: Tile = new Int32Array(TILE_WORDS);
let patchScratch = new Int32Array(0);
