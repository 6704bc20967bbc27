import { ARC_TOLERANCE, arcStep, FULL_TURN, wrapAngle } from "../circle.js";
import { distanceToSegmentSquared } from "../segment.js";
import type { Point, Rect } from "../types.js";
import { shareAlong, spanWithin, Wedges, wedgeLayout } from "./wedges.js";

const { A_X, A_Y, B_X, B_Y, HIGH_X, HIGH_Y, LINE, LOW_X, LOW_Y, NEXT, NONE, REACH } =
  /* @__PURE__ */ wedgeLayout();

/** In radians. A narrower wedge is a trace of rounded crossings, and would be a spike with no area. */
const HAIRLINE = 1e-11;
/** In pixels. */
export const SAME_POINT = 1e-8;
const NO_LINE = 0;
const SPARE_POINTS = 256;
/** A chord cut into this many is within a thousandth of a pixel of its circle. */
const FINE_STEPS = 32;

/** Turns wedges into the points of a polygon, merging those that end on one wall or one circle. */
export class Outline {
  /** Flat points. A plain array of doubles, because slicing one is the quickest way to a caller's copy. */
  readonly points: number[] = [NaN];
  /** How much of `points` is in use. */
  length = 0;
  /** The line of the side that was written last, if nothing has followed it. */
  lastLine = NO_LINE;
  /** Finished wedges that are not among the points yet. */
  readonly waiting = new Wedges();
  #x = 0;
  #y = 0;
  #density = 0;
  #measured: Rect | undefined;
  /** The arc that has begun but is not yet written: its radius (0 for none) and its two directions. */
  #arcRadius = 0;
  #arcStartX = 0;
  #arcStartY = 0;
  #arcEndX = 0;
  #arcEndY = 0;
  /** Tells a full turn from none, which end in the same direction. */
  #arcIsWide = false;

  /** The arcs of circles that cross `measured` are drawn finely. */
  begin({ x, y }: Point, density: number, measured?: Rect): void {
    this.#measured = measured;
    this.#x = x;
    this.#y = y;
    this.#density = density;
    this.length = 0;
    this.lastLine = NO_LINE;
    this.waiting.length = 0;
  }

  /** Adds the waiting wedges, and leaves room for the caller to write sides of its own. */
  catchUp(): void {
    this.#addWedges();
    this.#endArc();
    this.waiting.length = 0;
    while (this.points.length < this.length + SPARE_POINTS) this.points.push(NaN);
  }

  /** Adds the last wedges, and returns a copy of the closed outline. */
  finish(): number[] {
    this.#addWedges();
    if (this.length === 0) {
      // Nothing but one arc: a whole circle, which may as well begin on a vertex.
      this.#arcStartX = this.#arcEndX = 1;
      this.#arcStartY = this.#arcEndY = 0;
    }
    this.#endArc();
    const { points } = this;
    if (this.length > 2 && this.#endsAt(points[0], points[1])) this.length -= 2;
    if (this.length < 6) return [];
    // The outline begins wherever the mesh happened to, which may be the middle of a side.
    const last = this.length - 2;
    const offSide = distanceToSegmentSquared(
      points[0],
      points[1],
      points[last],
      points[last + 1],
      points[2],
      points[3],
    );
    return points.slice(last > 4 && offSide < SAME_POINT ** 2 ? 2 : 0, this.length);
  }

  #addWedges(): void {
    const wedges = this.waiting;
    const { data } = wedges;
    const x = this.#x;
    const y = this.#y;

    for (let wedge = wedges.length > 0 ? 0 : NONE; wedge !== NONE; wedge = data[wedge + NEXT] | 0) {
      const reach = data[wedge + REACH];
      if (reach === 0) {
        this.#endArc();
        this.#add(x, y);
        this.lastLine = NO_LINE;
        continue;
      }
      const lowX = data[wedge + LOW_X] - x;
      const lowY = data[wedge + LOW_Y] - y;
      const highX = data[wedge + HIGH_X] - x;
      const highY = data[wedge + HIGH_Y] - y;
      const along = lowX * highX + lowY * highY;
      if (along > 0 && lowX * highY - lowY * highX < HAIRLINE * along) continue;

      const ax = data[wedge + A_X];
      const ay = data[wedge + A_Y];
      const bx = data[wedge + B_X];
      const by = data[wedge + B_Y];
      const start =
        lowX === ax - x && lowY === ay - y ? 0 : shareAlong(lowX, lowY, ax - x, ay - y, bx - x, by - y);
      const end =
        highX === bx - x && highY === by - y ? 1 : shareAlong(highX, highY, ax - x, ay - y, bx - x, by - y);
      let px = ax + start * (bx - ax);
      let py = ay + start * (by - ay);
      let qx = bx + (1 - end) * (ax - bx);
      let qy = by + (1 - end) * (ay - by);

      let endsInArc = false;
      if (Math.max((px - x) ** 2 + (py - y) ** 2, (qx - x) ** 2 + (qy - y) ** 2) > reach * reach) {
        const span = spanWithin(reach, px - x, py - y, qx - x, qy - y);
        if (!span || (span[1] - span[0]) * (Math.abs(qx - px) + Math.abs(qy - py)) < SAME_POINT) {
          this.#extendArc(reach, lowX, lowY, highX, highY);
          continue;
        }
        const dx = qx - px;
        const dy = qy - py;
        qx -= (1 - span[1]) * dx;
        qy -= (1 - span[1]) * dy;
        px += span[0] * dx;
        py += span[0] * dy;
        if (span[0] > 0) this.#extendArc(reach, lowX, lowY, px - x, py - y);
        endsInArc = span[1] < 1;
      }

      if (this.#arcRadius !== 0) this.#endArc();
      const line = data[wedge + LINE];
      if (line !== NO_LINE && line === this.lastLine) this.length -= 2;
      else this.#add(px, py);
      // A side too short to add a point must not be merged into, or its start would be lost.
      this.lastLine = this.#add(qx, qy) ? line : NO_LINE;
      if (endsInArc) this.#extendArc(reach, qx - x, qy - y, highX, highY);
    }
  }

  #endsAt(x: number, y: number): boolean {
    return (
      Math.abs(this.points[this.length - 2] - x) + Math.abs(this.points[this.length - 1] - y) < SAME_POINT
    );
  }

