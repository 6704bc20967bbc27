// The shapes that polygons are cut to, and the cutting.
import { areaPaths, FillRule, intersect, union } from "clipper2-ts";

const SCALE = 100;

function toPath(points) {
  const path = [];
  for (let i = 0; i < points.length; i += 2)
    path.push({ x: Math.round(points[i] * SCALE), y: Math.round(points[i + 1] * SCALE) });
  return path;
}

function largest(paths) {
  const [path = []] = paths.toSorted((a, b) => areaPaths([b]) - areaPaths([a]));
  return path.flatMap(({ x, y }) => [x / SCALE, y / SCALE]);
}

export const intersectionOf = (a, b) => largest(intersect([toPath(a)], [toPath(b)], FillRule.NonZero));
export const unionOf = (a, b) => largest(union([toPath(a)], [toPath(b)], FillRule.NonZero));

export function arc({ x, y }, radius, start = 0, span = 2 * Math.PI) {
  const steps = Math.ceil((Math.PI * Math.sqrt(radius / 2) * span) / (2 * Math.PI));
  const angles = Array.from({ length: steps + 1 }, (_, i) => start + (span * i) / steps);
  return angles.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}

export function outlineOf(shape) {
  if (shape.points) return shape.points;
  const { x, y, width, height, radius } = shape;
  return radius ? arc(shape, radius) : [x, y, x + width, y, x + width, y + height, x, y + height];
}

export function boundsOf(points) {
  if (points.length === 0) return new PIXI.Rectangle();
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 2) {
    left = Math.min(left, points[i]);
    right = Math.max(right, points[i]);
    top = Math.min(top, points[i + 1]);
    bottom = Math.max(bottom, points[i + 1]);
  }
  return new PIXI.Rectangle(left, top, right - left, bottom - top);
}

/** Unlike PixiJS's own test, this holds for rectangles without width or height. */
export function overlaps(a, b) {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

/** Where the segment from c to d crosses the one from a to b, and how far along that, if it does. */
export function crossing(a, b, c, d) {
  const determinant = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
  const t = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / determinant;
  const u = ((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / determinant;
  return t > 0 && t <= 1 && u >= 0 && u <= 1
    ? { t, x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y) }
    : null;
}

export class Ray {
  constructor(
    readonly A,
    readonly B,
  ) {}

  get bounds() {
    return boundsOf([this.A.x, this.A.y, this.B.x, this.B.y]);
  }
}

/** A cone, and the source's own disc behind it. */
export class LimitedAnglePolygon extends PIXI.Polygon {
  #sides;

  constructor(origin, { radius, angle, rotation, externalRadius = 0 }) {
    super();
    const [aMin, span] = [rotation + 90 - angle / 2, angle].map((degrees) => (degrees * Math.PI) / 180);
    Object.assign(this, { origin, radius, angle, rotation, externalRadius, aMin, aMax: aMin + span });
    const rim = arc(origin, radius, aMin, span);
    const disc = externalRadius && arc(origin, externalRadius, aMin + span, 2 * Math.PI - span);
    this.points = [...rim, ...(disc || [origin.x, origin.y])];
    this.externalBounds = disc && new PIXI.Rectangle(origin.x, origin.y, 0, 0).pad(externalRadius);
    this.#sides = [0, rim.length - 2].map((at) => ({ x: rim[at], y: rim[at + 1] }));
  }

  _includeEdge(a, b) {
    const { origin, aMin, aMax, externalBounds } = this;
    if (externalBounds && overlaps(externalBounds, boundsOf([a.x, a.y, b.x, b.y]))) return true;
    const isInside = ({ x, y }) => {
      const turns = (Math.atan2(y - origin.y, x - origin.x) - aMin) / (2 * Math.PI);
      return (turns - Math.floor(turns)) * 2 * Math.PI <= aMax - aMin;
    };
    return isInside(a) || isInside(b) || this.#sides.some((end) => crossing(origin, end, a, b));
  }
}
