import { MAX_CROSSINGS, tooManyCrossings } from "../limits.js";
import type { Triangulation } from "./triangulation.js";
import type { WallLists } from "./wall-lists.js";

/** Flipping a way through n edges can take n² steps, so a longer way is halved first. */
const MAX_CROSSED_EDGES = 96;
/** How often laying one wall may meet a crossing that is not new, before the attempt counts as circling. */
const MAX_DETOURS = 10_000;

/** Walls crowd so closely round one point that rerouting them never settles. A coarser snap mends it. */
export class UnsettledMeshError extends Error {}

/**
 * Lays walls into a triangulation as chains of edges. A chain runs through every vertex within `snap` of the
 * wall, and two walls that cross share a vertex, so walls that touch leave no gap between them.
 */
export class Constraints {
  /** Triples of a start vertex, an end vertex and a wall list. */
  readonly #pending: number[] = [];
  #crossings = 0;
  #detours = 0;
  /** The wall being added, as opposed to those that are lifted on its way. */
  #newSlot = 0;

  constructor(
    private readonly mesh: Triangulation,
    private readonly lists: WallLists,
    private readonly snap: number,
  ) {}

  /** Adds a wall's end, and leads the walls that it touches through it. */
  insertEnd(x: number, y: number, start: number): number {
    const { mesh } = this;
    const known = mesh.vertexCount;
    const vertex = mesh.insertPoint(x, y, start, this.snap);
    if (vertex < known) return vertex;
    let half = mesh.leaving[vertex];
    do {
      const facing = mesh.next[half];
      const isInnerWall = facing >= 0 && mesh.walls[facing >> 1] !== 0 && mesh.next[facing ^ 1] >= 0;
      if (isInnerWall && this.#liesBetween(vertex, mesh.from[facing], mesh.from[facing ^ 1])) {
        this.#queueThrough(mesh.from[facing], vertex, mesh.from[facing ^ 1], mesh.walls[facing >> 1]);
        mesh.walls[facing >> 1] = 0;
      }
      half = mesh.around(half);
    } while (half !== mesh.leaving[vertex]);
    this.#drain();
    return vertex;
  }

  add(slot: number, a: number, b: number): void {
    this.#newSlot = slot;
    this.#pending.push(a, b, slot);
    this.#drain();
  }

  /** Takes a wall off the chain that starts at a vertex. The chain's vertices stay. */
  remove(slot: number, start: number): void {
    const { mesh, lists } = this;
    const freed: number[] = [];
    for (const vertices = [start]; vertices.length > 0;) {
      const first = mesh.leaving[vertices.pop() as number];
      let half = first;
      do {
        if (lists.has(mesh.walls[half >> 1], slot)) {
          mesh.walls[half >> 1] = lists.without(mesh.walls[half >> 1], slot);
          vertices.push(mesh.from[half ^ 1]);
          freed.push(half);
        }
        half = mesh.around(half);
      } while (half !== first);
    }
    mesh.restoreDelaunay(freed);
  }

