import type { Rect } from "../../geometry/types.js";
import { BlockPool, EMPTY, FULL, startOf } from "./block-pool.js";
import { BLOCK_CELLS, FIRST_RECORD, type FogPatch, RECORD, TILE_BLOCKS, TILE_CELLS } from "./fog-layout.js";

/** A word for each row, with a bit for each cell, lowest first. */
export type Block = Int32Array;
export const FULL_BLOCK: Block = new Int32Array(BLOCK_CELLS).fill(-1);
/** A set of a block's rows has a bit for each. */
export const ALL_ROWS = -1;

const MIN_CELL_SIZE = 2;
/** Along a scene's longer side. It caps one user's fog of any scene at about 32 MB. */
const MAX_CELLS = 16_384;
const KEY_SPAN = 0x10000;
/** Added to a key, it makes both its column and its row unsigned. */
export const KEY_BIAS = (KEY_SPAN / 2) * (KEY_SPAN + 1);
const TILE_SLOTS = TILE_BLOCKS * TILE_BLOCKS;
/** An estimate of a tile without its blocks' words. */
const TILE_OVERHEAD_BYTES = 400;
/** In a patch, in place of the slot of a tile's first block: all of the tile is explored. */
const FULL_TILE = -1;

interface Tile {
  /** Of its first block. */
  readonly column: number;
  readonly row: number;
  /** By block, row by row: its slot in the pool. */
  readonly slots: number[];
  /** By row of blocks: a bit for each that has changed since the last patch. Null if none has. */
  changed: number[] | null;
  /** Its stored bytes, if it has not changed since, so that a save compresses only the other tiles. */
  compressed: Uint8Array | null;
}

/** The key of the tile that holds a block. Near the origin it is a small integer, which a Map finds fastest. */
export function keyOfBlock(column: number, row: number): number {
  return (row >> 3) * KEY_SPAN + (column >> 3);
}

export function firstBlockOf(key: number): [column: number, row: number] {
  const row = Math.floor(key / KEY_SPAN + 0.5);
  return [(TILE_BLOCKS * (key - row * KEY_SPAN)) | 0, (TILE_BLOCKS * row) | 0];
}

function indexInTile(column: number, row: number): number {
  return (row & 7) * TILE_BLOCKS + (column & 7);
}

export function firstRow(rows: number): number {
  return 31 - Math.clz32(rows & -rows);
}

/** One past the last. */
export function endRow(rows: number): number {
  return 32 - Math.clz32(rows);
}

export function cellSizeFor({ width, height }: Rect): number {
  return Math.max(MIN_CELL_SIZE, 2 ** Math.ceil(Math.log2(Math.max(width, height) / MAX_CELLS)));
}

function isAll(words: Int32Array, start: number, word: number): boolean {
  for (let at = start; at < start + BLOCK_CELLS; at++) if (words[at] !== word) return false;
  return true;
}

function visitBlocks(
  { column, row, slots }: Tile,
  visit: (column: number, row: number, slot: number) => void,
): void {
  for (let index = 0; index < TILE_SLOTS; index++)
    if (slots[index] !== EMPTY) visit(column + (index & 7), row + (index >> 3), slots[index]);
}

/** What one user has explored. Tiles are anchored at the world's origin, so they stay put when a scene is resized. */
export class FogTiles {
  /** Grows with every change. */
  revision = 0;
  /** By key. Each has something explored. */
  readonly #tiles = new Map<number, Tile>();
  readonly #pool = new BlockPool();
  #changed: Tile[] = [];
  /** The tile that was found last. Blocks come in rows, so the next is likely to lie in it too. */
  #last: Tile | undefined;

  /** `cellSize` is in pixels, and a power of two. */
  constructor(readonly cellSize = MIN_CELL_SIZE) {}

  get tileCount(): number {
    return this.#tiles.size;
  }

