import { withRoom } from "../typed-arrays.js";
import type { Point } from "../types.js";

/** A wedge on its way. It begins where the frame before it ended. */
export interface Frame {
  high: Point;
  /** The half-edge it has come to. */
  half: number;
  reach: number;
  passedLimited: boolean;
}

/**
 * The high limit's x and y; the half-edge times 4 plus its `Pinned` bits, inverted if the frame ends there;
 * and the reach, negated after a limited wall.
 */
export const FRAME_SIZE = 4;

/** All `{x, y}` literals share a hidden class, which deoptimises the fast path as it changes and ends up boxed. */
export class MovingPoint {
  x = NaN;
  y = NaN;
}

/** The wedges still to be followed, the next one clockwise on top. */
export class Frames {
  data: Float64Array = new Float64Array(64 * FRAME_SIZE);
  /** How much of `data` is in use. */
  length = 0;
  /** The low limit of the frame on top. */
  readonly low: Point = new MovingPoint();

  get topIsStopped(): boolean {
    return this.data[this.length - 2] < 0;
  }

  push(high: Point, half: number, reach: number, passedLimited: boolean, pinned = 0): void {
    const frame = this.length;
    this.length += FRAME_SIZE;
    if (this.length > this.data.length) this.data = withRoom(this.data, this.length);
    const { data } = this;
    data[frame] = high.x;
    data[frame + 1] = high.y;
    data[frame + 2] = (half << 2) | pinned;
    data[frame + 3] = passedLimited ? -reach : reach;
  }

  pushStopped(high: Point, half: number, reach: number): void {
    this.push(high, ~half, reach, false);
  }

  pop(): Frame {
    const { data } = this;
    const frame = (this.length -= FRAME_SIZE);
    const half = data[frame + 2] >> 2;
    return {
      high: { x: data[frame], y: data[frame + 1] },
      half: half < 0 ? ~half : half,
      reach: Math.abs(data[frame + 3]),
      passedLimited: data[frame + 3] < 0,
    };
  }

  advanceTo({ x, y }: Point): void {
    this.low.x = x;
    this.low.y = y;
  }
}
