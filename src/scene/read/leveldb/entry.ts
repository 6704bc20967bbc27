import { damaged } from "../byte-reader.js";
import { CASTAGNOLI_CRC, crc32 } from "../crc.js";

/** One write to a database. Of those with the same key, the one with the highest sequence number counts. */
export interface Entry {
  key: Uint8Array;
  sequence: number;
  /** Null for a deletion. */
  value: Uint8Array | null;
}

const DELETION = 0;
const VALUE = 1;
const MASK_DELTA = 0xa282ead8;

export function isDeletion(type: number, path: string): boolean {
  if (type !== DELETION && type !== VALUE) throw damaged(path, `a record has the unknown type ${type}`);
  return type === DELETION;
}

/** LevelDB stores a checksum rotated and offset. */
export function assertChecksum(bytes: Uint8Array, stored: number, path: string): void {
  const crc = crc32(bytes, CASTAGNOLI_CRC);
  if ((((crc >>> 15) | (crc << 17)) + MASK_DELTA) >>> 0 !== stored)
    throw damaged(path, "a block fails its checksum");
}
