import type { Point } from "../types.js";
import type { PolygonMesh } from "./polygon-mesher.js";

/** Times the edge's width: the most that a wall seen at a slant fades along a ray. */
const MAX_SLANT = 3;
/** In pixels: a side this nearly in line with the source is the edge of a shadow. */
const RADIAL_TOLERANCE = 0.01;
/** Shares of a ray in a penumbra that get a vertex: a triangle's depth is linear, and one long wedge would crease. */
const PENUMBRA_STATIONS = [1 / 8, 1 / 4, 1 / 2];

/** A ray from the source to the outline. */
class Spoke {
  /** The outline's point, relative to the source. */
  readonly x: number = NaN;
  readonly y: number = NaN;
  readonly length: number = NaN;
  /** How far before its end the light begins to fade. */
  inset = NaN;
  /** Its end's distance from the edge of the nearest shadow, in widths of the soft edge, and 1 at most. */
  clearance = NaN;
  /** How far from the source that shadow begins. Infinite away from shadows. */
  shadowStart = NaN;

  constructor(x: number, y: number, inset: number, clearance: number, shadowStart: number) {
    this.x = x;
    this.y = y;
    this.length = Math.sqrt(x * x + y * y);
    this.inset = inset;
    this.clearance = clearance;
    this.shadowStart = shadowStart;
  }
}

/**
 * Triangulates a source's polygon with a depth that falls from 1 to 0 over the last `width` pixels before a wall,
 * and across a penumbra that widens to `width` along the edge of a shadow.
 *
 * All vertices lie on rays from the source to the outline, and triangles join only neighbouring rays. The polygon
 * is star-shaped round its source, so no triangle can leave it, and none overlaps another.
 */
export function softEdgeMesh(points: ArrayLike<number>, source: Point, width: number): PolygonMesh {
  const onwards = withPenumbras(spokesOf(points, source, width), width, 1);
  return triangulate(withPenumbras(onwards.reverse(), width, -1).reverse(), source);
}

function cross(p: Spoke, q: Spoke): number {
  return p.x * q.y - p.y * q.x;
}

function dot(p: Spoke, q: Spoke): number {
  return p.x * q.x + p.y * q.y;
}

function isRadial(p: Spoke, q: Spoke): boolean {
  return Math.abs(cross(p, q)) <= RADIAL_TOLERANCE * Math.max(p.length, q.length) && dot(p, q) >= 0;
}

function spokesOf(points: ArrayLike<number>, source: Point, width: number): Spoke[] {
  const spokes: Spoke[] = [];
  for (let i = 0; i < points.length; i += 2)
    spokes.push(new Spoke(points[i] - source.x, points[i + 1] - source.y, MAX_SLANT * width, 1, Infinity));
  for (let i = 0, j = spokes.length - 1; i < spokes.length; j = i++) {
    const p = spokes[j];
    const q = spokes[i];
    if (isRadial(p, q)) continue;
    const share = (width * Math.sqrt((q.x - p.x) ** 2 + (q.y - p.y) ** 2)) / Math.abs(cross(p, q));
    p.inset = Math.min(p.inset, share * p.length);
    q.inset = Math.min(q.inset, share * q.length);
  }
  return spokes;
}

/**
 * Marks the spokes in the penumbra of each shadow whose lit side comes later in the list, and adds one where it
 * ends or meets the penumbra from the other side. `turn` is 1 for a clockwise list, and -1 for the reverse.
 */
function withPenumbras(spokes: readonly Spoke[], width: number, turn: number): Spoke[] {
  const result: Spoke[] = [];
  // No penumbra runs past the shortest spoke, which ends about where the nearest shadow starts.
  let first = 0;
  for (let i = 1; i < spokes.length; i++) if (spokes[i].length < spokes[first].length) first = i;
  let edge: Spoke | undefined;
  let shadowStart = 0;
  /** The last spoke's clearance from this edge, and from the other side's. */
  let before = 0;
  let otherBefore = 1;
  for (let step = 1, p = spokes[first]; step <= spokes.length; step++) {
    const q = spokes[(first + step) % spokes.length];
    const other = q.clearance;
    if (q.length > p.length && isRadial(p, q)) {
      // Halfway into the fade before the wall that casts it, so that the two join.
      if (!edge) shadowStart = p.length - Math.min(p.inset, p.length) / 2;
      edge = q;
    }
    if (edge) {
      const after = Math.max(0, (turn * cross(edge, q)) / (width * edge.length));
      if (before < otherBefore && after > other && !isRadial(p, q)) {
        const share = (otherBefore - before) / (otherBefore - before + after - other);
        const between = (start: number, end: number): number => start + share * (end - start);
        result.push(
          new Spoke(
            between(p.x, q.x),
            between(p.y, q.y),
            between(p.inset, q.inset),
            between(otherBefore, other),
            shadowStart,
          ),
        );
      }
      if (after >= 1 || q.length <= shadowStart || dot(edge, q) <= 0) edge = undefined;
      else if (after < other) {
        q.clearance = after;
        q.shadowStart = shadowStart;
      }
      before = after;
    }
    otherBefore = other;
    result.push((p = q));
  }
  return result;
}

function triangulate(spokes: readonly Spoke[], source: Point): PolygonMesh {
  /** By vertex: how far it is from the source, and its depth. */
  const distances: number[] = [];
  const depths: number[] = [];
  /** By spoke: the place after its last vertex. */
  const ends: number[] = [];
  for (const { length, inset, clearance, shadowStart } of spokes) {
    const inner = Math.max(length - inset, length / 2);
    if (shadowStart < inner) {
      distances.push(Math.max(shadowStart - inset, shadowStart / 2), shadowStart);
      depths.push(1, clearance);
      for (const share of PENUMBRA_STATIONS) {
        if (share * length <= shadowStart) continue;
        distances.push(share * length);
        depths.push(clearance);
      }
    }
    depths.push(shadowStart < inner ? clearance : 1, 0);
    ends.push(distances.push(inner, length));
  }
  const centre = depths.push(1) - 1;
  const vertices = new Float64Array(2 * depths.length);
  vertices[2 * centre] = source.x;
  vertices[2 * centre + 1] = source.y;

  const indices = new Uint32Array(3 * (2 * centre - spokes.length));
  let written = 0;
  for (let i = 0; i < spokes.length; i++) {
    const p = spokes[i];
    const q = spokes[(i + 1) % spokes.length];
    let onP = i === 0 ? 0 : ends[i - 1];
    let onQ = ends[i] % centre;
    const lastOnP = ends[i] - 1;
    const lastOnQ = ends[(i + 1) % spokes.length] - 1;
    for (let vertex = onP; vertex <= lastOnP; vertex++) {
      const share = p.length > 0 ? distances[vertex] / p.length : 0;
      vertices[2 * vertex] = source.x + share * p.x;
      vertices[2 * vertex + 1] = source.y + share * p.y;
    }
    // Along a shadow's edge the triangles have no area, but without them a rasteriser would leave cracks.
    const ratio = isRadial(p, q) ? 1 : p.length / q.length;
    indices[written++] = centre;
    indices[written++] = onP;
    indices[written++] = onQ;
    while (onP < lastOnP || onQ < lastOnQ) {
      indices[written++] = onQ;
      indices[written++] = onP;
      const isPNext = onQ === lastOnQ || (onP < lastOnP && distances[onP + 1] <= ratio * distances[onQ + 1]);
      indices[written++] = isPNext ? ++onP : ++onQ;
    }
  }
  return { vertices, depths: new Float32Array(depths), indices };
}
