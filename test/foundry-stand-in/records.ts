// The world's stored data and the operations on it. The server and every client apply the same ones.
import { migrate } from "./migrations.js";

export const LISTS = {
  Item: "items",
  ActiveEffect: "effects",
  Token: "tokens",
  Wall: "walls",
  AmbientLight: "lights",
};
export const OPERATOR = "__$OPERATOR$__";

const light = { dim: 0, bright: 0, angle: 360, negative: false, priority: 0 };
const appearance = {
  width: 1,
  height: 1,
  rotation: 0,
  actorLink: false,
  disposition: -1,
  texture: { src: "icons/svg/mystery-man.svg", scaleX: 1, scaleY: 1, tint: "#ffffff" },
  sight: { enabled: false, range: null, angle: 360 },
  light,
  detectionModes: [],
  flags: {},
};

/** Also the schema: as in Foundry, a field that is not listed is dropped. */
const DEFAULTS = {
  Actor: {
    ...{ name: "", type: "npc", img: "icons/svg/mystery-man.svg", system: {}, flags: {} },
    ...{ ownership: { default: 0 }, items: [], effects: [] },
    prototypeToken: { ...appearance, randomImg: false },
  },
  Item: { name: "", type: "", img: "icons/svg/item-bag.svg", system: {}, effects: [], flags: {} },
  ActiveEffect: { name: "", img: null, disabled: false, changes: [], statuses: [], duration: {}, flags: {} },
  Token: {
    ...appearance,
    name: "",
    x: 0,
    y: 0,
    elevation: 0,
    alpha: 1,
    hidden: false,
    actorId: null,
    delta: {},
  },
  Wall: {
    ...{
      c: [0, 0, 0, 0],
      sight: 20,
      light: 20,
      sound: 20,
      move: 20,
      dir: 0,
      door: 0,
      ds: 0,
      levels: [],
      flags: {},
    },
    threshold: { light: null, sight: null, sound: null, attenuation: false },
  },
  AmbientLight: { x: 0, y: 0, hidden: false, config: light, levels: [], flags: {} },
  Scene: {
    ...{ name: "", width: 1000, height: 800, padding: 0, tokenVision: true, flags: {} },
    ...{ grid: { type: 1, size: 100, distance: 5 }, fog: { exploration: true, mode: 1 } },
    ...{ levels: [{ _id: "ground", name: "Ground" }], tokens: [], walls: [], lights: [], regions: [] },
  },
  FogExploration: {
    scene: null,
    user: null,
    level: null,
    explored: null,
    positions: {},
    timestamp: 0,
    flags: {},
  },
};

/** What v14 stores differently. */
const DEFAULTS_V14 = {
  ...DEFAULTS,
  Actor: { ...DEFAULTS.Actor, prototypeToken: { ...DEFAULTS.Actor.prototypeToken, detectionModes: {} } },
  ActiveEffect: {
    ...{ name: "", img: null, disabled: false, system: { changes: [] }, statuses: [], flags: {} },
    ...{ start: null, duration: { value: null, units: "seconds" } },
  },
  Token: { ...DEFAULTS.Token, detectionModes: {}, level: "ground", depth: 1 },
};

const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

export function randomID() {
  const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
  return Array.from({ length: 16 }, () => letters[Math.floor(Math.random() * letters.length)]).join("");
}

/** Changes `target`. Each generation accepts only its own way of deleting a key. */
export function merge(target, changes, generation?) {
  for (const [dotted, value] of Object.entries(changes)) {
    const [key, ...rest] = dotted.split(".");
    if (rest.length > 0) merge(target, { [key]: { [rest.join(".")]: value } }, generation);
    else if (key.startsWith("-=")) {
      if (generation >= 14) throw new Error(`"${key}" is deprecated: use the deletion operator.`);
      delete target[key.slice(2)];
    } else if (value?.[OPERATOR]) {
      if (generation < 14) throw new Error("Operators need v14.");
      delete target[key];
    } else if (isObject(value))
      target[key] = merge(isObject(target[key]) ? target[key] : {}, value, generation);
    else if (value !== undefined) target[key] = structuredClone(value);
  }
  return target;
}

/** Expands dotted keys and moves old fields, but leaves deletions for the merge to apply. */
function migrated(type, data, generation) {
  const expanded = {};
  for (const [dotted, value] of Object.entries(data)) {
    const keys = dotted.split(".");
    const parent = keys.slice(0, -1).reduce((object, key) => (object[key] ??= {}), expanded);
    const key = keys.at(-1);
    parent[key] = isObject(value)
      ? migrated(null, { ...parent[key], ...value }, generation)
      : structuredClone(value);
  }
  return migrate(type, expanded, generation);
}

