import type { Point } from "../../../geometry/types.js";
import { isSamePoint } from "../../../scene/tokens/token-space.js";

export interface Terrain {
  /** The share of the line from a to b at which a wall stops it; null if none does. */
  stopOn(a: Point, b: Point): number | null;
  snap(point: Point): Point;
  /** Half a cell or so: how finely to look for a place short of a wall. */
  step: number;
}

/** The way a dragged token takes: after the pointer, round the corners it went round, and through no wall. */
export class Route {
  /** From the start to the furthest place reached. */
  readonly points: Point[];
  /** Whether a wall keeps it from the latest target. */
  isBlocked = false;
  readonly #terrain: Terrain;

  constructor(start: Point, terrain: Terrain) {
    this.points = [start];
    this.#terrain = terrain;
  }

  headFor(target: Point): void {
    const { points } = this;
    const isClear = (from: Point, to: Point): boolean =>
      isSamePoint(from, to) || this.#terrain.stopOn(from, to) === null;
    this.isBlocked = !points.some((point) => isClear(point, target));
    const end = this.isBlocked ? this.#lastPlaceBefore(target) : target;
    points.length = points.findIndex((point) => isClear(point, end)) + 1;
    if (!isSamePoint(points[points.length - 1], end)) points.push(end);
  }

  endAtFirstWall(): void {
    const { points } = this;
    const blocked = points.findIndex((to, i) => i > 0 && this.#terrain.stopOn(points[i - 1], to) !== null);
    if (blocked > 0) points.length = blocked;
  }

  #lastPlaceBefore(target: Point): Point {
    const { stopOn, snap, step } = this.#terrain;
    const from = this.points[this.points.length - 1];
    const length = Math.hypot(target.x - from.x, target.y - from.y);
    for (let reach = (stopOn(from, target) ?? 1) * length - step; reach > 0; reach -= step) {
      const share = reach / length;
      const place = snap({
        x: from.x + (target.x - from.x) * share,
        y: from.y + (target.y - from.y) * share,
      });
      if (stopOn(from, place) === null) return place;
    }
    return from;
  }
}
