import { rectContains } from "../../geometry/rect.js";
import { segmentsCross } from "../../geometry/segment.js";
import { type Point, type SightScene, WALL_SENSE_TYPES } from "../../geometry/types.js";
import { getProperty } from "../plain-data.js";
import type { WallData } from "../types.js";
import type { Budget } from "./budget.js";
import { cellSize } from "./finding.js";
import {
  covers,
  EVERY_HEIGHT,
  type Extent,
  extentKey,
  extentOf,
  type Floors,
  type FloorTest,
  sharedExtent,
} from "./floors.js";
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

const { NONE, LIMITED, NORMAL } = WALL_SENSE_TYPES;
/** Walls that join up within this many gap widths of an end close it off. */
const JOIN_REACH = 2;
/** What one test of two walls costs, in the budget's comparisons. */
const MEETING_COST = 4;
/** What a possible gap costs: it is kept, sorted and tested again. */
const CANDIDATE_COST = 100;

/** A wall that restricts sight, or the line that would close a gap between two. */
export interface Barrier {
  c: Segment;
  extent: Extent;
  /** Sight passes one such line, so it closes no gap in a real wall. */
  isTerrain: boolean;
}

export interface WallBarrier extends Barrier {
  data: WallData;
}

/** Its `c` runs from an end of `wall` to the nearest point of `other`. */
export interface Gap extends Barrier {
  wall: WallBarrier;
  other: WallBarrier;
  width: number;
  /** Other walls join at this end. */
  isAtCorner: boolean;
}

/** One step of Foundry's finest snapping, rounded. Anything wider is taken for a doorway or an arrow slit. */
export const widestGap = (scene: SightScene): number => cellSize(scene) / 8 + 1;

export const isBetweenOpaqueWalls = ({ wall, other }: Gap): boolean =>
  wall.data.sight === NORMAL && other.data.sight === NORMAL;

export function barriersOf(scene: SightScene, walls: readonly WallData[]): WallBarrier[] {
  const hasHeights = getProperty(scene, "flags.wall-height.advancedVision") !== false;
  return walls
    .filter(({ sight }) => sight !== NONE)
    .map((data) => ({
      c: data.c,
      extent: { ...extentOf(data), ...(!hasHeights && EVERY_HEIGHT) },
      isTerrain: data.sight === LIMITED,
      data,
    }));
}

class GapFinder {
  readonly #neighbourhood: Neighbourhood<WallBarrier>;
  readonly #widest: number;
  readonly #closed = new Map<WallBarrier, Gap[]>();
  /** For each wall, the walls that end where it does: one list for each of its ends. */
  readonly #joints = new Map<WallBarrier, WallBarrier[][]>();

  constructor(
    scene: SightScene,
    walls: readonly WallBarrier[],
    private readonly floors: Floors,
    private readonly budget: Budget,
  ) {
    this.#neighbourhood = new Neighbourhood(scene.bounds, walls, budget);
    this.#widest = widestGap(scene);
    const byPlace = new Map<string, WallBarrier[]>();
    for (const wall of walls) {
      const joints = endsOf(wall.c).map(({ x, y }) => {
        const place = `${x} ${y}`;
        const joint = byPlace.get(place) ?? [];
        byPlace.set(place, joint);
        joint.push(wall);
        return joint;
      });
      this.#joints.set(wall, joints);
    }
  }

