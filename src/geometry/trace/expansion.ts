import type { WallMesh } from "../mesh/wall-mesh.js";
import type { ResolvedConfig } from "../query.js";
import { distanceToSegmentSquared, turn } from "../segment.js";
import { withRoom } from "../typed-arrays.js";
import type { Point } from "../types.js";
import { BLOCKS, LIMITED, type WallJudge } from "../walls/wall-judge.js";
import { ON_SOME_LEVELS, OPAQUE_TO, type WallTable } from "../walls/wall-table.js";
import { splitByCone } from "./cone.js";
import { OFF_MESH, rimAround } from "./rim.js";
import { A_X, A_Y, B_X, B_Y, HIGH_X, HIGH_Y, LINE, LOW_X, LOW_Y, REACH, WEDGE_SIZE } from "./wedges.js";
import { shareAlong, spanWithin, Wedges } from "./wedges.js";

// A frame on the stack is a wedge's limits and reach, then the half-edge it has come to, then its state.
const HALF_EDGE = 5;
const STATE = 6;
const FRAME_SIZE = 7;

const PASSED_LIMITED = 1;
/** The walls on the frame's half-edge are judged already: they let it through, or stop it. */
const CLEARED = 2;
const STOPPED = 4;

/** Times the square of the scene's size, this bounds the rounding error of a cross product. */
const CROSS_ERROR = 1e-15;
/** An edge whose line passes this near the origin may belong to a wall that the origin stands on. */
const NEAR_ORIGIN = 0.01;

/**
 * Triangular expansion (Bungiu et al. 2014). A wedge of directions moves from triangle to triangle; a vertex
 * inside it splits it in two; a wall ends it. The work follows what is seen, not the size of the map.
 */
export class Expansion {
  readonly #wedges = new Wedges();
  #stack: Float64Array = new Float64Array(64 * FRAME_SIZE);
  #top = 0;
  #x = 0;
  #y = 0;

  constructor(
    private readonly table: WallTable,
    private readonly judge: WallJudge,
  ) {}

  /** The result is overwritten by the next call. */
  run(mesh: WallMesh, origin: Point, config: ResolvedConfig): Wedges {
    const { xy, from } = mesh.triangulation;
    const radius = config.radius ?? Infinity;
    this.#x = origin.x;
    this.#y = origin.y;
    this.#top = 0;
    this.#wedges.length = 0;

    // The stack gives back the last first, and wedges must come out clockwise.
    const rim = rimAround(mesh.triangulation, origin.x, origin.y, mesh.locate(origin.x, origin.y));
    for (let i = rim.length - 1; i >= 0; i--) {
      const half = rim[i];
      if (half === OFF_MESH) {
        this.#push(origin, origin, 0, 0, STOPPED);
        continue;
      }
      const low = { x: xy[2 * from[half]], y: xy[2 * from[half] + 1] };
      const high = { x: xy[2 * from[half ^ 1]], y: xy[2 * from[half ^ 1] + 1] };
      if (config.angle >= 360) {
        this.#push(low, high, radius, half, 0);
        continue;
      }
      for (const part of splitByCone(origin, low, high, config.rotation, config.angle).reverse()) {
        const reach = part.isInside ? radius : Math.min(radius, config.externalRadius);
        this.#push(part.low, part.high, reach, half, reach === 0 ? STOPPED : 0);
      }
    }

    const opaque = OPAQUE_TO[config.type];
    // With a filter every wall needs asking about, which a mask of 0 ensures.
    const mask =
      config.wallFilter || !config.walls ? 0 : opaque | (config.level == null ? 0 : ON_SOME_LEVELS);
    this.#expand(mesh, mask, opaque);
    return this.#wedges;
  }

  /** The hot loop. It keeps its numbers in locals and calls nothing on the usual path. */
  #expand(mesh: WallMesh, mask: number, opaque: number): void {
    const { xy, from, next, walls, edgeCount } = mesh.triangulation;
    const { flags } = this.table;
    const wedges = this.#wedges;
    const x = this.#x;
    const y = this.#y;
    const size = mesh.bounds.width + mesh.bounds.height;
    let stack = this.#stack;
    let top = this.#top;

