import { toText } from "../../fields.js";
import { asRecord, type PlainData } from "../../plain-data.js";
import { readValues } from "../find-scenes.js";
import { LimitError, SceneFileError, type Warn, within } from "../scene-file-error.js";
import { folderOf, nameOf, normalizePath, type PackFile, type UnpackBudget } from "./pack-file.js";

/** A Foundry module, world or system. */
export interface Package {
  id: string;
  /** Its folder in the pack. */
  root: string;
  /** Its compendia, by the path of their LevelDB folder. An older one is the file of that name with `.db`. */
  compendia: { path: string; holdsScenes: boolean }[];
}

export const isManifest = ({ path }: PackFile): boolean => /^(module|world|system)\.json$/.test(nameOf(path));

function compendiaOf(manifest: PlainData, file: PackFile): Package["compendia"] {
  const declared = Array.isArray(manifest.packs) ? manifest.packs.map(asRecord) : [];
  if (nameOf(file.path) === "world.json") declared.unshift({ path: "data/scenes", type: "Scene" });
  return declared.flatMap(({ name, path, type, entity }) => {
    const inPackage = normalizePath(toText(path) || `packs/${toText(name)}`);
    const holdsScenes = /^\s*(Scene|Adventure)\s*$/i.test(toText(type ?? entity) ?? "");
    return inPackage ? { path: folderOf(file.path) + inPackage.replace(/\.db$/, ""), holdsScenes } : [];
  });
}

/** A manifest that cannot be read costs only a warning: the scenes are then found by their content. */
export function readPackages(files: readonly PackFile[], budget: UnpackBudget, warn: Warn): Package[] {
  return files.filter(isManifest).flatMap((file) => {
    const bytes = budget.read(file);
    const warnHere = within(file.path, warn);
    try {
      const manifest = asRecord(readValues(bytes, warnHere, budget.json)[0]);
      const id = toText(manifest.id ?? manifest.name);
      return id ? { id, root: folderOf(file.path), compendia: compendiaOf(manifest, file) } : [];
    } catch (error) {
      if (!(error instanceof SceneFileError) || error instanceof LimitError) throw error;
      warnHere(error.message);
      return [];
    }
  });
}

/** The package whose folder is the nearest round a path. */
export function packageFinder(packages: readonly Package[]): (path: string) => Package | undefined {
  const byRoot = new Map(packages.map((entry) => [entry.root, entry]));
  return (path) => {
    let folder = folderOf(path);
    while (folder && !byRoot.has(folder)) folder = folderOf(folder.slice(0, -1));
    return byRoot.get(folder);
  };
}
