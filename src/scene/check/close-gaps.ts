import { type Point, type SightScene, WALL_SENSE_TYPES } from "../../geometry/types.js";
import type { WallData } from "../types.js";
import { Budget } from "./budget.js";
import { extentOf, sharedExtent } from "./floors.js";
import { widestGap } from "./gaps.js";
import {
  between,
  distance,
  distanceTo,
  endsOf,
  liesOn,
  meet,
  nearestPointOn,
  Neighbourhood,
  type Segment,
} from "./neighbourhood.js";

const { NONE, NORMAL } = WALL_SENSE_TYPES;
/** How far from the nearest point of a wall a whole pixel is sought that reaches it. */
const LANDING_OFFSETS = [-2, -1, 0, 1, 2];

/** As Foundry stores a wall's ends. */
export const rounded = (c: Segment): Segment => c.map((value) => Math.round(value) + 0) as Segment;

const meetForGood = (a: Segment, b: Segment): boolean => meet(a, b) && meet(rounded(a), rounded(b));

/** The wall to put across a gap. It stands only where both its neighbours do, and is never a door or a window. */
function patch(wall: WallData, other: WallData, c: Segment): Partial<WallData> {
  const [sight, light, sound, move] = (["sight", "light", "sound", "move"] as const).map((sense) =>
    Math.min(wall[sense], other[sense], NORMAL),
  );
  const { levels, bottom, top } = sharedExtent(extentOf(wall), extentOf(other)) ?? extentOf(wall);
  const height = { bottom: bottom > -Infinity ? bottom : null, top: top < Infinity ? top : null };
  return {
    c,
    sight,
    light,
    sound,
    // Between the leaves of a double door it would stand in the middle of the doorway.
    move: wall.door && other.door ? NONE : move,
    ...(levels && { levels: [...levels] }),
    ...((height.bottom ?? height.top) !== null && { flags: { "wall-height": height } }),
  };
}

/** Closes gaps one after another, so that no mend opens a joint or undoes an earlier mend. */
export class GapCloser {
  /** The new ends of the walls that were changed. */
  readonly moved = new Map<WallData, Segment>();
  readonly added: Partial<WallData>[] = [];
  /** For each wall, the points of it on which an earlier mend relies. */
  readonly #pins = new Map<WallData, Point[]>();
  readonly #neighbourhood: Neighbourhood<WallData>;
  readonly #widest: number;

  constructor(
    scene: SightScene,
    walls: readonly WallData[],
    private readonly mayMove: boolean,
  ) {
    // Walls that only stop movement or sound have joints too.
    this.#neighbourhood = new Neighbourhood(scene.bounds, walls, new Budget(walls.length));
    this.#widest = widestGap(scene);
  }

  /** Moves the end of `wall` nearest `at` onto `other`, or adds a short wall where that would do harm. */
  close(wall: WallData, other: WallData, at: Point): void {
    const ends = endsOf(this.#place(wall));
    const isFirst = distance(ends[0], at) <= distance(ends[1], at);
    const [loose, far] = isFirst ? ends : ends.toReversed();
    const target = this.#place(other);
    // A finding may be older than the walls.
    if (meetForGood(this.#place(wall), target) || distanceTo(target, loose) > 3 * this.#widest) return;

    const canMove =
      this.mayMove && distance(loose, far) > 2 * this.#widest && this.#canSwing(wall, loose, far);
    const landing = this.#landing(target, loose, canMove ? far : loose);
    if (canMove) this.moved.set(wall, isFirst ? between(landing, far) : between(far, landing));
    else this.added.push(patch(wall, other, between(loose, landing)));
    this.#pin(wall, canMove ? landing : loose);
    this.#pin(other, nearestPointOn(target, landing));
  }

  #place(wall: WallData): Segment {
    return this.moved.get(wall) ?? wall.c;
  }

  #pin(wall: WallData, point: Point): void {
    this.#pins.set(wall, [...(this.#pins.get(wall) ?? []), point]);
  }

  /** Whether the wall can swing about its far end with nothing coming loose, and nothing beside it in the way. */
  #canSwing(wall: WallData, loose: Point, far: Point): boolean {
    if (this.#pins.get(wall)?.some((pin) => distance(pin, far) > 0)) return false;
    const isAlongside = (end: Point): boolean =>
      distanceTo(wall.c, end) <= this.#widest &&
      Math.min(distance(end, loose), distance(end, far)) > 2 * this.#widest;
    return this.#neighbourhood
      .beside(wall.c, this.#widest)
      .every(
        (other) =>
          other === wall ||
          liesOn(other.c, far) ||
          !(meet(other.c, wall.c) || endsOf(other.c).some(isAlongside)),
      );
  }

  /** Where a wall from `from` should end so that it meets the target, before and after Foundry rounds both. */
  #landing(target: Segment, loose: Point, from: Point): Point {
    const exact = nearestPointOn(target, loose);
    const byDistanceTo = (point: Point) => (a: Point, b: Point) => distance(a, point) - distance(b, point);
    const [end] = endsOf(target).sort(byDistanceTo(loose));
    if (distance(end, loose) <= this.#widest) return end;
    const whole = LANDING_OFFSETS.flatMap((dx) =>
      LANDING_OFFSETS.map((dy) => ({ x: Math.round(exact.x) + dx, y: Math.round(exact.y) + dy })),
    );
    // An end of the target always serves, since it is rounded along with it.
    return whole.sort(byDistanceTo(exact)).find((point) => meetForGood(between(from, point), target)) ?? end;
  }
}
