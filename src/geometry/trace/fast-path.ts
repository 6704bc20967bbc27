import type { WallMesh } from "../mesh/wall-mesh.js";
import type { ResolvedConfig } from "../query.js";
import { distanceToSegmentSquared } from "../segment.js";
import type { Point } from "../types.js";
import { ON_SOME_LEVELS, OPAQUE_TO } from "../walls/wall-table.js";
import { CONE_EDGE_LENGTH } from "./cone.js";
import { FRAME_SIZE, type Frames } from "./frames.js";
import { type Outline, SAME_POINT } from "./outline.js";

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

export interface Trace {
  mesh: WallMesh;
  origin: Point;
  config: ResolvedConfig;
  /** `WallTable.flags`. */
  flags: Uint8Array;
  frames: Frames;
  outline: Outline;
}

/** Times the lengths of two vectors, this bounds the rounding error of their cross product. */
const CROSS_ERROR = 1e-15;
/**
 * Times the scene's size, this is the least that a plain side spans with the origin. It rules out hairlines,
 * walls seen edge-on and walls that the origin stands on, all in one comparison.
 */
const LEAST_SPAN = 1e-5;

/**
 * Follows frames to plain walls and writes their sides, until one needs something else.
 *
 * It is one long function that returns where another would call: after any call that it does not inline, V8
 * checks every array again, which made this loop half as fast.
 */
export function followPlainFrames(
  { mesh, origin, config, flags, frames, outline }: Trace,
  known: Walls,
): Need {
  const { xy, from, next, apex: apexes, walls, edgeCount } = mesh.triangulation;
  const { x, y } = origin;
  const size = mesh.bounds.width + mesh.bounds.height;
  const unsure = CROSS_ERROR * size * (config.angle < 360 ? size + CONE_EDGE_LENGTH : size);
  const opaque = OPAQUE_TO[config.type];
  // With a filter every wall needs asking about, which a mask of 0 ensures.
  const mask = config.wallFilter || !config.walls ? 0 : opaque | (config.level == null ? 0 : ON_SOME_LEVELS);
  // Blockers cut wedges, so with any about no wedge may skip to being a side.
  const leastSpan = config.blockers?.length ? Infinity : LEAST_SPAN * size;
  const samePoint = +SAME_POINT;
  const frameSize = FRAME_SIZE | 0;

  const stack = frames.data;
  const fullStack = (stack.length - frameSize) | 0;
  const { points } = outline;
  const room = outline.waiting.length > 0 ? -1 : points.length - 4;
  let top = frames.length | 0;
  let length = outline.length | 0;
  let lastLine = outline.lastLine | 0;
  let lastX = length > 0 ? points[length - 2] : Infinity;
  let lastY = length > 0 ? points[length - 1] : Infinity;
  let toLowX = frames.low.x - x;
  let toLowY = frames.low.y - y;
  let highX = stack[top - 4];
  let highY = stack[top - 3];
  let half = stack[top - 2] | 0;
  const signedReach = stack[top - 1];
  const reachSquared = signedReach * signedReach;
  const hasReach = reachSquared < Infinity;
  let list = known === Walls.LetThrough ? 0 : walls[half >> 1];
  const stoppingList = known === Walls.Stop ? list : 0;
  const { low } = frames;
  let need: Need;

  following: for (;;) {
    for (let steps = edgeCount | 0; list === 0; steps = (steps - 1) | 0) {
      const apex = apexes[half ^ 1] << 1;
      const toApex = next[half ^ 1];
      const fromApex = next[toApex];
      const apexX = xy[apex];
      const apexY = xy[apex | 1];
      const dx = apexX - x;
      const dy = apexY - y;
      const pastLow = toLowX * dy - toLowY * dx;
      if (pastLow < -unsure) half = fromApex;
      else {
        const beforeHigh = dx * (highY - y) - dy * (highX - x);
        if (beforeHigh >= -unsure) {
          if (pastLow <= unsure || beforeHigh <= unsure || top > fullStack) {
            need = Need.ExactStep;
            break following;
          }
          // The part past the apex waits in this frame's place.
          stack[top - 4] = highX;
          stack[top - 3] = highY;
          stack[top - 2] = fromApex;
          stack[top - 1] = signedReach;
          top = (top + frameSize) | 0;
          highX = apexX;
          highY = apexY;
        }
        half = toApex;
      }
      list = walls[half >> 1];
      if (steps === 0 || (hasReach && dx * dx + dy * dy > reachSquared)) {
        const a = from[half] << 1;
        const b = from[half ^ 1] << 1;
        if (
          steps === 0 ||
          distanceToSegmentSquared(x, y, xy[a], xy[a | 1], xy[b], xy[b | 1]) > reachSquared
        ) {
          need = Need.CarefulOutline;
          break following;
        }
      }
    }

    const a = from[half] << 1;
    const b = from[half ^ 1] << 1;
    const ax = xy[a];
    const ay = xy[a | 1];
    const bx = xy[b];
    const by = xy[b | 1];
    const alongX = bx - ax;
    const alongY = by - ay;
    const start = ((ax - x) * toLowY - (ay - y) * toLowX) / (toLowX * alongY - toLowY * alongX);
    const px = ax + start * alongX;
    const py = ay + start * alongY;
    const toHighX = highX - x;
    const toHighY = highY - y;
    const end = ((bx - x) * toHighY - (by - y) * toHighX) / (toHighX * alongY - toHighY * alongX);
    const qx = bx + end * alongX;
    const qy = by + end * alongY;

    if (!((px - x) * (qy - y) - (py - y) * (qx - x) > leastSpan)) {
      need = list === stoppingList ? Need.CarefulOutline : Need.Judging;
      break;
    }
    if (!(list > 0 && (flags[list] & mask) === opaque) && list !== stoppingList) {
      need = Need.Judging;
      break;
    }
    if (
      hasReach &&
      ((px - x) ** 2 + (py - y) ** 2 > reachSquared || (qx - x) ** 2 + (qy - y) ** 2 > reachSquared)
    ) {
      need = Need.CarefulOutline;
      break;
    }
    if (length > room) {
      need = Need.OutlineReady;
      break;
    }

    if (list === lastLine) length = (length - 2) | 0;
    else {
      points[length] = px;
      points[length | 1] = py;
      // Arithmetic, because a branch on whether a shadow begins here is mispredicted half the time.
      length = (length + (+(Math.abs(px - lastX) + Math.abs(py - lastY) >= samePoint) << 1)) | 0;
    }
    points[length] = lastX = qx;
    points[length | 1] = lastY = qy;
    length = (length + 2) | 0;
    lastLine = list;
    low.x = highX;
    low.y = highY;
    toLowX = toHighX;
    toLowY = toHighY;

    top = (top - frameSize) | 0;
    if (top === 0 || stack[top - 1] !== signedReach || stack[top - 2] < 0) {
      need = Need.Nothing;
      break;
    }
    highX = stack[top - 4];
    highY = stack[top - 3];
    half = stack[top - 2] | 0;
    list = walls[half >> 1];
  }

  if (need !== Need.Nothing) {
    stack[top - 4] = highX;
    stack[top - 3] = highY;
    stack[top - 2] = half;
    stack[top - 1] = signedReach;
  }
  frames.length = top;
  outline.length = length;
  outline.lastLine = lastLine;
  return need;
}
