import type { Rect } from "../../geometry/types.js";
import { BLOCK_CELLS as SIDE, type Block, FULL_BLOCK } from "./fog-tiles.js";

/** Signatures of a block that the outline misses. Any other is a hash of the outline within the block. */
export const OUTSIDE = 0;
export const INSIDE = -1;

/** In cells. An outline that runs along a cell's border does not cut the cell for a rounding error. */
const SLACK = 1e-6;
/** Signatures ignore differences below one part in this many of a cell. */
const HASH_SCALE = 2 ** 20;

const inside = new Int32Array(SIDE);
const cut = new Int32Array(SIDE);

/** The bits from `start` up, where `start` is from 0 to 32. */
function bitsFrom(start: number): number {
  return start < SIDE ? -1 << start : 0;
}

/** A bit for each of a block's rows whose middle lies between two heights. */
function rowsBetween(y0: number, y1: number): number {
  return bitsFrom(Math.ceil(y0 - 0.5)) ^ bitsFrom(Math.ceil(y1 - 0.5));
}

export function mixHash(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export function toSignature(hash: number): number {
  return (hash & ~3) | 1;
}

/**
 * Rings, by the even-odd rule, sorted into blocks of 32 × 32 fog cells. That is cheap, and tells which blocks are
 * inside, outside, or cut just as before. The cells of a block are worked out only when they are asked for.
 */
export class BlockRaster {
  /** In blocks from the world's origin. */
  left = 0;
  top = 0;
  width = 0;
  height = 0;
  /** By block, row by row. */
  signatures = new Int32Array(0);
  /** By block: a bit for each row that is inside at the block's left border. While drawing: for each that it flips. */
  #entering = new Int32Array(0);
  /** By block: its last piece of an edge, or 0. By piece, counted from 1: the one before it in its block. */
  #lastPieces = new Int32Array(0);
  readonly #piecesBefore: number[] = [0];
  /** By piece: `x0, y0, x1, y1` in cells from its block's corner, with y0 above y1. */
  readonly #pieces: number[] = [0.5, 0.5, 0.5, 0.5];
  #pieceCount = 0;
  /** By row of blocks: the rows that edges left of the clip flip. */
  #flipsAtLeft = new Int32Array(0);

  /** It covers the blocks that `clip` touches. */
  draw(rings: readonly ArrayLike<number>[], clip: Rect, cellSize: number): this {
    const blockSize = SIDE * cellSize;
    this.left = Math.floor(clip.x / blockSize) | 0;
    this.top = Math.floor(clip.y / blockSize) | 0;
    this.width = Math.max(0, Math.ceil((clip.x + clip.width) / blockSize) - this.left) | 0;
    this.height = Math.max(0, Math.ceil((clip.y + clip.height) / blockSize) - this.top) | 0;
    const count = this.width * this.height;
    this.signatures = zeroed(this.signatures, count);
    this.#entering = zeroed(this.#entering, count);
    this.#lastPieces = zeroed(this.#lastPieces, count);
    this.#flipsAtLeft = zeroed(this.#flipsAtLeft, this.height);
    this.#pieceCount = 0;
    const [left, top] = [this.left * SIDE, this.top * SIDE];
    for (const points of rings) {
      for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
        const upper = points[j + 1] < points[i + 1] ? j : i;
        const lower = i + j - upper;
        this.#addEdge(
          points[upper] / cellSize - left,
          points[upper + 1] / cellSize - top,
          points[lower] / cellSize - left,
          points[lower + 1] / cellSize - top,
        );
      }
    }
    this.#sweep();
    return this;
  }

  /** The index of a block, or -1 if the raster does not cover it. */
  indexOf(column: number, row: number): number {
    const x = column - this.left;
    const y = row - this.top;
    return x >= 0 && y >= 0 && x < this.width && y < this.height ? y * this.width + x : -1;
  }

  /**
   * "inside" gives the cells that lie wholly within the rings, so that fog never lifts beyond a wall. "touched"
   * adds those that the outline passes through. The result holds until the next call on any raster.
   */
  cellsOf(index: number, coverage: "inside" | "touched" = "inside"): Block {
    if (this.signatures[index] === INSIDE) return FULL_BLOCK;
    const pieces = this.#pieces;
    const entering = this.#entering[index];
    for (let row = 0; row < SIDE; row++) {
      inside[row] = -((entering >>> row) & 1);
      cut[row] = 0;
    }
    for (let piece = this.#lastPieces[index]; piece > 0; piece = this.#piecesBefore[piece]) {
      const x0 = pieces[4 * piece];
      const y0 = pieces[4 * piece + 1];
      const x1 = pieces[4 * piece + 2];
      const y1 = pieces[4 * piece + 3];
      const slope = (x1 - x0) / (y1 - y0);
      const crossed = rowsBetween(y0, y1);
      const isRightward = x0 <= x1;
      // Nothing here is negative, so truncating rounds down.
      const first = (y0 + SLACK) | 0;
      const end = (y1 + (1 - SLACK)) | 0;
      let enter = first <= y0 ? x0 : x0 + slope * (first - y0);
      for (let row = first; row < end; row++) {
        const leave = row + 1 >= y1 ? x1 : x0 + slope * (row + 1 - y0);
        const beyond = bitsFrom(((isRightward ? leave : enter) + (1 - SLACK)) | 0);
        cut[row] |= bitsFrom(((isRightward ? enter : leave) + SLACK) | 0) & ~beyond;
        inside[row] ^= beyond & -((crossed >>> row) & 1);
        enter = leave;
      }
    }
    if (coverage === "inside") for (let row = 0; row < SIDE; row++) inside[row] &= ~cut[row];
    else for (let row = 0; row < SIDE; row++) inside[row] |= cut[row];
    return inside;
  }

  /** In cells from the raster's corner, with y0 above y1. */
  #addEdge(x0: number, y0: number, x1: number, y1: number): void {
    const slope = (x1 - x0) / (y1 - y0);
    const lastRow = Math.min(this.height - 1, Math.floor(y1 / SIDE));
    for (let row = Math.max(0, Math.floor(y0 / SIDE)); row <= lastRow; row++) {
      const top = row * SIDE;
      const upperX = y0 >= top ? x0 : x0 + slope * (top - y0);
      const lowerX = y1 <= top + SIDE ? x1 : x0 + slope * (top + SIDE - y0);
      const upperY = Math.max(y0 - top, 0);
      const lowerY = Math.min(y1 - top, SIDE);
      if (upperX <= lowerX) this.#addInRow(row | 0, upperX, upperY, lowerX, lowerY);
      else this.#addInRow(row | 0, lowerX, lowerY, upperX, upperY);
    }
  }

  /** Splits an edge within one row of blocks at their borders, from left to right. */
  #addInRow(row: number, x0: number, y0: number, x1: number, y1: number): void {
    const rise = (y1 - y0) / (x1 - x0);
    let x = x0;
    let y = y0;
    for (let column = Math.max(-1, Math.floor(x0 / SIDE)); column < this.width; column++) {
      const left = column * SIDE;
      const isLast = x1 <= left + SIDE;
      const nextX = isLast ? x1 : left + SIDE;
      const nextY = isLast ? y1 : Math.min(SIDE, Math.max(0, y0 + rise * (nextX - x0)));
      const index = (row * this.width + column) | 0;
      if (column < 0) this.#flipsAtLeft[row] ^= rowsBetween(y, nextY);
      else if (y <= nextY) this.#addPiece(index, x - left, y, nextX - left, nextY);
      else this.#addPiece(index, nextX - left, nextY, x - left, y);
      if (isLast) return;
      x = nextX;
      y = nextY;
    }
  }

  #addPiece(index: number, x0: number, y0: number, x1: number, y1: number): void {
    const piece = ++this.#pieceCount;
    const pieces = this.#pieces;
    pieces[4 * piece] = x0;
    pieces[4 * piece + 1] = y0;
    pieces[4 * piece + 2] = x1;
    pieces[4 * piece + 3] = y1;
    this.#piecesBefore[piece] = this.#lastPieces[index];
    this.#lastPieces[index] = piece;
    this.#entering[index] ^= rowsBetween(y0, y1);
    let hash = 1;
    for (let i = 4 * piece; i < 4 * piece + 4; i++) hash = mixHash(hash, (pieces[i] * HASH_SCALE + 0.5) | 0);
    this.signatures[index] += hash;
  }

  #sweep(): void {
    const { signatures, width, height } = this;
    const entering = this.#entering;
    const lastPieces = this.#lastPieces;
    for (let row = 0, index = 0; row < height; row++) {
      let rows = this.#flipsAtLeft[row];
      for (const end = index + width; index < end; index++) {
        if (lastPieces[index] === 0 && (rows === OUTSIDE || rows === INSIDE)) {
          signatures[index] = rows;
          continue;
        }
        const flipped = entering[index];
        entering[index] = rows;
        signatures[index] = toSignature(mixHash(signatures[index], rows));
        rows ^= flipped;
      }
    }
  }
}

/** The array itself where it is long enough. */
export function zeroed(array: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> {
  return array.length < length ? new Int32Array(length) : array.fill(0, 0, length);
}
