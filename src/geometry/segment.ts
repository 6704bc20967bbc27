import { orient2d } from "robust-predicates";
import type { Rect } from "./types.js";

/** Above zero if a, b, c turn clockwise on screen (y down), zero if they are in line. The sign is exact. */
export function turn(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  // Shewchuk's first filter, repeated here because only a function this small is inlined.
  const left = (bx - ax) * (cy - ay);
  const right = (by - ay) * (cx - ax);
  return Math.abs(left - right) > 4e-16 * Math.abs(left + right)
    ? left - right
    : orient2d(ax, ay, cx, cy, bx, by);
}

export function distanceToSegmentSquared(
  x: number,
  y: number,
  ax: number,
  ay: number,
  bx: number,
  by: number,
): number {
  const dx = bx - ax;
  const dy = by - ay;
  const along = (x - ax) * dx + (y - ay) * dy;
  const lengthSquared = dx * dx + dy * dy;
  if (along <= 0) return (x - ax) ** 2 + (y - ay) ** 2;
  if (along >= lengthSquared) return (x - bx) ** 2 + (y - by) ** 2;
  return (dx * (y - ay) - dy * (x - ax)) ** 2 / lengthSquared;
}

/** The stretch of a segment `[x0, y0, x1, y1]` inside a rectangle, as two shares of its length. */
export function segmentSpanInRect([x0, y0, x1, y1]: readonly number[], rect: Rect): [number, number] | null {
  let enter = 0;
  let leave = 1;
  for (const [start, change, low, size] of [
    [x0, x1 - x0, rect.x, rect.width],
    [y0, y1 - y0, rect.y, rect.height],
  ]) {
    if (change === 0) {
      if (start < low || start > low + size) return null;
      continue;
    }
    const first = (low - start) / change;
    const second = (low + size - start) / change;
    enter = Math.max(enter, Math.min(first, second));
    leave = Math.min(leave, Math.max(first, second));
  }
  return enter <= leave ? [enter, leave] : null;
}

/** Whether two segments `[x0, y0, x1, y1]` pass through each other. Touching is not crossing. */
export function segmentsCross(a: readonly number[], b: readonly number[]): boolean {
  return straddles(a, b) && straddles(b, a);
}

function straddles(line: readonly number[], ends: readonly number[]): boolean {
  const first = turn(line[0], line[1], line[2], line[3], ends[0], ends[1]);
  return first * turn(line[0], line[1], line[2], line[3], ends[2], ends[3]) < 0;
}
