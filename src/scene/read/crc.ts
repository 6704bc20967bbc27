/** The reflected polynomials of the two checksums in use. */
export const ZIP_CRC = 0xedb88320;
export const CASTAGNOLI_CRC = 0x82f63b78;

const tables = new Map<number, Int32Array>();

function tableOf(polynomial: number): Int32Array {
  return new Int32Array(256).map((_, remainder) => {
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
    return remainder;
  });
}

export function crc32(bytes: Uint8Array, polynomial: number): number {
  if (!tables.has(polynomial)) tables.set(polynomial, tableOf(polynomial));
  const table = tables.get(polynomial)!;
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
