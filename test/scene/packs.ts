import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ClassicLevel } from "classic-level";
import { zipSync } from "fflate";
import { CASTAGNOLI_CRC, crc32 } from "../../src/scene/read/crc.js";

export function filesIn(folder, prefix = "") {
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return new Map(
    paths.map((path) => [prefix + path.replaceAll("\\", "/"), readFileSync(join(folder, path))]),
  );
}

export const zipOf = (files, options = {}) =>
  zipSync(Object.fromEntries([...files].map(([path, content]) => [path, Buffer.from(content)])), options);

/** Scenes as Foundry stores them: each wall is a record of its own. */
export function recordsOf(...scenes) {
  return scenes.flatMap((scene) => {
    const walls = scene.walls.map((wall, index) => ({ _id: `w${index}`, ...wall }));
    return [
      [`!scenes!${scene._id}`, { ...scene, walls: walls.map(({ _id }) => _id) }],
      ...walls.map((wall) => [`!scenes.walls!${scene._id}.${wall._id}`, wall]),
    ];
  });
}

/** Writes with the library that Foundry uses. `more` may go on with the open database. */
export async function writeDatabase(folder, records, more = undefined, options = {}) {
  mkdirSync(folder, { recursive: true });
  const database = new ClassicLevel(folder, { valueEncoding: "json", ...options });
  await database.batch(records.map(([key, value]) => ({ type: "put", key, value })));
  await more?.(database, folder);
  await database.close();
}

/** The files of a database, under a path in a pack. */
export async function databaseFiles(prefix, ...contents) {
  const folder = mkdtempSync(join(tmpdir(), "sightgate-pack-"));
  try {
    await writeDatabase(folder, ...contents);
    return filesIn(folder, prefix);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Moves everything from the log into tables. */
export const compact = (database) => database.compactRange("!", "~");

// What follows builds files that no tool would write.

export const varint = (value) =>
  value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];

function uint(value, length) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt(value));
  return bytes.subarray(0, length);
}

function checksum(bytes) {
  const crc = crc32(bytes, CASTAGNOLI_CRC);
  return uint((((crc >>> 15) | (crc << 17)) + 0xa282ead8) >>> 0, 4);
}

/** A log that holds one record. */
export function logOf(record) {
  const room = 32768 - 7;
  const parts = [];
  for (let at = 0; at === 0 || at < record.length; at += room) {
    const type = [
      [3, 4],
      [2, 1],
    ][+(at === 0)][+(at + room >= record.length)];
    const typed = Buffer.concat([Buffer.of(type), record.subarray(at, at + room)]);
    parts.push(checksum(typed), uint(typed.length - 1, 2), typed);
  }
  return Buffer.concat(parts);
}

export function databaseWith(edit, files = {}) {
  return new Map(
    Object.entries({
      CURRENT: "MANIFEST-000001\n",
      "MANIFEST-000001": logOf(Uint8Array.from(edit)),
      ...files,
    }),
  );
}

export function databaseWithLog(deletions) {
  const batch = Buffer.concat([uint(1, 8), uint(deletions, 4), Buffer.alloc(2 * deletions)]);
  return databaseWith([2, 2], { "000002.log": logOf(batch) });
}

/** A database of one table with one block, all of it with right checksums. */
export function databaseWithTable(block, compression) {
  const sealed = (bytes, type) =>
    Buffer.concat([bytes, Buffer.of(type), checksum(Buffer.concat([bytes, Buffer.of(type)]))]);
  const handle = [0, ...varint(block.length)];
  const index = Uint8Array.from([0, 0, handle.length, ...handle, ...uint(0, 4)]);
  const footer = Buffer.alloc(48);
  footer.set([0, 0, ...varint(block.length + 5), index.length]);
  footer.write("57fb808b247547db", 40, "hex");
  const table = Buffer.concat([sealed(block, compression), sealed(index, 0), footer]);
  return databaseWith([2, 3, 7, 0, 2, ...varint(table.length), 0, 0], { "000002.ldb": table });
}

/** A Zip64 file whose entries all claim the same deflated data. */
export function zipListing(entries, data = Buffer.alloc(0), crc = 0) {
  const body = Buffer.concat([uint(0x04034b50, 4), Buffer.alloc(26), data]);
  const directory = Buffer.concat(
    entries.map(({ path, size = 0 }) => {
      const entry = Buffer.alloc(46 + path.length + 12);
      for (const [at, value] of [
        [0, 0x02014b50],
        [10, 8],
        [16, crc],
        [20, data.length],
        [24, 0xffffffff],
        [28, path.length + (12 << 16)],
        [46 + path.length, 1 + (8 << 16)],
        [50 + path.length, size],
        [54 + path.length, 0],
      ]) {
        entry.writeUInt32LE(value, at);
      }
      entry.write(path, 46, "latin1");
      return entry;
    }),
  );
  const end64 = [
    uint(0x06064b50, 4),
    Buffer.alloc(28),
    uint(entries.length, 8),
    uint(directory.length, 8),
    uint(body.length, 8),
  ];
  const locator = [uint(0x07064b50, 8), uint(body.length + directory.length, 8), uint(1, 4)];
  return Buffer.concat([
    body,
    directory,
    ...end64,
    ...locator,
    uint(0x06054b50, 4),
    Buffer.alloc(16, 0xff),
    uint(0, 2),
  ]);
}
