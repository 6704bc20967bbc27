import { TOUCH_DISTANCE } from "../limits.js";
import type { ResolvedConfig } from "../query.js";
import { distanceToSegmentSquared, turn } from "../segment.js";
import { withRoom } from "../typed-arrays.js";
import { type Point, WALL_DIRECTION_MODES, WALL_DIRECTIONS, WALL_SENSE_TYPES } from "../types.js";
import {
  FIRST_INNER_SLOT,
  FIRST_WALL_SLOT,
  HAS_HEIGHT,
  isOnLevel,
  ON_SOME_LEVELS,
  ONE_WAY,
  type WallTable,
} from "./wall-table.js";

/** A verdict is how far from the origin a ray through the wall may go, or `LIMITED`. */
export const BLOCKS = 0;
export const IGNORED = Infinity;
export const LIMITED = -1;

/** The sight rules for single walls. Polygons and collisions both ask here, which is why they agree. */
export class WallJudge {
  /** A wall whose flags, under `mask`, equal `opaque` blocks unless the origin is on it or a filter refuses it. */
  mask = 0;
  opaque = 0;
  #x = NaN;
  #y = NaN;
  #config!: ResolvedConfig;
  /** The query's place in `SENSES`. */
  #sense = 0;
  #query = 0;
  /** By slot: the last query whose filter was asked about the wall, negated if it refused. */
  #askedIn: Float64Array = new Float64Array(0);
  #widestReach: number | undefined;

  constructor(private readonly table: WallTable) {}

  begin({ x, y }: Point, config: ResolvedConfig): void {
    const { type } = config;
    this.#x = x;
    this.#y = y;
    this.#config = config;
    this.#sense = type === "sight" ? 0 : type === "light" ? 1 : type === "sound" ? 2 : 3;
    this.#query++;
    this.#widestReach = undefined;
    this.opaque = 1 << this.#sense;
    const conditions =
      (config.level == null ? 0 : ON_SOME_LEVELS) | (config.elevation == null ? 0 : HAS_HEIGHT);
    this.mask = config.walls ? this.opaque | conditions : 0;
  }

  /** Whether the ray ends at the inner bounds. */
  get isConfined(): boolean {
    const { x, y, width, height } = this.table.sceneRect;
    return (
      this.#config.useInnerBounds && this.#x > x && this.#x < x + width && this.#y > y && this.#y < y + height
    );
  }

