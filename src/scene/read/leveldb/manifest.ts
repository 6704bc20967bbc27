import { ByteReader, damaged } from "../byte-reader.js";
import { SceneFileError } from "../scene-file-error.js";
import { readRecords } from "./log.js";

/** Which files make up a database. Others in its folder are left over, and may hold what was deleted since. */
export interface Manifest {
  tables: { number: number; size: number }[];
  /** Logs from this number on hold writes that are in no table yet. */
  logNumber: number;
  /** And so does this one, in databases from early versions of LevelDB. */
  previousLogNumber: number;
}

const TAGS = {
  comparator: 1,
  logNumber: 2,
  nextFile: 3,
  lastSequence: 4,
  compactPointer: 5,
  deletedFile: 6,
  newFile: 7,
  previousLogNumber: 9,
};

/** Replays the edits that a manifest lists. */
export function readManifest(bytes: Uint8Array, path: string): Manifest {
  /** By level and number: a table that moves down a level is deleted from one and added to the next. */
  const tables = new Map<string, { number: number; size: number }>();
  let logNumber: number | undefined;
  let previousLogNumber = 0;
  const refuse = (): never => {
    throw new SceneFileError(`${path} is cut off, so the pack's files cannot be told from old ones.`);
  };
  for (const record of readRecords(bytes, path, refuse)) {
    const edit = new ByteReader(record, path);
    while (edit.remaining > 0) {
      const tag = edit.varint();
      if (tag === TAGS.comparator) edit.prefixed();
      else if (tag === TAGS.logNumber) logNumber = edit.varint();
      else if (tag === TAGS.previousLogNumber) previousLogNumber = edit.varint();
      else if (tag === TAGS.nextFile || tag === TAGS.lastSequence) edit.varint();
      else if (tag === TAGS.deletedFile) tables.delete(`${edit.varint()} ${edit.varint()}`);
      else if (tag === TAGS.compactPointer) {
        edit.varint();
        edit.prefixed();
      } else if (tag === TAGS.newFile) {
        const [level, number, size] = [edit.varint(), edit.varint(), edit.varint()];
        tables.set(`${level} ${number}`, { number, size });
        // Its first and last key.
        edit.prefixed();
        edit.prefixed();
      } else throw damaged(path, `it has the unknown field ${tag}`);
    }
  }
  return { tables: [...tables.values()], logNumber: logNumber ?? refuse(), previousLogNumber };
}
