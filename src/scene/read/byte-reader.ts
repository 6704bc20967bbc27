import { SceneFileError } from "./scene-file-error.js";

const MAX_VARINT_BYTES = 10;

/** Reads little-endian fields one after another, and never past the end. */
export class ByteReader {
  #position = 0;

  /** `path` names the file in errors. */
  constructor(
    private readonly data: Uint8Array,
    private readonly path: string,
  ) {}

  get remaining(): number {
    return this.data.length - this.#position;
  }

  bytes(length: number): Uint8Array {
    return this.data.subarray(this.#advance(length), this.#position);
  }

  /** Exact up to 2⁵³, which no real size or sequence number reaches. */
  uint(length: number): number {
    const start = this.#advance(length);
    let value = 0;
    for (let i = length - 1; i >= 0; i--) value = value * 256 + this.data[start + i];
    return value;
  }

  varint(): number {
    let value = 0;
    for (let i = 0; i < MAX_VARINT_BYTES; i++) {
      const byte = this.uint(1);
      value += (byte & 0x7f) * 128 ** i;
      if (byte < 0x80) return value;
    }
    throw damaged(this.path, "a number has no end");
  }

  /** Bytes that follow their own length. */
  prefixed(): Uint8Array {
    return this.bytes(this.varint());
  }

  #advance(length: number): number {
    if (length < 0 || length > this.remaining) throw damaged(this.path, "a record reaches past its end");
    this.#position += length;
    return this.#position - length;
  }
}

export function damaged(path: string, how: string): SceneFileError {
  return new SceneFileError(`${path} is damaged: ${how}.`);
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
