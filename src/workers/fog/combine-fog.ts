import { BLOCK_CELLS } from "./fog-layout.js";
import { type Block, FogTiles } from "./fog-tiles.js";

/** Adds or erases the cells of a fog with the same cell size, and returns those that changed. */
export function combineFog(fog: FogTiles, action: "add" | "erase", other: FogTiles): FogTiles {
  const flipped = new FogTiles(fog.cellSize);
  const cells: Block = new Int32Array(BLOCK_CELLS);
  const flips: Block = new Int32Array(BLOCK_CELLS);
  other.forEachBlock((column, row) => {
    fog.readBlock(column, row, cells.fill(0));
    other.readBlock(column, row, flips.fill(0));
    let changes = 0;
    for (let i = 0; i < BLOCK_CELLS; i++) {
      changes |= flips[i] &= action === "add" ? ~cells[i] : cells[i];
      cells[i] ^= flips[i];
    }
    if (changes === 0) return;
    fog.setBlock(column, row, cells);
    flipped.setBlock(column, row, flips);
  });
  return flipped;
}

/** With larger cells, each explored only if all its parts are. The fog itself if its cells are as large. */
export function coarsenFog(fog: FogTiles, cellSize: number): FogTiles {
  if (cellSize <= fog.cellSize) return fog;
  const coarse = new FogTiles(2 * fog.cellSize);
  const fine: Block = new Int32Array(BLOCK_CELLS);
  const cells: Block = new Int32Array(BLOCK_CELLS);
  const half = BLOCK_CELLS / 2;
  fog.forEachBlock((column, row) => {
    fog.readBlock(column, row, fine.fill(0));
    cells.fill(0);
    for (let y = 0; y < half; y++) {
      const both = fine[2 * y] & fine[2 * y + 1];
      for (let x = 0; x < half; x++)
        if (((both >>> (2 * x)) & 3) === 3) cells[y + (row & 1) * half] |= 1 << (x + (column & 1) * half);
    }
    coarse.addBlock(column >> 1, row >> 1, cells);
  });
  return coarsenFog(coarse, cellSize);
}
