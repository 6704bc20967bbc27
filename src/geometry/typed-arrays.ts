type NumberArray = Int32Array | Uint32Array | Uint8Array | Float64Array;

/** The array itself if it is long enough; otherwise a copy with room to grow. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(length + (length >> 1));
  larger.set(array);
  return larger;
}