  get keys(): number[] {
    return [...this.#tiles.keys()];
  }

  get bytes(): number {
    return this.#tiles.size * TILE_OVERHEAD_BYTES + this.#pool.bytes;
  }

  isExplored(x: number, y: number): boolean {
    const [cellX, cellY] = [Math.floor(x / this.cellSize), Math.floor(y / this.cellSize)];
    if (!(Math.max(Math.abs(cellX), Math.abs(cellY)) < (KEY_SPAN / 2) * TILE_CELLS)) return false;
    const slot = this.#slotAt(cellX >> 5, cellY >> 5);
    return ((this.#pool.pageOf(slot)[startOf(slot) + (cellY & 31)] >>> (cellX & 31)) & 1) === 1;
  }

  /** False if nothing is explored in the tile that holds a block. */
  hasTileAt(column: number, row: number): boolean {
    return this.#tileAt(column, row) !== undefined;
  }

  isFullTile(key: number): boolean {
    return this.#tiles.get(key)?.slots.every((slot) => slot === FULL) ?? false;
  }

  /** Writes the words of one of `keys` in the order of its rows of cells. */
  readTile(key: number, words: Int32Array): void {
    const { slots } = this.#tiles.get(key) as Tile;
    for (let index = 0; index < TILE_SLOTS; index++) {
      const page = this.#pool.pageOf(slots[index]);
      let to = (index & ~7) * BLOCK_CELLS + (index & 7);
      for (let at = startOf(slots[index]), end = at + BLOCK_CELLS; at < end; at++, to += TILE_BLOCKS)
        words[to] = page[at];
    }
  }

  /** The stored bytes of one of `keys`, made by `compress` unless it has done so since the tile last changed. */
  compressedTile(key: number, compress: (fog: FogTiles, key: number) => Uint8Array): Uint8Array {
    return ((this.#tiles.get(key) as Tile).compressed ??= compress(this, key));
  }

  /** Adds a block's explored cells to `cells`. */
  readBlock(column: number, row: number, cells: Block): void {
    const slot = this.#slotAt(column, row);
    if (slot === EMPTY) return;
    const page = this.#pool.pageOf(slot);
    for (let i = 0, start = startOf(slot); i < BLOCK_CELLS; i++) cells[i] |= page[start + i];
  }

  /**
   * Adds the rows from the first to the last of `rows`, or all of `FULL_BLOCK`. Returns rows that are now explored
   * all over.
   */
  addBlock(column: number, row: number, cells: Block, rows = ALL_ROWS): number {
    let slot = this.#slotAt(column, row);
    if (slot === FULL) return ALL_ROWS;
    if (cells === FULL_BLOCK) {
      this.#change(column, row, FULL);
      return ALL_ROWS;
    }
    let page = this.#pool.pageOf(slot);
    let start = startOf(slot);
    const first = firstRow(rows);
    const end = endRow(rows);
    let added = 0;
    let fullRows = 0;
    for (let i = first; i < end; i++) {
      const before = page[start + i];
      added |= cells[i] & ~before;
      if ((cells[i] | before) === -1) fullRows |= 1 << i;
    }
    if (added === 0) return fullRows;
    if (slot === EMPTY) slot = this.#pool.take();
    page = this.#pool.pageOf(slot);
    start = startOf(slot);
    for (let i = first; i < end; i++) page[start + i] |= cells[i];
    const isFull = (rows & ~fullRows) === 0 && isAll(page, start, -1);
    this.#change(column, row, slot);
    if (isFull) this.#change(column, row, FULL);
    return fullRows;
  }

  setBlock(column: number, row: number, cells: Block): void {
    if (isAll(cells, 0, 0)) this.#change(column, row, EMPTY);
    else if (isAll(cells, 0, -1)) this.#change(column, row, FULL);
    else this.#write(column, row, cells, 0);
  }

  /** Visits those in which something is explored. */
  forEachBlock(visit: (column: number, row: number) => void): void {
    for (const tile of this.#tiles.values()) visitBlocks(tile, visit);
  }

  /** All that is explored, for a fog in which nothing is. */
  toPatch(): FogPatch {
    const records: number[] = [];
    for (const [key, tile] of this.#tiles) {
      if (this.isFullTile(key)) records.push(tile.column, tile.row, FULL_TILE);
      else visitBlocks(tile, (column, row, slot) => records.push(column, row, slot));
    }
    return this.#patchOf(records);
  }

  /** What has changed since the last one. Null if nothing has. */
  takePatch(): FogPatch | null {
    if (this.#changed.length === 0) return null;
    const records: number[] = [];
    for (const { column, row, slots, changed } of this.#changed) {
      for (let y = 0; y < TILE_BLOCKS; y++) {
        for (let columns = (changed as number[])[y]; columns !== 0; columns &= columns - 1) {
          const x = firstRow(columns);
          records.push(column + x, row + y, slots[y * TILE_BLOCKS + x]);
        }
      }
    }
    this.dropPatch();
    return this.#patchOf(records);
  }

  /** Follows a fog on another thread. */
  applyPatch(patch: FogPatch): void {
    for (let at = FIRST_RECORD, wordsAt = patch[0]; at < patch[0]; at += RECORD.size) {
      const column = patch[at + RECORD.column];
      const row = patch[at + RECORD.row];
      const slot = patch[at + RECORD.slot];
      if (slot === FULL_TILE) this.#addTile(column, row).slots.fill(FULL);
      else if (slot <= FULL) this.#change(column, row, slot);
      else {
        this.#write(column, row, patch, wordsAt);
        wordsAt += BLOCK_CELLS;
      }
    }
    this.dropPatch();
  }

  /** The next patch holds only what changes from here on. */
  dropPatch(): void {
    for (const tile of this.#changed) tile.changed = null;
    this.#changed = [];
  }

  #patchOf(records: readonly number[]): FogPatch {
    let wordsAt = FIRST_RECORD + records.length;
    let length = wordsAt;
    for (let at = RECORD.slot; at < records.length; at += RECORD.size)
      if (records[at] > FULL) length += BLOCK_CELLS;
    const patch = new Int32Array(length);
    patch[0] = wordsAt;
    patch.set(records, FIRST_RECORD);
    for (let at = RECORD.slot; at < records.length; at += RECORD.size) {
      if (records[at] <= FULL) continue;
      const page = this.#pool.pageOf(records[at]);
      for (let i = 0, start = startOf(records[at]); i < BLOCK_CELLS; i++) patch[wordsAt++] = page[start + i];
    }
    return patch;
  }

  #tileAt(column: number, row: number): Tile | undefined {
    const last = this.#last;
    if (last !== undefined && last.column === (column & ~7) && last.row === (row & ~7)) return last;
    return (this.#last = this.#tiles.get(keyOfBlock(column, row)));
  }

  #slotAt(column: number, row: number): number {
    return this.#tileAt(column, row)?.slots[indexInTile(column, row)] ?? EMPTY;
  }

  /** Replaces a block with one that is explored in part. */
  #write(column: number, row: number, words: Int32Array, from: number): void {
    const old = this.#slotAt(column, row);
    const slot = old > FULL ? old : this.#pool.take();
    const page = this.#pool.pageOf(slot);
    for (let i = 0, start = startOf(slot); i < BLOCK_CELLS; i++) page[start + i] = words[from + i];
    this.#change(column, row, slot);
  }

  /** Notes that a block has changed, and is now in that slot. */
  #change(column: number, row: number, slot: number): void {
    const tile = this.#tileAt(column, row) ?? this.#addTile(column & ~7, row & ~7);
    const { slots } = tile;
    const index = indexInTile(column, row);
    if (slots[index] !== slot) this.#pool.release(slots[index]);
    slots[index] = slot;
    if (tile.changed === null) this.#changed.push(tile);
    (tile.changed ??= [0, 0, 0, 0, 0, 0, 0, 0])[row & 7] |= 1 << (column & 7);
    tile.compressed = null;
    this.revision++;
    if (slot !== EMPTY || slots.some((other) => other !== EMPTY)) return;
    this.#tiles.delete(keyOfBlock(column, row));
    this.#last = undefined;
  }

  #addTile(column: number, row: number): Tile {
    const slots = new Array<number>(TILE_SLOTS).fill(EMPTY);
    const tile: Tile = { column, row, slots, changed: null, compressed: null };
    this.#tiles.set(keyOfBlock(column, row), tile);
    return tile;
  }
}
