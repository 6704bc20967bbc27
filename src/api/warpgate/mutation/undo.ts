import { asRecord, dataEquals, isEmpty, isRecord, own, type PlainData } from "../../../scene/plain-data.js";
import type { State } from "./state.js";

/** Leads into a State: `["token", ...]`, `["actor", ...]` or `["embedded", documentName, id, ...]`. */
export type Path = string[];

/** Puts a value back whole, or with no value removes the key. */
export interface Restore {
  path: Path;
  value?: unknown;
}

export interface Undo {
  restores: Restore[];
  /** Objects that the change brought into being. They go too, unless something else has moved in. */
  containers: Path[];
}

const DOCUMENT_DEPTH = 3;

export const isDocumentPath = (path: Path): boolean =>
  path[0] === "embedded" && path.length === DOCUMENT_DEPTH;
const isWithin = (path: Path, outer: Path): boolean => outer.every((key, i) => key === path[i]);
const valueAt = (tree: unknown, path: Path): unknown => path.reduce(own, tree);
const deepestFirst = (paths: Path[]): Path[] => paths.toSorted((a, b) => b.length - a.length);

export function withValue(tree: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  if (value === undefined && own(tree, key) === undefined) return tree;
  const record: PlainData = { ...asRecord(tree), [key]: withValue(own(tree, key), rest, value) };
  if (record[key] === undefined) delete record[key];
  return record;
}

function withoutEmpty(tree: unknown, path: Path): unknown {
  const container = valueAt(tree, path);
  return isRecord(container) && isEmpty(container) ? withValue(tree, path, undefined) : tree;
}

export function undoBetween(before: State, after: State): Undo {
  const undo: Undo = { restores: [], containers: [] };
  const compare = (path: Path, old: unknown, next: unknown): void => {
    if (dataEquals(old, next)) return;
    const isNewContainer = old === undefined && isRecord(next) && !isEmpty(next) && !isDocumentPath(path);
    if (isNewContainer) undo.containers.push(path);
    if (isRecord(next) && (isRecord(old) || isNewContainer)) {
      for (const key of Object.keys({ ...asRecord(old), ...next }))
        compare([...path, key], own(old, key), own(next, key));
    } else undo.restores.push({ path, value: old });
  };
  for (const part of ["token", "actor", "embedded"] as const) compare([part], before[part], after[part]);
  return undo;
}

export function applyUndo(state: State, { restores, containers }: Undo): State {
  let tree: unknown = state;
  for (const { path, value } of restores) {
    const isInDocument = path[0] === "embedded" && path.length > DOCUMENT_DEPTH;
    // A document that has been deleted since is not brought back by one of its fields.
    if (!isInDocument || valueAt(tree, path.slice(0, DOCUMENT_DEPTH))) tree = withValue(tree, path, value);
  }
  return deepestFirst(containers).reduce(withoutEmpty, tree) as State;
}

/**
 * Takes a mutation out from beneath newer ones. Where the nearest of them has changed the same place since,
 * it inherits the old value and the live one stays. Edits `newerFor`'s undos, and returns what is left to apply.
 */
export function handOver(removed: Undo, newerFor: (path: Path) => Undo[]): Undo {
  return {
    restores: removed.restores.filter(
      (restore) => !newerFor(restore.path).some((undo) => inherits(undo, restore)),
    ),
    containers: deepestFirst(removed.containers).filter(
      (path) => !newerFor(path).some((undo) => inheritsContainer(undo, path)),
    ),
  };
}

function inherits(undo: Undo, { path, value }: Restore): boolean {
  const outer = undo.restores.find((restore) => isWithin(path, restore.path));
  if (outer) {
    const isFieldOfNoDocument =
      isDocumentPath(outer.path) && !isDocumentPath(path) && outer.value === undefined;
    if (!isFieldOfNoDocument) outer.value = withValue(outer.value, path.slice(outer.path.length), value);
    return true;
  }
  if (!undo.restores.some((restore) => isWithin(restore.path, path))) return false;
  undo.restores = undo.restores.filter((restore) => !isWithin(restore.path, path));
  undo.containers = undo.containers.filter((container) => !isWithin(container, path));
  // A document that the mutation added goes with it, however it has been altered since.
  if (isDocumentPath(path) && value === undefined) return false;
  undo.restores.push({ path, value });
  return true;
}

function inheritsContainer(undo: Undo, path: Path): boolean {
  const outer = undo.restores.find((restore) => isWithin(path, restore.path));
  if (outer) outer.value = withoutEmpty(outer.value, path.slice(outer.path.length));
  else if (undo.restores.some((restore) => isWithin(restore.path, path))) undo.containers.push(path);
  else return false;
  return true;
}
