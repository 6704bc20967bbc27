import { TILE_BLOCKS, TILE_WORDS } from "./fog-layout.js";

// Raw DEFLATE (RFC 1951), as one block with the fixed codes. Bits go out lowest first, and codes highest first.
const FINAL_FIXED_BLOCK = 0b011;
/** Its code is all zeros. */
const END_OF_BLOCK_BITS = 7;
const FIRST_LENGTH_SYMBOL = 257;
const MIN_MATCH = 3;
const MAX_MATCH = 257;
const ROW_BYTES = 4 * TILE_BLOCKS;
/** A distance of 32: code 9 in five bits, reversed, and 7 in three extra bits. */
const ROW_ABOVE = 0b111_10010;

/** A code is its bits, with their number above them. */
const COUNT_SHIFT = 24;

function reverseByte(byte: number): number {
  const nibbles = ((byte & 0x0f) << 4) | ((byte & 0xf0) >> 4);
  const pairs = ((nibbles & 0x33) << 2) | ((nibbles & 0xcc) >> 2);
  return ((pairs & 0x55) << 1) | ((pairs & 0xaa) >> 1);
}

function symbolCode(symbol: number): number {
  if (symbol < 144) return reverseByte(0x30 + symbol) | (8 << COUNT_SHIFT);
  if (symbol < 256) return 1 | (reverseByte(symbol) << 1) | (9 << COUNT_SHIFT);
  if (symbol < 280) return (reverseByte(symbol - 256) >> 1) | (7 << COUNT_SHIFT);
  return reverseByte(0xc0 + symbol - 280) | (8 << COUNT_SHIFT);
}

function matchCode(excess: number): number {
  const extraBits = Math.max(0, 29 - Math.clz32(excess));
  const code = symbolCode(FIRST_LENGTH_SYMBOL + 4 * extraBits + (excess >> extraBits));
  const rest = (excess & ((1 << extraBits) - 1)) | (ROW_ABOVE << extraBits);
  return code + (rest << (code >> COUNT_SHIFT)) + ((extraBits + 8) << COUNT_SHIFT);
}

/** By byte, and by the length of a match less the least. */
const LITERALS = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => symbolCode(byte));
const MATCHES = /* @__PURE__ */ Int32Array.from({ length: MAX_MATCH - MIN_MATCH + 1 }, (_, excess) =>
  matchCode(excess),
);
/** Each byte can take nine bits. */
const output = new Uint8Array(5 * TILE_WORDS);

/**
 * A tile's rows mostly repeat the row above, and this looks for nothing else. A general compressor makes records
 * about a quarter smaller, but costs more than all the exploring that it saves.
 */
export function deflateTile(rows: Int32Array): Uint8Array {
  const bytes = new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength);
  let length = 0;
  let pending = FINAL_FIXED_BLOCK;
  let pendingBits = 3;
  for (let at = 0; at < bytes.length;) {
    const limit = at < ROW_BYTES ? at : Math.min(bytes.length, at + MAX_MATCH);
    let end = at;
    while (end < limit && bytes[end] === bytes[end - ROW_BYTES]) {
      end++;
      if ((end & 3) === 0)
        while (end + 4 <= limit && rows[end >> 2] === rows[(end >> 2) - TILE_BLOCKS]) end += 4;
    }
    const isMatch = end - at >= MIN_MATCH;
    const code = isMatch ? MATCHES[end - at - MIN_MATCH] : LITERALS[bytes[at]];
    at = isMatch ? end : at + 1;
    pending |= (code & ((1 << COUNT_SHIFT) - 1)) << pendingBits;
    for (pendingBits += code >> COUNT_SHIFT; pendingBits >= 8; pendingBits -= 8, pending >>= 8)
      output[length++] = pending;
  }
  for (pendingBits += END_OF_BLOCK_BITS; pendingBits > 0; pendingBits -= 8, pending >>= 8)
    output[length++] = pending;
  return output.slice(0, length);
}
