// Translates between an Undo and the `delta` shorthand of a stack entry, which macros read and edit.
import {
  combineChanges,
  expandObject,
  mergeData,
  REMOVE,
  REPLACE,
  splitOperator,
} from "../../../scene/merge.js";
import {
  asRecord,
  dataEquals,
  getProperty,
  isEmpty,
  isRecord,
  own,
  randomId,
  type PlainData,
} from "../../../scene/plain-data.js";
import { comparisonPath, modernize } from "./legacy.js";
import { DELETE, findId, splitChanges, type Updates } from "./shorthand.js";
import type { Documents, State } from "./state.js";
import { STACK_VERSION, type Exact, type MutationData } from "./stored-stack.js";
import { isDocumentPath, withValue, type Path, type Restore, type Undo } from "./undo.js";

/** The entry with a delta that says `undo`. `state` gives documents the identifiers that they go by. */
export function withUndo(entry: MutationData, undo: Undo, state: State): MutationData {
  const exact: Exact = { ...entry.exact, added: [], replaced: [], containers: undo.containers, ids: [] };
  const identify = ({ path: [, documentName, id], value }: Restore): string => {
    const taken = exact.ids.filter(([name]) => name === documentName);
    const known = taken.find(([, , otherId]) => otherId === id);
    if (known) return known[1];
    const source = own(state.embedded[documentName], id) ?? value;
    const field = getProperty(source, comparisonPath(documentName, entry.comparisonKeys ?? {}));
    const isFit = typeof field === "string" && !taken.some(([, identifier]) => identifier === field);
    exact.ids.push([documentName, isFit ? field : id, id]);
    return isFit ? field : id;
  };
  let delta: unknown = {};
  for (const restore of undo.restores) {
    const { path, value } = restore;
    if (isRecord(value)) exact.replaced.push(path);
    if (value === undefined && !isDocumentPath(path)) exact.added.push(path);
    const place = path[0] === "embedded" ? path.with(2, identify(restore)) : path;
    delta = withValue(delta, place, value ?? (isDocumentPath(path) ? DELETE : null));
  }
  return { ...entry, version: STACK_VERSION, delta: delta as Updates, exact };
}

export function documentNamesOf({ delta }: MutationData): string[] {
  return Object.keys(asRecord(delta?.embedded));
}

/** Reads an entry's delta, whoever wrote it. Identifiers without a recorded id are looked up in `state`. */
export function undoOf(entry: MutationData, state: State): Undo {
  const { added = [], replaced = [], containers = [], ids = [] } = entry.exact ?? {};
  const restores: Restore[] = [];
  const isListed = (paths: Path[], path: Path): boolean => paths.some((other) => dataEquals(other, path));
  // Warp Gate stored null for a new key too. Among flags, that is far likelier than a null of the user's.
  const wasAbsent = (path: Path): boolean =>
    entry.exact ? isListed(added, path) : path.slice(0, -1).includes("flags");
  const read = (parent: Path, changes: PlainData): void => {
    for (const [key, value] of Object.entries(changes)) {
      const { operator, field } = splitOperator(key);
      const path = [...parent, field];
      if (operator === REMOVE || (value === null && wasAbsent(path))) restores.push({ path });
      else if (isRecord(value) && operator !== REPLACE && !isListed(replaced, path)) read(path, value);
      else restores.push({ path, value });
    }
  };

  const delta: Updates = asRecord(entry.delta);
  const { token, actor } = splitChanges(delta);
  read(["token"], token);
  read(["actor"], actor);
  const groups = { ...delta.embedded, Item: { ...delta.item, ...delta.embedded?.Item } };
  for (const [documentName, group] of Object.entries(groups)) {
    const documents = state.embedded[documentName];
    const field = comparisonPath(documentName, entry.comparisonKeys ?? {});
    const recorded = new Map(ids.filter(([name]) => name === documentName).map(([, key, id]) => [key, id]));
    for (const [identifier, value] of rejoined(asRecord(group), documents, field, [...recorded.keys()])) {
      const id = recorded.get(identifier) ?? findId(documents, field, identifier);
      const { _id, ...data } = modernize(documentName, value);
      const path = ["embedded", documentName, id ?? String(_id ?? randomId())];
      if (value === DELETE) restores.push(...(id ? [{ path }] : []));
      else if (isListed(replaced, path)) restores.push({ path, value });
      else if (id) read(path, data);
      // Without either it is a change to a document that has been deleted since.
      else if (_id || data.type) {
        restores.push({ path, value: mergeData(data, expandObject({ [field]: identifier, _id: path[2] })) });
      }
    }
  }
  return { restores, containers: [...containers] };
}

/** Joins identifiers that were split at their dots: `{Mk: {2: "delete"}}` is about "Mk.2". */
function rejoined(
  group: PlainData,
  documents: Documents,
  field: string,
  recorded: string[],
): Map<string, unknown> {
  const known = [
    ...recorded,
    ...Object.values(documents).map((document) => String(getProperty(document, field))),
  ];
  const isEntry = (identifier: string, value: unknown): boolean =>
    known.includes(identifier) ||
    getProperty(value, field) === identifier ||
    (field === "name" && own(value, "label") === identifier) ||
    Object.entries(asRecord(value)).some(([key, inner]) => isEntry(`${identifier}.${key}`, inner));
  const entries = new Map<string, unknown>();
  const add = (identifier: string, value: unknown): void => {
    const rest: PlainData = {};
    for (const [key, inner] of Object.entries(asRecord(value))) {
      if (isEntry(`${identifier}.${key}`, inner)) add(`${identifier}.${key}`, inner);
      else rest[key] = inner;
    }
    const earlier = entries.get(identifier);
    if (value === DELETE) entries.set(identifier, value);
    else if (!isEmpty(rest))
      entries.set(identifier, isRecord(earlier) ? combineChanges(earlier, rest) : rest);
  };
  for (const [identifier, value] of Object.entries(group)) add(identifier, value);
  return entries;
}