  /** The gaps that there may be at an end, before other gaps are closed. */
  candidatesAt(wall: WallBarrier, end: Point): Gap[] {
    const near = this.#near(end).filter((other) => other !== wall);
    const isAlwaysThere = (other: Barrier): boolean =>
      covers(other.extent, wall.extent) && (wall.isTerrain || !other.isTerrain);
    const apart = near.filter((other) => !liesOn(other.c, end) && distanceTo(other.c, end) <= this.#widest);
    if (apart.length === 0) return [];
    const joined = this.#joinedTo(wall, near.filter(isAlwaysThere), end);
    const isAtCorner = near.some((other) => liesOn(other.c, end) && isAlwaysThere(other));
    this.budget.spend(CANDIDATE_COST * apart.filter((other) => !joined.has(other)).length);
    return apart.flatMap((other) => {
      const extent = !joined.has(other) && sharedExtent(wall.extent, other.extent);
      if (!extent) return [];
      const across = nearestPointOn(other.c, end);
      const isTerrain = wall.isTerrain || other.isTerrain;
      return {
        c: between(end, across),
        extent,
        isTerrain,
        wall,
        other,
        width: distance(end, across),
        isAtCorner,
      };
    });
  }

  /** Whether the gap is open on some floor. If so it counts as closed from then on, so that each comes once. */
  close(gap: Gap): boolean {
    for (const [, isOpen] of this.floors.ask(gap.extent, (isHere) => this.#isOpen(gap, isHere))) {
      if (!isOpen) continue;
      for (const wall of [gap.wall, gap.other])
        this.#closed.set(wall, [...(this.#closed.get(wall) ?? []), gap]);
      return true;
    }
    return false;
  }

  #near(end: Point): WallBarrier[] {
    return this.#neighbourhood.around(end, JOIN_REACH * this.#widest);
  }

  #isOpen(gap: Gap, isHere: FloorTest): boolean {
    const [end] = endsOf(gap.c);
    const counts = (barrier: Barrier): boolean =>
      (gap.isTerrain || !barrier.isTerrain) && isHere(barrier.extent);
    const near = this.#near(end).filter(counts);
    if (
      near.some(
        ({ c }) =>
          segmentsCross(c, gap.c) &&
          distanceTo(c, end) < gap.width &&
          !endsOf(gap.c).some((tip) => liesOn(c, tip)),
      )
    )
      return false;
    return !this.#joinedTo(gap.wall, near, end, counts).has(gap.other);
  }

  /** The walls among `near` that `wall` leads to. Between those lies a sliver at most, and no way through. */
  #joinedTo(
    wall: WallBarrier,
    near: WallBarrier[],
    end: Point,
    counts?: (gap: Gap) => boolean,
  ): Set<WallBarrier> {
    const apart = new Set(near);
    const joined = new Set<WallBarrier>();
    // Following shared ends first keeps a finely drawn curve from being tested wall against wall.
    const join = (first: WallBarrier): void => {
      const chain = apart.delete(first) ? [first] : [];
      for (const next of chain) {
        joined.add(next);
        for (const joint of this.#joints.get(next)!) {
          this.budget.spend(joint.length);
          for (const other of joint) if (apart.delete(other)) chain.push(other);
        }
      }
    };
    apart.add(wall);
    join(wall);
    for (const next of joined) {
      const gaps = this.#closed.get(next) ?? [];
      this.budget.spend(MEETING_COST * apart.size + gaps.length);
      for (const other of apart) if (meet(next.c, other.c)) join(other);
      for (const gap of gaps) {
        if (distanceTo(gap.c, end) <= JOIN_REACH * this.#widest && counts?.(gap))
          join(gap.wall === next ? gap.other : gap.wall);
      }
    }
    return joined;
  }
}

/** `walls` must hold no duplicates: a wall's copy would make its loose end look like a corner. */
export function findGaps(
  scene: SightScene,
  walls: readonly WallBarrier[],
  floors: Floors,
  budget: Budget,
): Gap[] {
  const finder = new GapFinder(scene, walls, floors, budget);
  const inspected = new Set<string>();
  const candidates = walls.flatMap((wall) =>
    endsOf(wall.c).flatMap((end) => {
      const place = `${end.x} ${end.y} ${wall.data.sight} ${extentKey(wall.extent)}`;
      if (inspected.has(place) || !rectContains(scene.bounds, end.x, end.y)) return [];
      inspected.add(place);
      return finder.candidatesAt(wall, end);
    }),
  );
  // Narrowest first, so that each opening is measured at its narrowest. Terrain must not hide a gap in a real wall.
  return candidates
    .sort(
      (a, b) =>
        +a.isTerrain - +b.isTerrain ||
        a.width - b.width ||
        +isBetweenOpaqueWalls(b) - +isBetweenOpaqueWalls(a) ||
        +a.isAtCorner - +b.isAtCorner,
    )
    .filter((gap) => finder.close(gap));
}
