import type { WallMesh } from "../mesh/wall-mesh.js";
import type { ResolvedConfig } from "../query.js";
import { distanceToSegmentSquared } from "../segment.js";
import type { Point } from "../types.js";
import { BLOCKS, IGNORED, LIMITED, type WallJudge } from "../walls/wall-judge.js";
import { CONE_EDGE_LENGTH } from "./cone.js";
import { FRAME_SIZE, type Frames } from "./frames.js";
import { type Outline, SAME_POINT } from "./outline.js";
import type { Sector } from "./sector.js";
import { wedgeLayout } from "./wedges.js";

const { A_X, A_Y, B_X, B_Y, HIGH_X, HIGH_Y, LINE, LOW_X, LOW_Y, REACH } = /* @__PURE__ */ wedgeLayout();

/** What is known of the walls that the top frame has come to. */
export const enum Walls {
  Unjudged,
  LetThrough,
  Stop,
}

/** What the top frame needs before the fast path can go on. */
export const enum Need {
  Nothing,
  ExactStep,
  Judging,
  /** It is finished, but not as one plain side: it may end on an arc, be seen edge-on, or be a hairline. */
  CarefulOutline,
  /** It is a plain side, but the outline has wedges waiting or is full. */
  OutlineReady,
}

/** The limits that are known to be the ends of a frame's half-edge. Most walls are seen whole, from end to end. */
export const enum Pinned {
  Low = 1,
  High = 2,
  Both = 3,
}

export interface Trace {
  mesh: WallMesh;
  origin: Point;
  config: ResolvedConfig;
  /** `WallTable.flags`. */
  flags: Uint8Array;
  judge: WallJudge;
  frames: Frames;
  outline: Outline;
  /** Where the blockers lie, if there are any. */
  blocked: Sector | null;
}

/** Times the lengths of two vectors, this bounds the rounding error of their cross product. */
const CROSS_ERROR = 1e-15;
/**
 * Times the scene's size, this is the least that a plain side spans with the origin. It rules out hairlines,
 * walls seen edge-on and walls that the origin stands on, all in one comparison.
 */
const MIN_SPAN = 1e-5;

/**
 * Follows frames past single walls or to them, and writes their sides, until one needs something else.
 *
 * It is one long function that calls nothing between walls: after any call that it does not inline, V8 checks
 * every array again, which made the inner loop half as fast. `| 0` spares an index its overflow check.
 */
