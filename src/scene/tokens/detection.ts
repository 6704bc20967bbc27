// Which senses find which tokens. Lengths are in pixels.
import type { Point } from "../../geometry/types.js";

/** The statuses that senses depend on, as bits. */
export const STATUS_BITS = { blind: 1, invisible: 2, burrow: 4, fly: 8, hover: 16 } as const;
export type SenseStatus = keyof typeof STATUS_BITS;

const { invisible, burrow, fly, hover } = STATUS_BITS;

export interface DetectionRule {
  /** It needs eyes and a line of sight. Other senses pass walls and ignore the cone. */
  isSight: boolean;
  /** Status bits that a target must have, and that it must not. */
  needs: number;
  misses: number;
  /** How a token is marked that only this sense finds. */
  mark: "glow" | "outline" | null;
}

/** In the order in which they are tried: ordinary sight first, then whatever shows the most of a token. */
export const DETECTION_MODES = {
  basicSight: { isSight: true, needs: 0, misses: invisible | burrow, mark: null },
  lightPerception: { isSight: true, needs: 0, misses: invisible | burrow, mark: null },
  seeInvisibility: { isSight: true, needs: invisible, misses: burrow, mark: "glow" },
  seeAll: { isSight: true, needs: 0, misses: burrow, mark: "outline" },
  senseInvisibility: { isSight: false, needs: invisible, misses: 0, mark: "glow" },
  senseAll: { isSight: false, needs: 0, misses: 0, mark: "outline" },
  feelTremor: { isSight: false, needs: 0, misses: fly | hover, mark: "outline" },
} as const satisfies Record<string, DetectionRule>;

export type DetectionMode = keyof typeof DETECTION_MODES;
export const DETECTION_ORDER = Object.keys(DETECTION_MODES) as DetectionMode[];

/** The radius of each sense that a viewer can use, from its centre. It may be Infinity. */
export type Senses = Partial<Record<DetectionMode, number>>;

export interface Viewer extends Point {
  senses: Senses;
  /** The elevation of its feet, in pixels. */
  base: number;
}

export interface Target {
  points: readonly Point[];
  /** The elevation of its feet, in pixels. */
  base: number;
  /** A sum of `STATUS_BITS`. */
  statuses: number;
}

/** What the walls and the lights say of one target's points, which are named by their index. */
export interface Surroundings<Eye extends Viewer> {
  /** Whether it is in the viewer's cone, with nothing in between. */
  isInSight(viewer: Eye, point: number): boolean;
  isLit(point: number): boolean;
  /** Whether it is on the map; false in the padding. */
  isOnMap(point: Point): boolean;
}

export function canFind(mode: DetectionMode, statuses: number): boolean {
  const { needs, misses } = DETECTION_MODES[mode];
  return (statuses & needs) === needs && (statuses & misses) === 0;
}

/** A range is a cylinder. */
export function isInRange(viewer: Viewer, radius: number, { x, y }: Point, base: number): boolean {
  return (x - viewer.x) ** 2 + (y - viewer.y) ** 2 <= radius ** 2 && Math.abs(base - viewer.base) <= radius;
}

/** The first sense by which any viewer finds any point of the target; null if none does. */
export function detect<Eye extends Viewer>(
  viewers: readonly Eye[],
  { points, base, statuses }: Target,
  surroundings: Surroundings<Eye>,
): DetectionMode | null {
  for (const mode of DETECTION_ORDER) {
    if (!canFind(mode, statuses)) continue;
    for (const viewer of viewers) {
      const radius = viewer.senses[mode];
      if (radius === undefined) continue;
      for (let i = 0; i < points.length; i++) {
        if (!isInRange(viewer, radius, points[i], base)) continue;
        const isReached = DETECTION_MODES[mode].isSight
          ? surroundings.isInSight(viewer, i)
          : surroundings.isOnMap(viewer) === surroundings.isOnMap(points[i]);
        if (isReached && (mode !== "lightPerception" || surroundings.isLit(i))) return mode;
      }
    }
  }
  return null;
}
