import { resolveConfig } from "../query.js";
import type { Sight } from "../sight.js";
import type { CollisionConfig, Elevated, Point, Rect, WallQuery } from "../types.js";

/** In pixels: how far inside a token's space its corners are taken, so that none lies on a wall along its side. */
export const INSET = 1;

/** The part of a token's space that no wall parts from its centre, whether it stops movement or the query's sense. */
export class OwnSpace {
  readonly #queries: CollisionConfig<"any">[];

  constructor(
    private readonly sight: Sight,
    readonly centre: Point & Elevated,
    config: WallQuery,
  ) {
    const level = centre.elevation == null ? config.level : (centre.level ?? config.level);
    const query = { ...config, level, elevation: config.elevation ?? centre.elevation, mode: "any" } as const;
    this.#queries = config.type === "move" ? [query] : [{ ...query, type: "move" }, query];
  }

  holds({ x, y }: Point): boolean {
    return !this.#queries.some((query) => this.sight.testCollision(this.centre, { x, y }, query));
  }

  /** The point itself, or the last place before the wall that parts it from the centre. */
  towards({ x, y }: Point): Point {
    const { sight, centre } = this;
    if (this.holds({ x, y })) return { x, y };
    const stops = this.#queries.map(
      (query) => sight.testCollision(centre, { x, y }, { ...query, mode: "closest" })?.t ?? 1,
    );
    const share = Math.max(0, Math.min(...stops) - INSET / Math.hypot(x - centre.x, y - centre.y));
    return { x: centre.x + share * (x - centre.x), y: centre.y + share * (y - centre.y) };
  }

  /** It lies within all of these. */
  outlines(measured: Rect): number[][] {
    return this.#queries.map((query) => this.sight.trace(this.centre, resolveConfig(query), measured));
  }
}

/** The origin, then the corners of a convex outline and a point for each cell along its sides, none through a wall. */
export function findViewpoints(
  sight: Sight,
  origin: Point & Elevated,
  outline: readonly number[],
  cellSize: number,
  config: WallQuery,
): Point[] {
  const space = new OwnSpace(sight, origin, config);
  const viewpoints: Point[] = [{ x: origin.x, y: origin.y }];
  for (let i = 0; i < outline.length; i += 2) {
    const [x0, y0] = [outline[i] - origin.x, outline[i + 1] - origin.y];
    const dx = outline[(i + 2) % outline.length] - outline[i];
    const dy = outline[(i + 3) % outline.length] - outline[i + 1];
    const steps = Math.max(1, Math.round(Math.hypot(dx, dy) / cellSize));
    for (let step = 0; step < steps; step++) {
      const [x, y] = [x0 + (dx * step) / steps, y0 + (dy * step) / steps];
      const share = 1 - INSET / Math.max(Math.abs(x), Math.abs(y), INSET);
      const point = space.towards({ x: origin.x + share * x, y: origin.y + share * y });
      if (point.x !== origin.x || point.y !== origin.y) viewpoints.push(point);
    }
  }
  return viewpoints;
}
