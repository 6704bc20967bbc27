import { formatCount } from "../../limits.js";
import { damaged } from "../byte-reader.js";
import type { PackFile, UnpackBudget } from "../pack/pack-file.js";
import { SceneFileError, type Warn } from "../scene-file-error.js";
import type { Entry } from "./entry.js";
import { readLog } from "./log.js";
import { readManifest } from "./manifest.js";
import { readTable } from "./table.js";

/** A folder's path, with its closing slash, and its files by name. */
export interface Folder {
  path: string;
  files: ReadonlyMap<string, PackFile>;
}

/** The size of the text that Git LFS leaves in place of a file, with room to spare. */
const MAX_LFS_POINTER_BYTES = 200;

/** A `.log` alone is no sign of one: other programs write those too. */
export const isDatabaseFile = (name: string): boolean => /^(CURRENT|MANIFEST-\d+|\d+\.(ldb|sst))$/.test(name);

function* entriesOf({ path, files }: Folder, budget: UnpackBudget, warn: Warn): Generator<Entry> {
  const need = (name: string, otherName = name): PackFile => {
    const file = files.get(name) ?? files.get(otherName);
    if (!file) throw new SceneFileError(`The pack is incomplete: ${path}${name} is missing.`);
    return file;
  };
  const read = (file: PackFile): Uint8Array => {
    const bytes = budget.read(file);
    const text = bytes.length <= MAX_LFS_POINTER_BYTES ? new TextDecoder().decode(bytes) : "";
    if (!text.startsWith("version https://git-lfs")) return bytes;
    throw new SceneFileError(
      `${file.path} is only a Git LFS pointer. Download the module's release instead.`,
    );
  };

  const current = new TextDecoder().decode(read(need("CURRENT"))).trim();
  if (!/^MANIFEST-\d{1,20}$/.test(current)) throw damaged(`${path}CURRENT`, "it names no manifest");
  const { tables, logNumber, previousLogNumber } = readManifest(read(need(current)), path + current);
  for (const { number, size } of tables) {
    const stem = String(number).padStart(6, "0");
    const file = need(`${stem}.ldb`, `${stem}.sst`);
    const bytes = read(file);
    if (bytes.length < size) {
      throw new SceneFileError(
        `${file.path} is cut off: it has ${formatCount(bytes.length)} of ${formatCount(size)} bytes.`,
      );
    }
    yield* readTable(bytes.subarray(0, size), file.path, budget);
  }
  for (const [name, file] of files) {
    const number = Number(/^(\d+)\.log$/.exec(name)?.[1]);
    if (!(number >= logNumber || number === previousLogNumber)) continue;
    yield* readLog(read(file), file.path, () =>
      warn(`${file.path} is cut off, so the last changes to the pack are missing.`),
    );
  }
}

/** What LevelDB itself would find under the wanted keys. Opening a database with LevelDB rewrites it; this only reads. */
export function readDatabase(
  folder: Folder,
  wanted: RegExp,
  budget: UnpackBudget,
  warn: Warn,
): Map<string, Uint8Array> {
  const decoder = new TextDecoder();
  const sequences = new Map<string, number>();
  const values = new Map<string, Uint8Array>();
  for (const entry of entriesOf(folder, budget, warn)) {
    budget.countRecord();
    const key = decoder.decode(entry.key);
    if (!wanted.test(key) || entry.sequence < (sequences.get(key) ?? 0)) continue;
    sequences.set(key, entry.sequence);
    if (entry.value) values.set(key, entry.value);
    else values.delete(key);
  }
  return values;
}
