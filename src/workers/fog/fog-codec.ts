import { inflateSync } from "fflate";
import { hashBytes } from "../hash.js";
import { deflateTile } from "./deflate-tile.js";
import { FogError } from "./fog-error.js";
import { BLOCK_CELLS, TILE_BLOCKS, TILE_WORDS } from "./fog-layout.js";
import { type Block, firstBlockOf, FogTiles, FULL_BLOCK, KEY_BIAS } from "./fog-tiles.js";

// The layout is described in docs/light-and-fog.md. Numbers are little-endian.
const MAGIC = 0x47464753;
const VERSION = 1;
const HEADER = { magic: 0, version: 4, cellSize: 6, tileCount: 8, size: 12 };
const TILE_HEADER = { key: 0, length: 4, size: 6 };
const CHECKSUM_SIZE = 4;
/** Well above what the largest scene has, and low enough to bound the memory that a record can claim. */
const MAX_TILES = 20_000;
const MAX_CELL_SIZE = 4096;

const TILE_BYTES = TILE_WORDS * Int32Array.BYTES_PER_ELEMENT;
/** A tile's words, row by row, as a record holds them. */
const words = new Int32Array(TILE_WORDS);
const block: Block = new Int32Array(BLOCK_CELLS);

function compress(fog: FogTiles, key: number): Uint8Array {
  if (fog.isFullTile(key)) return new Uint8Array();
  fog.readTile(key, words);
  return deflateTile(words);
}

/** `keys` are the tiles to take, out of the fog's own. */
export function encodeFog(fog: FogTiles, keys = fog.keys): Uint8Array {
  const { cellSize } = fog;
  const parts = [...keys]
    .sort((a, b) => a - b)
    .map((key) => ({ key, data: fog.compressedTile(key, compress) }));
  const size = parts.reduce((sum, { data }) => sum + TILE_HEADER.size + data.length, HEADER.size);
  const bytes = new Uint8Array(size + CHECKSUM_SIZE);
  const view = new DataView(bytes.buffer);
  view.setUint32(HEADER.magic, MAGIC, true);
  view.setUint16(HEADER.version, VERSION, true);
  view.setUint16(HEADER.cellSize, cellSize, true);
  view.setUint32(HEADER.tileCount, parts.length, true);
  let at = HEADER.size;
  for (const { key, data } of parts) {
    view.setUint32(at + TILE_HEADER.key, key + KEY_BIAS, true);
    view.setUint16(at + TILE_HEADER.length, data.length, true);
    bytes.set(data, at + TILE_HEADER.size);
    at += TILE_HEADER.size + data.length;
  }
  view.setUint32(size, hashBytes(bytes.subarray(0, size)), true);
  return bytes;
}

function damaged(reason: string): FogError {
  return new FogError(
    `The stored fog of this scene is damaged: ${reason}. It is left as it is, and new exploration is not saved until the fog is reset.`,
  );
}

/** Throws a FogError for anything that `encodeFog` did not write. */
export function decodeFog(bytes: unknown): FogTiles {
  if (!(bytes instanceof Uint8Array) || bytes.length < HEADER.size + CHECKSUM_SIZE)
    throw damaged("it is no fog record, or is cut off");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(HEADER.magic, true) !== MAGIC) throw damaged("it is no fog record");
  const version = view.getUint16(HEADER.version, true);
  if (version > VERSION) {
    throw new FogError(
      `The stored fog of this scene has format ${version}, which needs a newer Sightgate. It is left as it is, and new exploration is not saved.`,
    );
  }
  const end = bytes.length - CHECKSUM_SIZE;
  if (view.getUint32(end, true) !== hashBytes(bytes.subarray(0, end))) throw damaged("its checksum is wrong");
  const cellSize = view.getUint16(HEADER.cellSize, true);
  const tileCount = view.getUint32(HEADER.tileCount, true);
  if (
    version < 1 ||
    !Number.isInteger(Math.log2(cellSize)) ||
    cellSize > MAX_CELL_SIZE ||
    tileCount > MAX_TILES
  )
    throw damaged("its header is impossible");

  const fog = new FogTiles(cellSize);
  let at = HEADER.size;
  for (let i = 0; i < tileCount; i++) {
    const start = at + TILE_HEADER.size;
    const stop = start > end ? start : start + view.getUint16(at + TILE_HEADER.length, true);
    if (stop > end) throw damaged("it is cut off");
    addTile(fog, view.getUint32(at + TILE_HEADER.key, true) - KEY_BIAS, bytes.subarray(start, stop));
    at = stop;
  }
  if (at !== end) throw damaged("it has data after its last tile");
  return fog;
}

function addTile(fog: FogTiles, key: number, data: Uint8Array): void {
  const rows = data.length > 0 ? expand(data) : null;
  const [left, top] = firstBlockOf(key);
  for (let y = 0; y < TILE_BLOCKS; y++) {
    for (let x = 0; x < TILE_BLOCKS; x++) {
      if (rows)
        for (let i = 0; i < BLOCK_CELLS; i++) block[i] = rows[(y * BLOCK_CELLS + i) * TILE_BLOCKS + x];
      fog.addBlock(left + x, top + y, rows ? block : FULL_BLOCK);
    }
  }
}

function expand(data: Uint8Array): Int32Array {
  try {
    // One byte of room more than a tile needs tells one that is too long.
    const cells = inflateSync(data, { out: new Uint8Array(TILE_BYTES + 1) });
    if (cells.length === TILE_BYTES) return new Int32Array(cells.slice().buffer);
  } catch {
    // Reported below, like a wrong length.
  }
  throw damaged("a tile cannot be read");
}