export function followPlainFrames(
  { mesh, origin, config, flags, judge, frames, outline, blocked }: Trace,
  known: Walls,
): Need {
  const { xy, from, next, apex: apexes, walls, edgeCount } = mesh.triangulation;
  const { x, y } = origin;
  const size = mesh.bounds.width + mesh.bounds.height;
  const unsure = CROSS_ERROR * size * (config.angle < 360 ? size + CONE_EDGE_LENGTH : size);
  const { opaque } = judge;
  // With a filter every wall needs asking about, which a mask of 0 ensures.
  const mask = config.wallFilter ? 0 : judge.mask;
  const minSpan = MIN_SPAN * size;
  const samePoint = +SAME_POINT;
  const frameSize = FRAME_SIZE | 0;

  const stack = frames.data;
  const fullStack = (stack.length - frameSize) | 0;
  const { points } = outline;
  let room = outline.waiting.length > 0 ? -1 : points.length - 4;
  let top = frames.length | 0;
  let length = outline.length | 0;
  let lastLine = outline.lastLine | 0;
  let lowX = frames.low.x;
  let lowY = frames.low.y;
  let highX = stack[top - 4];
  let highY = stack[top - 3];
  let half = stack[top - 2] >> 2;
  // From here on, `Low` also says that the outline ends at the low limit.
  let pinned = stack[top - 2] & Pinned.High;
  let signedReach = stack[top - 1];
  const reach = Math.abs(signedReach);
  const reachSquared = reach * reach;
  const hasReach = reachSquared < Infinity;
  let list = walls[half >> 1];
  let stoppingList = known === Walls.Stop ? list : 0;
  if (known === Walls.LetThrough) list = 0;
  let steps = edgeCount | 0;
  let need: Need;

  for (;;) {
    if (list === 0) {
      const apex = apexes[half ^ 1] << 1;
      const toApex = next[half ^ 1];
      const fromApex = next[toApex];
      // Both are read ahead of the branches, so that a mispredicted one is not followed by a wait for memory.
      const listToApex = walls[toApex >> 1];
      const listFromApex = walls[fromApex >> 1];
      const apexX = xy[apex];
      const apexY = xy[apex | 1];
      const dx = apexX - x;
      const dy = apexY - y;
      const pastLow = (lowX - x) * dy - (lowY - y) * dx;
      if (pastLow < -unsure) {
        half = fromApex;
        list = listFromApex;
        pinned &= Pinned.High;
      } else {
        const beforeHigh = dx * (highY - y) - dy * (highX - x);
        if (beforeHigh < -unsure) pinned &= Pinned.Low;
        else {
          if (pastLow <= unsure || beforeHigh <= unsure || top > fullStack) {
            need = Need.ExactStep;
            break;
          }
          // The part past the apex waits in this frame's place.
          stack[(top - 4) | 0] = highX;
          stack[(top - 3) | 0] = highY;
          stack[(top - 2) | 0] = (fromApex << 2) | pinned | Pinned.Low;
          stack[(top - 1) | 0] = signedReach;
          top = (top + frameSize) | 0;
          highX = apexX;
          highY = apexY;
          pinned |= Pinned.High;
        }
        half = toApex;
        list = listToApex;
      }
      steps = (steps - 1) | 0;
      if (steps === 0 || (hasReach && dx * dx + dy * dy > reachSquared)) {
        const a = from[half] << 1;
        const b = from[half ^ 1] << 1;
        if (
          steps === 0 ||
          distanceToSegmentSquared(x, y, xy[a], xy[a | 1], xy[b], xy[b | 1]) > reachSquared
        ) {
          need = Need.CarefulOutline;
          break;
        }
      }
      continue;
    }

    let px = lowX;
    let py = lowY;
    let qx = highX;
    let qy = highY;
    if (pinned !== Pinned.Both) {
      const a = from[half] << 1;
      const b = from[half ^ 1] << 1;
      const ax = xy[a];
      const ay = xy[a | 1];
      const bx = xy[b];
      const by = xy[b | 1];
      const alongX = bx - ax;
      const alongY = by - ay;
      const start =
        ((ax - x) * (lowY - y) - (ay - y) * (lowX - x)) / ((lowX - x) * alongY - (lowY - y) * alongX);
      px = ax + start * alongX;
      py = ay + start * alongY;
      const end =
        ((bx - x) * (highY - y) - (by - y) * (highX - x)) / ((highX - x) * alongY - (highY - y) * alongX);
      qx = bx + end * alongX;
      qy = by + end * alongY;
    }

    if (
      !((px - x) * (qy - y) - (py - y) * (qx - x) > minSpan) ||
      (hasReach &&
        ((px - x) ** 2 + (py - y) ** 2 > reachSquared || (qx - x) ** 2 + (qy - y) ** 2 > reachSquared))
    ) {
      need = list === stoppingList ? Need.CarefulOutline : Need.Judging;
      break;
    }
    if (!(list > 0 && (flags[list] & mask) === opaque) && list !== stoppingList) {
      // Several walls on one edge, like a window that shortens the reach, are for `meetWalls`.
      const verdict =
        list < 0
          ? NaN
          : (flags[list] & judge.mask) !== opaque
            ? judge.verdict(list)
            : judge.passesFilter(list)
              ? BLOCKS
              : IGNORED;
      if (verdict >= Number.MAX_VALUE || (verdict === LIMITED && signedReach > 0)) {
        if (verdict === LIMITED) signedReach = -signedReach;
        list = 0;
        continue;
      }
      if (!(verdict <= BLOCKS)) {
        need = Need.Judging;
        break;
      }
    }

    if (blocked !== null && !blocked.isClearOf(px, py, qx, qy)) {
      // A blocker may cut it, so it waits as a wedge. Written here, because doubles passed to a call are boxed.
      room = -1;
      const wedge = outline.waiting.appendBlank();
      const { data } = outline.waiting;
      data[wedge + LOW_X] = data[wedge + A_X] = px;
      data[wedge + LOW_Y] = data[wedge + A_Y] = py;
      data[wedge + HIGH_X] = data[wedge + B_X] = qx;
      data[wedge + HIGH_Y] = data[wedge + B_Y] = qy;
      data[wedge + REACH] = reach;
      data[wedge + LINE] = list;
    } else if (length > room) {
      need = Need.OutlineReady;
      break;
    } else {
      if (list === lastLine) length = (length - 2) | 0;
      else if (
        (pinned & Pinned.Low) === 0 &&
        (length === 0 ||
          Math.abs(px - points[(length - 2) | 0]) + Math.abs(py - points[(length - 1) | 0]) >= samePoint)
      ) {
        points[length] = px;
        points[length | 1] = py;
        length = (length + 2) | 0;
      }
      points[length] = qx;
      points[length | 1] = qy;
      length = (length + 2) | 0;
      lastLine = list;
    }
    lowX = highX;
    lowY = highY;

    top = (top - frameSize) | 0;
    if (top === 0 || Math.abs(stack[(top - 1) | 0]) !== reach || stack[(top - 2) | 0] < 0) {
      need = Need.Nothing;
      break;
    }
    highX = stack[(top - 4) | 0];
    highY = stack[(top - 3) | 0];
    half = stack[(top - 2) | 0] >> 2;
    signedReach = stack[(top - 1) | 0];
    // A side that was cut short ends in a shadow, and not at the next frame's corner.
    pinned = stack[(top - 2) | 0] & (Pinned.High | (pinned >> 1));
    list = walls[half >> 1];
    // A limited wall that stopped one frame may be the first for the next.
    stoppingList = 0;
    steps = edgeCount | 0;
  }

  if (need !== Need.Nothing) {
    stack[top - 4] = highX;
    stack[top - 3] = highY;
    stack[top - 2] = (half << 2) | pinned;
    stack[top - 1] = signedReach;
  }
  frames.length = top;
  frames.low.x = lowX;
  frames.low.y = lowY;
  outline.length = length;
  outline.lastLine = lastLine;
  return need;
}