  #drain(): void {
    const pending = this.#pending;
    this.#detours = 0;
    for (let parts = 0; pending.length > 0; parts++) {
      if (parts > MAX_DETOURS + 8 * this.mesh.vertexCount) throw new UnsettledMeshError();
      const list = pending.pop() as number;
      const b = pending.pop() as number;
      const a = pending.pop() as number;
      if (a !== b) this.#lay(a, b, list);
    }
  }

  #queueThrough(a: number, via: number, b: number, list: number): void {
    this.#pending.push(via, b, list, a, via, list);
  }

  /** Makes a to b an edge, or queues its two parts if something lies on the way. */
  #lay(a: number, b: number, list: number): void {
    const { mesh } = this;
    let direct = -1;
    let half = mesh.leaving[a];
    do {
      mesh.spend(1);
      const neighbour = mesh.from[half ^ 1];
      if (neighbour === b) direct = half;
      else if (this.#liesBetween(neighbour, a, b)) return this.#queueThrough(a, neighbour, b, list);
      half = mesh.around(half);
    } while (half !== mesh.leaving[a]);
    if (direct >= 0) return this.#attach(direct, list);

    for (; ; half = mesh.around(half)) {
      mesh.spend(1);
      if (mesh.next[half] < 0) continue;
      if (mesh.turnOf(a, mesh.from[half ^ 1], b) >= 0 && mesh.turnOf(a, mesh.apex[half], b) <= 0) {
        // An exact zero can also be a neighbour straight behind a.
        const inLine = [mesh.from[half ^ 1], mesh.apex[half]].find(
          (corner) => mesh.turnOf(a, b, corner) === 0,
        );
        if (inLine === undefined) return this.#layAcross(mesh.next[half], a, b, list);
        if (this.#along(inLine, a, b) > 0) return this.#queueThrough(a, inLine, b, list);
      }
    }
  }

  /** Follows the line from a to b through the triangles, from the first edge that it crosses. */
  #layAcross(first: number, a: number, b: number, list: number): void {
    const { mesh } = this;
    const crossed: number[] = [];
    for (let half = first; ;) {
      mesh.spend(1);
      if (mesh.walls[half >> 1] !== 0) return this.#crossWall(half, a, b, list);
      crossed.push(half);
      const apex = mesh.apex[half ^ 1];
      if (apex === b) break;
      const side = mesh.turnOf(a, b, apex);
      if (side === 0 || this.#liesBetween(apex, a, b)) return this.#queueThrough(a, apex, b, list);
      half = side > 0 ? mesh.next[half ^ 1] : mesh.next[mesh.next[half ^ 1]];
    }
    if (crossed.length > MAX_CROSSED_EDGES) {
      const middle = this.#vertexAtCrossing(crossed[crossed.length >> 1], a, b);
      if (middle !== a && middle !== b) return this.#queueThrough(a, middle, b, list);
      this.#pending.push(a, b, list);
      return;
    }
    this.#flipAway(crossed, a, b, list);
  }

  /** A rounded crossing lies on neither wall exactly, so the older one is lifted and laid again too. */
  #crossWall(half: number, a: number, b: number, list: number): void {
    const { mesh } = this;
    if (++this.#crossings > MAX_CROSSINGS) throw tooManyCrossings();
    if (list !== this.#newSlot) this.#countDetour();
    const lifted = mesh.walls[half >> 1];
    const p = mesh.from[half];
    const q = mesh.from[half ^ 1];
    mesh.walls[half >> 1] = 0;
    const crossing = this.#vertexAtCrossing(half, a, b);
    this.#queueThrough(a, crossing, b, list);
    this.#queueThrough(p, crossing, q, lifted);
  }

  #vertexAtCrossing(half: number, a: number, b: number): number {
    const { mesh } = this;
    const { xy } = mesh;
    const p = mesh.from[half];
    const q = mesh.from[half ^ 1];
    const offP = mesh.turnOf(a, b, p);
    const share = offP / (offP - mesh.turnOf(a, b, q));
    const known = mesh.vertexCount;
    const x = between(xy[2 * p], xy[2 * q], share);
    const y = between(xy[2 * p + 1], xy[2 * q + 1], share);
    const vertex = mesh.insertPoint(x, y, half, this.snap / 4);
    if (vertex < known) this.#countDetour();
    return vertex;
  }

  #countDetour(): void {
    if (++this.#detours > MAX_DETOURS) throw new UnsettledMeshError();
  }

  /** Sloan's method: among the edges in the way, some can always be flipped. */
  #flipAway(crossed: number[], a: number, b: number, list: number): void {
    const { mesh } = this;
    const cleared: number[] = [];
    for (let i = 0; i < crossed.length; i++) {
      mesh.spend(2);
      const half = crossed[i];
      const c = mesh.apex[half];
      const d = mesh.apex[half ^ 1];
      if (mesh.turnOf(d, c, mesh.from[half]) <= 0 || mesh.turnOf(c, d, mesh.from[half ^ 1]) <= 0) {
        crossed.push(half);
        continue;
      }
      mesh.flip(half);
      if ((c === a && d === b) || (c === b && d === a)) this.#attach(half, list);
      else if (Math.sign(mesh.turnOf(a, b, c)) * Math.sign(mesh.turnOf(a, b, d)) < 0) crossed.push(half);
      else cleared.push(half);
    }
    mesh.restoreDelaunay(cleared);
  }

  #attach(half: number, list: number): void {
    this.mesh.walls[half >> 1] = this.lists.join(list, this.mesh.walls[half >> 1]);
  }

  /** Both parts must be shorter than the whole, or two vertices could lead a wall to each other for ever. */
  #liesBetween(vertex: number, a: number, b: number): boolean {
    const { xy } = this.mesh;
    const dx = xy[2 * b] - xy[2 * a];
    const dy = xy[2 * b + 1] - xy[2 * a + 1];
    const vx = xy[2 * vertex] - xy[2 * a];
    const vy = xy[2 * vertex + 1] - xy[2 * a + 1];
    const restX = xy[2 * b] - xy[2 * vertex];
    const restY = xy[2 * b + 1] - xy[2 * vertex + 1];
    const lengthSquared = dx * dx + dy * dy;
    return (
      (dx * vy - dy * vx) ** 2 <= this.snap ** 2 * lengthSquared &&
      vx * vx + vy * vy < lengthSquared &&
      restX * restX + restY * restY < lengthSquared
    );
  }

  #along(vertex: number, a: number, b: number): number {
    const { xy } = this.mesh;
    return (
      (xy[2 * vertex] - xy[2 * a]) * (xy[2 * b] - xy[2 * a]) +
      (xy[2 * vertex + 1] - xy[2 * a + 1]) * (xy[2 * b + 1] - xy[2 * a + 1])
    );
  }
}

/** Clamped, because rounding past an end could leave the rectangle. */
function between(start: number, end: number, share: number): number {
  return Math.min(Math.max(start + share * (end - start), Math.min(start, end)), Math.max(start, end));
}
