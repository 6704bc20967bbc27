import { assertFinite, assertNonNegative, assertPoint } from "./arguments.js";
import { arcPoints, circlePoints, coneStart, FULL_TURN, toRadians, wrapAngle } from "./circle.js";
import { Polygon } from "./polygon.js";
import { Ray } from "./ray.js";
import { padRect } from "./rect.js";
import { distanceToSegmentSquared, turn } from "./segment.js";
import type { Point, Rect } from "./types.js";

export interface LimitedAngleOptions {
  radius: number;
  /** The cone's width in degrees. Default 360. */
  angle?: number;
  /** Degrees: 0 faces down, and it grows clockwise. */
  rotation?: number;
  /** The least number of vertices on a full circle. */
  density?: number;
  /** The radius of the disc that is kept outside the cone. */
  externalRadius?: number;
}

/** A cone, with an optional disc round its tip. */
export class LimitedAnglePolygon extends Polygon {
  readonly origin: Point;
  readonly radius: number;
  readonly angle: number;
  readonly rotation: number;
  readonly density: number;
  readonly externalRadius: number;
  /** The counter-clockwise edge, in radians from -π to π. */
  readonly aMin: number;
  /** The clockwise edge: `aMin` plus the cone's width. */
  readonly aMax: number;
  readonly externalBounds: Rect | undefined;

  constructor(origin: Point, options: LimitedAngleOptions) {
    super();
    const { radius, angle = 360, rotation = 0, density = 0, externalRadius = 0 } = options;
    assertPoint(origin, "The origin");
    assertFinite(rotation, "rotation");
    for (const [name, value] of Object.entries({ radius, angle, density, externalRadius })) {
      assertNonNegative(value, name);
    }
    this.origin = { x: origin.x, y: origin.y };
    this.radius = radius;
    this.angle = Math.min(angle, 360);
    this.rotation = rotation;
    this.density = density;
    this.externalRadius = externalRadius;
    this.aMin = wrapAngle(coneStart(rotation, this.angle) + Math.PI) - Math.PI;
    this.aMax = this.aMin + toRadians(this.angle);
    this.externalBounds =
      externalRadius > 0 ? padRect({ ...this.origin, width: 0, height: 0 }, externalRadius) : undefined;
    this.points = this.#outline();
  }

  /** Whether a point lies in the cone of `angle` degrees that runs clockwise from `rMin` to `rMax`. */
  static pointBetweenRays(point: Point, rMin: Ray, rMax: Ray, angle: number): boolean {
    const side = ({ A, B }: Ray): number => turn(A.x, A.y, B.x, B.y, point.x, point.y);
    if (angle >= 360) return true;
    return angle > 180 ? side(rMin) >= 0 || side(rMax) <= 0 : side(rMin) >= 0 && side(rMax) <= 0;
  }

  override clone(): LimitedAnglePolygon {
    const copy = new LimitedAnglePolygon(this.origin, this);
    copy.points = this.points.slice();
    return copy;
  }

  /** Whether the wall from a to b can matter to this shape: it enters the cone's directions or the disc. */
  _includeEdge(a: Point, b: Point): boolean {
    const { x, y } = this.origin;
    if (distanceToSegmentSquared(x, y, a.x, a.y, b.x, b.y) <= this.externalRadius ** 2) return true;
    const rMin = Ray.fromAngle(x, y, this.aMin, this.radius);
    const rMax = Ray.fromAngle(x, y, this.aMax, this.radius);
    return (
      [a, b].some((end) => LimitedAnglePolygon.pointBetweenRays(end, rMin, rMax, this.angle)) ||
      [rMin, rMax].some((ray) => ray.intersectSegment([a.x, a.y, b.x, b.y]))
    );
  }

  #outline(): number[] {
    const cone = { ...this.origin, radius: this.radius };
    const disc = { ...this.origin, radius: Math.min(this.externalRadius, this.radius) };
    if (this.radius === 0) return [];
    if (this.angle === 360) return circlePoints(cone, this.density);
    if (this.angle === 0) return disc.radius > 0 ? circlePoints(disc, this.density) : [];
    const sweep = this.aMax - this.aMin;
    const behind =
      disc.radius > 0 ? arcPoints(disc, this.aMax, FULL_TURN - sweep, this.density) : [disc.x, disc.y];
    return arcPoints(cone, this.aMin, sweep, this.density).concat(behind);
  }
}
