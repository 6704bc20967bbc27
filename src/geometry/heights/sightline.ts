import { assertFinite } from "../arguments.js";
import { outlineContains } from "../polygon.js";
import type { ResolvedConfig } from "../query.js";
import { rectContains } from "../rect.js";
import type { Elevated, Point } from "../types.js";
import { HAS_HEIGHT, isOnLevel, type WallTable } from "../walls/wall-table.js";
import type { BoundedSurface, Levels } from "./levels.js";

/** Two shares of a line's length. It is empty if the first is the greater. */
export type Span = [first: number, last: number];

/**
 * The rules of height for a line from one elevation and level to another. They depend only on the share of the
 * line's length, not on where it runs, so one sightline serves a single ray as well as all the rays to a floor.
 */
export class Sightline {
  /** The surfaces that lie between the two elevations, each with the share at which the line passes it. */
  readonly surfaces: { surface: BoundedSurface; share: number }[] = [];
  /** The share at which the first level's walls give way to the second's. Infinite if they never do. */
  readonly #cut: number;

  private constructor(
    private readonly table: WallTable,
    private readonly from: End,
    private readonly to: End,
    levels: Levels,
    { type }: ResolvedConfig,
  ) {
    this.#cut = cutBetween(from, to, levels);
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

  /** Nothing where height plays no part. It takes over `config.level`, unless both ends are on one level. */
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
    const isOneLevel = start.level === end.level;
    config.level = isOneLevel ? start.level : undefined;
    if (isOneLevel && table.heights.length === 0 && levels.surfaces.length === 0) return undefined;
    return new Sightline(table, start, end, levels, config);
  }

  /** Where along the line a wall counts. */
  spanOf(slot: number): Span {
    const { table, from, to } = this;
    const span = this.#spanOnLevels(table.at(slot));
    if (!(table.flags[slot] & HAS_HEIGHT)) return span;
    const bottom = table.heights[2 * slot];
    const top = table.heights[2 * slot + 1];
    if (from.elevation === to.elevation)
      return from.elevation >= bottom && from.elevation <= top ? span : [1, 0];
    const [enter, leave] = to.elevation > from.elevation ? [bottom, top] : [top, bottom];
    return [Math.max(span[0], shareAt(enter, from, to)), Math.min(span[1], shareAt(leave, from, to))];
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

  #spanOnLevels(object: { levels?: readonly string[] }): Span {
    const first = isOnLevel(object, this.from.level) ? 0 : this.#cut;
    return [first, isOnLevel(object, this.to.level) ? 1 : first === 0 ? Math.min(this.#cut, 1) : -1];
  }
}

interface End {
  elevation: number;
  level: string | null | undefined;
}

function shareAt(elevation: number, from: End, to: End): number {
  return (elevation - from.elevation) / (to.elevation - from.elevation);
}

/** The later of where the line leaves the first level's range and enters the second's, but no later than its end. */
function cutBetween(from: End, to: End, levels: Levels): number {
  const own = levels.rangeOf(from.level);
  const other = levels.rangeOf(to.level);
  let elevation: number;
  if (to.elevation > from.elevation && other.top > own.top) elevation = Math.max(own.top, other.bottom);
  else if (to.elevation < from.elevation && other.bottom < own.bottom)
    elevation = Math.min(own.bottom, other.top);
  else return Infinity;
  return Math.min(Math.max(shareAt(elevation, from, to), 0), 1);
}
