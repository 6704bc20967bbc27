// What Foundry's own fields cannot state travels in `flags.sightgate`, so that reading an export loses nothing.
import { sceneDimensions } from "../dimensions.js";
import { contentId } from "../ids.js";
import { diffData, mergeData } from "../merge.js";
import { asRecord, dataEquals, isEmpty, isRecord, own, type PlainData } from "../plain-data.js";
import type { SceneData } from "../types.js";
import { COLLECTIONS, pick, without } from "./records.js";

/** Lists as objects by index, which `diffData` looks into. */
function withIndexedLists(scene: PlainData): PlainData {
  const lists = COLLECTIONS.filter((name) => Array.isArray(scene[name]));
  return { ...scene, ...Object.fromEntries(lists.map((name) => [name, { ...(scene[name] as object) }])) };
}

/** Foundry rewrites `_stats` whenever it saves a scene, and from then on the scene is what Foundry made of it. */
function fingerprintOf(exported: PlainData): string {
  const ids = COLLECTIONS.map((name) => [exported[name]].flat().map((record) => own(record, "_id")));
  return contentId(JSON.stringify([exported._stats, ids]));
}

function withoutExportFlags(data: PlainData): PlainData {
  const sightgate = without(asRecord(data.flags).sightgate, "canvas", "original");
  const flags = { ...without(data.flags, "sightgate"), ...(!isEmpty(sightgate) && { sightgate }) };
  return isEmpty(flags) ? without(data, "flags") : { ...data, flags };
}

/** Adds the canvas if Foundry would work out another, and if asked the changes that turn the export back into its scene. */
export function withExportFlags(exported: PlainData, scene: SceneData, isReversible: boolean): PlainData {
  const canvas = { bounds: scene.bounds, sceneRect: scene.sceneRect };
  const added: PlainData = dataEquals(canvas, sceneDimensions(scene)) ? {} : { canvas };
  if (isReversible) {
    const derived = ["bounds", "sceneRect", ...(scene.levels.length > 0 ? [] : ["levels", "initialLevel"])];
    const changesFrom = (read: PlainData): PlainData =>
      diffData(withIndexedLists(read), withIndexedLists(without(scene, ...derived)));
    if (!isEmpty(added) || !isEmpty(changesFrom(exported))) {
      added.original = { fits: fingerprintOf(exported), changes: changesFrom(withoutExportFlags(exported)) };
    }
  }
  const flags = asRecord(exported.flags);
  return isEmpty(added)
    ? exported
    : { ...exported, flags: { ...flags, sightgate: { ...asRecord(flags.sightgate), ...added } } };
}

function restoreOriginal(exported: PlainData, original: PlainData): PlainData {
  if (original.fits !== fingerprintOf(exported)) return exported;
  const scene = mergeData(withIndexedLists(exported), asRecord(original.changes));
  for (const name of COLLECTIONS)
    if (Array.isArray(exported[name])) scene[name] = Object.values(asRecord(scene[name]));
  return scene;
}

export function applyExportFlags(data: PlainData): PlainData {
  const { canvas, original } = asRecord(asRecord(data.flags).sightgate);
  if (!isRecord(canvas) && !isRecord(original)) return data;
  return {
    ...pick(canvas, "bounds", "sceneRect"),
    ...restoreOriginal(withoutExportFlags(data), asRecord(original)),
  };
}
