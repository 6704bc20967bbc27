import { ByteReader, concatBytes, damaged } from "../byte-reader.js";
import { assertChecksum, type Entry, isDeletion } from "./entry.js";

const BLOCK_SIZE = 32 * 1024;
/** A checksum of four bytes, a length of two, and a type. */
const HEADER_SIZE = 7;
const FRAGMENT_TYPES = { padding: 0, whole: 1, first: 2, middle: 3, last: 4 };

/** The records of a log or a manifest. A record that the file ends in was never committed: `onCutOff` hears of it. */
export function* readRecords(bytes: Uint8Array, path: string, onCutOff: () => void): Generator<Uint8Array> {
  const { padding, whole, first, middle, last } = FRAGMENT_TYPES;
  let fragments: Uint8Array[] = [];
  for (let blockStart = 0; blockStart < bytes.length; blockStart += BLOCK_SIZE) {
    const block = bytes.subarray(blockStart, blockStart + BLOCK_SIZE);
    const reader = new ByteReader(block, path);
    while (reader.remaining >= HEADER_SIZE) {
      const typeAt = block.length - reader.remaining + HEADER_SIZE - 1;
      const [checksum, length, type] = [reader.uint(4), reader.uint(2), reader.uint(1)];
      if (type === padding && length === 0) {
        if (reader.bytes(reader.remaining).some(Boolean))
          throw damaged(path, "a record was overwritten with zeros");
        break;
      }
      if (length > reader.remaining && typeAt + length < BLOCK_SIZE) return onCutOff();
      const fragment = reader.bytes(length);
      assertChecksum(block.subarray(typeAt, typeAt + 1 + length), checksum, path);
      const expected = fragments.length > 0 ? [middle, last] : [whole, first];
      if (!expected.includes(type)) throw damaged(path, "a part of a record is missing");
      fragments.push(fragment);
      if (type === first || type === middle) continue;
      yield concatBytes(fragments);
      fragments = [];
    }
    if (reader.bytes(reader.remaining).some(Boolean)) return onCutOff();
  }
  if (fragments.length > 0) onCutOff();
}

/** Each record of a log is one batch of writes, numbered from its own sequence number. */
export function* readLog(bytes: Uint8Array, path: string, onCutOff: () => void): Generator<Entry> {
  for (const record of readRecords(bytes, path, onCutOff)) {
    const batch = new ByteReader(record, path);
    const [firstSequence, count] = [batch.uint(8), batch.uint(4)];
    for (let i = 0; i < count; i++) {
      const deletes = isDeletion(batch.uint(1), path);
      yield { key: batch.prefixed(), sequence: firstSequence + i, value: deletes ? null : batch.prefixed() };
    }
    if (batch.remaining > 0) throw damaged(path, "a batch holds more than it states");
  }
}
