import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from "node:fs";
import { basename, isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { assertFileSize } from "../scene/read/decode.js";
import { assertFileCount, isToolFolder, type PackFile } from "../scene/read/pack/pack-file.js";
import { readPack } from "../scene/read/pack/read-pack.js";
import { type ByteSource, isZip, listZip } from "../scene/read/pack/zip.js";
import { type ReadOptions, readScenes, type SceneFile } from "../scene/read/read-scenes.js";
import { SceneFileError } from "../scene/read/scene-file-error.js";

/** A failure that the user can act on, so it is printed without a stack. */
export class CommandError extends Error {}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "There is no such file or folder.",
  ENOTDIR: "There is no such file or folder.",
  EACCES: "You have no permission for it.",
  EISDIR: "This is a folder.",
  ENOSPC: "The disk is full.",
};

/** Runs work on a file, and puts its failures in the user's words. */
export function atPath<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    const { code, message, path: failedPath = path } = cause as NodeJS.ErrnoException;
    if (!code && !(cause instanceof SceneFileError)) throw cause;
    throw new CommandError(`${failedPath}: ${FILE_PROBLEMS[code ?? ""] ?? message}`, { cause });
  }
}

/** Both must be real paths. A folder is within itself. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** A link counts only if it leads to a file within the folder. */
function listFolder(root: string): PackFile[] {
  const realRoot = realpathSync(root);
  const files: PackFile[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      const path = folder + entry.name;
      const onDisk = join(root, path);
      assertFileCount(files.length + folders.length);
      if (entry.isDirectory() && !isToolFolder(entry.name)) folders.push(`${path}/`);
      const stats = statSync(onDisk, { throwIfNoEntry: false });
      if (!stats?.isFile() || (entry.isSymbolicLink() && !isWithin(realRoot, realpathSync(onDisk)))) continue;
      files.push({ path, size: stats.size, read: () => readFileSync(onDisk) });
    }
  }
  return files;
}

function sourceAt(path: string, size: number): ByteSource {
  return {
    size,
    slice(start, end) {
      const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
      if (bytes.length === 0) return bytes;
      const descriptor = openSync(path, "r");
      try {
        return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start));
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

/** The files of a folder or a zip, or else the content of a single file. */
export function openPath(path: string): PackFile[] | Uint8Array {
  const stats = statSync(path);
  if (stats.isDirectory()) return listFolder(path);
  const source = sourceAt(path, stats.size);
  if (isZip(source)) return listZip(source);
  assertFileSize(stats.size);
  return readFileSync(path);
}

export const nameAt = (path: string): string => basename(resolve(path));

export function readOpened(
  opened: PackFile[] | Uint8Array,
  path: string,
  options: ReadOptions = {},
): SceneFile {
  return Array.isArray(opened)
    ? readPack(opened, options)
    : readScenes(opened, { ...options, name: parse(path).name });
}

/** Text from a file must not be able to send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}
