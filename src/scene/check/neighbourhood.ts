import { SightLimitError, TOUCH_DISTANCE } from "../../geometry/limits.js";
import { padRect, rectFromCorners } from "../../geometry/rect.js";
import { distanceToSegmentSquared, segmentsCross } from "../../geometry/segment.js";
import type { Point, Rect } from "../../geometry/types.js";
import { WallTree } from "../../geometry/walls/wall-tree.js";
import { formatCount } from "../limits.js";
import type { WallData } from "../types.js";

export type Segment = readonly number[];

/** Bounds the time spent on walls that are heaped in one place. Even a tangle takes under ten for each wall. */
const MAX_COMPARISONS = 20_000_000;

export const endsOf = ([x0, y0, x1, y1]: Segment): Point[] => [
  { x: x0, y: y0 },
  { x: x1, y: y1 },
];

export const distanceTo = (segment: Segment, { x, y }: Point): number =>
  Math.sqrt(distanceToSegmentSquared(x, y, segment[0], segment[1], segment[2], segment[3]));

export const liesOn = (segment: Segment, point: Point): boolean =>
  distanceTo(segment, point) <= TOUCH_DISTANCE;

export function nearestPointOn([x0, y0, x1, y1]: Segment, { x, y }: Point): Point {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const share = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy);
  if (!(share > 0)) return { x: x0, y: y0 };
  return share >= 1 ? { x: x1, y: y1 } : { x: x0 + share * dx, y: y0 + share * dy };
}

/** Whether two segments cross or touch. */
export function meet(a: Segment, b: Segment): boolean {
  if (endsOf(a).some((end) => liesOn(b, end)) || endsOf(b).some((end) => liesOn(a, end))) return true;
  return segmentsCross(a, b);
}

export function shareLevel({ levels: a }: WallData, { levels: b }: WallData): boolean {
  return !a?.length || !b?.length || a.some((level) => b.includes(level));
}

/** Finds the walls near a point or a wall. */
export class Neighbourhood {
  readonly #tree: WallTree;
  #comparisons = 0;

  constructor(
    bounds: Rect,
    private readonly walls: readonly WallData[],
  ) {
    this.#tree = new WallTree(
      bounds,
      walls.map((wall) => wall.c),
    );
  }

  around(point: Point, radius: number): WallData[] {
    const area = padRect(rectFromCorners(point.x, point.y, point.x, point.y), radius);
    const collisionTest = ({ t }: { t: number }): boolean => {
      this.spend(1);
      return distanceTo(this.walls[t].c, point) <= radius;
    };
    const slots = [...this.#tree.quadtree.getObjects(area, { collisionTest })];
    return slots.sort((a, b) => a - b).map((slot) => this.walls[slot]);
  }

  touching(wall: WallData): WallData[] {
    const others = [...this.#tree.along(...wall.c)].map((slot) => this.walls[slot]);
    this.spend(others.length);
    return others.filter((other) => other !== wall && meet(wall.c, other.c));
  }

  spend(comparisons: number): void {
    this.#comparisons += comparisons;
    if (this.#comparisons <= MAX_COMPARISONS) return;
    const limit = formatCount(MAX_COMPARISONS);
    throw new SightLimitError(`The walls lie too close together to check in ${limit} comparisons.`);
  }
}
