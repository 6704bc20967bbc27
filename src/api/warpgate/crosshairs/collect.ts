import { assertFinite, assertPoint } from "../../../geometry/arguments.js";
import type { Circle, Point } from "../../../geometry/types.js";
import { assertFunction, viewedScene } from "../arguments.js";
import type { Host, HostDocument, HostScene } from "../host.js";
import { centerOf, isOnLevel } from "../placement.js";

/** In pixels. Without a scene it is on the viewed one. */
export interface Area extends Circle {
  scene?: HostScene | null;
  /** Default: the viewed level, or on another scene every level. */
  level?: string | null;
}

/** The host's placeable, or for a document that is not on the canvas just these two members. */
export interface Placeable {
  document: HostDocument;
  center: Point;
}

export type AreaFilter = (placeable: Placeable, area: Area) => unknown;

/** One type gives an array of documents, and an array of types an object of such arrays. */
export function collect(
  host: Host,
  area: Area,
  types: string | string[] = "Token",
  filter?: AreaFilter,
): HostDocument[] | Record<string, HostDocument[]> {
  assertPoint(area, "The area");
  if (filter) assertFunction(filter, "The filter");
  else assertFinite(area.radius, "The area's radius");
  const scene = area.scene ?? viewedScene(host);
  const level = area.level ?? (scene === host.canvas.scene() ? host.canvas.level() : null);
  const isInside = (document: HostDocument): unknown => {
    const center = centerOf(document);
    if (!filter) return Math.hypot(center.x - area.x, center.y - area.y) <= area.radius;
    return filter((host.canvas.placeableOf(document) as Placeable | undefined) ?? { document, center }, area);
  };
  const documentsOf = (type: string): HostDocument[] =>
    [...scene.getEmbeddedCollection(type)].filter(
      (document) => isOnLevel(document, level) && isInside(document),
    );
  return Array.isArray(types)
    ? Object.fromEntries(types.map((type) => [type, documentsOf(type)]))
    : documentsOf(types);
}