  /** Says whether the point was new. */
  #add(x: number, y: number): boolean {
    const { length } = this;
    if (length > 0 && this.#endsAt(x, y)) return false;
    this.points[length] = x;
    this.points[length + 1] = y;
    this.length = length + 2;
    return true;
  }

  #extendArc(radius: number, startX: number, startY: number, endX: number, endY: number): void {
    if (radius !== this.#arcRadius) {
      this.#endArc();
      this.#arcRadius = radius;
      this.#arcStartX = startX;
      this.#arcStartY = startY;
      this.#arcIsWide = false;
    }
    this.#arcEndX = endX;
    this.#arcEndY = endY;
    this.#arcIsWide ||= this.#arcStartX * endX + this.#arcStartY * endY < 0;
  }

  /** Vertices stand at fixed angles, so an arc does not shimmer as the wedges beneath it change. */
  #endArc(): void {
    const radius = this.#arcRadius;
    if (radius === 0) return;
    this.#arcRadius = 0;
    this.lastLine = NO_LINE;
    const start = Math.atan2(this.#arcStartY, this.#arcStartX);
    let sweep = wrapAngle(Math.atan2(this.#arcEndY, this.#arcEndX) - start);
    if (!this.#arcIsWide && sweep > Math.PI) sweep = 0;
    else if (this.#arcIsWide && sweep < 1) sweep = FULL_TURN;

    const step = arcStep(radius, this.#density) / (this.#crossesMeasured(radius) ? FINE_STEPS : 1);
    const first = Math.floor(start / step) + 1;
    this.#addOnCircle(radius, start);
    // Each vertex is the last one turned by a step, which is much quicker than a sine and a cosine.
    const cos = Math.cos(step);
    const sin = Math.sin(step);
    let dx = radius * Math.cos(first * step);
    let dy = radius * Math.sin(first * step);
    for (let i = first; i * step < start + sweep; i++) {
      this.#add(this.#x + dx, this.#y + dy);
      const turnedX = dx * cos - dy * sin;
      dy = dx * sin + dy * cos;
      dx = turnedX;
    }
    this.#addOnCircle(radius, start + sweep);
  }

  #crossesMeasured(radius: number): boolean {
    if (!this.#measured) return false;
    const { x, y, width, height } = this.#measured;
    const dx = Math.abs(x + width / 2 - this.#x);
    const dy = Math.abs(y + height / 2 - this.#y);
    const nearest = Math.hypot(Math.max(dx - width / 2, 0), Math.max(dy - height / 2, 0));
    return nearest < radius && Math.hypot(dx + width / 2, dy + height / 2) > radius - ARC_TOLERANCE;
  }

  #addOnCircle(radius: number, angle: number): void {
    this.#add(this.#x + radius * Math.cos(angle), this.#y + radius * Math.sin(angle));
  }
}
