// Foundry migrates a file by the version that it states. So what Sightgate does not read, and has kept in the shape
// of an earlier generation, must be brought up to date before an export states a current one.
import { asRecord, type PlainData } from "../plain-data.js";
import type { SceneData } from "../types.js";
import { convertRecords, pick, without } from "./records.js";

/** Text became a rectangle, and freehand a polygon. */
const SHAPE_TYPES: Record<string, string> = { t: "r", f: "p" };

function renamed(record: PlainData, oldKey: string, key: string): PlainData {
  return oldKey in record ? { [key]: record[oldKey], ...without(record, oldKey) } : record;
}

function drawing(record: PlainData): PlainData {
  if ("shape" in record || !("type" in record)) return renamed(record, "z", "sort");
  const { type, points, ...rest } = record;
  const shape = {
    type: Object.hasOwn(SHAPE_TYPES, String(type)) ? SHAPE_TYPES[String(type)] : type,
    ...pick(rest, "width", "height"),
    points: Array.isArray(points) ? points.flat() : [],
  };
  return drawing({ ...without(rest, "width", "height"), shape });
}

function note(record: PlainData): PlainData {
  const { icon, iconTint = null, ...rest } = record;
  return "icon" in record
    ? { ...rest, texture: { src: icon, tint: iconTint, ...asRecord(rest.texture) } }
    : record;
}

/** A global sound passed walls. */
function sound(record: PlainData): PlainData {
  const type = record.type ?? record.t;
  return type ? { walls: type !== "g", ...without(record, "type", "t") } : record;
}

export function updateOldRecords(scene: SceneData): SceneData {
  return convertRecords(renamed(scene, "permission", "ownership") as SceneData, {
    drawings: drawing,
    notes: note,
    sounds: sound,
    templates: (record: PlainData) => renamed(record, "user", "author"),
  });
}