  verdict(slot: number): number {
    if (slot < FIRST_WALL_SLOT) return slot < FIRST_INNER_SLOT || this.isConfined ? BLOCKS : IGNORED;
    const verdict = this.#applyRules(slot);
    if (verdict === IGNORED || !this.passesFilter(slot)) return IGNORED;
    return isAttenuated(verdict) && this.#config.attenuation === "shared"
      ? Math.max(verdict, this.#sharedReach())
      : verdict;
  }

  passesFilter(slot: number): boolean {
    const { wallFilter } = this.#config;
    if (!wallFilter || slot < FIRST_WALL_SLOT) return true;
    if (slot >= this.#askedIn.length) this.#askedIn = withRoom(this.#askedIn, this.table.walls.length);
    const askedIn = this.#askedIn[slot];
    if (Math.abs(askedIn) === this.#query) return askedIn > 0;
    const passes = !!wallFilter(this.table.at(slot));
    this.#askedIn[slot] = passes ? this.#query : -this.#query;
    return passes;
  }

  /** Wall Height's rule: the source's whole span must lie within the wall's. */
  #holdsElevation(slot: number): boolean {
    const { elevation } = this.#config;
    const { heights } = this.table;
    if (elevation == null) return true;
    const bottom = typeof elevation === "number" ? elevation : (elevation.bottom ?? -Infinity);
    const top = typeof elevation === "number" ? elevation : (elevation.top ?? Infinity);
    return bottom >= heights[2 * slot] && top <= heights[2 * slot + 1];
  }

  #applyRules(slot: number): number {
    const { table } = this;
    const { level, walls, useThreshold } = this.#config;
    const restriction = table.restrictions[4 * slot + this.#sense];
    const flags = table.flags[slot];
    if (restriction === WALL_SENSE_TYPES.NONE || !walls) return IGNORED;
    if (flags & ON_SOME_LEVELS && !isOnLevel(table.at(slot), level)) return IGNORED;
    if (flags & HAS_HEIGHT && !this.#holdsElevation(slot)) return IGNORED;
    const distanceSquared = this.#distanceSquared(slot);
    if (distanceSquared <= TOUCH_DISTANCE * TOUCH_DISTANCE) return IGNORED;
    if (flags & ONE_WAY && this.#facesAway(slot)) return IGNORED;
    if (restriction === WALL_SENSE_TYPES.LIMITED) return LIMITED;
    if (restriction === WALL_SENSE_TYPES.NORMAL || !useThreshold) return BLOCKS;
    const { threshold } = table.at(slot);
    const { type } = this.#config;
    if (type === "move") return BLOCKS;
    return this.#throughThreshold(
      (threshold[type] ?? 0) * table.pixelsPerUnit,
      Math.sqrt(distanceSquared),
      restriction === WALL_SENSE_TYPES.DISTANCE,
      threshold.attenuation,
    );
  }

  #distanceSquared(slot: number): number {
    const { ends } = this.table;
    const at = 4 * slot;
    return distanceToSegmentSquared(this.#x, this.#y, ends[at], ends[at + 1], ends[at + 2], ends[at + 3]);
  }

  /** Above zero if the origin is on the wall's right. */
  #side(slot: number): number {
    const { ends } = this.table;
    const at = 4 * slot;
    return turn(ends[at], ends[at + 1], ends[at + 2], ends[at + 3], this.#x, this.#y);
  }

  #facesAway(slot: number): boolean {
    const mode = this.#config.wallDirectionMode;
    if (mode === WALL_DIRECTION_MODES.BOTH) return false;
    const blocksRight =
      (this.table.at(slot).dir === WALL_DIRECTIONS.RIGHT) === (mode === WALL_DIRECTION_MODES.NORMAL);
    return blocksRight ? this.#side(slot) < 0 : this.#side(slot) > 0;
  }

  #throughThreshold(threshold: number, inside: number, isReverse: boolean, attenuates: boolean): number {
    const { externalRadius, attenuation, attenuationMultiplier } = this.#config;
    if (threshold <= 0) return BLOCKS;
    const clearness = isReverse
      ? Math.min(1, (inside + externalRadius) / threshold - 1)
      : 1 - Math.max(inside - externalRadius, 0) / threshold;
    if (clearness <= 0) return BLOCKS;
    if (!attenuates || !attenuation) return IGNORED;
    // Finite, so that a fully clear window still counts as the widest in shared attenuation.
    if (clearness === 1) return Number.MAX_VALUE;
    return inside + (attenuationMultiplier * threshold * clearness) / (2 * (1 - clearness));
  }

  /** As in Foundry, every attenuating window within the radius counts, whether it can be seen or not. */
  #sharedReach(): number {
    if (this.#widestReach !== undefined) return this.#widestReach;
    const { windows } = this.table;
    const near = windows.proximityWithin(this.#x, this.#y, this.#config.externalRadius);
    return (this.#widestReach = this.#widestOf(windows.reverseProximity, this.#widestOf(near, 0)));
  }

  #widestOf(slots: ReadonlySet<number>, widest: number): number {
    const { radius = Infinity } = this.#config;
    for (const slot of slots) {
      if (widest === Number.MAX_VALUE) break;
      // No wedge meets a wall that is in line with the origin or has no length, so only here must it be asked.
      if (this.#distanceSquared(slot) >= radius * radius || this.#side(slot) === 0) continue;
      const reach = this.#applyRules(slot);
      if (isAttenuated(reach) && reach > widest && this.passesFilter(slot)) widest = reach;
    }
    return widest;
  }
}

function isAttenuated(verdict: number): boolean {
  return verdict > BLOCKS && verdict < IGNORED;
}
