import { MAX_WALLS } from "../../geometry/limits.js";
import { completeScene } from "../../scene/complete-scene.js";
import {
  completeLight,
  completeMoved,
  completeTile,
  completeToken,
  completeWall,
} from "../../scene/defaults.js";
import { sceneDimensions } from "../../scene/dimensions.js";
import { Fields, refuse } from "../../scene/fields.js";
import { formatCount, MAX_LIGHTS, MAX_TILES, MAX_TOKENS } from "../../scene/limits.js";
import { mergeData } from "../../scene/merge.js";
import { asRecord, DataError, dataEquals, randomId, type PlainData } from "../../scene/plain-data.js";
import { isMove } from "../../scene/tokens/placement.js";
import type { SceneData } from "../../scene/types.js";
import { ACTOR_LISTS } from "./actor-delta.js";
import type { DocumentData, DocumentName } from "./document.js";
import { nextOrder } from "./order.js";
import { OWNERSHIP_LEVELS, USER_ROLES } from "./permissions.js";
import { byId, inSortOrder } from "./writes.js";

export const SCENE_LISTS = { Wall: "walls", AmbientLight: "lights", Token: "tokens", Tile: "tiles" } as const;

const MAX_IN_A_SCENE: Record<string, number> = {
  Wall: MAX_WALLS,
  AmbientLight: MAX_LIGHTS,
  Token: MAX_TOKENS,
  Tile: MAX_TILES,
};

const completer =
  (read: (fields: Fields) => PlainData) =>
  (data: PlainData): PlainData => {
    const fields = new Fields(data, refuse);
    return {
      ...data,
      _id: fields.text("_id", null) ?? randomId(),
      flags: fields.child("flags").data,
      ...read(fields),
    };
  };

const COMPLETERS: Record<DocumentName, (data: PlainData) => PlainData> = {
  Scene: completeScene,
  Wall: completeWall,
  AmbientLight: completeLight,
  Token: completeToken,
  Tile: completeTile,
  Actor: completer((actor) => ({
    ...gameFields(actor, "Actor"),
    prototypeToken: actor.child("prototypeToken").data,
    ownership: ownershipOf(actor.child("ownership")),
    items: partsOf(actor, "Item"),
    effects: partsOf(actor, "ActiveEffect"),
  })),
  Item: completer((item) => ({ ...gameFields(item, "Item"), sort: sortOf(item) })),
  ActiveEffect: completer((effect) => ({
    name: effect.text("name", "Effect"),
    img: effect.text("img", null),
    disabled: effect.boolean("disabled", false),
    statuses: effect.list("statuses"),
    changes: effect.list("changes"),
    sort: sortOf(effect),
  })),
  User: completer((user) => ({
    name: user.text("name", "Player"),
    role: user.oneOf("role", Object.values(USER_ROLES), USER_ROLES.PLAYER),
    color: user.color("color", "#f5a742"),
    permissions: user.child("permissions").data,
  })),
  Setting: completer(() => ({})),
};

/** Fills in the defaults and a missing `_id`. An unfit value throws a DataError that names it. */
export function completeDocument(
  documentName: DocumentName,
  data: PlainData,
  complete = COMPLETERS[documentName],
): DocumentData {
  try {
    return complete(data) as DocumentData;
  } catch (error) {
    throw error instanceof DataError ? new DataError(`${documentName}: ${error.message}`) : error;
  }
}

export function completeUpdate(
  documentName: DocumentName,
  source: DocumentData,
  changes: PlainData,
  recursive = true,
): DocumentData {
  const merged: PlainData = { ...mergeData(source, changes, recursive), _id: source._id };
  if (documentName === "Scene") return completeSceneUpdate(source as SceneData, merged, changes);
  if (documentName === "Token" && isMove(changes))
    return completeDocument(documentName, merged, completeMoved);
  for (const list of documentName === "Actor" && recursive ? Object.values(ACTOR_LISTS) : []) {
    if (Array.isArray(changes[list])) merged[list] = mergeById(source[list], changes[list]);
  }
  return completeDocument(documentName, merged);
}

export function assertRoomFor(documentName: string, count: number): void {
  const most = MAX_IN_A_SCENE[documentName];
  if (count > most)
    throw new DataError(`A scene can hold at most ${formatCount(most)} ${documentName} documents.`);
}

/** The canvas follows a change of size, padding or grid, unless the update gives its own. */
function completeSceneUpdate(source: SceneData, merged: PlainData, changes: PlainData): SceneData {
  for (const list of Object.values(SCENE_LISTS)) {
    if (!dataEquals(merged[list], [])) throw new DataError(`Change a scene's ${list} as embedded documents.`);
  }
  const scene = completeDocument("Scene", merged) as SceneData;
  const dimensions = sceneDimensions(scene);
  return changes.bounds || dataEquals(dimensions, sceneDimensions(source))
    ? scene
    : { ...scene, ...dimensions };
}

/** In an actor's update, items and effects are matched by `_id`, and those left out stay. */
function mergeById(present: unknown, updates: unknown[]): PlainData[] {
  const documents = byId(present);
  for (const update of updates.map(asRecord)) {
    const _id = String(update._id ?? randomId());
    documents.set(_id, mergeData(documents.get(_id) ?? { _id }, update));
  }
  return [...documents.values()];
}

function gameFields(fields: Fields, defaultName: string): PlainData {
  return {
    name: fields.text("name", defaultName),
    type: fields.text("type", "base"),
    img: fields.text("img", null),
    system: fields.child("system").data,
  };
}

function sortOf(fields: Fields): number {
  return fields.number("sort", null, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER) ?? nextOrder();
}

function ownershipOf(ownership: Fields): PlainData {
  const levels = [-1, ...Object.values(OWNERSHIP_LEVELS)];
  const holders = ["default", ...Object.keys(ownership.data)];
  return Object.fromEntries(holders.map((id) => [id, ownership.oneOf(id, levels, OWNERSHIP_LEVELS.NONE)]));
}

function partsOf(actor: Fields, documentName: keyof typeof ACTOR_LISTS): PlainData[] {
  const list = ACTOR_LISTS[documentName];
  const parts = actor.list(list).map((part) => completeDocument(documentName, asRecord(part)));
  if (byId(parts).size < parts.length) throw new DataError(`Two of its ${list} have the same _id.`);
  return inSortOrder(parts);
}
