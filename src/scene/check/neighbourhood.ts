import { TOUCH_DISTANCE } from "../../geometry/limits.js";
import { padRect, rectFromCorners } from "../../geometry/rect.js";
import { distanceToSegmentSquared, segmentsCross } from "../../geometry/segment.js";
import type { Point, Rect } from "../../geometry/types.js";
import { WallTree } from "../../geometry/walls/wall-tree.js";
import type { Budget } from "./budget.js";

export type Segment = [number, number, number, number];

/** What a wall that is found costs its caller, in the budget's comparisons. */
const FOUND_COST = 16;

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
export const between = (a: Point, b: Point): Segment => [a.x, a.y, b.x, b.y];
export const middleOf = ([x0, y0, x1, y1]: Segment): Point => ({ x: (x0 + x1) / 2, y: (y0 + y1) / 2 });

export const endsOf = ([x0, y0, x1, y1]: Segment): Point[] => [
  { x: x0, y: y0 },
  { x: x1, y: y1 },
];

export const distanceTo = (segment: Segment, { x, y }: Point): number =>
  Math.sqrt(distanceToSegmentSquared(x, y, segment[0], segment[1], segment[2], segment[3]));

const touches = (c: Segment, x: number, y: number): boolean =>
  distanceToSegmentSquared(x, y, c[0], c[1], c[2], c[3]) <= TOUCH_DISTANCE ** 2;

export const liesOn = (segment: Segment, { x, y }: Point): boolean => touches(segment, x, y);

export function nearestPointOn([x0, y0, x1, y1]: Segment, { x, y }: Point): Point {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy);
  if (!(share > 0)) return { x: x0, y: y0 };
  return share >= 1 ? { x: x1, y: y1 } : { x: x0 + share * dx, y: y0 + share * dy };
}

const areApart = (a: Segment, b: Segment, axis: number): boolean =>
  Math.min(a[axis], a[axis + 2]) > Math.max(b[axis], b[axis + 2]) + TOUCH_DISTANCE ||
  Math.min(b[axis], b[axis + 2]) > Math.max(a[axis], a[axis + 2]) + TOUCH_DISTANCE;

/** Whether two segments cross or touch. */
export function meet(a: Segment, b: Segment): boolean {
  if (areApart(a, b, 0) || areApart(a, b, 1)) return false;
  if (touches(a, b[0], b[1]) || touches(a, b[2], b[3])) return true;
  return touches(b, a[0], a[1]) || touches(b, a[2], a[3]) || segmentsCross(a, b);
}

/** Finds the walls near a point or a wall. */
export class Neighbourhood<Wall extends { c: Segment }> {
  readonly #tree: WallTree;

  constructor(
    bounds: Rect,
    private readonly walls: readonly Wall[],
    private readonly budget: Budget,
  ) {
    this.#tree = new WallTree(
      bounds,
      walls.map((wall) => wall.c),
    );
  }

  around(point: Point, radius: number): Wall[] {
    return this.#find(between(point, point), radius, (c) => distanceTo(c, point) <= radius);
  }

  /** The walls that meet a segment or end within a margin of it. */
  beside(segment: Segment, margin: number): Wall[] {
    const isBeside = (c: Segment): boolean =>
      meet(c, segment) || endsOf(c).some((end) => distanceTo(segment, end) <= margin);
    return this.#find(segment, margin, isBeside);
  }

  #find(segment: Segment, margin: number, test: (c: Segment) => boolean): Wall[] {
    const collisionTest = ({ t }: { t: number }): boolean => {
      this.budget.spend(1);
      return test(this.walls[t].c);
    };
    const area = padRect(rectFromCorners(...segment), margin);
    const slots = [...this.#tree.quadtree.getObjects(area, { collisionTest })];
    this.budget.spend(FOUND_COST * slots.length);
    return slots.sort((a, b) => a - b).map((slot) => this.walls[slot]);
  }
}
