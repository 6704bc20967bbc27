import { Inflate } from "fflate";
import { formatMegabytes, MAX_ZIP_DIRECTORY_BYTES } from "../../limits.js";
import { ByteReader, damaged } from "../byte-reader.js";
import { crc32, ZIP_CRC } from "../crc.js";
import { pastLimit, SceneFileError } from "../scene-file-error.js";
import { assertFileCount, type PackFile } from "./pack-file.js";

/** A file that is read in parts, since a zip of maps can be larger than memory. */
export interface ByteSource {
  size: number;
  /** Shorter than asked for if the file ends first. */
  slice(start: number, end: number): Uint8Array;
}

interface Entry {
  path: string;
  flags: number;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
  offset: number;
}

const SIGNATURES = {
  local: 0x04034b50,
  entry: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator: 0x07064b50,
};
const LENGTHS = { local: 30, end: 22, end64: 56, locator: 20, comment: 0xffff };
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED_FLAG = 1;
const ZIP64_FIELD = 1;
/** Stands for a value that is in the Zip64 field. */
const TOO_LARGE = 0xffffffff;
/** Deflate expands up to a thousandfold, so this bounds what is unpacked before a false size is noticed. */
const INFLATE_STEP = 32 * 1024;
/** Code page 437 from 0x80, as far as it has letters. Older Windows tools write names in it. */
const DOS_LETTERS = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";
const THE_ZIP = "The zip";

export const sourceOf = (bytes: Uint8Array): ByteSource => ({
  size: bytes.length,
  slice: (start, end) => bytes.subarray(start, end),
});

const readerAt = (zip: ByteSource, start: number, length: number): ByteReader =>
  new ByteReader(zip.slice(Math.min(start, zip.size), Math.min(start + length, zip.size)), THE_ZIP);

export function isZip(file: ByteSource): boolean {
  return file.size >= 4 && [SIGNATURES.local, SIGNATURES.end].includes(readerAt(file, 0, 4).uint(4));
}

/** The end record comes last, but for a comment. */
function findEndRecord(zip: ByteSource): number {
  const start = Math.max(0, zip.size - LENGTHS.end - LENGTHS.comment);
  const tail = zip.slice(start, zip.size);
  const view = new DataView(tail.buffer, tail.byteOffset, tail.length);
  for (let at = tail.length - LENGTHS.end; at >= 0; at--) {
    if (view.getUint32(at, true) === SIGNATURES.end) return start + at;
  }
  throw new SceneFileError("The zip is cut off: the list of its files is missing. Download it again.");
}

function findDirectory(zip: ByteSource): { count: number; size: number; offset: number } {
  const endAt = findEndRecord(zip);
  const locator = readerAt(zip, Math.max(0, endAt - LENGTHS.locator), LENGTHS.locator);
  if (locator.uint(4) !== SIGNATURES.locator) {
    const end = readerAt(zip, endAt, LENGTHS.end);
    end.bytes(10); // The signature, and counts by disk
    return { count: end.uint(2), size: end.uint(4), offset: end.uint(4) };
  }
  locator.bytes(4); // The disk
  const end = readerAt(zip, locator.uint(8), LENGTHS.end64);
  if (end.uint(4) !== SIGNATURES.end64) throw damaged(THE_ZIP, "its Zip64 record is missing");
  end.bytes(28); // The record's size, versions, and counts by disk
  return { count: end.uint(8), size: end.uint(8), offset: end.uint(8) };
}

/** Tools that write UTF-8 do not all say so. */
function decodeName(bytes: Uint8Array): string {
  const name = new TextDecoder().decode(bytes);
  if (!name.includes("\ufffd")) return name;
  return Array.from(bytes, (byte) =>
    byte < 0x80 ? String.fromCharCode(byte) : (DOS_LETTERS[byte - 0x80] ?? "\ufffd"),
  ).join("");
}

