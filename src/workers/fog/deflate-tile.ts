import { ROW_WORDS, type Tile, TILE_WORDS } from "./fog-tiles.js";

// Raw DEFLATE (RFC 1951), as one block with the fixed codes. Bits go out lowest first, and codes highest first.
const FINAL_FIXED_BLOCK = 0b011;
const END_OF_BLOCK = 256;
const FIRST_LENGTH_SYMBOL = 257;
const MIN_MATCH = 3;
const MAX_MATCH = 257;
const ROW_BYTES = 4 * ROW_WORDS;
/** A distance of 32: code 9 in five bits, reversed, and 7 in three extra bits. */
const ROW_ABOVE = 0b111_10010;

/** Each byte can take nine bits. */
const output = new Uint8Array(5 * TILE_WORDS);
let length = 0;
let pending = 0;
let pendingBits = 0;

function writeBits(value: number, count: number): void {
  pending |= value << pendingBits;
  for (pendingBits += count; pendingBits >= 8; pendingBits -= 8, pending >>>= 8) output[length++] = pending;
}

function reverseByte(byte: number): number {
  const nibbles = ((byte & 0x0f) << 4) | ((byte & 0xf0) >> 4);
  const pairs = ((nibbles & 0x33) << 2) | ((nibbles & 0xcc) >> 2);
  return ((pairs & 0x55) << 1) | ((pairs & 0xaa) >> 1);
}

function writeSymbol(symbol: number): void {
  if (symbol < 144) writeBits(reverseByte(0x30 + symbol), 8);
  else if (symbol < 256) writeBits(1 | (reverseByte(symbol) << 1), 9);
  else if (symbol < 280) writeBits(reverseByte(symbol - 256) >> 1, 7);
  else writeBits(reverseByte(0xc0 + symbol - 280), 8);
}

function writeMatch(bytes: number): void {
  const excess = bytes - MIN_MATCH;
  const extraBits = Math.max(0, 29 - Math.clz32(excess));
  writeSymbol(FIRST_LENGTH_SYMBOL + 4 * extraBits + (excess >> extraBits));
  writeBits((excess & ((1 << extraBits) - 1)) | (ROW_ABOVE << extraBits), extraBits + 8);
}

/**
 * A tile's rows mostly repeat the row above, and this looks for nothing else. A general compressor makes records
 * about a quarter smaller, but costs more than all the exploring that it saves.
 */
export function deflateTile(tile: Tile): Uint8Array {
  const bytes = new Uint8Array(tile.buffer, tile.byteOffset, tile.byteLength);
  length = pending = pendingBits = 0;
  writeBits(FINAL_FIXED_BLOCK, 3);
  for (let at = 0; at < bytes.length;) {
    const limit = at < ROW_BYTES ? at : Math.min(bytes.length, at + MAX_MATCH);
    let end = at;
    while (end < limit && bytes[end] === bytes[end - ROW_BYTES]) {
      end++;
      if ((end & 3) === 0)
        while (end + 4 <= limit && tile[end >> 2] === tile[(end >> 2) - ROW_WORDS]) end += 4;
    }
    if (end - at < MIN_MATCH) writeSymbol(bytes[at++]);
    else {
      writeMatch(end - at);
      at = end;
    }
  }
  writeSymbol(END_OF_BLOCK);
  writeBits(0, 7);
  return output.slice(0, length);
}
