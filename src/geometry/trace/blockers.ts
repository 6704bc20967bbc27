import { TOUCH_DISTANCE } from "../limits.js";
import { distanceToSegmentSquared, turn } from "../segment.js";
import type { Point } from "../types.js";
import {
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
  WEDGE_SIZE,
  Wedges,
} from "./wedges.js";

/** A segment that runs clockwise round the origin from a to b. */
interface Side {
  a: Point;
  b: Point;
  line: number;
}

/** A wedge, and the first blocker it has yet to be tested against. */
interface Part {
  low: Point;
  high: Point;
  side: Side;
  untested: number;
}

/** Above every number that a wall list can have. */
const FIRST_BLOCKER_LINE = 2 ** 31;

/** Shortens wedges to the opaque segments that stand in them. */
export function clipByBlockers(wedges: Wedges, origin: Point, segments: ArrayLike<number>): Wedges {
  const blockers = blockersInReach(wedges, origin, segments);
  if (blockers.length === 0) return wedges;
  const { data } = wedges;
  const clipped = new Wedges();
  for (let wedge = 0; wedge < wedges.length; wedge += WEDGE_SIZE) {
    const reach = data[wedge + REACH];
    const point = (x: number, y: number): Point => ({ x: data[wedge + x], y: data[wedge + y] });
    const side = { a: point(A_X, A_Y), b: point(B_X, B_Y), line: data[wedge + LINE] };
    const parts: Part[] = [{ low: point(LOW_X, LOW_Y), high: point(HIGH_X, HIGH_Y), side, untested: 0 }];
    for (let part = parts.pop(); part; part = parts.pop()) {
      const pieces = reach > 0 && splitAtNextBlocker(part, origin, blockers);
      if (pieces) parts.push(...pieces.reverse());
      else clipped.append(part.low, part.high, reach, part.side.a, part.side.b, part.side.line);
    }
  }
  return clipped;
}

function blockersInReach({ data, length }: Wedges, { x, y }: Point, segments: ArrayLike<number>): Side[] {
  let farthest = 0;
  for (let wedge = 0; wedge < length; wedge += WEDGE_SIZE) {
    const toA = Math.hypot(data[wedge + A_X] - x, data[wedge + A_Y] - y);
    const toB = Math.hypot(data[wedge + B_X] - x, data[wedge + B_Y] - y);
    farthest = Math.max(farthest, Math.min(data[wedge + REACH], Math.max(toA, toB)));
  }
  const blockers: Side[] = [];
  for (let i = 0; i < segments.length; i += 4) {
    const distanceSquared = distanceToSegmentSquared(
      x,
      y,
      segments[i],
      segments[i + 1],
      segments[i + 2],
      segments[i + 3],
    );
    if (distanceSquared >= farthest ** 2 || distanceSquared <= TOUCH_DISTANCE ** 2) continue;
    const a = { x: segments[i], y: segments[i + 1] };
    const b = { x: segments[i + 2], y: segments[i + 3] };
    const side = turn(x, y, a.x, a.y, b.x, b.y);
    const line = FIRST_BLOCKER_LINE + i;
    if (side !== 0) blockers.push(side > 0 ? { a, b, line } : { a: b, b: a, line });
  }
  return blockers;
}

function splitAtNextBlocker(
  { low, high, side, untested }: Part,
  origin: Point,
  blockers: Side[],
): Part[] | null {
  const order = (p: Point, q: Point): number => turn(origin.x, origin.y, p.x, p.y, q.x, q.y);
  const isInside = (p: Point, from: Point, to: Point): boolean => order(from, p) > 0 && order(p, to) > 0;

  for (let i = untested; i < blockers.length; i++) {
    const blocker = blockers[i];
    const { a, b } = blocker;
    const startsInside = order(low, a) > 0;
    if (startsInside ? order(a, high) <= 0 : order(low, b) <= 0) continue;
    const from = startsInside ? a : low;
    const to = isInside(b, from, high) ? b : high;

    const leadAtFrom = nearness(origin, from, blocker) - nearness(origin, from, side);
    const leadAtTo = nearness(origin, to, blocker) - nearness(origin, to, side);
    if (leadAtFrom <= 0 && leadAtTo <= 0) continue;
    let [first, last] = [from, to];
    if (leadAtFrom < 0 || leadAtTo < 0) {
      const offA = turn(side.a.x, side.a.y, side.b.x, side.b.y, a.x, a.y);
      const share = offA / (offA - turn(side.a.x, side.a.y, side.b.x, side.b.y, b.x, b.y));
      const crossing = { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
      if (isInside(crossing, from, to)) [first, last] = leadAtFrom > 0 ? [from, crossing] : [crossing, to];
      else if (leadAtFrom + leadAtTo <= 0) continue;
    }
    return [
      { low, high: first, side, untested: i + 1 },
      { low: first, high: last, side: blocker, untested: i + 1 },
      { low: last, high, side, untested: i + 1 },
    ].filter((part) => part.low !== part.high);
  }
  return null;
}

/** One over the distance to a side's line, in the direction of a point. */
function nearness({ x, y }: Point, towards: Point, { a, b }: Side): number {
  const across = (towards.x - x) * (b.y - a.y) - (towards.y - y) * (b.x - a.x);
  return across / (Math.hypot(towards.x - x, towards.y - y) * turn(x, y, a.x, a.y, b.x, b.y));
}
