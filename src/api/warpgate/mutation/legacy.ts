import { combineChanges, expandObject } from "../../../scene/merge.js";
import { asRecord, own, type PlainData } from "../../../scene/plain-data.js";

/** Fields of older Foundry versions, and where each has gone. */
const MOVED_FIELDS: Record<string, Record<string, string[]>> = {
  Actor: { data: ["system"], token: ["prototypeToken"], permission: ["ownership"] },
  Item: { data: ["system"], permission: ["ownership"] },
  ActiveEffect: { label: ["name"], icon: ["img"] },
  Token: {
    img: ["texture.src"],
    scale: ["texture.scaleX", "texture.scaleY"],
    tint: ["texture.tint"],
    dimLight: ["light.dim"],
    brightLight: ["light.bright"],
    lightAngle: ["light.angle"],
    lightColor: ["light.color"],
    lightAlpha: ["light.alpha"],
    lightAnimation: ["light.animation"],
    vision: ["sight.enabled"],
    sightAngle: ["sight.angle"],
    actorData: ["delta"],
  },
};

/** Expands dotted keys and gives old fields their present names. Where both are given, the present one wins. */
export function modernize(documentName: string, data: unknown): PlainData {
  let modern = expandObject(asRecord(data));
  for (const [field, paths] of Object.entries(MOVED_FIELDS[documentName] ?? {})) {
    const { [field]: value, ...rest } = modern;
    if (value !== undefined)
      modern = combineChanges(Object.fromEntries(paths.map((path) => [path, value])), rest);
  }
  if (documentName === "Token") return withSightRange(modern);
  return documentName === "Actor" && modern.prototypeToken
    ? { ...modern, prototypeToken: modernize("Token", modern.prototypeToken) }
    : modern;
}

function withSightRange({ dimSight, brightSight, ...token }: PlainData): PlainData {
  const ranges = [dimSight, brightSight].filter((range) => typeof range === "number");
  return ranges.length > 0 ? combineChanges({ "sight.range": Math.max(...ranges) }, token) : token;
}

/** The path of the field by which shorthand finds a document. */
export function comparisonPath(documentName: string, comparisonKeys: Record<string, string>): string {
  const path = Object.hasOwn(comparisonKeys, documentName) ? comparisonKeys[documentName] : "name";
  if (path === "id") return "_id";
  const [field, ...rest] = path.split(".");
  return [modernPathOf(documentName, field), ...rest].join(".");
}

export function oldFieldsOf(documentName: string): string[] {
  return Object.keys(MOVED_FIELDS[documentName] ?? {});
}

/** Where a field is read today, whether it has moved or not. */
export function modernPathOf(documentName: string, field: string): string {
  if (documentName === "Token" && (field === "dimSight" || field === "brightSight")) return "sight.range";
  return (own(MOVED_FIELDS[documentName], field) as string[] | undefined)?.[0] ?? field;
}