    while (top > 0) {
      top -= FRAME_SIZE;
      const frame = top;
      const lowX = stack[frame + LOW_X];
      const lowY = stack[frame + LOW_Y];
      let highX = stack[frame + HIGH_X];
      let highY = stack[frame + HIGH_Y];
      const reach = stack[frame + REACH];
      let half = stack[frame + HALF_EDGE] | 0;
      const state = stack[frame + STATE] | 0;
      const reachSquared = reach * reach;
      const unsure =
        CROSS_ERROR *
        size *
        (size + Math.abs(lowX - x) + Math.abs(lowY - y) + Math.abs(highX - x) + Math.abs(highY - y));
      let list = state & CLEARED ? 0 : walls[half >> 1];

      for (let steps = state & STOPPED ? 0 : edgeCount; list === 0 && steps > 0; steps--) {
        const toApex = next[half ^ 1];
        const fromApex = next[toApex];
        const apex = 2 * from[fromApex];
        const apexX = xy[apex];
        const apexY = xy[apex + 1];
        const dx = apexX - x;
        const dy = apexY - y;

        let pastLow = (lowX - x) * dy - (lowY - y) * dx;
        if (Math.abs(pastLow) < unsure) pastLow = turn(x, y, lowX, lowY, apexX, apexY);
        if (pastLow <= 0) half = fromApex;
        else {
          let beforeHigh = dx * (highY - y) - dy * (highX - x);
          if (Math.abs(beforeHigh) < unsure) beforeHigh = turn(x, y, apexX, apexY, highX, highY);
          if (beforeHigh > 0) {
            if (top + 2 * FRAME_SIZE > stack.length)
              stack = this.#stack = withRoom(stack, top + 2 * FRAME_SIZE);
            stack[top + LOW_X] = apexX;
            stack[top + LOW_Y] = apexY;
            stack[top + HIGH_X] = highX;
            stack[top + HIGH_Y] = highY;
            stack[top + REACH] = reach;
            stack[top + HALF_EDGE] = fromApex;
            stack[top + STATE] = state & PASSED_LIMITED;
            top += FRAME_SIZE;
            highX = apexX;
            highY = apexY;
          }
          half = toApex;
        }
        list = walls[half >> 1];

        if (dx * dx + dy * dy > reachSquared) {
          const a = 2 * from[half];
          const b = 2 * from[half ^ 1];
          if (distanceToSegmentSquared(x, y, xy[a], xy[a + 1], xy[b], xy[b + 1]) > reachSquared) break;
        }
      }

      const ax = xy[2 * from[half]];
      const ay = xy[2 * from[half] + 1];
      const bx = xy[2 * from[half ^ 1]];
      const by = xy[2 * from[half ^ 1] + 1];
      if (list !== 0 && !(state & STOPPED)) {
        const isPlain = list > 0 && (flags[list] & mask) === opaque;
        const offOrigin = (ax - x) * (by - y) - (ay - y) * (bx - x);
        if (!isPlain || offOrigin < NEAR_ORIGIN * (Math.abs(bx - ax) + Math.abs(by - ay))) {
          this.#top = top;
          this.#meetWalls(
            mesh,
            { x: lowX, y: lowY },
            { x: highX, y: highY },
            reach,
            half,
            state & PASSED_LIMITED,
          );
          stack = this.#stack;
          top = this.#top;
          continue;
        }
      }

      const wedge = wedges.length;
      wedges.length = wedge + WEDGE_SIZE;
      if (wedges.length > wedges.data.length) wedges.data = withRoom(wedges.data, wedges.length);
      const { data } = wedges;
      data[wedge + LOW_X] = lowX;
      data[wedge + LOW_Y] = lowY;
      data[wedge + HIGH_X] = highX;
      data[wedge + HIGH_Y] = highY;
      data[wedge + REACH] = reach;
      data[wedge + A_X] = ax;
      data[wedge + A_Y] = ay;
      data[wedge + B_X] = bx;
      data[wedge + B_Y] = by;
      data[wedge + LINE] = list;
    }
  }

  /** Judges the walls on a half-edge, and puts the wedge back on the stack as cleared, stopped or part of each. */
  #meetWalls(mesh: WallMesh, low: Point, high: Point, reach: number, half: number, passed: number): void {
    const { lists, triangulation } = mesh;
    if (reach < Infinity && !this.#partWithin(mesh, low, high, half, reach)) {
      return this.#push(low, high, reach, half, STOPPED);
    }
    let onward = reach;
    for (let list = triangulation.walls[half >> 1]; list !== 0; list = lists.rest(list)) {
      const verdict = this.judge.verdict(lists.first(list));
      if (verdict === BLOCKS || (verdict === LIMITED && passed))
        return this.#push(low, high, reach, half, STOPPED);
      if (verdict === LIMITED) passed = PASSED_LIMITED;
      else if (verdict < Math.min(onward, Number.MAX_VALUE)) onward = verdict;
    }
    if (onward === reach) return this.#push(low, high, reach, half, passed | CLEARED);

    // Where a window is further off than its own reach, sight ends on the window itself.
    const near = this.#partWithin(mesh, low, high, half, onward);
    if (!near) return this.#push(low, high, reach, half, STOPPED);
    const [enter, leave] = near;
    if (leave !== high) this.#push(leave, high, reach, half, STOPPED);
    this.#push(enter, leave, onward, half, passed | CLEARED);
    if (enter !== low) this.#push(low, enter, reach, half, STOPPED);
  }

  /** The limits of the part of a wedge that meets a half-edge within a radius. */
  #partWithin(mesh: WallMesh, low: Point, high: Point, half: number, radius: number): [Point, Point] | null {
    const { xy, from } = mesh.triangulation;
    const x = this.#x;
    const y = this.#y;
    const ax = xy[2 * from[half]] - x;
    const ay = xy[2 * from[half] + 1] - y;
    const bx = xy[2 * from[half ^ 1]] - x;
    const by = xy[2 * from[half ^ 1] + 1] - y;
    const span = spanWithin(radius, ax, ay, bx, by);
    if (!span) return null;
    const enters = span[0] > shareAlong(low.x - x, low.y - y, ax, ay, bx, by);
    const leaves = span[1] < shareAlong(high.x - x, high.y - y, ax, ay, bx, by);
    if (!enters && !leaves) return [low, high];
    const pointAt = (share: number): Point => ({
      x: x + ax + share * (bx - ax),
      y: y + ay + share * (by - ay),
    });
    const precedes = (p: Point, q: Point): boolean => turn(x, y, p.x, p.y, q.x, q.y) > 0;
    const [first, last] = span.map(pointAt);
    const enter = enters && precedes(low, first) ? first : low;
    const leave = leaves && precedes(last, high) ? last : high;
    return precedes(enter, leave) ? [enter, leave] : null;
  }

  #push(low: Point, high: Point, reach: number, half: number, state: number): void {
    const frame = this.#top;
    this.#top += FRAME_SIZE;
    const stack = (this.#stack = withRoom(this.#stack, this.#top));
    stack[frame + LOW_X] = low.x;
    stack[frame + LOW_Y] = low.y;
    stack[frame + HIGH_X] = high.x;
    stack[frame + HIGH_Y] = high.y;
    stack[frame + REACH] = reach;
    stack[frame + HALF_EDGE] = half;
    stack[frame + STATE] = state;
  }
}
