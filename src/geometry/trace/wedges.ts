import { withRoom } from "../typed-arrays.js";
import type { Point } from "../types.js";

// A wedge is the directions from the origin between those of two points: clockwise from "low" to "high", less
// than a half turn. Its rays end on the segment from A to B, or at its reach if that comes first.
const LOW_X = 0;
const LOW_Y = 1;
const HIGH_X = 2;
const HIGH_Y = 3;
const REACH = 4;
const A_X = 5;
const A_Y = 6;
const B_X = 7;
const B_Y = 8;
/** Wedges that end on one straight line share a number here other than 0, so their sides can be merged. */
const LINE = 9;
/** The places of its neighbours, so that a wedge can be split without moving the rest. */
const PREVIOUS = 10;
const NEXT = 11;
/** Its limits as bearings, which only blockers need. */
const START = 12;
const END = 13;
const WEDGE_SIZE = 14;
const NONE = -1;

/**
 * The offsets, for other modules to copy into constants of their own. V8 does not fold an exported or imported
 * binding, which makes the code that reads wedges much slower where it is run without a bundler.
 */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- it would list them all again
export function wedgeLayout() {
  return {
    LOW_X,
    LOW_Y,
    HIGH_X,
    HIGH_Y,
    REACH,
    A_X,
    A_Y,
    B_X,
    B_Y,
    LINE,
    PREVIOUS,
    NEXT,
    START,
    END,
    WEDGE_SIZE,
    NONE,
  } as const;
}

/** Wedges in one reused buffer, linked clockwise from the first. A reach of 0 marks directions in which nothing is seen. */
export class Wedges {
  data: Float64Array = new Float64Array(64 * WEDGE_SIZE);
  /** How much of `data` is in use. */
  length = 0;

  append(low: Point, high: Point, reach: number, a: Point, b: Point, line: number): void {
    const wedge = this.appendBlank();
    const { data } = this;
    data[wedge + LOW_X] = low.x;
    data[wedge + LOW_Y] = low.y;
    data[wedge + HIGH_X] = high.x;
    data[wedge + HIGH_Y] = high.y;
    data[wedge + REACH] = reach;
    data[wedge + A_X] = a.x;
    data[wedge + A_Y] = a.y;
    data[wedge + B_X] = b.x;
    data[wedge + B_Y] = b.y;
    data[wedge + LINE] = line;
  }

  /** Cuts a wedge in the direction of a point, and returns the later part. Nothing may be appended afterwards. */
  split(wedge: number, x: number, y: number, bearing: number): number {
    const later = this.#grow();
    const { data } = this;
    const next = data[wedge + NEXT] | 0;
    data[later + HIGH_X] = data[wedge + HIGH_X];
    data[later + HIGH_Y] = data[wedge + HIGH_Y];
    data[later + REACH] = data[wedge + REACH];
    data[later + A_X] = data[wedge + A_X];
    data[later + A_Y] = data[wedge + A_Y];
    data[later + B_X] = data[wedge + B_X];
    data[later + B_Y] = data[wedge + B_Y];
    data[later + LINE] = data[wedge + LINE];
    data[later + END] = data[wedge + END];
    data[wedge + HIGH_X] = data[later + LOW_X] = x;
    data[wedge + HIGH_Y] = data[later + LOW_Y] = y;
    data[wedge + END] = data[later + START] = bearing;
    data[later + PREVIOUS] = wedge;
    data[later + NEXT] = next;
    data[wedge + NEXT] = later;
    if (next !== NONE) data[next + PREVIOUS] = later;
    return later;
  }

  /** Adds a wedge for the caller to fill in, and returns its place. */
  appendBlank(): number {
    const wedge = this.#grow();
    const { data } = this;
    data[wedge + PREVIOUS] = wedge - WEDGE_SIZE;
    data[wedge + NEXT] = NONE;
    if (wedge > 0) data[wedge - WEDGE_SIZE + NEXT] = wedge;
    return wedge;
  }

  #grow(): number {
    this.length += WEDGE_SIZE;
    if (this.length > this.data.length) this.data = withRoom(this.data, this.length);
    return this.length - WEDGE_SIZE;
  }
}

/** How far from A to B a direction meets the segment. A and B are relative to the origin. */
export function shareAlong(dx: number, dy: number, ax: number, ay: number, bx: number, by: number): number {
  const offA = ax * dy - ay * dx;
  const share = offA / (offA - (bx * dy - by * dx));
  // Clamping keeps the point on the wall even when the wall is seen edge-on.
  return share > 0 ? Math.min(share, 1) : 0;
}

/** The stretch of P to Q, both relative to the origin, that is within a radius, as two shares of its length. */
export function spanWithin(
  radius: number,
  px: number,
  py: number,
  qx: number,
  qy: number,
): [number, number] | null {
  const dx = qx - px;
  const dy = qy - py;
  const lengthSquared = dx * dx + dy * dy;
  if (lengthSquared === 0) return Math.hypot(px, py) < radius ? [0, 1] : null;
  const nearest = -(px * dx + py * dy) / lengthSquared;
  const halfChord = Math.sqrt((radius * radius - (px * dy - py * dx) ** 2 / lengthSquared) / lengthSquared);
  const enter = Math.max(0, nearest - halfChord);
  const leave = Math.min(1, nearest + halfChord);
  return enter < leave ? [enter, leave] : null;
}
