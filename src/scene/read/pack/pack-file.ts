import {
  formatCount,
  formatMegabytes,
  MAX_FILE_BYTES,
  MAX_PACK_BYTES,
  MAX_PACK_FILES,
  MAX_PACK_RECORDS,
} from "../../limits.js";
import type { JsonTally } from "../json.js";
import { pastLimit } from "../scene-file-error.js";

/** A file in a zip or a folder. It is read only if it is needed. */
export interface PackFile {
  /** From the pack's top, with `/` between folders. */
  path: string;
  /** In bytes, unpacked. */
  size: number;
  read(): Uint8Array;
}

/** Folders that tools add, which hold no maps and may be very large. */
export const isToolFolder = (name: string): boolean => /^(\.git|node_modules|__MACOSX)$/.test(name);

/** With its closing slash, or empty at the top. */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);
export const nameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const stemOf = (path: string): string => nameOf(path).replace(/(?<=.)\.[^.]*$/, "");

/** Undefined if the path climbs out of where it starts. */
export function normalizePath(path: string): string | undefined {
  const names: string[] = [];
  for (const name of path.normalize().split(/[\\/]/)) {
    if (name === ".." && names.pop() === undefined) return undefined;
    if (name !== ".." && name !== "." && name !== "") names.push(name);
  }
  return names.join("/");
}

export function assertFileCount(count: number): void {
  if (count > MAX_PACK_FILES) throw pastLimit("The pack holds too many files", formatCount(MAX_PACK_FILES));
}

export function assertPackSize(files: readonly PackFile[]): void {
  assertFileCount(files.length);
  const total = files.reduce((sum, { size }) => sum + size, 0);
  if (total <= MAX_PACK_BYTES) return;
  throw pastLimit(
    `The pack is too large at ${formatMegabytes(total)} unpacked`,
    formatMegabytes(MAX_PACK_BYTES),
  );
}

/** Counts scene data as it is unpacked. All of a pack's together may be as much as one file's. */
export class UnpackBudget {
  readonly json: JsonTally = { values: 0, containers: 0 };
  #left = MAX_FILE_BYTES;
  #records = 0;

  countRecord(): void {
    if (++this.#records <= MAX_PACK_RECORDS) return;
    throw pastLimit("The pack's databases hold too many records", formatCount(MAX_PACK_RECORDS));
  }

  spend(bytes: number): void {
    this.#left -= bytes;
    if (this.#left < 0)
      throw pastLimit("The pack's scenes unpack to too much", formatMegabytes(MAX_FILE_BYTES));
  }

  read(file: PackFile): Uint8Array {
    this.spend(file.size);
    return file.read();
  }
}
