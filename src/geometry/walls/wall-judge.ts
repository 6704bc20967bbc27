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
  isOpenDoor,
  type WallTable,
} from "./wall-table.js";

/** A verdict is how far from the origin a ray through the wall may go, or `LIMITED`. */
export const BLOCKS = 0;
export const IGNORED = Infinity;
export const LIMITED = -1;

/** The sight rules for single walls. Polygons and collisions both ask here, which is why they agree. */
export class WallJudge {
  #x = 0;
  #y = 0;
  #config!: ResolvedConfig;
  #query = 0;
  /** By slot: the query that last judged the wall, and its verdict. */
  #judgedIn: Float64Array = new Float64Array(0);
  #verdicts: Float64Array = new Float64Array(0);
  #widestReach: number | undefined;

  constructor(private readonly table: WallTable) {}

  begin({ x, y }: Point, config: ResolvedConfig): void {
    this.#x = x;
    this.#y = y;
    this.#config = config;
    this.#query++;
    this.#widestReach = undefined;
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
    const verdict = this.#ownVerdict(slot);
    return this.#config.attenuation === "shared" && isAttenuated(verdict)
      ? Math.max(verdict, this.#sharedReach())
      : verdict;
  }

  #ownVerdict(slot: number): number {
    if (slot >= this.#judgedIn.length) {
      this.#judgedIn = withRoom(this.#judgedIn, this.table.walls.length);
      this.#verdicts = withRoom(this.#verdicts, this.table.walls.length);
    }
    if (this.#judgedIn[slot] === this.#query) return this.#verdicts[slot];
    const wall = this.table.at(slot);
    const { wallFilter } = this.#config;
    let verdict = this.#applyRules(slot);
    if (verdict !== IGNORED && wallFilter && !wallFilter(wall)) verdict = IGNORED;
    this.#judgedIn[slot] = this.#query;
    return (this.#verdicts[slot] = verdict);
  }

  /** Wall Height's rule: the source's whole span must lie within the wall's. */
  #holdsElevation(slot: number): boolean {
    const { elevation } = this.#config;
    const { flags, heights } = this.table;
    if (elevation == null || !(flags[slot] & HAS_HEIGHT)) return true;
    const bottom = typeof elevation === "number" ? elevation : (elevation.bottom ?? -Infinity);
    const top = typeof elevation === "number" ? elevation : (elevation.top ?? Infinity);
    return bottom >= heights[2 * slot] && top <= heights[2 * slot + 1];
  }

  #applyRules(slot: number): number {
    const wall = this.table.at(slot);
    const { type, level, walls, wallDirectionMode, useThreshold } = this.#config;
    const restriction = wall[type];
    if (restriction === WALL_SENSE_TYPES.NONE || !walls || isOpenDoor(wall)) return IGNORED;
    if (!isOnLevel(wall, level) || !this.#holdsElevation(slot)) return IGNORED;

    const { c } = wall;
    const distanceSquared = distanceToSegmentSquared(this.#x, this.#y, c[0], c[1], c[2], c[3]);
    if (distanceSquared <= TOUCH_DISTANCE ** 2) return IGNORED;
    if (wall.dir !== WALL_DIRECTIONS.BOTH && wallDirectionMode !== WALL_DIRECTION_MODES.BOTH) {
      const side = turn(c[0], c[1], c[2], c[3], this.#x, this.#y);
      const blocksRight =
        (wall.dir === WALL_DIRECTIONS.RIGHT) === (wallDirectionMode === WALL_DIRECTION_MODES.NORMAL);
      if (blocksRight ? side < 0 : side > 0) return IGNORED;
    }

    if (restriction === WALL_SENSE_TYPES.LIMITED) return LIMITED;
    if (restriction === WALL_SENSE_TYPES.NORMAL || !useThreshold || type === "move") return BLOCKS;
    const threshold = (wall.threshold[type] ?? 0) * this.table.pixelsPerUnit;
    const isReverse = restriction === WALL_SENSE_TYPES.DISTANCE;
    return this.#throughThreshold(
      threshold,
      Math.sqrt(distanceSquared),
      isReverse,
      wall.threshold.attenuation,
    );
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
    const { radius = Infinity } = this.#config;
    let widest = 0;
    for (const slot of this.table.attenuating) {
      const wall = this.table.at(slot);
      const { c } = wall;
      if (distanceToSegmentSquared(this.#x, this.#y, c[0], c[1], c[2], c[3]) >= radius * radius) continue;
      // No wedge meets a wall that is in line with the origin or has no length, so only here must it be asked.
      if (turn(c[0], c[1], c[2], c[3], this.#x, this.#y) === 0) continue;
      const reach = this.#applyRules(slot);
      if (isAttenuated(reach) && reach > widest && this.#ownVerdict(slot) !== IGNORED) widest = reach;
    }
    return (this.#widestReach = widest);
  }
}

function isAttenuated(verdict: number): boolean {
  return verdict > BLOCKS && verdict < IGNORED;
}
