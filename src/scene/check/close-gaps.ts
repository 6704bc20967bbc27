import { type Point, type SightScene, WALL_SENSE_TYPES } from "../../geometry/types.js";
import type { WallData } from "../types.js";
import { blocksSight, widestGap } from "./gaps.js";
import {
  distanceTo,
  endsOf,
  liesOn,
  meet,
  nearestPointOn,
  Neighbourhood,
  type Segment,
} from "./neighbourhood.js";

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);
const between = (a: Point, b: Point): WallData["c"] => [a.x, a.y, b.x, b.y];

/** The wall to put across a gap: one like `wall`, but never a door or a window. */
function patch(wall: WallData, c: WallData["c"]): Partial<WallData> {
  const [sight, light, sound] = [wall.sight, wall.light, wall.sound].map((sense) =>
    Math.min(sense, WALL_SENSE_TYPES.NORMAL),
  );
  const { move, levels } = wall;
  return { c, sight, light, sound, move, ...(levels ? { levels } : {}) };
}

/** Closes gaps one after another, so that no mend opens a joint or undoes an earlier mend. */
export class GapCloser {
  /** The new ends of the walls that were changed. */
  readonly moved = new Map<WallData, WallData["c"]>();
  readonly added: Partial<WallData>[] = [];
  /** For each wall, the points of it on which an earlier mend relies. */
  readonly #pins = new Map<WallData, Point[]>();
  readonly #neighbourhood: Neighbourhood;
  readonly #widest: number;

  constructor(scene: SightScene, walls: readonly WallData[]) {
    this.#neighbourhood = new Neighbourhood(scene.bounds, walls.filter(blocksSight));
    this.#widest = widestGap(scene);
  }

  /** Moves the end of `wall` nearest `at` onto `other`, or adds a short wall where that would do harm. */
  close(wall: WallData, other: WallData, at: Point): void {
    const ends = endsOf(this.#place(wall));
    const isFirst = distance(ends[0], at) <= distance(ends[1], at);
    const [loose, far] = isFirst ? ends : ends.toReversed();
    const target = this.#place(other);
    // A finding may be older than the walls.
    if (meet(this.#place(wall), target) || distanceTo(target, loose) > 3 * this.#widest) return;

    const canMove = this.#hangsOnlyFrom(wall, far) && distance(loose, far) > 2 * this.#widest;
    const landing = this.#landing(target, loose, canMove ? far : loose);
    if (canMove) this.moved.set(wall, isFirst ? between(landing, far) : between(far, landing));
    else this.added.push(patch(wall, between(loose, landing)));
    this.#pin(wall, canMove ? landing : loose);
    this.#pin(other, nearestPointOn(target, landing));
  }

  #place(wall: WallData): Segment {
    return this.moved.get(wall) ?? wall.c;
  }

  #pin(wall: WallData, point: Point): void {
    this.#pins.set(wall, [...(this.#pins.get(wall) ?? []), point]);
  }

  /** Whether the wall can swing about this end with nothing coming loose. */
  #hangsOnlyFrom(wall: WallData, end: Point): boolean {
    if (this.#pins.get(wall)?.some((pin) => distance(pin, end) > 0)) return false;
    return this.#neighbourhood.touching(wall).every((other) => liesOn(other.c, end));
  }

  /** Where a wall coming from `from` should end. Foundry rounds walls, so whole pixels are tried first. */
  #landing(target: Segment, loose: Point, from: Point): Point {
    const exact = nearestPointOn(target, loose);
    const nearEnds = endsOf(target).filter((end) => distance(end, loose) <= this.#widest);
    const whole = [Math.floor, Math.ceil].flatMap((roundX) =>
      [Math.floor, Math.ceil].map((roundY) => ({ x: roundX(exact.x), y: roundY(exact.y) })),
    );
    const nearest = (points: Point[]): Point | undefined =>
      points.sort((a, b) => distance(a, loose) - distance(b, loose))[0];
    return nearest(nearEnds) ?? nearest(whole.filter((point) => meet(between(from, point), target))) ?? exact;
  }
}
