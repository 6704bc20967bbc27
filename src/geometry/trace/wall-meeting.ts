import { turn } from "../segment.js";
import type { Point } from "../types.js";
import { BLOCKS, LIMITED } from "../walls/wall-judge.js";
import { type Trace, Walls } from "./fast-path.js";
import type { Frame } from "./frames.js";
import { shareAlong, spanWithin } from "./wedges.js";

/** Judges the walls that the top frame has come to. A window may cut the frame into parts. */
export function meetWalls(trace: Trace): Walls {
  const { frames, judge } = trace;
  const { lists, triangulation } = trace.mesh;
  const frame = frames.pop();
  const { high, half, reach } = frame;
  const wallsHere = triangulation.walls[half >> 1];
  if (wallsHere === 0 || (reach < Infinity && !partWithin(reach, frame, trace))) {
    frames.pushStopped(high, half, reach);
    return Walls.Unjudged;
  }

  let { passedLimited } = frame;
  let onward = reach;
  for (let list = wallsHere; list !== 0; list = lists.rest(list)) {
    const verdict = judge.verdict(lists.first(list));
    if (verdict === BLOCKS || (verdict === LIMITED && passedLimited)) {
      frames.push(high, half, reach, frame.passedLimited);
      return Walls.Stop;
    }
    if (verdict === LIMITED) passedLimited = true;
    else if (verdict < onward && verdict < Number.MAX_VALUE) onward = verdict;
  }
  if (onward === reach) {
    frames.push(high, half, reach, passedLimited);
    return Walls.LetThrough;
  }

  // Where a window is further off than its own reach, sight ends on the window itself. The part between comes
  // back here with the shorter reach, and is let through.
  const [enter, leave] = partWithin(onward, frame, trace) ?? [high, high];
  if (leave !== high) frames.pushStopped(high, half, reach);
  if (enter !== leave) frames.push(leave, half, onward, frame.passedLimited);
  if (enter !== frames.low) frames.pushStopped(enter, half, reach);
  return Walls.Unjudged;
}

/** The limits of the part of a frame that meets its half-edge within a radius. */
function partWithin(
  radius: number,
  { high, half }: Frame,
  { mesh, origin, frames }: Trace,
): [Point, Point] | null {
  const { x, y } = origin;
  const { low } = frames;
  const { xy, from } = mesh.triangulation;
  const ax = xy[2 * from[half]] - x;
  const ay = xy[2 * from[half] + 1] - y;
  const bx = xy[2 * from[half ^ 1]] - x;
  const by = xy[2 * from[half ^ 1] + 1] - y;
  const span = spanWithin(radius, ax, ay, bx, by);
  if (!span) return null;
  const enters = span[0] > shareAlong(low.x - x, low.y - y, ax, ay, bx, by);
  const leaves = span[1] < shareAlong(high.x - x, high.y - y, ax, ay, bx, by);
  if (!enters && !leaves) return [low, high];
  const precedes = (p: Point, q: Point): boolean => turn(x, y, p.x, p.y, q.x, q.y) > 0;
  const [first, last] = span.map((share) => ({
    x: x + ax + share * (bx - ax),
    y: y + ay + share * (by - ay),
  }));
  const enter = enters && precedes(low, first) ? first : low;
  const leave = leaves && precedes(last, high) ? last : high;
  return precedes(enter, leave) ? [enter, leave] : null;
}
