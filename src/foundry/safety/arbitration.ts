import { Polygon } from "../../geometry/polygon.js";
import { turn } from "../../geometry/segment.js";
import type { Point } from "../../geometry/types.js";
import type { Edge, SweepPolygon } from "../generations.js";

/** What a ray needs of core's polygon: the query, and the edges that core gathered for it. */
export type Evidence = Pick<SweepPolygon, "origin" | "config" | "edges">;

/** Each ray is tested against every edge. */
const MAX_RAYS = 200;

/**
 * Whether an outline holds just those of the points that a ray from the origin reaches. The rays meet the edges that
 * core gathered, one by one, so they owe nothing to core's sweep or to Sightgate's index.
 */
export function agreesWithRays(outline: number[], core: Evidence, points: readonly Point[]): boolean {
  const polygon = new Polygon(outline);
  const stride = Math.ceil(points.length / MAX_RAYS);
  return points.every(
    (point, i) => i % stride > 0 || polygon.contains(point.x, point.y) === reaches(core, point),
  );
}

function reaches({ origin, config, edges }: Evidence, point: Point): boolean {
  if (!config.boundaryShapes.every((shape) => shape.contains(point.x, point.y))) return false;
  const crossed = [...edges].filter((edge) => crosses(origin, point, edge));
  const sense = config.type as Parameters<Edge["isLimited"]>[0];
  return crossed.length < 2 && crossed.every((edge) => edge.isLimited(sense));
}

/** An end on the ray counts as on one side of it, so that a joint is crossed once. */
function crosses(from: Point, to: Point, { a, b }: Edge): boolean {
  const side = (p: Point, q: Point, r: Point): number => turn(p.x, p.y, q.x, q.y, r.x, r.y);
  return side(from, to, a) > 0 !== side(from, to, b) > 0 && side(a, b, from) * side(a, b, to) < 0;
}
