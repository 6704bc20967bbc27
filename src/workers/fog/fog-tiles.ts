import type { Rect } from "../../geometry/types.js";

/** Cells along a tile's side. */
export const TILE_CELLS = 256;
export const ROW_WORDS = TILE_CELLS / 32;
export const TILE_WORDS = TILE_CELLS * ROW_WORDS;
/** One bit a cell, row by row, lowest bit first. Never changed once it is in a `FogTiles`. */
export type Tile = Int32Array;
/** Shared by every tile that is explored all over. */
export const FULL_TILE: Tile = new Int32Array(TILE_WORDS).fill(-1);

const FINEST_CELL = 2;
/** Along a scene's longer side. It caps the fog of any scene at about 32 MB. */
const MOST_CELLS = 16_384;
const KEY_SPAN = 0x10000;

export interface FogChanges {
  cellSize: number;
  tiles: Map<number, Tile>;
  /** The tiles are all there is, and not only those that changed. */
  isWhole: boolean;
}

function tileKey(column: number, row: number): number {
  return (row + KEY_SPAN / 2) * KEY_SPAN + column + KEY_SPAN / 2;
}

function tilePlace(key: number): [column: number, row: number] {
  return [(key % KEY_SPAN) - KEY_SPAN / 2, Math.floor(key / KEY_SPAN) - KEY_SPAN / 2];
}

export function cellSizeFor({ width, height }: Rect): number {
  return Math.max(FINEST_CELL, 2 ** Math.ceil(Math.log2(Math.max(width, height) / MOST_CELLS)));
}

function hasCell(tile: Tile, x: number, y: number): boolean {
  return ((tile[y * ROW_WORDS + (x >> 5)] >>> (x & 31)) & 1) === 1;
}

/** What has been explored. Tiles are anchored at the world's origin, so they stay put when a scene is resized. */
export class FogTiles {
  tiles = new Map<number, Tile>();
  /** In pixels; a power of two. */
  cellSize: number;
  /** Null when the next changes must be the whole. */
  #changed: Set<number> | null = null;

  constructor(cellSize = FINEST_CELL) {
    this.cellSize = cellSize;
  }

  get tileSize(): number {
    return this.cellSize * TILE_CELLS;
  }

  get bytes(): number {
    return new Set(this.tiles.values()).size * FULL_TILE.byteLength;
  }

  get whole(): FogChanges {
    return { cellSize: this.cellSize, tiles: this.tiles, isWhole: true };
  }

  isExplored(x: number, y: number): boolean {
    const [cellX, cellY] = [Math.floor(x / this.cellSize), Math.floor(y / this.cellSize)];
    const [column, row] = [Math.floor(cellX / TILE_CELLS), Math.floor(cellY / TILE_CELLS)];
    const tile = Math.abs(column) < KEY_SPAN / 2 && this.tiles.get(tileKey(column, row));
    return !!tile && hasCell(tile, cellX - column * TILE_CELLS, cellY - row * TILE_CELLS);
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

  /** Returns whether any of the cells were new. */
  add(key: number, cells: Tile): boolean {
    const old = this.tiles.get(key);
    let first = 0;
    while (first < TILE_WORDS && (cells[first] & ~(old ? old[first] : 0)) === 0) first++;
    if (first === TILE_WORDS) return false;
    const tile = cells.slice();
    let everywhere = -1;
    for (let i = 0; i < TILE_WORDS; i++) everywhere &= tile[i] |= old ? old[i] : 0;
    this.tiles.set(key, everywhere === -1 ? FULL_TILE : tile);
    this.#changed?.add(key);
    return true;
  }

  /** Adds another fog's cells. The result has the larger of the two cell sizes. */
  merge({ cellSize, tiles }: FogChanges): void {
    const other = Object.assign(new FogTiles(cellSize), { tiles });
    while (other.cellSize < this.cellSize) other.#coarsen();
    while (this.cellSize < other.cellSize) this.#coarsen();
    for (const [key, tile] of other.tiles) this.add(key, tile);
  }

  /** With copies of the tiles, and their buffers to transfer: the receiver then has nothing to copy. */
  takeChanges(): { changes: FogChanges; buffers: ArrayBufferLike[] } {
    const changed = this.#changed;
    this.#changed = new Set();
    const tiles = new Map<number, Tile>();
    const buffers: ArrayBufferLike[] = [];
    for (const key of changed ?? this.tiles.keys()) {
      const tile = this.tiles.get(key) as Tile;
      const copy = tile === FULL_TILE ? tile : tile.slice();
      tiles.set(key, copy);
      if (copy !== tile) buffers.push(copy.buffer);
    }
    return { changes: { cellSize: this.cellSize, tiles, isWhole: !changed }, buffers };
  }

  /** Follows the `takeChanges` of a fog on another thread. */
  follow({ cellSize, tiles, isWhole }: FogChanges): void {
    this.cellSize = cellSize;
    if (isWhole) this.tiles = tiles;
    else for (const [key, tile] of tiles) this.tiles.set(key, tile);
  }

  /** Doubles the cell size. A cell stays explored only if all four of its parts were. */
  #coarsen(): void {
    const fine = this.tiles;
    const half = TILE_CELLS / 2;
    this.tiles = new Map();
    this.cellSize *= 2;
    this.#changed = null;
    for (const [key, tile] of fine) {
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
      this.add(tileKey(column >> 1, row >> 1), cells);
    }
  }
}
