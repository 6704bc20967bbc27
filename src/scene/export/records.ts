import { asRecord, isRecord, type PlainData } from "../plain-data.js";

/** The lists of documents that a scene holds. */
export const COLLECTIONS = [
  "walls",
  "lights",
  "tokens",
  "tiles",
  "regions",
  "drawings",
  "notes",
  "sounds",
  "templates",
] as const;

export type Converters = Partial<Record<(typeof COLLECTIONS)[number], (record: never) => PlainData>>;

export function without(record: unknown, ...keys: string[]): PlainData {
  return Object.fromEntries(Object.entries(asRecord(record)).filter(([key]) => !keys.includes(key)));
}

/** Those of the fields that the record has. */
export function pick(record: unknown, ...keys: string[]): PlainData {
  return Object.fromEntries(Object.entries(asRecord(record)).filter(([key]) => keys.includes(key)));
}

/** A scene with each record of the named lists converted. */
export function convertRecords<Scene extends PlainData>(scene: Scene, converters: Converters): Scene {
  const converted: PlainData = { ...scene };
  for (const [name, convert] of Object.entries(converters)) {
    const list = scene[name];
    if (Array.isArray(list))
      converted[name] = list.map((record) => (isRecord(record) ? convert(record as never) : record));
  }
  return converted as Scene;
}
