import { assertNonNegative, assertPoint } from "./arguments.js";
import type { Circle } from "./types.js";

export const FULL_TURN = 2 * Math.PI;
/** How far inside the true circle a chord may lie, in pixels. */
export const ARC_TOLERANCE = 1;
const MIN_VERTICES = 16;

/** The angle between the vertices of a circle. Quarter turns are vertices, so bounds come out true. */
export function arcStep(radius: number, density = 0): number {
  const needed = Math.PI / Math.acos(Math.max(0, 1 - ARC_TOLERANCE / radius));
  return FULL_TURN / (4 * Math.ceil(Math.max(needed, density, MIN_VERTICES) / 4));
}

/** Flat points from one angle on to another, both included. */
export function arcPoints(
  { x, y, radius }: Circle,
  start: number,
  sweep: number,
  density?: number,
): number[] {
  const steps = Math.max(1, Math.ceil(sweep / arcStep(radius, density) - 1e-9));
  const points: number[] = [];
  for (let i = 0; i <= steps; i++) {
    const angle = start + (sweep * i) / steps;
    points.push(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
  }
  return points;
}

export function circlePoints(circle: Circle, density?: number): number[] {
  assertPoint(circle, "A circle");
  assertNonNegative(circle.radius, "A circle's radius");
  return arcPoints(circle, 0, FULL_TURN, density).slice(0, -2);
}

export function toRadians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

/** Wraps an angle into [0, 2π). */
export function wrapAngle(radians: number): number {
  return radians - FULL_TURN * Math.floor(radians / FULL_TURN);
}

/** Where a cone begins, as `Math.atan2` counts. Rotation 0 faces down. */
export function coneStart(rotation: number, angle: number): number {
  return toRadians((rotation % 360) + 90 - angle / 2);
}
