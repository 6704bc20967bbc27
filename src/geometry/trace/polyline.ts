import { TOUCH_DISTANCE } from "../limits.js";
import { withRoom } from "../typed-arrays.js";

/** A run of segments of which each starts where the last one ended, as it is seen from an origin. */
export class Polyline {
  /** Flat. A copy, because the caller's list may be of any kind, and slow to read. */
  points: Float64Array = new Float64Array(0);
  /** How much of `points` is in use. */
  length = 0;
  /** From the origin to its bounds. */
  distanceSquared = NaN;
  /** The way round the origin, 1 for clockwise, in which the segments run that its others hide. 0 if not known. */
  hiddenTurn = 0;

  read(segments: ArrayLike<number>, first: number, x: number, y: number): void {
    const points = (this.points = withRoom(this.points, segments.length));
    const startX = (points[0] = segments[first]);
    const startY = (points[1] = segments[first + 1]);
    let length = 2;
    let left = startX;
    let right = startX;
    let top = startY;
    let bottom = startY;
    let end = first;
    let endX: number;
    let endY: number;
    do {
      points[length++] = endX = segments[end + 2];
      points[length++] = endY = segments[end + 3];
      if (endX < left) left = endX;
      if (endX > right) right = endX;
      if (endY < top) top = endY;
      if (endY > bottom) bottom = endY;
      end += 4;
    } while (end < segments.length && segments[end] === endX && segments[end + 1] === endY);
    this.length = length;
    this.distanceSquared = Math.max(left - x, 0, x - right) ** 2 + Math.max(top - y, 0, y - bottom) ** 2;
    const isRingAhead = endX === startX && endY === startY && this.distanceSquared > TOUCH_DISTANCE ** 2;
    this.hiddenTurn = isRingAhead ? turnAround(points, length, (left + right) / 2, (top + bottom) / 2) : 0;
  }
}

/**
 * The way in which every segment runs round a point, or 0 if they differ. A ring that never turns back winds one
 * way round all that it encloses, so a ray from outside enters it before it leaves.
 */
function turnAround(points: Float64Array, length: number, x: number, y: number): number {
  let clockwise = 0;
  let counterclockwise = 0;
  for (let i = 2; i < length; i += 2) {
    const span = (points[i - 2] - x) * (points[i + 1] - y) - (points[i - 1] - y) * (points[i] - x);
    if (span > 0) clockwise = 1;
    else if (span < 0) counterclockwise = 1;
  }
  return clockwise - counterclockwise;
}
