import { uncompress } from "snappyjs";
import { ByteReader, concatBytes, damaged } from "../byte-reader.js";
import type { UnpackBudget } from "../pack/pack-file.js";
import { assertChecksum, type Entry, isDeletion } from "./entry.js";

const FOOTER_SIZE = 48;
const MAGIC = [0x57, 0xfb, 0x80, 0x8b, 0x24, 0x75, 0x47, 0xdb];
const UNCOMPRESSED = 0;
const SNAPPY = 1;
/** After each key: its type in one byte, and its sequence number in seven. */
const KEY_SUFFIX_SIZE = 8;

/** Unpacks the block whose offset and size come next in `handle`. */
function readBlock(table: Uint8Array, handle: ByteReader, path: string, budget: UnpackBudget): Uint8Array {
  const file = new ByteReader(table, path);
  file.bytes(handle.varint());
  const typed = file.bytes(handle.varint() + 1);
  const [packed, compression] = [typed.subarray(0, -1), typed.at(-1)];
  if (compression !== UNCOMPRESSED && compression !== SNAPPY)
    throw damaged(path, `a block has the unknown compression ${compression}`);
  assertChecksum(typed, file.uint(4), path);
  budget.spend(Math.max(packed.length, compression === SNAPPY ? new ByteReader(packed, path).varint() : 0));
  if (compression === UNCOMPRESSED) return packed;
  try {
    // A Node Buffer would come back as one, whose parts are slow to take.
    return uncompress(new Uint8Array(packed.buffer, packed.byteOffset, packed.length));
  } catch {
    throw damaged(path, "a block cannot be unpacked");
  }
}

/** Each key is stored as what it adds to the start of the one before. The block ends in an index of those that add all. */
function* pairsOf(
  block: Uint8Array,
  path: string,
  budget: UnpackBudget,
): Generator<[Uint8Array, Uint8Array]> {
  const restarts = new ByteReader(block.subarray(-4), path).uint(4);
  const pairs = new ByteReader(new ByteReader(block, path).bytes(block.length - 4 * (restarts + 1)), path);
  let key: Uint8Array = new Uint8Array(0);
  while (pairs.remaining > 0) {
    const [shared, added, valueLength] = [pairs.varint(), pairs.varint(), pairs.varint()];
    if (shared > key.length) throw damaged(path, "a key starts with more than the one before it");
    budget.spend(shared);
    key = concatBytes([key.subarray(0, shared), pairs.bytes(added)]);
    yield [key, pairs.bytes(valueLength)];
  }
}

/** The entries of a sorted table, which is an `.ldb` or `.sst` file. */
export function* readTable(table: Uint8Array, path: string, budget: UnpackBudget): Generator<Entry> {
  if (table.length < FOOTER_SIZE || table.subarray(-MAGIC.length).some((byte, i) => byte !== MAGIC[i])) {
    throw damaged(path, "it does not end as a LevelDB table does");
  }
  const footer = new ByteReader(table.subarray(-FOOTER_SIZE), path);
  // The offset and size of the filters' index, which only speed up look-ups.
  footer.varint();
  footer.varint();
  for (const [, handle] of pairsOf(readBlock(table, footer, path, budget), path, budget)) {
    const block = readBlock(table, new ByteReader(handle, path), path, budget);
    for (const [suffixedKey, value] of pairsOf(block, path, budget)) {
      const parts = new ByteReader(suffixedKey, path);
      const key = parts.bytes(suffixedKey.length - KEY_SUFFIX_SIZE);
      const deletes = isDeletion(parts.uint(1), path);
      yield { key, sequence: parts.uint(KEY_SUFFIX_SIZE - 1), value: deletes ? null : value };
    }
  }
}
