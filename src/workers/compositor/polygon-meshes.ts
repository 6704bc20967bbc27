import { piecesOf, triangulateArea } from "../../geometry/area.js";
import { PolygonMesher, type PolygonMesh } from "../../geometry/mesher/polygon-mesher.js";
import type { Circle } from "../../geometry/types.js";
import type { SourcePolygon } from "../sources.js";

/** In world pixels. */
export const SOFT_EDGE = 10;
const MAX_SOFT_VERTICES = 500;

export interface Drawable<Kind extends Circle = Circle> extends Pick<SourcePolygon, "points" | "grounds"> {
  source: Kind;
}

type Triangles = Omit<PolygonMesh, "depths"> & Partial<PolygonMesh>;

const softMeshes = new WeakMap<Drawable, Triangles[]>();
const groundMeshes = new WeakMap<Drawable, Triangles[]>();

/** A source's polygon is star-shaped round it. */
function fan({ source, points }: Drawable): Triangles {
  const count = points.length / 2;
  const vertices = new Float64Array(points.length + 2);
  vertices.set(points);
  vertices.set([source.x, source.y], points.length);
  const indices = new Uint32Array(3 * count);
  for (let i = 0; i < count; i++) {
    indices[3 * i] = count;
    indices[3 * i + 1] = i;
    indices[3 * i + 2] = (i + 1) % count;
  }
  return { vertices, indices };
}

function soften({ points, grounds }: Drawable): Triangles[] {
  const pieces = grounds?.flatMap(({ area }) => piecesOf(area)) ?? [[points]];
  return pieces.map(([outline, ...holes]) =>
    new PolygonMesher(outline, { holes, offset: -SOFT_EDGE, passes: 2 }).triangulate(),
  );
}

/** With `isSoft`, the depth falls to 0 at the edges of a polygon that is not too intricate for that. */
export function meshesOf(polygon: Drawable, isSoft: boolean): Triangles[] {
  const { points, grounds } = polygon;
  const softens = isSoft && points.length <= 2 * MAX_SOFT_VERTICES;
  if (!softens && !grounds) return [fan(polygon)];
  const known = softens ? softMeshes : groundMeshes;
  const meshes =
    known.get(polygon) ?? (softens ? soften(polygon) : grounds!.map(({ area }) => triangulateArea(area)));
  known.set(polygon, meshes);
  return meshes;
}
