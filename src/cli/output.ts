import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { atPath, CommandError, isWithin } from "./scene-file.js";

const MAX_NAME_LENGTH = 60;

/** Follows the links in as much of the path as exists. */
function realPath(path: string): string {
  return existsSync(path)
    ? realpathSync.native(path)
    : join(realPath(dirname(resolve(path))), basename(resolve(path)));
}

export function assertOutsideInput(path: string, input: string): void {
  if (!isWithin(realPath(input), realPath(path))) return;
  throw new CommandError(
    `${path} is the input or lies within it, and the input is never changed. Name another place.`,
  );
}

/** A name without an ending stands for a folder. */
export const isFolder = (path: string): boolean =>
  existsSync(path) ? statSync(path).isDirectory() : extname(path) === "";

/** A file for each scene in a folder. The names come from the input, so nothing but letters and digits is kept of them. */
export function pathsIn(folder: string, names: readonly string[], ending: string): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    const words = [...name.replace(/[^\p{L}\p{N}]+/gu, "-")].slice(0, MAX_NAME_LENGTH).join("");
    const stem = words.replace(/^-|-$/g, "") || "scene";
    let unique = stem;
    for (let copy = 2; taken.has(unique.toLowerCase()); copy++) unique = `${stem}-${copy}`;
    taken.add(unique.toLowerCase());
    return join(folder, unique + ending);
  });
}

/** Replaces a file whole or not at all, and so leaves alone any other name that it has. */
export function writeOutput(path: string, text: string, input: string): void {
  assertOutsideInput(path, input);
  atPath(path, () => {
    if (existsSync(path) && !statSync(path).isFile()) return writeFileSync(path, text);
    const unfinished = `${path}.${process.pid}.tmp`;
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(unfinished, text, { flag: "wx" });
      renameSync(unfinished, path);
    } finally {
      rmSync(unfinished, { force: true });
    }
  });
}
