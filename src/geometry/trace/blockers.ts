import { bearingOf, FULL_BEARING } from "../bearing.js";
import { TOUCH_DISTANCE } from "../limits.js";
import { distanceToSegmentSquared } from "../segment.js";
import type { Point } from "../types.js";
import { Polyline } from "./polyline.js";
import { MovingPoint } from "./frames.js";
import { Sector } from "./sector.js";
import { type Wedges, wedgeLayout } from "./wedges.js";

const {
  A_X,
  A_Y,
  B_X,
  B_Y,
  HIGH_X,
  HIGH_Y,
  LINE,
  LOW_X,
  LOW_Y,
  REACH,
  END,
  NEXT,
  NONE,
  PREVIOUS,
  START,
  WEDGE_SIZE,
} = /* @__PURE__ */ wedgeLayout();

/** Above every number that a wall list can have. */
const FIRST_BLOCKER_LINE = 2 ** 31;

/**
 * Shortens wedges to the opaque segments that stand in them. Each segment is sought from where the last one was found, which along an outline is a step away.
 */
export class BlockerClipper {
  #wedges!: Wedges;
  #segments!: ArrayLike<number>;
  readonly #sector = new Sector();
  #cursor = 0;
  #farthestSquared = NaN;
  readonly #polyline = new Polyline();
  #x = NaN;
  #y = NaN;
  /** The bearing at which the first wedge starts. The others count from there. */
  #zero = NaN;
  /** The segment in hand, which runs clockwise from a to b. */
  readonly #a = new MovingPoint();
  readonly #b = new MovingPoint();
  #line = NaN;
  /** Its bearings. */
  #start = NaN;
  #end = NaN;

  /** Returns the directions in which the segments lie. No wedge outside them needs clipping. */
  begin(origin: Point, segments: ArrayLike<number>): Sector {
    this.#x = origin.x;
    this.#y = origin.y;
    this.#segments = segments;
    this.#sector.enclose(origin, segments);
    return this.#sector;
  }

  /** The wedges follow one another, and may be any part of a turn. */
  clip(wedges: Wedges): void {
    this.#wedges = wedges;
    if (this.#areClear()) return;
    this.#takeBearings();
    const segments = this.#segments;
    const polyline = this.#polyline;
    for (let first = 0; first < segments.length; first += 2 * polyline.length - 4) {
      polyline.read(segments, first, this.#x, this.#y);
      if (polyline.distanceSquared < this.#farthestSquared) this.#insertPolyline(FIRST_BLOCKER_LINE + first);
    }
  }

  #areClear(): boolean {
    const { data, length } = this.#wedges;
    for (let at = 0; at < length; at += WEDGE_SIZE) {
      if (data[at + REACH] === 0) continue;
      if (!this.#sector.isClearOf(data[at + LOW_X], data[at + LOW_Y], data[at + HIGH_X], data[at + HIGH_Y]))
        return false;
    }
    return true;
  }

  #insertPolyline(firstLine: number): void {
    const x = this.#x;
    const y = this.#y;
    const a = this.#a;
    const b = this.#b;
    const { points, length, hiddenTurn } = this.#polyline;
    let bearing = NaN;
    for (let i = 2; i < length; i += 2) {
      const x0 = points[i - 2];
      const y0 = points[i - 1];
      const x1 = points[i];
      const y1 = points[i + 1];
      const span = (x0 - x) * (y1 - y) - (y0 - y) * (x1 - x);
      if (
        span * hiddenTurn > 0 ||
        (hiddenTurn === 0 && distanceToSegmentSquared(x, y, x0, y0, x1, y1) <= TOUCH_DISTANCE ** 2)
      ) {
        bearing = NaN;
        continue;
      }
      const before = bearing >= 0 ? bearing : this.#bearing(x0, y0);
      bearing = this.#bearing(x1, y1);
      const isClockwise = span > 0;
      a.x = isClockwise ? x0 : x1;
      a.y = isClockwise ? y0 : y1;
      b.x = isClockwise ? x1 : x0;
      b.y = isClockwise ? y1 : y0;
      this.#line = firstLine + i;
      const start = isClockwise ? before : bearing;
      const end = isClockwise ? bearing : before;
      // A segment spans less than a half turn. Any other order of its ends is rounding, on one seen edge-on.
      const wraps = start - end > 1;
      if (!wraps && !(start < end && end - start < 3)) continue;
      this.#start = wraps ? 0 : start;
      this.#end = end;
      this.#insert();
      if (!wraps) continue;
      this.#start = start;
      this.#end = FULL_BEARING;
      this.#insert();
    }
  }

  #takeBearings(): void {
    const { data, length } = this.#wedges;
    const x = this.#x;
    const y = this.#y;
    let farthestSquared = 0;
    let end = 0;
    for (let wedge = 0; wedge < length; wedge += WEDGE_SIZE) {
      data[wedge + START] = data[wedge + END] = end;
      const reach = data[wedge + REACH];
      // The limits of a wedge in which nothing is seen mean nothing.
      if (reach === 0) continue;
      if (farthestSquared === 0) this.#zero = bearingOf(data[wedge + LOW_X] - x, data[wedge + LOW_Y] - y);
      else if (data[wedge - WEDGE_SIZE + REACH] === 0)
        data[wedge + START] = end = this.#onwards(end, data[wedge + LOW_X], data[wedge + LOW_Y]);
      data[wedge + END] = end = this.#onwards(end, data[wedge + HIGH_X], data[wedge + HIGH_Y]);
      const toA = (data[wedge + A_X] - x) ** 2 + (data[wedge + A_Y] - y) ** 2;
      const toB = (data[wedge + B_X] - x) ** 2 + (data[wedge + B_Y] - y) ** 2;
      farthestSquared = Math.max(farthestSquared, Math.min(reach * reach, Math.max(toA, toB)));
    }
    this.#cursor = 0;
    this.#farthestSquared = farthestSquared;
  }

  #bearing(x: number, y: number): number {
    const bearing = bearingOf(x - this.#x, y - this.#y) - this.#zero;
    return bearing < 0 ? bearing + FULL_BEARING : bearing;
  }

  /** The bearing of a point that is known to follow `last`, whatever rounding says. */
  #onwards(last: number, x: number, y: number): number {
    const bearing = this.#bearing(x, y);
    if (bearing < last - 1) return FULL_BEARING;
    return last === 0 && bearing > FULL_BEARING - 1e-9 ? 0 : Math.max(last, bearing);
  }

