import { diffData, mergeData } from "../../scene/merge.js";
import { dataEquals, type PlainData } from "../../scene/plain-data.js";
import type { ActorData } from "./actor.js";
import { byId, inSortOrder } from "./writes.js";

export const ACTOR_LISTS = { Item: "items", ActiveEffect: "effects" } as const;

/** As in Foundry, a delta lists whole items and effects, and marks a deleted one with a tombstone. */
export function applyDelta(base: ActorData, delta: PlainData): ActorData {
  // Foundry exports null for a field that a delta leaves alone.
  const overrides = Object.entries(delta).filter(([key, value]) => value !== null || key.startsWith("-="));
  const actor = mergeData(base, { ...Object.fromEntries(overrides), _id: base._id });
  for (const list of Object.values(ACTOR_LISTS)) {
    const documents = new Map([...byId(base[list]), ...byId(delta[list])]);
    actor[list] = inSortOrder([...documents.values()].filter((document) => !document._tombstone));
  }
  return actor as ActorData;
}

/** The least delta that makes `wanted` of the base actor, so that undoing a change leaves no trace. */
export function deltaBetween(base: ActorData, wanted: ActorData): PlainData {
  const delta = diffData(base, wanted);
  for (const list of Object.values(ACTOR_LISTS)) {
    const [inherited, kept] = [byId(base[list]), byId(wanted[list])];
    const entries = [
      ...wanted[list].filter((document) => !dataEquals(document, inherited.get(document._id))),
      ...[...inherited.keys()].filter((id) => !kept.has(id)).map((_id) => ({ _id, _tombstone: true })),
    ];
    if (entries.length > 0) delta[list] = entries;
    else delete delta[list];
  }
  return delta;
}
