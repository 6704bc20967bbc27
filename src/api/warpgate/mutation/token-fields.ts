// Brings a token's fields into the types in which the host stores them.
import { isRecord, own, type PlainData } from "../../../scene/plain-data.js";
import { fromForm } from "../arguments.js";

/** Foundry casts text to a number where it stores one, and has two shapes of `detectionModes`. */
export function castLike(stored: PlainData, token: PlainData): PlainData {
  const { flags, delta, detectionModes, ...fields } = token;
  return {
    ...token,
    ...withNumbers(stored, fields),
    ...(detectionModes !== undefined && { detectionModes: modesLike(stored.detectionModes, detectionModes) }),
  };
}

function withNumbers(stored: unknown, fields: PlainData): PlainData {
  const cast = (old: unknown, value: unknown): unknown => {
    if (isRecord(value)) return withNumbers(old, value);
    return typeof old === "number" && typeof value === "string" ? (fromForm(value) ?? old) : value;
  };
  return Object.fromEntries(
    Object.entries(fields).map(([key, value]) => [key, cast(own(stored, key), value)]),
  );
}

/** A list up to v13, and from v14 an object keyed by id. A list names all modes, and an object those that change. */
function modesLike(stored: unknown, modes: unknown): unknown {
  if (isRecord(stored) && Array.isArray(modes))
    return Object.fromEntries(modes.filter(isRecord).map(({ id, ...mode }) => [id, mode]));
  if (!Array.isArray(stored) || !isRecord(modes)) return modes;
  const byId = new Map(stored.map((mode) => [mode.id, mode]));
  for (const [id, mode] of Object.entries(modes)) byId.set(id, { ...byId.get(id), ...(mode as object), id });
  return [...byId.values()];
}
