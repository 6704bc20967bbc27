/** A full turn in bearings, which grow with the angle, never faster than it, and need no arctangent. */
export const FULL_BEARING = 4;

/** From 0 to 4, clockwise on screen from the right. */
export function bearingOf(dx: number, dy: number): number {
  const share = dx / (Math.abs(dx) + Math.abs(dy));
  return dy >= 0 ? 1 - share : 3 + share;
}

/** Of the vector with that bearing whose two parts' sizes add up to 1. The bearing may be of any turn. */
export function directionX(bearing: number): number {
  return Math.abs(bearing - FULL_BEARING * Math.floor(bearing / FULL_BEARING) - 2) - 1;
}

export function directionY(bearing: number): number {
  return directionX(bearing - 1);
}
