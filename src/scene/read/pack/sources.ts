import { decodeText } from "../decode.js";
import { findScenes, type FoundScene, noScene, readValues } from "../find-scenes.js";
import { type Folder, isDatabaseFile } from "../leveldb/database.js";
import { LimitError, SceneFileError, type Warn, within } from "../scene-file-error.js";
import { readCompendium } from "./compendium.js";
import { folderOf, nameOf, type PackFile, stemOf, type UnpackBudget } from "./pack-file.js";
import { isManifest, type Package, packageFinder } from "./packages.js";

/** Something in a pack that may hold scenes. */
export interface Source {
  /** In bytes. */
  size: number;
  read(budget: UnpackBudget, warn: Warn): FoundScene[];
}

const SCENE_FILE = /\.(json|ya?ml|db|dd2vtt|df2vtt|uvtt)$/i;
/** Spares parsing the thousands of actors and items that a module's sources may hold. */
const SCENE_FIELD = /\b(walls|line_of_sight|pixels_per_grid)"?\s*:/;

const NOTHING: Source = { size: 0, read: () => [] };

function databaseSource(folder: Folder): Source {
  return {
    size: [...folder.files.values()].reduce((sum, { size }) => sum + size, 0),
    read: (budget, warn) =>
      findScenes(readCompendium(folder, budget, warn), true).map((data) => ({ data, path: folder.path })),
  };
}

function scenesInFile(
  file: PackFile,
  bytes: Uint8Array,
  isExpected: boolean,
  budget: UnpackBudget,
  warn: Warn,
): FoundScene[] {
  const values = readValues(bytes, warn, budget.json);
  const scenes = findScenes(values, isExpected);
  if (scenes.length === 0 && isExpected) throw noScene(values);
  return scenes.map((data) => ({ data, name: stemOf(file.path), path: file.path }));
}

function mentionsScene(bytes: Uint8Array): boolean {
  try {
    return SCENE_FIELD.test(decodeText(bytes, () => undefined));
  } catch {
    return false;
  }
}

/** A fault in one file costs only its scenes. It is told if the file was expected to hold some, or seems to. */
function fileSource(file: PackFile, isExpected: boolean, onFailure: (error: SceneFileError) => void): Source {
  return {
    size: file.size,
    read(budget, warn) {
      const bytes = budget.read(file);
      // An empty journal is an empty compendium, but any other empty file was lost.
      const isLost = bytes.length === 0 && !file.path.endsWith(".db");
      if (!isExpected && !isLost && !mentionsScene(bytes)) return [];
      try {
        return scenesInFile(file, bytes, isExpected, budget, within(file.path, warn));
      } catch (cause) {
        if (!(cause instanceof SceneFileError)) throw cause;
        const error = new SceneFileError(`${file.path}: ${cause.message}`, { cause });
        if (cause instanceof LimitError) throw error;
        onFailure(error);
        return [];
      }
    },
  };
}

/** LevelDB's repair moves what it cannot use into a folder named "lost". */
function databasesIn(files: readonly PackFile[]): Map<string, Folder> {
  const paths = new Set(
    files.filter(({ path }) => isDatabaseFile(nameOf(path))).map(({ path }) => folderOf(path)),
  );
  for (const path of paths) paths.delete(`${path}lost/`);
  const folders = new Map([...paths].map((path) => [path, { path, files: new Map<string, PackFile>() }]));
  for (const file of files) folders.get(folderOf(file.path))?.files.set(nameOf(file.path), file);
  return folders;
}

/**
 * As in Foundry, a package's scenes are those of the compendia that it declares. Where some of those are not built,
 * as in a repository, its sources are searched too. Where none is, or there is no package, everything is.
 */
export function findSources(
  files: readonly PackFile[],
  packages: readonly Package[],
  onFailure: (error: SceneFileError) => void,
): Source[] {
  const databases = databasesIn(files);
  const texts = new Map(
    files.filter((file) => SCENE_FILE.test(file.path) && !isManifest(file)).map((file) => [file.path, file]),
  );
  /** Undefined if the compendium is not built. */
  function sourceAt(path: string): Source | undefined {
    const [database, journal] = [databases.get(`${path}/`), texts.get(`${path}.db`)];
    if (database) return databaseSource(database);
    return journal && (journal.size > 0 ? fileSource(journal, true, onFailure) : NOTHING);
  }
  const declared = new Map<Package, (Source | undefined)[]>();
  for (const entry of packages) {
    declared.set(
      entry,
      entry.compendia.filter(({ holdsScenes }) => holdsScenes).map(({ path }) => sourceAt(path)),
    );
  }
  for (const { path } of packages.flatMap(({ compendia }) => compendia)) {
    databases.delete(`${path}/`);
    texts.delete(`${path}.db`);
  }

  const packageOf = packageFinder(packages);
  const [partlyBuilt, whollyBuilt] = [new Set(), new Set()];
  for (const [entry, sources] of declared) {
    if (sources.some(Boolean)) partlyBuilt.add(entry);
    if (sources.some(Boolean) && sources.every(Boolean)) whollyBuilt.add(entry);
  }
  // What stands at the top with no package round it was picked by the user.
  const isPicked = ({ path }: PackFile): boolean => !path.includes("/") && !packageOf(path);
  // Foundry leaves a journal in place when it has made a database of it.
  const isConverted = ({ path }: PackFile): boolean => databases.has(path.replace(/\.db$/, "/"));
  return [
    ...[...declared.values()].flat().filter((source) => source !== undefined),
    ...[...databases.values()].filter(({ path }) => !partlyBuilt.has(packageOf(path))).map(databaseSource),
    ...[...texts.values()]
      .filter((file) => !whollyBuilt.has(packageOf(file.path)) && !isConverted(file))
      .map((file) => fileSource(file, isPicked(file), onFailure)),
  ];
}
