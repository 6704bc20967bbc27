import { assertFinite } from "../arguments.js";
import { outlineContains } from "../polygon.js";
import { type ResolvedConfig, withChanges } from "../query.js";
import { rectContains } from "../rect.js";
import type { Elevated, Point } from "../types.js";
import { HAS_HEIGHT, isOnLevel, type WallTable } from "../walls/wall-table.js";
import type { BoundedSurface, Levels, Range } from "./levels.js";

/** Two shares of a line's length. It is empty if the first is the greater. */
export type Span = [first: number, last: number];

/**
 * The rules of height for a line from one elevation and level to another. They depend only on the share of the
 * line's length, not on where it runs, so one sightline serves a single ray as well as all the rays to a floor.
 */
export class Sightline {
  /** The surfaces that lie between the two elevations, each with the share at which the line passes it. */
  readonly surfaces: { surface: BoundedSurface; share: number }[] = [];
  /** The levels that the line passes, each with the part of the line that meets its walls. */
  readonly #passed: { level: End["level"]; span: Span }[];

  private constructor(
    private readonly table: WallTable,
    private readonly from: End,
    private readonly to: End,
    levels: Levels,
    { type }: ResolvedConfig,
  ) {
    const own = levels.rangeOf(from.level);
    const other = levels.rangeOf(to.level);
    const cut = cutBetween(from, to, own, other);
    this.#passed = [
      { level: from.level, span: [0, Math.min(cut, 1)] },
      { level: to.level, span: [cut, 1] },
    ];
    for (const [level, { bottom, top }] of levels.between(own, other))
      this.#passed.push({ level, span: this.#spanWithin([0, 1], bottom, top) });
    for (const surface of levels.surfaces) {
      // What stands on a surface is above it.
      if (
        surface[type] === false ||
        from.elevation >= surface.elevation === to.elevation >= surface.elevation
      )
        continue;
      const share = shareAt(surface.elevation, from, to);
      const [first, last] = this.#spanOnLevels(surface);
      if (share >= first && share <= last) this.surfaces.push({ surface, share });
    }
  }

  /** The query for a line's walls. Between two levels it names neither, and leaves the choice to the sightline. */
  static query(from: Elevated, to: Elevated, config: ResolvedConfig): ResolvedConfig {
    if (from.elevation == null || to.elevation == null) return config;
    const own = from.level ?? config.level;
    const level = (to.level ?? own) === own ? own : undefined;
    return level === config.level ? config : withChanges(config, { level });
  }

  /** Nothing where height plays no part. */
  static between(
    from: Elevated,
    to: Elevated,
    config: ResolvedConfig,
    table: WallTable,
    levels: Levels,
  ): Sightline | undefined {
    if (from.elevation == null || to.elevation == null) return undefined;
    assertFinite(from.elevation, "The origin's elevation");
    assertFinite(to.elevation, "The target's elevation");
    const start = { elevation: from.elevation, level: from.level ?? config.level };
    const end = { elevation: to.elevation, level: to.level ?? start.level };
    if (start.level === end.level && table.heights.length === 0 && levels.surfaces.length === 0)
      return undefined;
    return new Sightline(table, start, end, levels, config);
  }

  /** Where along the line a wall counts. */
  spanOf(slot: number): Span {
    const { table } = this;
    const span = this.#spanOnLevels(table.at(slot));
    if (!(table.flags[slot] & HAS_HEIGHT)) return span;
    return this.#spanWithin(span, table.heights[2 * slot], table.heights[2 * slot + 1]);
  }

  meetsWallAt(slot: number, share: number): boolean {
    const span = this.spanOf(slot);
    return share >= span[0] && share <= span[1];
  }

  /** The shares at which the line from a to b passes through a surface. */
  surfacesMet(a: Point, b: Point): number[] {
    const shares: number[] = [];
    for (const { surface, share } of this.surfaces) {
      const x = a.x + share * (b.x - a.x);
      const y = a.y + share * (b.y - a.y);
      if (!rectContains(surface.bounds, x, y)) continue;
      if (surface.rings.filter((ring) => outlineContains(ring, x, y)).length % 2 === 1) shares.push(share);
    }
    return shares;
  }

  /** From where the line enters the first of the object's levels to where it leaves the last. */
  #spanOnLevels(object: { levels?: readonly string[] }): Span {
    let first = 1;
    let last = 0;
    for (const { level, span } of this.#passed) {
      if (span[0] > span[1] || !isOnLevel(object, level)) continue;
      first = Math.min(first, span[0]);
      last = Math.max(last, span[1]);
    }
    return [first, last];
  }

  #spanWithin(span: Span, bottom: number, top: number): Span {
    const { from, to } = this;
    if (from.elevation === to.elevation)
      return from.elevation >= bottom && from.elevation <= top ? span : [1, 0];
    const atBottom = shareAt(bottom, from, to);
    const atTop = shareAt(top, from, to);
    return [Math.max(span[0], Math.min(atBottom, atTop)), Math.min(span[1], Math.max(atBottom, atTop))];
  }
}

interface End {
  elevation: number;
  level: string | null | undefined;
}

function shareAt(elevation: number, from: End, to: End): number {
  return (elevation - from.elevation) / (to.elevation - from.elevation);
}

/**
 * Where the first level's walls give way to the second's: the later of where the line leaves the one's range and
 * enters the other's, but no later than its end. Infinite if it does not head for a part that only the other has.
 */
function cutBetween(from: End, to: End, own: Range, other: Range): number {
  let elevation: number;
  if (to.elevation > from.elevation && other.top > own.top) elevation = Math.max(own.top, other.bottom);
  else if (to.elevation < from.elevation && other.bottom < own.bottom)
    elevation = Math.min(own.bottom, other.top);
  else return Infinity;
  return Math.min(Math.max(shareAt(elevation, from, to), 0), 1);
}
