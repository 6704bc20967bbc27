import { isRecord } from "./plain-data.js";

export const STORED_IMAGE_PREFIX = "sightgate:";

/** Whether a `src` names an image in the world's store. It means nothing to another program. */
export function isStoredImage(src: string): boolean {
  return src.startsWith(STORED_IMAGE_PREFIX) && /^[\da-f]+$/.test(src.slice(STORED_IMAGE_PREFIX.length));
}

/** The texts in plain data that pass the test. Walls have no images, and may be very many, so they are left out. */
export function findSources(
  data: unknown,
  test: (text: string) => boolean = isStoredImage,
  found = new Set<string>(),
): Set<string> {
  if (typeof data === "string" && test(data)) found.add(data);
  else if (typeof data === "object" && data !== null) {
    for (const [key, value] of Object.entries(data)) if (key !== "walls") findSources(value, test, found);
  }
  return found;
}

/** A copy with other texts in place of some that `findSources` found. It shares the walls. */
export function replaceSources<Data>(data: Data, replacements: ReadonlyMap<string, string>): Data {
  const replace = (value: unknown): unknown => {
    if (typeof value === "string") return replacements.get(value) ?? value;
    if (Array.isArray(value)) return value.map(replace);
    if (!isRecord(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, child]) => [key, key === "walls" ? child : replace(child)]),
    );
  };
  return replacements.size > 0 ? (replace(data) as Data) : data;
}
