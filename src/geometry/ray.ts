import { assertFinite, assertPoint } from "./arguments.js";
import { rectFromCorners } from "./rect.js";
import type { Collision, Point, Rect } from "./types.js";

export interface RayIntersection extends Point {
  /** The share of the ray's length at which it lies. */
  t0: number;
  /** The same along the tested segment. */
  t1: number;
}

/** Lets a ray aimed at a segment's very end hit it despite rounding. */
const END_TOLERANCE = 1e-9;

/** The straight line from A to B. */
export class Ray {
  readonly A: Point;
  readonly B: Point;
  readonly x0: number;
  readonly y0: number;
  readonly dx: number;
  readonly dy: number;
  readonly slope: number;
  #angle: number | undefined;
  #distance: number | undefined;

  constructor(A: Point, B: Point) {
    assertPoint(A, "A ray's origin");
    assertPoint(B, "A ray's destination");
    this.A = A;
    this.B = B;
    this.x0 = A.x;
    this.y0 = A.y;
    this.dx = B.x - A.x;
    this.dy = B.y - A.y;
    this.slope = this.dy / this.dx;
  }

  static fromAngle<T extends Ray>(
    this: RayClass<T>,
    x: number,
    y: number,
    radians: number,
    distance: number,
  ): T {
    assertFinite(radians, "A ray's angle");
    assertFinite(distance, "A ray's distance");
    return new this({ x, y }, { x: x + Math.cos(radians) * distance, y: y + Math.sin(radians) * distance });
  }

  static fromArrays<T extends Ray>(this: RayClass<T>, A: readonly number[], B: readonly number[]): T {
    return new this({ x: A[0], y: A[1] }, { x: B[0], y: B[1] });
  }

  static towardsPoint<T extends Ray>(this: RayClass<T>, origin: Point, point: Point, distance: number): T {
    return new this(origin, pointTowards(origin, point, distance));
  }

  static towardsPointSquared<T extends Ray>(
    this: RayClass<T>,
    origin: Point,
    point: Point,
    distance2: number,
  ): T {
    return new this(origin, pointTowards(origin, point, Math.sqrt(distance2)));
  }

  /** In radians, from -π to π. */
  get angle(): number {
    return (this.#angle ??= Math.atan2(this.dy, this.dx));
  }

  get distance(): number {
    return (this.#distance ??= Math.hypot(this.dx, this.dy));
  }

  get bounds(): Rect {
    return rectFromCorners(this.A.x, this.A.y, this.B.x, this.B.y);
  }

  /** The point at a share `t` of the ray's length. */
  project(t: number): Point {
    assertFinite(t, "The share of a ray's length");
    return { x: this.x0 + t * this.dx, y: this.y0 + t * this.dy };
  }

  reverse(): this {
    return new (this.constructor as RayClass<this>)(this.B, this.A);
  }

  shiftAngle(offset: number, distance: number = this.distance): this {
    const { A, B } = Ray.fromAngle(this.x0, this.y0, this.angle + offset, distance);
    return new (this.constructor as RayClass<this>)(A, B);
  }

  /** Where the ray meets the segment `[x0, y0, x1, y1]`. Parallel lines never meet. */
  intersectSegment([x0, y0, x1, y1]: readonly number[]): RayIntersection | false {
    assertFinite(x0 + y0 + x1 + y1, "Each of a segment's four coordinates");
    const across = this.dx * (y1 - y0) - this.dy * (x1 - x0);
    const t0 = ((x0 - this.x0) * (y1 - y0) - (y0 - this.y0) * (x1 - x0)) / across;
    const t1 = ((x0 - this.x0) * this.dy - (y0 - this.y0) * this.dx) / across;
    if (!isShare(t0) || !isShare(t1)) return false;
    return { ...this.project(clampShare(t0)), t0: clampShare(t0), t1: clampShare(t1) };
  }
}

/** A ray that carries what it met. */
export class SightRay extends Ray {
  /** The wall end it was aimed at. */
  endpoint: Point | null = null;
  /** Nearest first, as `Sight.testCollision` gives them in mode "all". */
  collisions: Collision[] = [];
  /** Free for the caller's own outcome. */
  result: Record<string, unknown> = {};

  get lastCollision(): Collision | null {
    return this.collisions.at(-1) ?? null;
  }
}

type RayClass<T> = new (A: Point, B: Point) => T;

function isShare(t: number): boolean {
  return t >= -END_TOLERANCE && t <= 1 + END_TOLERANCE;
}

function clampShare(t: number): number {
  return Math.min(1, Math.max(0, t));
}

function pointTowards(origin: Point, point: Point, distance: number): Point {
  assertFinite(distance, "A ray's distance");
  const ray = new Ray(origin, point);
  if (ray.distance === 0) throw new RangeError("A ray cannot be aimed at its own origin.");
  return ray.project(distance / ray.distance);
}
