import { Clipper64, FillRule, type Paths64 } from "clipper2-ts";
import { assertFinite, assertRect } from "./arguments.js";
import { circlePoints } from "./circle.js";
import { rectAround, rectCorners } from "./rect.js";
import type { BoundaryShape, Circle, Rect } from "./types.js";

export interface ClipperPoint {
  X: number;
  Y: number;
}

/** The numbers of ClipperLib's `ClipType`, which Foundry code passes. */
const CLIP_TYPES = { INTERSECTION: 0, UNION: 1, DIFFERENCE: 2, XOR: 3 } as const;

export interface ClipOptions {
  /** 0 intersection (the default), 1 union, 2 difference, 3 exclusive or. */
  clipType?: number;
  /** Clipper works on integers: coordinates are multiplied by this and rounded. */
  scalingFactor?: number;
  /** For circles: the least number of vertices. */
  density?: number;
}

/** Keeps results within a thousandth of a pixel when the caller never sees the integers. */
const FINE_SCALE = 1024;

/** A closed outline, with the Clipper members that Foundry adds to PixiJS polygons. */
export class Polygon {
  /** Flat: `[x0, y0, x1, y1, …]`. The first point is not repeated at the end. */
  points: number[];

  constructor(points: number[] = []) {
    this.points = points;
  }

  static fromClipperPoints(
    points: readonly ClipperPoint[],
    { scalingFactor = 1 }: ClipOptions = {},
  ): Polygon {
    assertScale(scalingFactor);
    return new Polygon(points.flatMap(({ X, Y }) => [X / scalingFactor, Y / scalingFactor]));
  }

  /** Whether the last point repeats the first. */
  get isClosed(): boolean {
    const { points } = this;
    return points.length >= 4 && points[0] === points.at(-2) && points[1] === points.at(-1);
  }

  get area(): number {
    const { points } = this;
    let doubled = 0;
    for (let i = 4; i < points.length; i += 2) {
      const x = points[i - 2] - points[0];
      const y = points[i - 1] - points[1];
      doubled += x * (points[i + 1] - points[1]) - y * (points[i] - points[0]);
    }
    return Math.abs(doubled) / 2;
  }

  getBounds(): Rect {
    return rectAround(this.points);
  }

  clone(): Polygon {
    return new Polygon(this.points.slice());
  }

  contains(x: number, y: number): boolean {
    assertFinite(x, "x");
    assertFinite(y, "y");
    return outlineContains(this.points, x, y);
  }

  toClipperPoints({ scalingFactor = 1 }: ClipOptions = {}): ClipperPoint[] {
    assertScale(scalingFactor);
    const { points } = this;
    return Array.from({ length: points.length / 2 }, (_, i) => ({
      X: Math.round(points[2 * i] * scalingFactor),
      Y: Math.round(points[2 * i + 1] * scalingFactor),
    }));
  }

  /** Every path of the result, in the integers of `clipperPoints`. */
  intersectClipper(clipperPoints: readonly ClipperPoint[], options: ClipOptions = {}): ClipperPoint[][] {
    const { clipType = CLIP_TYPES.INTERSECTION } = options;
    if (!Object.values<number>(CLIP_TYPES).includes(clipType))
      throw new RangeError(`No clipType ${clipType}.`);
    const clipper = new Clipper64();
    clipper.addSubject(toPaths(this.toClipperPoints(options)));
    clipper.addClip(toPaths(clipperPoints));
    const solution: Paths64 = [];
    // Clipper 2 counts from "no clip".
    clipper.execute(clipType + 1, FillRule.NonZero, solution);
    return solution.map((path) => path.map(({ x, y }) => ({ X: x, Y: y })));
  }

  /** The largest piece of the result; a polygon without points if there is none. */
  intersectPolygon(other: { points: readonly number[] }, options: ClipOptions = {}): Polygon {
    const scaled = { ...options, scalingFactor: options.scalingFactor ?? FINE_SCALE };
    return this.intersectClipper(new Polygon(Array.from(other.points)).toClipperPoints(scaled), scaled)
      .map((path) => Polygon.fromClipperPoints(path, scaled))
      .reduce((largest, piece) => (piece.area > largest.area ? piece : largest), new Polygon());
  }

  intersectCircle(circle: Circle, options: ClipOptions = {}): Polygon {
    return this.intersectPolygon({ points: circlePoints(circle, options.density) }, options);
  }

  intersectRectangle(rect: Rect, options: ClipOptions = {}): Polygon {
    assertRect(rect, "A rectangle");
    return this.intersectPolygon({ points: rectCorners(rect) }, options);
  }
}

/** The even-odd test, on flat points. */
export function outlineContains(points: ArrayLike<number>, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
    const y0 = points[j + 1];
    const y1 = points[i + 1];
    if (y0 > y !== y1 > y && x < points[j] + ((y - y0) * (points[i] - points[j])) / (y1 - y0))
      inside = !inside;
  }
  return inside;
}

export function intersectShape(polygon: Polygon, shape: BoundaryShape, options?: ClipOptions): Polygon {
  if ("points" in shape) return polygon.intersectPolygon(shape, options);
  return "radius" in shape
    ? polygon.intersectCircle(shape, options)
    : polygon.intersectRectangle(shape, options);
}

/** Clipper throws on a path without points, so one that encloses nothing is left out. */
function toPaths(points: readonly ClipperPoint[]): Paths64 {
  const path = points.map(({ X, Y }) => {
    assertFinite(X + Y, "Each coordinate of a clipped polygon");
    return { x: X, y: Y };
  });
  return path.length < 3 ? [] : [path];
}

function assertScale(scalingFactor: number): void {
  assertFinite(scalingFactor, "scalingFactor");
  if (scalingFactor <= 0) throw new RangeError(`scalingFactor must be above zero, not ${scalingFactor}.`);
}