function readEntry(directory: ByteReader): Entry {
  if (directory.uint(4) !== SIGNATURES.entry) throw damaged(THE_ZIP, "the list of its files is unreadable");
  directory.bytes(4); // Versions
  const [flags, method, , crc, packedSize, size] = [2, 2, 4, 4, 4, 4].map((n) => directory.uint(n));
  const [nameLength, extraLength, commentLength] = [2, 2, 2].map((n) => directory.uint(n));
  directory.bytes(8); // The disk, and attributes
  const offset = directory.uint(4);
  const entry = {
    path: decodeName(directory.bytes(nameLength)),
    flags,
    method,
    crc,
    packedSize,
    size,
    offset,
  };
  const extra = new ByteReader(directory.bytes(extraLength), THE_ZIP);
  directory.bytes(commentLength);
  const large = (["size", "packedSize", "offset"] as const).filter((key) => entry[key] === TOO_LARGE);
  while (large.length > 0) {
    const id = extra.uint(2);
    const field = new ByteReader(extra.bytes(extra.uint(2)), THE_ZIP);
    if (id === ZIP64_FIELD) for (const key of large.splice(0)) entry[key] = field.uint(8);
  }
  return entry;
}

function inflate(packed: Uint8Array, { path, size }: Entry): Uint8Array {
  const bytes = new Uint8Array(size);
  let length = 0;
  const inflater = new Inflate((chunk) => {
    // Throws as soon as there is more than was stated.
    bytes.set(chunk, length);
    length += chunk.length;
  });
  try {
    for (let at = 0; at < packed.length && length < size; at += INFLATE_STEP) {
      inflater.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
    }
  } catch {
    throw damaged(THE_ZIP, `${path} does not unpack to its stated size`);
  }
  return bytes;
}

function unpack(zip: ByteSource, entry: Entry): Uint8Array {
  const { path, flags, method, crc, packedSize, size, offset } = entry;
  if (flags & ENCRYPTED_FLAG || (method !== STORED && method !== DEFLATED)) {
    const problem =
      flags & ENCRYPTED_FLAG ? "has a password" : "is compressed with another method than Deflate";
    throw new SceneFileError(`The zip ${problem}. Unpack it, and open the folder.`);
  }
  const header = readerAt(zip, offset, LENGTHS.local);
  if (header.remaining < LENGTHS.local || header.uint(4) !== SIGNATURES.local)
    throw damaged(THE_ZIP, `${path} is not where it is listed`);
  header.bytes(22); // What the directory has too
  const start = offset + LENGTHS.local + header.uint(2) + header.uint(2);
  // Packing adds a few bytes at worst, so more than that is never read.
  const packed = zip.slice(start, start + Math.min(packedSize, 2 * size + 1024));
  const bytes = method === STORED ? packed : inflate(packed, entry);
  if (bytes.length !== size || crc32(bytes, ZIP_CRC) !== crc)
    throw damaged(THE_ZIP, `${path} fails its checksum`);
  return bytes;
}

/** The files of a zip, from its directory alone. Each is unpacked and checked when it is read. */
export function listZip(zip: ByteSource): PackFile[] {
  const { count, size, offset } = findDirectory(zip);
  assertFileCount(count);
  if (offset + size > zip.size) throw damaged(THE_ZIP, "a part of it is missing");
  if (size > MAX_ZIP_DIRECTORY_BYTES)
    throw pastLimit("The zip's list of files is too long", formatMegabytes(MAX_ZIP_DIRECTORY_BYTES));
  const directory = readerAt(zip, offset, size);
  const files: PackFile[] = [];
  // Some tools let the count overflow, so the directory's size decides.
  for (let entries = 1; directory.remaining > 0; entries++) {
    assertFileCount(entries);
    const entry = readEntry(directory);
    if (!/[\\/]$/.test(entry.path))
      files.push({ path: entry.path, size: entry.size, read: () => unpack(zip, entry) });
  }
  return files;
}
