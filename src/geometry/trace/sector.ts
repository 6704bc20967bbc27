import type { Point } from "../types.js";

/** The directions from an origin in which some points lie, if those span less than a half turn. */
export class Sector {
  #x = NaN;
  #y = NaN;
  /** A direction within it. */
  #axisX = NaN;
  #axisY = NaN;
  /** Its limits, as slopes against the axis. NaN if it has none, which fails every comparison. */
  #low = NaN;
  #high = NaN;

  /** `points` is flat. */
  enclose({ x, y }: Point, points: ArrayLike<number>): void {
    this.#x = x;
    this.#y = y;
    // Of a ring, the first point and the one half-way round lie to either side of its middle.
    const halfway = 2 * (points.length >> 2);
    const axisX = (this.#axisX = points[0] + points[halfway] - 2 * x);
    const axisY = (this.#axisY = points[1] + points[halfway + 1] - 2 * y);
    let low = 0;
    let high = 0;
    for (let i = 0; i < points.length; i += 2) {
      const dx = points[i] - x;
      const dy = points[i + 1] - y;
      const along = axisX * dx + axisY * dy;
      if (!(along > 0)) {
        low = high = NaN;
        break;
      }
      const across = axisX * dy - axisY * dx;
      if (across < low * along) low = across / along;
      else if (across > high * along) high = across / along;
    }
    this.#low = low;
    this.#high = high;
  }

  /** Whether the directions between two points are all outside it. In doubt, they are not. */
  isClearOf(px: number, py: number, qx: number, qy: number): boolean {
    const x = this.#x;
    const y = this.#y;
    const axisX = this.#axisX;
    const axisY = this.#axisY;
    const alongP = axisX * (px - x) + axisY * (py - y);
    const alongQ = axisX * (qx - x) + axisY * (qy - y);
    const acrossP = axisX * (py - y) - axisY * (px - x);
    const acrossQ = axisX * (qy - y) - axisY * (qx - x);
    return (
      (acrossP < this.#low * alongP && acrossQ < this.#low * alongQ) ||
      (acrossP > this.#high * alongP && acrossQ > this.#high * alongQ)
    );
  }
}
