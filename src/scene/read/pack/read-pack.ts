import { quote } from "../../fields.js";
import type { FoundScene } from "../find-scenes.js";
import { Reading, type ReadOptions, type SceneFile } from "../reading.js";
import { SceneFileError, type Warn } from "../scene-file-error.js";
import { ImageFinder } from "./images.js";
import {
  assertPackSize,
  isToolFolder,
  nameOf,
  normalizePath,
  type PackFile,
  UnpackBudget,
} from "./pack-file.js";
import { readPackages } from "./packages.js";
import { findSources } from "./sources.js";

/** The share of the time that goes to unpacking and parsing. The rest goes to completing the scenes. */
const PARSING_SHARE = 0.6;

function usableFiles(files: readonly PackFile[], warn: Warn): PackFile[] {
  const usable = files.flatMap((file) => {
    const path = normalizePath(file.path);
    if (path === undefined) warn(`${quote(file.path)} was left out: its path leads out of the pack.`, "path");
    // macOS keeps a file's attributes in a twin whose name starts with "._".
    return !path || path.split("/").some(isToolFolder) || nameOf(path).startsWith("._")
      ? []
      : { ...file, path };
  });
  return usable.sort((a, b) => (a.path < b.path ? -1 : 1));
}

function noScene(files: readonly PackFile[]): SceneFileError {
  const archive = files.find(({ path }) => /\.(zip|7z|rar|tgz|gz)$/i.test(path));
  const advice = archive
    ? `Open the archive inside it, ${archive.path}.`
    : "Expected a Foundry module or world with scenes, or scene files.";
  return new SceneFileError(`The pack holds no scene. ${advice}`);
}

/** Reads a module, a world, or any files that belong together. */
export function readPack(allFiles: readonly PackFile[], options: ReadOptions): Required<SceneFile> {
  assertPackSize(allFiles);
  const { onProgress } = options;
  const reading = new Reading(options);
  const { warn } = reading;
  const budget = new UnpackBudget();
  const files = usableFiles(allFiles, warn);
  const packages = readPackages(files, budget, warn);
  const sources = findSources(files, packages, reading.fail);

  const total = sources.reduce((sum, { size }) => sum + size, 1);
  let done = 0;
  const found: FoundScene[] = sources.flatMap((source) => {
    onProgress?.((PARSING_SHARE * done) / total);
    done += source.size;
    return source.read(budget, warn);
  });
  const read = reading.complete(found, (share) => onProgress?.(PARSING_SHARE + (1 - PARSING_SHARE) * share));
  const images = new ImageFinder(files, packages, warn);
  for (const { scene, path = "" } of read) images.addFor(scene, path, read.length === 1);
  return { ...reading.result(read, () => noScene(files)), images: images.found };
}
