import { area, EndType, FillRule, inflatePaths, JoinType, type Paths64, union } from "clipper2-ts";
import earcut from "earcut";
import { assertFinite, describe } from "../arguments.js";
import { outlineContains } from "../polygon.js";

type Outline = ArrayLike<number> | { points: ArrayLike<number> };

export interface MesherOptions {
  /** Outlines to cut out. */
  holes?: readonly Outline[];
  /** Zero or negative: how far inside the outline, in pixels, the depth reaches `depthInner`. Default 0. */
  offset?: number;
  /** The number of steps in which the offset is taken. Default 3. */
  passes?: number;
  /** The depth on the outline. Default 0. Without an offset every vertex has `depthInner`. */
  depthOuter?: number;
  /** Default 1. */
  depthInner?: number;
  /** Gives vertices relative to `x` and `y`, in units of `radius`. */
  normalize?: boolean;
  x?: number;
  y?: number;
  radius?: number;
}

export interface PolygonMesh {
  /** Flat `[x0, y0, x1, y1, …]`. */
  vertices: Float64Array;
  /** One for each vertex. */
  depths: Float32Array;
  /** Three for each triangle. */
  indices: Uint32Array;
}

/** A closed line at one depth. */
interface Contour {
  points: number[];
  /** Negative round a hole. */
  area: number;
  firstVertex: number;
}

/** Clipper works on integers. */
const SCALE = 1024;
const MAX_PASSES = 64;
const DEFAULTS = {
  holes: [],
  offset: 0,
  passes: 3,
  depthOuter: 0,
  depthInner: 1,
  normalize: false,
  x: 0,
  y: 0,
  radius: 1,
};

/** Triangulates a polygon, with bands of growing depth inside its outline. No triangle leaves the polygon. */
export class PolygonMesher {
  readonly options: Readonly<Required<MesherOptions>>;
  readonly #paths: Paths64;

  constructor(polygon: Outline, options: MesherOptions = {}) {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    this.options = { ...DEFAULTS, ...Object.fromEntries(given) };
    assertOptions(this.options);
    // Holes are made to wind against the outline.
    const holes = union(this.options.holes.flatMap(toPaths), FillRule.NonZero);
    const outline = toPaths(polygon);
    this.#paths =
      holes.length > 0
        ? union([...outline, ...holes.map((path) => path.reverse())], FillRule.Positive)
        : outline;
  }

  triangulate(): PolygonMesh {
    const { offset, depthOuter, depthInner, normalize, x, y, radius } = this.options;
    const passes = offset === 0 ? 0 : this.options.passes;
    const vertices: number[] = [];
    const depths: number[] = [];
    const levels: Contour[][] = [];
    for (let pass = 0; pass <= passes; pass++) {
      const share = passes === 0 ? 1 : pass / passes;
      const paths =
        pass === 0
          ? this.#paths
          : inflatePaths(this.#paths, share * offset * SCALE, JoinType.Miter, EndType.Polygon);
      levels.push(
        paths.map((path) => {
          const points = path.flatMap((point) => [point.x / SCALE, point.y / SCALE]);
          const contour = { points, area: area(path), firstVertex: depths.length };
          points.forEach((value, i) => vertices.push(normalize ? (value - (i % 2 ? y : x)) / radius : value));
          path.forEach(() => depths.push(depthOuter + share * (depthInner - depthOuter)));
          return contour;
        }),
      );
    }
    const indices = levels.flatMap((level, i) => triangulateBand(level, levels[i + 1] ?? []));
    return {
      vertices: new Float64Array(vertices),
      depths: new Float32Array(depths),
      indices: new Uint32Array(indices),
    };
  }
}

/** What lies inside the contours of one level and outside those of the next. */
function triangulateBand(outer: readonly Contour[], inner: readonly Contour[]): number[] {
  const rims = [...outer.filter((line) => line.area > 0), ...inner.filter((line) => line.area < 0)];
  const gaps = [...outer.filter((line) => line.area < 0), ...inner.filter((line) => line.area > 0)];
  const pieces = rims.sort((a, b) => Math.abs(a.area) - Math.abs(b.area)).map((rim) => [rim]);
  for (const gap of gaps) pieces.find(([rim]) => encloses(rim, gap))?.push(gap);
  return pieces.flatMap((contours) => {
    const vertexOf: number[] = [];
    const starts = contours.map(({ points, firstVertex }) => {
      const start = vertexOf.length;
      for (let i = 0; i < points.length / 2; i++) vertexOf.push(firstVertex + i);
      return start;
    });
    return Array.from(
      earcut(
        contours.flatMap(({ points }) => points),
        starts.slice(1),
      ),
      (i) => vertexOf[i],
    );
  });
}

/** Contours never cross, but a hole may touch its rim at a corner, so the middle of a side is tested. */
function encloses(rim: Contour, { points, area: size }: Contour): boolean {
  const [x, y] = [(points[0] + points[2]) / 2, (points[1] + points[3]) / 2];
  return Math.abs(rim.area) > Math.abs(size) && outlineContains(rim.points, x, y);
}

/** The union mends an outline that touches or crosses itself, and gives every one the same winding. */
function toPaths(outline: Outline): Paths64 {
  const points = outline && "points" in outline ? outline.points : outline;
  if (!(points?.length % 2 === 0)) throw new TypeError("A polygon needs a flat list of x and y pairs.");
  const path = Array.from({ length: points.length / 2 }, (_, i) => {
    assertFinite(points[2 * i] + points[2 * i + 1], "Each coordinate of a polygon");
    return { x: Math.round(points[2 * i] * SCALE), y: Math.round(points[2 * i + 1] * SCALE) };
  });
  return path.length < 3 ? [] : union([path], FillRule.NonZero);
}

function assertOptions(options: Required<MesherOptions>): void {
  for (const name of ["offset", "depthOuter", "depthInner", "x", "y", "radius"] as const)
    assertFinite(options[name], name);
  const { offset, passes, radius } = options;
  if (offset > 0) throw new RangeError(`offset goes inward, so it must be zero or negative, not ${offset}.`);
  if (radius <= 0) throw new RangeError(`radius must be above zero, not ${radius}.`);
  if (!Number.isInteger(passes) || passes < 1 || passes > MAX_PASSES)
    throw new RangeError(`passes must be a whole number from 1 to ${MAX_PASSES}, not ${describe(passes)}.`);
}
