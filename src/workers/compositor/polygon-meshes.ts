import { type Area, piecesOf, triangulateArea } from "../../geometry/area.js";
import { PolygonMesher, type PolygonMesh } from "../../geometry/mesher/polygon-mesher.js";
import { softEdgeMesh } from "../../geometry/mesher/soft-edge.js";
import type { Circle } from "../../geometry/types.js";
import type { SourcePolygon } from "../sources.js";

/** In world pixels. */
export const SOFT_EDGE = 10;
/** Offsetting an area takes time that grows faster than its outline. */
const MAX_OFFSET_VERTICES = 500;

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

/** What floors leave of a polygon is not star-shaped, so it takes the general way, which is far slower. */
function softenArea(area: Area): Triangles[] {
  if (area.flat().length > 2 * MAX_OFFSET_VERTICES) return [triangulateArea(area)];
  return piecesOf(area).map(([outline, ...holes]) =>
    new PolygonMesher(outline, { holes, offset: -SOFT_EDGE, passes: 2 }).triangulate(),
  );
}

/** With `isSoft`, the depth falls to 0 at the edges. */
export function meshesOf(polygon: Drawable, isSoft: boolean): Triangles[] {
  const { source, points, grounds } = polygon;
  if (!isSoft && !grounds) return [fan(polygon)];
  const known = isSoft ? softMeshes : groundMeshes;
  const meshes = known.get(polygon) ??
    grounds?.flatMap(({ area }) => (isSoft ? softenArea(area) : triangulateArea(area))) ?? [
      softEdgeMesh(points, source, SOFT_EDGE),
    ];
  known.set(polygon, meshes);
  return meshes;
}
