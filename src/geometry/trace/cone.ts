import { coneStart, FULL_TURN, toRadians, wrapAngle } from "../circle.js";
import { turn } from "../segment.js";
import type { Point } from "../types.js";

export interface ConePart {
  /** Each part begins where the one before it ends. */
  high: Point;
  isInside: boolean;
}

/** Far enough that rounding the point does not bend its direction. */
export const CONE_EDGE_LENGTH = 2 ** 20;

/** Cuts the wedge from `low` to `high` along the edges of a cone. */
export function splitByCone(
  origin: Point,
  low: Point,
  high: Point,
  rotation: number,
  angle: number,
): ConePart[] {
  const { x, y } = origin;
  const start = coneStart(rotation, angle);
  const width = toRadians(angle);
  const across = turn(x, y, low.x, low.y, high.x, high.y);
  const along = (low.x - x) * (high.x - x) + (low.y - y) * (high.y - y);
  // Angles count from the cone's start.
  let from = wrapAngle(Math.atan2(low.y - y, low.x - x) - start);
  const to = from + Math.atan2(across, along);

  const parts: ConePart[] = [];
  for (const cut of [width, FULL_TURN, FULL_TURN + width]) {
    if (cut <= from || cut >= to) continue;
    const edge = {
      x: x + CONE_EDGE_LENGTH * Math.cos(start + cut),
      y: y + CONE_EDGE_LENGTH * Math.sin(start + cut),
    };
    if (turn(x, y, low.x, low.y, edge.x, edge.y) <= 0 || turn(x, y, edge.x, edge.y, high.x, high.y) <= 0)
      continue;
    parts.push({ high: edge, isInside: wrapAngle((from + cut) / 2) < width });
    low = edge;
    from = cut;
  }
  parts.push({ high, isInside: wrapAngle((from + to) / 2) < width });
  return parts;
}