export function complete(type, data, generation) {
  const defaults = (generation >= 14 ? DEFAULTS_V14 : DEFAULTS)[type];
  const merged = merge(structuredClone(defaults), migrated(type, data, generation));
  const record = { _id: data._id ?? randomID() };
  for (const field of Object.keys(defaults)) record[field] = merged[field];
  for (const [child, list] of Object.entries(LISTS)) {
    if (record[list]) record[list] = record[list].map((entry) => complete(child, entry, generation));
  }
  if (type === "Item" && !(record.name && record.type)) throw new Error("An Item needs a name and a type.");
  if (type === "Token" && ![record.x, record.y, record.width].every(Number.isFinite))
    throw new Error("A Token's position and size must be numbers.");
  const { detectionModes } = record.prototypeToken ?? record;
  if (detectionModes && Array.isArray(detectionModes) === generation >= 14)
    throw new Error(`detectionModes must be ${generation >= 14 ? "an object keyed by id" : "a list"}.`);
  return record;
}

/** An unlinked token's actor: the world's, with the token's delta laid over it. */
export function syntheticActor(world, token) {
  const base = world.Actor.find(({ _id }) => _id === token.actorId);
  if (!base) return undefined;
  const { items = [], effects = [], ...fields } = token.delta;
  const overlay = (inherited, own) =>
    [...new Map([...inherited, ...own].map((entry) => [entry._id, entry])).values()].filter(
      (e) => !e._tombstone,
    );
  const actor = merge(structuredClone(base), fields);
  return { ...actor, items: overlay(base.items, items), effects: overlay(base.effects, effects) };
}

/** The records along a UUID, outermost first, or nothing if one is missing. */
export function lineage(world, uuid) {
  const parts = uuid ? uuid.split(".") : [];
  const records = [];
  for (let i = 0; i < parts.length; i += 2) {
    const [type, id, parent] = [parts[i], parts[i + 1], records.at(-1)];
    const list = parent ? parent[LISTS[type]] : world[type];
    const record =
      parent && type === "Actor" ? syntheticActor(world, parent) : list?.find(({ _id }) => _id === id);
    if (!record) return undefined;
    records.push(record);
  }
  return records;
}

/** `data` holds whole records, changes with an `_id`, or ids. It is all applied, or none of it. */
export function apply(world, { action, type, parentUuid, data, options }, generation) {
  const parents = lineage(world, parentUuid);
  if (!parents) throw new Error(`${parentUuid} does not exist.`);
  if (type === "Actor" && parents.length > 0) {
    const { _id, ...changes } = migrated(type, data[0], generation);
    parents[1].delta = merge(structuredClone(parents[1].delta), changes, generation);
    return;
  }
  const [owner, field] = parents.length > 0 ? [parents.at(-1), LISTS[type]] : [world, type];
  const records = new Map(owner[field].map((record) => [record._id, record]));
  for (const entry of data) {
    const id = entry._id ?? entry;
    if (records.has(id) === (action === "create")) throw new Error(`Cannot ${action} ${type} ${id}.`);
    if (action === "delete") records.delete(id);
    else if (action === "create") records.set(id, entry);
    else {
      const kept = structuredClone(records.get(id));
      if (options?.recursive === false) for (const key of Object.keys(entry)) delete kept[key];
      const updated = merge(kept, migrated(type, entry, generation), generation);
      records.set(id, complete(type, updated, generation));
    }
  }
  owner[field] = [...records.values()];
  if (parents.length === 3) {
    const { delta } = parents[1];
    const touched = data.map((entry) => entry._id ?? entry);
    const untouched = (delta[field] ?? []).filter(({ _id }) => !touched.includes(_id));
    delta[field] = [...untouched, ...touched.map((_id) => records.get(_id) ?? { _id, _tombstone: true })];
  }
}

export function isGM(user) {
  return user.role >= 3;
}

export function can(world, user, permission) {
  return isGM(user) || world.settings["core.permissions"]?.[permission]?.includes(user.role) === true;
}

/** Tokens, items and effects belong to whoever owns their actor. */
export function owns(world, user, uuid) {
  if (isGM(user)) return true;
  const [first, second] = lineage(world, uuid) ?? [];
  if (uuid.startsWith("FogExploration.")) return first?.user === user._id;
  let actor = uuid.startsWith("Actor.") ? first : undefined;
  if (uuid.includes(".Token.") && second) {
    actor = second.actorLink ? lineage(world, `Actor.${second.actorId}`)?.[0] : syntheticActor(world, second);
  }
  return (actor?.ownership[user._id] ?? actor?.ownership.default) >= 3;
}

export function isPermitted(world, user, { action, type, parentUuid, data }) {
  if (isGM(user)) return true;
  if (action === "create") {
    if (type === "Token") return can(world, user, "TOKEN_CREATE");
    if (type === "FogExploration") return data.every((record) => record.user === user._id);
    return Boolean(parentUuid) && owns(world, user, parentUuid);
  }
  if (action === "delete" && type === "Token" && !can(world, user, "TOKEN_DELETE")) return false;
  const prefix = parentUuid ? `${parentUuid}.` : "";
  return data.every((entry) => owns(world, user, `${prefix}${type}.${entry._id ?? entry}`));
}