  /** Puts the segment in hand into each wedge between its bearings where it is the nearer. */
  #insert(): void {
    const start = this.#start;
    const end = this.#end;
    let { data } = this.#wedges;
    let wedge = this.#cursor;
    while (data[wedge + START] > start && wedge > 0) wedge = data[wedge + PREVIOUS] | 0;
    while (wedge !== NONE && data[wedge + START] < end) {
      const next = data[wedge + NEXT] | 0;
      this.#cursor = wedge;
      if (data[wedge + END] > Math.max(start, data[wedge + START])) this.#clipWedge(wedge);
      ({ data } = this.#wedges);
      wedge = next;
    }
  }

  #clipWedge(wedge: number): void {
    let start = this.#start;
    let end = this.#end;
    const { data } = this.#wedges;
    const x = this.#x;
    const y = this.#y;
    const a = this.#a;
    const b = this.#b;
    const startsInside = start > data[wedge + START];
    const endsInside = end < data[wedge + END];
    let fromX = startsInside ? a.x : data[wedge + LOW_X];
    let fromY = startsInside ? a.y : data[wedge + LOW_Y];
    let toX = endsInside ? b.x : data[wedge + HIGH_X];
    let toY = endsInside ? b.y : data[wedge + HIGH_Y];

    // A line's nearness, one over its distance, is linear in the direction, and so is the blocker's lead.
    const sideX = data[wedge + B_X] - data[wedge + A_X];
    const sideY = data[wedge + B_Y] - data[wedge + A_Y];
    const sideSpan = (data[wedge + A_X] - x) * sideY - (data[wedge + A_Y] - y) * sideX;
    const span = (a.x - x) * (b.y - a.y) - (a.y - y) * (b.x - a.x);
    const leadX = (b.y - a.y) * sideSpan - sideY * span;
    const leadY = sideX * span - (b.x - a.x) * sideSpan;
    const leadAtFrom = (fromX - x) * leadX + (fromY - y) * leadY;
    const leadAtTo = (toX - x) * leadX + (toY - y) * leadY;
    if (leadAtFrom <= 0 && leadAtTo <= 0) return;
    if (leadAtFrom < 0 || leadAtTo < 0) {
      const share = leadAtFrom / (leadAtFrom - leadAtTo);
      const crossingX = fromX + share * (toX - fromX);
      const crossingY = fromY + share * (toY - fromY);
      start = Math.max(start, data[wedge + START]);
      end = Math.min(end, data[wedge + END]);
      const bearing = Math.min(this.#onwards(start, crossingX, crossingY), end);
      if (leadAtFrom < 0) {
        start = bearing;
        fromX = crossingX;
        fromY = crossingY;
      } else {
        end = bearing;
        toX = crossingX;
        toY = crossingY;
      }
      if (start === end) return;
    }

    const leavesRest = end < data[wedge + END];
    if (start > data[wedge + START]) wedge = this.#wedges.split(wedge, fromX, fromY, start);
    if (leavesRest) this.#wedges.split(wedge, toX, toY, end);
    const grown = this.#wedges.data;
    grown[wedge + A_X] = a.x;
    grown[wedge + A_Y] = a.y;
    grown[wedge + B_X] = b.x;
    grown[wedge + B_Y] = b.y;
    grown[wedge + LINE] = this.#line;
  }
}
