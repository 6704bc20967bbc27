import { combineChanges, expandObject, mergeData } from "../../../scene/merge.js";
import {
  asRecord,
  copyData,
  FORBIDDEN_KEY,
  getProperty,
  isRecord,
  own,
  randomId,
  type PlainData,
} from "../../../scene/plain-data.js";
import { assertObject } from "../arguments.js";
import { comparisonPath, modernize } from "./legacy.js";
import { ACTOR_LISTS, withoutStack, type Documents, type State } from "./state.js";

export const DELETE = "delete";

/** For each document name, the data or `"delete"` for each identifier. */
export type EmbeddedUpdates = Record<string, Record<string, PlainData | typeof DELETE>>;

export interface Updates {
  token?: PlainData;
  actor?: PlainData;
  embedded?: EmbeddedUpdates;
  /** The old spelling of `embedded.Item`. */
  item?: EmbeddedUpdates[string];
}

export interface UpdateOptions {
  token?: PlainData;
  actor?: PlainData;
  embedded?: Record<string, PlainData>;
}

export interface ShorthandOptions {
  /** For each document name, the field that identifiers are compared with. Default `name`. */
  comparisonKeys?: Record<string, string>;
  /** Options for the host's own operations. */
  updateOpts?: UpdateOptions;
}

export type Shorthand = Required<Omit<Updates, "item">>;

/** A checked copy that has all three parts, with dotted keys expanded. Identifiers keep their dots. */
export function copyUpdates(updates: Updates): Shorthand {
  assertObject(updates, "updates");
  const parts = { token: updates.token ?? {}, actor: updates.actor ?? {}, embedded: updates.embedded ?? {} };
  const copy = copyData(parts, "updates");
  for (const [part, value] of Object.entries(copy)) assertObject(value, `updates.${part}`);
  const dotted = Object.entries(updates).filter(([key]) => /^(token|actor|embedded)\./.test(key));
  const outer = expandObject(copyData(Object.fromEntries(dotted), "updates"));
  copy.token = combineChanges(copy.token, asRecord(outer.token));
  copy.actor = combineChanges(copy.actor, asRecord(outer.actor));
  for (const [documentName, group] of Object.entries(asRecord(outer.embedded)))
    copy.embedded[documentName] = { ...copy.embedded[documentName], ...(group as EmbeddedUpdates[string]) };
  if (updates.item) copy.embedded.Item = { ...copyData(updates.item, "updates.item"), ...copy.embedded.Item };
  for (const [documentName, group] of Object.entries(copy.embedded)) {
    assertObject(group, `updates.embedded.${documentName}`);
    for (const [key, value] of Object.entries(group)) {
      if (isRecord(value)) group[key] = expandObject(value);
      else if (value !== DELETE)
        throw new TypeError(`updates.embedded.${documentName}["${key}"] must be an object or "${DELETE}".`);
    }
  }
  return copy;
}

export function copyShorthandOptions(options: ShorthandOptions): Required<ShorthandOptions> {
  assertObject(options, "options");
  const copy = copyData(
    { comparisonKeys: options.comparisonKeys ?? {}, updateOpts: options.updateOpts ?? {} },
    "options",
  );
  for (const [name, value] of Object.entries(copy)) assertObject(value, `options.${name}`);
  if (
    Object.values(copy.comparisonKeys).some((path) => typeof path !== "string" || FORBIDDEN_KEY.test(path))
  ) {
    throw new TypeError("options.comparisonKeys must map document names to field names.");
  }
  return copy;
}

/** The token's and the actor's changes in today's fields. What `token.delta` says of the actor moves to `actor`. */
export function splitChanges(updates: Updates): { token: PlainData; actor: PlainData } {
  const { delta, ...token } = modernize("Token", updates.token);
  const overrides = Object.entries(modernize("Actor", delta)).filter(([, value]) => value !== null);
  const actor = combineChanges(Object.fromEntries(overrides), modernize("Actor", updates.actor));
  return { token: withoutBookkeeping(token), actor: withoutBookkeeping(actor) };
}

