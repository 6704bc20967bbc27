import { createHash, type Hash } from "node:crypto";
import { Zip, ZipPassThrough } from "fflate";
import { imageTypeOf } from "../scene/image-paths.js";
import { normalizePath, type PackFile } from "../scene/read/pack/pack-file.js";
import { atPath, CommandError, nameAt, openPath, readOpened } from "./scene-file.js";

/** What a zip without Zip64 can hold, less room for its headers. */
const MAX_SERVED_BYTES = 4_000_000_000;

/** What the command was given, for the page to open. */
export interface ServedFile {
  name: string;
  /** Changes with the content. */
  version: string;
  chunks(): Iterable<Uint8Array>;
}

const versionOf = (hash: Hash): string => hash.digest("hex").slice(0, 16);

/** One file at a time is in memory. */
function* zipOf(files: Iterable<PackFile>): Generator<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const file of files) {
    const entry = new ZipPassThrough(file.path);
    zip.add(entry);
    entry.push(file.read(), true);
    yield* chunks.splice(0);
  }
  zip.end();
  yield* chunks;
}

/** A pack is served as a zip of only what its scenes need: a world's folder also holds its users and their chat. */
function servedPack(path: string, files: PackFile[]): ServedFile {
  const hash = createHash("sha256");
  const needed = new Map<string, PackFile>();
  const watched = files.map((file) => ({
    ...file,
    read(): Uint8Array {
      const bytes = file.read();
      if (!needed.has(file.path)) hash.update(bytes);
      needed.set(file.path, file);
      return bytes;
    },
  }));
  const { images } = readOpened(watched, path);
  const paths = new Set([...images!.values()].map((image) => image.path));
  const served = [...needed.values(), ...files.filter((file) => paths.has(normalizePath(file.path) ?? ""))];
  const size = served.reduce((sum, file) => sum + file.size, 0);
  if (size > MAX_SERVED_BYTES)
    throw new CommandError(`${path} is too large to serve. Start without it, and open it in the page.`);
  return {
    name: nameAt(path).replace(/(\.zip)?$/i, ".zip"),
    version: versionOf(hash.update(String(size))),
    chunks: () => zipOf(served),
  };
}

/** Reads the file first, so that a fault shows in the terminal. */
export function servedFile(path: string): ServedFile {
  return atPath(path, () => {
    const opened = openPath(path);
    if (Array.isArray(opened)) return servedPack(path, opened);
    if (!imageTypeOf(path)) readOpened(opened, path);
    return {
      name: nameAt(path),
      version: versionOf(createHash("sha256").update(opened)),
      chunks: () => [opened],
    };
  });
}
