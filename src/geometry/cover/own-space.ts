import { type ResolvedConfig, withChanges } from "../query.js";
import { rectAround } from "../rect.js";
import type { Tracer } from "../tracer.js";
import type { Elevated, Point, Rect } from "../types.js";
import { clippedArea } from "./visible-area.js";

/** In pixels: how far inside a token's space its corners are taken, so that none lies on a wall along its side. */
export const INSET = 1;
/** In square pixels. Less is a trace of rounding. */
export const MIN_AREA = 1e-6;

/** The beams of two viewpoints join behind any opening that is wider than the distance between them. */
const VIEWPOINTS_PER_CELL = 4;
/** Each costs a polygon. */
const MAX_VIEWPOINTS = 32;

/** The part of a token's space that no wall parts from its centre, whether it stops movement or the query's sense. */
export class OwnSpace {
  readonly #queries: ResolvedConfig[];
  readonly #centre: Point;

  constructor(
    private readonly tracer: Tracer,
    { x, y, elevation, level }: Point & Elevated,
    config: ResolvedConfig,
  ) {
    this.#centre = { x, y };
    const query =
      elevation == null
        ? config
        : withChanges(config, { level: level ?? config.level, elevation: config.elevation ?? elevation });
    this.#queries = config.type === "move" ? [query] : [withChanges(query, { type: "move" }), query];
  }

  holds(point: Point): boolean {
    for (const query of this.#queries) if (this.tracer.isBlocked(this.#centre, point, query)) return false;
    return true;
  }

  /** The point itself, or the last place before the wall that parts it from the centre. */
  towards(point: Point): Point {
    if (this.holds(point)) return point;
    const { x, y } = this.#centre;
    const stops = this.#queries.map((query) => this.tracer.collisions(this.#centre, point, query)[0]?.t ?? 1);
    const share = Math.max(0, Math.min(...stops) - INSET / Math.hypot(point.x - x, point.y - y));
    return { x: x + share * (point.x - x), y: y + share * (point.y - y) };
  }

  /** The outlines that cut a rectangle down to it. */
  masksOf(rect: Rect): number[][] {
    const [first, second] = this.#queries.map((query) => this.tracer.outline(this.#centre, query, rect));
    // Most walls stop both, and a second outline that is the same would only slow the sweep down.
    const isSame = first.length === second?.length && first.every((value, i) => value === second[i]);
    const outlines = isSame || !second ? [first] : [first, second];
    return outlines.filter((outline) => clippedArea(outline, rect) < rect.width * rect.height - MIN_AREA);
  }
}

/** The origin, then the corners of a convex outline and points along its sides, none through a wall. */
export function findViewpoints(
  tracer: Tracer,
  origin: Point & Elevated,
  outline: readonly number[],
  cellSize: number,
  config: ResolvedConfig,
): Point[] {
  const space = new OwnSpace(tracer, origin, config);
  const viewpoints: Point[] = [{ x: origin.x, y: origin.y }];
  const { width, height } = rectAround(outline);
  const spacing = Math.max(cellSize / VIEWPOINTS_PER_CELL, (2 * (width + height)) / MAX_VIEWPOINTS);
  // The outline of a large token on hexes has more corners than that.
  const stride = 2 * Math.ceil(outline.length / 2 / MAX_VIEWPOINTS);
  for (let i = 0; i < outline.length; i += stride) {
    const [x0, y0] = [outline[i] - origin.x, outline[i + 1] - origin.y];
    const dx = outline[(i + 2) % outline.length] - outline[i];
    const dy = outline[(i + 3) % outline.length] - outline[i + 1];
    const steps = Math.max(1, Math.round(Math.hypot(dx, dy) / spacing));
    for (let step = 0; step < steps; step++) {
      const [x, y] = [x0 + (dx * step) / steps, y0 + (dy * step) / steps];
      const share = 1 - INSET / Math.max(Math.abs(x), Math.abs(y), INSET);
      const point = space.towards({ x: origin.x + share * x, y: origin.y + share * y });
      if (point.x !== origin.x || point.y !== origin.y) viewpoints.push(point);
    }
  }
  return viewpoints;
}