/** Changes to shorthand, in today's fields. */
export function modernShorthand({ token, actor, embedded }: PlainData): PlainData {
  const mapValues = (record: unknown, map: (value: PlainData, key: string) => unknown): PlainData =>
    Object.fromEntries(
      Object.entries(asRecord(record)).map(([key, value]) => [
        key,
        isRecord(value) ? map(value, key) : value,
      ]),
    );
  return {
    token: modernize("Token", token),
    actor: modernize("Actor", actor),
    embedded: mapValues(embedded, (group, name) => mapValues(group, (data) => modernize(name, data))),
  };
}

/** Macros often pass a whole document, whose `_id` and `_stats` are not theirs to copy. */
function withoutBookkeeping(changes: PlainData): PlainData {
  return Object.fromEntries(Object.entries(changes).filter(([key]) => !key.startsWith("_")));
}

export function findId(documents: Documents, path: string, identifier: string): string | undefined {
  return Object.keys(documents).find((id) => getProperty(documents[id], path) === identifier);
}

/** What the shorthand makes of a state. `problems` names the groups that had to be skipped. */
export function applyShorthand(
  state: State,
  updates: Shorthand,
  { comparisonKeys, updateOpts }: Required<ShorthandOptions>,
): { state: State; problems: string[] } {
  const changes = splitChanges(updates);
  const embedded = { ...state.embedded };
  const problems: string[] = [];
  for (const [documentName, list] of Object.entries(ACTOR_LISTS)) {
    if (Array.isArray(changes.actor[list])) {
      embedded[documentName] = withListed(embedded[documentName], documentName, changes.actor[list]);
    }
    delete changes.actor[list];
  }
  for (const [documentName, group] of Object.entries(updates.embedded)) {
    const path = comparisonPath(documentName, comparisonKeys);
    const before = embedded[documentName];
    const after = applyGroup(
      before,
      documentName,
      group,
      comparisonKeys,
      asRecord(own(updateOpts.embedded, documentName)),
    );
    const untyped = Object.values(after).find((item) => !before[item._id as string] && !item.type);
    if (documentName === "Item" && untyped) {
      problems.push(`No item was changed, because "${getProperty(untyped, path)}" is new and has no type.`);
    } else embedded[documentName] = after;
  }
  const token = mergeData(state.token, changes.token, updateOpts.token?.recursive !== false);
  const actor = withoutStack(mergeData(state.actor, changes.actor, updateOpts.actor?.recursive !== false));
  return { state: { ...state, token, actor, embedded }, problems };
}

function applyGroup(
  before: Documents,
  documentName: string,
  group: EmbeddedUpdates[string],
  comparisonKeys: Record<string, string>,
  options: PlainData,
): Documents {
  const path = comparisonPath(documentName, comparisonKeys);
  // Warp Gate found effects by `label` and wrote the identifier there, so a `name` in the data was kept.
  const keepsName =
    documentName === "ActiveEffect" && (own(comparisonKeys, documentName) ?? "label") === "label";
  const after = { ...before };
  for (const [identifier, value] of Object.entries(group)) {
    const id = findId(before, path, identifier);
    const data = modernize(documentName, value);
    if (value === DELETE) {
      if (id !== undefined) delete after[id];
    } else if (id !== undefined) {
      after[id] = mergeData(before[id], withoutBookkeeping(data), options.recursive !== false);
    } else {
      const identity = (keepsName && own(value, "name")) || identifier;
      const created = mergeData(mergeData({}, data), expandObject({ [path]: identity }));
      const keepsId = (path === "_id" || options.keepId) && typeof created._id === "string";
      const _id = keepsId ? (created._id as string) : randomId();
      if (own(after, _id)) throw new Error(`The actor already has a ${documentName} with the id "${_id}".`);
      after[_id] = { ...created, _id };
    }
  }
  return after;
}

/** `actor.items` and `actor.effects` name their documents by id, as in any update of an actor. */
function withListed(before: Documents, documentName: string, list: unknown[]): Documents {
  const after = { ...before };
  for (const data of list.map((element) => modernize(documentName, element))) {
    const _id = typeof data._id === "string" ? data._id : randomId();
    after[_id] = mergeData(asRecord(own(before, _id)), { ...data, _id });
  }
  return after;
}
