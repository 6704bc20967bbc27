// Sets of points that may have holes and separate pieces, and the operations on them.
import {
  booleanOp,
  booleanOpWithPolyTree,
  ClipType,
  EndType,
  FillRule,
  inflatePaths,
  JoinType,
} from "clipper2-ts";
import { Clipper, type Paths64, type PolyPath64, PolyTree64 } from "clipper2-ts";
import earcut from "earcut";
import { outlineContains } from "./polygon.js";

/** Closed rings of flat points that never cross. Holes wind against the rings round them. */
export type Area = number[][];

/** Clipper works on integers. */
const SCALE = 256;
/** In those integers. */
const CRACK_WIDTH = 4;

function toPath(points: ArrayLike<number>): Paths64[number] {
  return Array.from({ length: points.length >> 1 }, (_, i) => ({
    x: Math.round(points[2 * i] * SCALE),
    y: Math.round(points[2 * i + 1] * SCALE),
  }));
}

function toPaths(rings: readonly ArrayLike<number>[]): Paths64 {
  return rings.filter((ring) => ring.length >= 6).map(toPath);
}

function fromPaths(paths: Paths64): Area {
  return paths.map((path) => path.flatMap(({ x, y }) => [x / SCALE, y / SCALE]));
}

function combine(type: ClipType, subject: Area, clip: Area): Area {
  return fromPaths(booleanOp(type, toPaths(subject), toPaths(clip), FillRule.NonZero));
}

function offset(paths: Paths64, ends: EndType, distance: number, tolerance: number): Area {
  const miterLimit = 2;
  return fromPaths(
    inflatePaths(paths, distance * SCALE, JoinType.Round, ends, miterLimit, tolerance * SCALE),
  );
}

/** What an odd number of the outlines enclose. They may wind either way, and cross themselves. */
export function areaWithin(...outlines: ArrayLike<number>[]): Area {
  return fromPaths(booleanOp(ClipType.Union, toPaths(outlines), [], FillRule.EvenOdd));
}

export function unite(areas: readonly Area[]): Area {
  return combine(ClipType.Union, areas.flat(), []);
}

/** Joins outlines that share sides. Rounding would leave cracks between them, so they are made a trace larger. */
export function uniteTouching(outlines: readonly number[][]): Area {
  const paths = Clipper.simplifyPaths(toPaths(outlines), CRACK_WIDTH / 2);
  const cracked = booleanOp(ClipType.Union, paths, [], FillRule.NonZero);
  const joined = inflatePaths(cracked, CRACK_WIDTH, JoinType.Bevel, EndType.Polygon);
  return fromPaths(Clipper.simplifyPaths(joined, CRACK_WIDTH));
}

export function intersect(a: Area, b: Area): Area {
  return a.length > 0 && b.length > 0 ? combine(ClipType.Intersection, a, b) : [];
}

/** `removed` may be several areas in one list, and they may overlap. */
export function subtract(area: Area, removed: Area): Area {
  return area.length > 0 && removed.length > 0 ? combine(ClipType.Difference, area, removed) : area;
}

/** Everything within a distance of the area. Arcs may fall short by `tolerance`; 0 leaves that to Clipper. */
export function inflate(area: Area, distance: number, tolerance = 0): Area {
  return offset(toPaths(area), EndType.Polygon, distance, tolerance);
}

/** Everything within a distance of some open lines of flat points. */
export function areaAlong(lines: readonly ArrayLike<number>[], distance: number): Area {
  return offset(lines.map(toPath), EndType.Round, distance, distance / 50);
}

/** Leaves out the corners that lie within a distance of the line between their neighbours. */
export function simplify(area: Area, distance: number): Area {
  return fromPaths(Clipper.simplifyPaths(toPaths(area), distance * SCALE));
}

export function areaContains(area: Area, x: number, y: number): boolean {
  return area.reduce((isInside, ring) => isInside !== outlineContains(ring, x, y), false);
}

/** Each piece of an area as its outer ring followed by its holes. */
export function piecesOf(area: Area): Area[] {
  const tree = new PolyTree64();
  booleanOpWithPolyTree(ClipType.Union, toPaths(area), [], tree, FillRule.NonZero);
  const childrenOf = (node: PolyPath64): PolyPath64[] =>
    Array.from({ length: node.count }, (_, i) => node.child(i));
  const within = (parent: PolyPath64): Area[] =>
    childrenOf(parent).flatMap((outer) => {
      const holes = childrenOf(outer);
      return [fromPaths([outer, ...holes].map(({ poly }) => poly ?? [])), ...holes.flatMap(within)];
    });
  return within(tree);
}

export function triangulateArea(area: Area): { vertices: Float64Array; indices: Uint32Array } {
  const pieces = piecesOf(area);
  let first = 0;
  const indices = pieces.flatMap((rings) => {
    const [offset, points] = [first, rings.flat()];
    let end = 0;
    const ends = rings.map((ring) => (end += ring.length / 2));
    first += end;
    return Array.from(earcut(points, ends.slice(0, -1)), (index) => offset + index);
  });
  return { vertices: new Float64Array(pieces.flat(2)), indices: new Uint32Array(indices) };
}
