import { bearingOf, directionX, directionY, FULL_BEARING } from "../../geometry/bearing.js";
import { distanceToSegmentSquared } from "../../geometry/segment.js";
import { withRoom } from "../../geometry/typed-arrays.js";
import type { Point } from "../../geometry/types.js";

/** In bearings. A narrower wedge is the rounding of an edge that points at the origin. */
const HAIRLINE = 1e-9;
/** In pixels. Two edges along one wall are closer than this. */
const SAME_LINE = 1e-7;
/** In bearings. An edge that spans more passes so near the origin that its side is in doubt. */
const WIDEST_EDGE = 1.999;

/** The bearings in which the edge `far` of one ring lies beyond the edge `near` of another, at least in part. */
export interface Overreach {
  start: number;
  end: number;
  near: number;
  far: number;
}

/** A polygon's outline as it is seen from a point within it. Edge `i` runs from point `i` to the next. */
export class PolarRing {
  #edgeCount = 0;
  /** By point, with the first repeated at the end: x, then y, from the origin. */
  #xy = new Float64Array(0);
  /** By point, likewise. They go on counting past a full turn. */
  #bearings = new Float64Array(0);

  /** Returns whether the points go once round the origin, clockwise. If not, nothing else may be asked. */
  read(points: Float64Array, { x, y }: Point): boolean {
    const count = (this.#edgeCount = points.length >> 1);
    if (count === 0) return false;
    const xy = (this.#xy = withRoom(this.#xy, 2 * count + 2));
    const bearings = (this.#bearings = withRoom(this.#bearings, count + 1));
    let turns = 0;
    let last = bearingOf(points[0] - x, points[1] - y);
    for (let i = 0; i <= count; i++) {
      const at = i < count ? 2 * i : 0;
      const bearing = bearingOf((xy[2 * i] = points[at] - x), (xy[2 * i + 1] = points[at + 1] - y));
      const change = Math.abs(bearing - last);
      if (change > FULL_BEARING - WIDEST_EDGE) turns += bearing < last ? 1 : -1;
      else if (!(change < WIDEST_EDGE)) return false;
      bearings[i] = bearing + FULL_BEARING * turns;
      last = bearing;
    }
    return turns === 1;
  }

  /** Whether all of it is in view from the origin. */
  get isStarShaped(): boolean {
    const bearings = this.#bearings;
    for (let i = 0; i < this.#edgeCount; i++) if (bearings[i + 1] < bearings[i] - HAIRLINE) return false;
    return true;
  }

  distanceTo(edge: number): number {
    const xy = this.#xy;
    const at = 2 * edge;
    return Math.sqrt(distanceToSegmentSquared(0, 0, xy[at], xy[at + 1], xy[at + 2], xy[at + 3]));
  }

  /** How far out an edge lies at a bearing, as a multiple of that bearing's direction. */
  depthAt(edge: number, bearing: number): number {
    const xy = this.#xy;
    const x = xy[2 * edge];
    const y = xy[2 * edge + 1];
    const alongX = xy[2 * edge + 2] - x;
    const alongY = xy[2 * edge + 3] - y;
    return (x * alongY - y * alongX) / (directionX(bearing) * alongY - directionY(bearing) * alongX);
  }

  /**
   * Together they hold all of this ring that is outside the other, since a ray to any such point has left the other
   * through an edge that faces the origin. This ring must be star-shaped, and the other must not cross itself.
   */
  overreaches(other: PolarRing): Overreach[] {
    const xy = this.#xy;
    const bearings = this.#bearings;
    const edgeCount = this.#edgeCount;
    const otherXy = other.#xy;
    const otherBearings = other.#bearings;
    const found: Overreach[] = [];
    let far = 0;
    let offset = 0;
    for (let near = 0; near < other.#edgeCount; near++) {
      const first = otherBearings[near];
      const last = otherBearings[near + 1];
      if (last - first < HAIRLINE) continue;
      while (bearings[far] + offset > first) {
        if (far === 0) offset -= FULL_BEARING;
        far = (far || edgeCount) - 1;
      }
      const x = otherXy[2 * near];
      const y = otherXy[2 * near + 1];
      const alongX = otherXy[2 * near + 2] - x;
      const alongY = otherXy[2 * near + 3] - y;
      const line = x * alongY - y * alongX + SAME_LINE * (Math.abs(alongX) + Math.abs(alongY));
      for (;;) {
        const from = bearings[far] + offset;
        const to = bearings[far + 1] + offset;
        const start = from > first ? from : first;
        const end = to < last ? to : last;
        // Most edges are in both rings, or end at the same wall, which the cheap test of their ends settles.
        if (
          end - start > HAIRLINE &&
          (xy[2 * far] * alongY - xy[2 * far + 1] * alongX > line ||
            xy[2 * far + 2] * alongY - xy[2 * far + 3] * alongX > line) &&
          (this.depthAt(far, start) > other.depthAt(near, start) + SAME_LINE ||
            this.depthAt(far, end) > other.depthAt(near, end) + SAME_LINE)
        )
          found.push({ start, end, near, far });
        if (to > last) break;
        if (++far < edgeCount) continue;
        far = 0;
        offset += FULL_BEARING;
      }
    }
    return found;
  }
}
