// Apart from the tiles, so that the renderer's late import does not take those along: see docs/architecture.md.

/** Cells along a tile's side. */
export const TILE_CELLS = 256;
/** Cells along a block's side. A block is a word wide. */
export const BLOCK_CELLS = 32;
/** Blocks along a tile's side. */
export const TILE_BLOCKS = 8;
export const TILE_WORDS = TILE_CELLS * TILE_BLOCKS;

/**
 * Blocks on their way to another thread. The first number is the index at which their records end. From there follow
 * the words of those that are explored in part.
 */
export type FogPatch = Int32Array;
export const FIRST_RECORD = 1;
/** A block has words if its `slot` is above `FULL`. */
export const RECORD = { column: 0, row: 1, slot: 2, size: 3 } as const;
