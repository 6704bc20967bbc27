import type { Rect } from "./types.js";

/** The rectangle between two opposite corners, given in any order. */
export function rectFromCorners(x0: number, y0: number, x1: number, y1: number): Rect {
  return { x: Math.min(x0, x1), y: Math.min(y0, y1), width: Math.abs(x1 - x0), height: Math.abs(y1 - y0) };
}

/** The bounds of flat `[x0, y0, x1, …]` points; an empty rectangle at zero if there are none. */
export function rectAround(points: ArrayLike<number>): Rect {
  if (points.length < 2) return { x: 0, y: 0, width: 0, height: 0 };
  let left = points[0];
  let top = points[1];
  let right = left;
  let bottom = top;
  for (let i = 2; i < points.length; i += 2) {
    left = Math.min(left, points[i]);
    right = Math.max(right, points[i]);
    top = Math.min(top, points[i + 1]);
    bottom = Math.max(bottom, points[i + 1]);
  }
  return rectFromCorners(left, top, right, bottom);
}

/** Rectangles that only touch overlap too, so that a level wall's flat bounds can be found. */
export function rectsOverlap(a: Rect, b: Rect): boolean {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

/** It has no width or no height if they do not overlap. */
export function rectIntersection(a: Rect, b: Rect): Rect {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [right, bottom] = [Math.min(a.x + a.width, b.x + b.width), Math.min(a.y + a.height, b.y + b.height)];
  return { x, y, width: Math.max(0, right - x), height: Math.max(0, bottom - y) };
}

/** The smallest rectangle round both. */
export function rectUnion(a: Rect, b: Rect): Rect {
  const right = Math.max(a.x + a.width, b.x + b.width);
  const bottom = Math.max(a.y + a.height, b.y + b.height);
  return rectFromCorners(Math.min(a.x, b.x), Math.min(a.y, b.y), right, bottom);
}

/** The border counts as inside. */
export function rectContains(rect: Rect, x: number, y: number): boolean {
  return x >= rect.x && x <= rect.x + rect.width && y >= rect.y && y <= rect.y + rect.height;
}

export function padRect(rect: Rect, margin: number): Rect {
  return {
    x: rect.x - margin,
    y: rect.y - margin,
    width: rect.width + 2 * margin,
    height: rect.height + 2 * margin,
  };
}

/** The four corners as flat points, clockwise on screen from the top left. */
export function rectCorners({ x, y, width, height }: Rect): number[] {
  return [x, y, x + width, y, x + width, y + height, x, y + height];
}
