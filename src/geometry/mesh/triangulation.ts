import { SightLimitError } from "../limits.js";
import { rectCorners } from "../rect.js";
import { turn } from "../segment.js";
import { withRoom } from "../typed-arrays.js";
import type { Rect } from "../types.js";

/** A few seconds of work, and several times what the largest allowed scene needs. */
const MAX_STEPS = 200_000_000;
/** Shewchuk's bound on the rounding error of the in-circle determinant, rounded up. */
const IN_CIRCLE_ERROR = 1.2e-15;

/**
 * A triangulated rectangle, as half-edges in flat arrays. Half-edges `h` and `h ^ 1` are the two sides of edge
 * `h >> 1`. Each triangle runs clockwise on screen. Nothing is ever deleted or renumbered by an edit.
 */
export class Triangulation {
  vertexCount = 0;
  edgeCount = 0;
  /** By vertex: x, then y. */
  xy: Float64Array = new Float64Array(0);
  /** By vertex: a half-edge that starts there and lies in a triangle. */
  leaving: Int32Array = new Int32Array(0);
  /** By half-edge: the vertex it starts from. */
  from: Int32Array = new Int32Array(0);
  /** By half-edge: the next one round its triangle. Outside the rectangle it is stored as `~next`. */
  next: Int32Array = new Int32Array(0);
  /** By half-edge: the vertex across its triangle. It follows from `next`, but tracing is quicker with it at hand. */
  apex: Int32Array = new Int32Array(0);
  /** By edge: the list of walls lying on it, or 0. An edge with walls is never flipped. */
  walls: Int32Array = new Int32Array(0);
  #steps = 0;

  /** Two triangles, whose four outer edges carry the wall lists `sides`, from the top one clockwise. */
  static ofRect(rect: Rect, sides: readonly number[], expectedVertices: number): Triangulation {
    const mesh = new Triangulation();
    mesh.#reserve(expectedVertices + 4, 3 * expectedVertices + 5);
    mesh.xy.set(rectCorners(rect));
    mesh.leaving.set([0, 2, 4, 6]);
    mesh.from.set([0, 1, 1, 2, 2, 3, 3, 0, 2, 0]);
    mesh.next.set([2, ~7, 8, ~1, 6, ~3, 9, ~5, 0, 4]);
    mesh.apex.set([2, 0, 0, 0, 0, 0, 2, 0, 1, 3]);
    mesh.walls.set(sides);
    mesh.vertexCount = 4;
    mesh.edgeCount = 5;
    return mesh;
  }

  /** Every loop that edits the mesh pays here, so no input can make it run without end. */
  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS)
      throw new SightLimitError("The walls are too tangled to index in bounded time.");
  }

  resetBudget(): void {
    this.#steps = 0;
  }

  /** The next half-edge that starts from the same vertex, counter-clockwise on screen. */
  around(half: number): number {
    const following = this.next[half ^ 1];
    return following < 0 ? ~following : following;
  }

  /** `turn` for three vertices. */
  turnOf(a: number, b: number, c: number): number {
    const { xy } = this;
    return turn(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
  }

  /** Above zero if the point is on the side of the half-edge's own triangle. */
  sideOf(half: number, x: number, y: number): number {
    const { xy } = this;
    const a = 2 * this.from[half];
    const b = 2 * this.from[half ^ 1];
    return turn(xy[a], xy[a + 1], xy[b], xy[b + 1], x, y);
  }

  /** A half-edge of a triangle that holds the point, which must be in the rectangle. */
  locate(x: number, y: number, start: number): number {
    const { next } = this;
    let half = this.sideOf(start, x, y) < 0 ? start ^ 1 : start;
    for (let steps = 0; steps < this.edgeCount; steps++) {
      const second = next[half];
      const third = next[second];
      // Always trying the same edge first can walk in a circle once walls constrain the mesh.
      const first = Math.imul(steps, 0x9e3779b1) < 0 ? second : third;
      const other = second + third - first;
      if (this.sideOf(first, x, y) < 0) half = first ^ 1;
      else if (this.sideOf(other, x, y) < 0) half = other ^ 1;
      else {
        this.#steps += steps;
        return half;
      }
    }
    return this.#locateByScan(x, y);
  }

  /** Adds a vertex, unless a corner of the triangle there is within `mergeDistance`. */
  insertPoint(x: number, y: number, start: number, mergeDistance: number): number {
    const first = this.locate(x, y, start);
    let onEdge = -1;
    let half = first;
    do {
      const corner = this.from[half];
      if ((this.xy[2 * corner] - x) ** 2 + (this.xy[2 * corner + 1] - y) ** 2 <= mergeDistance ** 2)
        return corner;
      if (this.sideOf(half, x, y) === 0) onEdge = half;
      half = this.next[half];
    } while (half !== first);

    this.#reserve(this.vertexCount + 1, this.edgeCount + 3);
    const vertex = this.vertexCount++;
    this.xy[2 * vertex] = x;
    this.xy[2 * vertex + 1] = y;
    this.restoreDelaunay(onEdge < 0 ? this.#splitTriangle(first, vertex) : this.#splitEdge(onEdge, vertex));
    return vertex;
  }

  /** Turns an edge into the other diagonal of its two triangles, which must form a convex shape. */
  flip(half: number): void {
    const { from, next, leaving } = this;
    const twin = half ^ 1;
    const bc = next[half];
    const ca = next[bc];
    const ad = next[twin];
    const db = next[ad];
    leaving[from[half]] = ad;
    leaving[from[twin]] = bc;
    from[half] = from[db];
    from[twin] = from[ca];
    this.#link(half, ca, ad);
    this.#link(twin, db, bc);
  }

  /** Flips the given half-edges, and those that follow from it, until triangles are well shaped. */
  restoreDelaunay(suspects: number[]): void {
    const { next, walls } = this;
    while (suspects.length > 0) {
      const half = suspects.pop() as number;
      if (walls[half >> 1] !== 0 || !this.#shouldFlip(half)) continue;
      this.spend(4);
      this.flip(half);
      suspects.push(next[half], next[next[half]], next[half ^ 1], next[next[half ^ 1]]);
    }
  }

  /** Near-ties stay as they are: shape only affects speed, and a certain answer implies a legal flip. */
  #shouldFlip(half: number): boolean {
    const { xy, from } = this;
    const a = 2 * from[half];
    const b = 2 * from[half ^ 1];
    const c = 2 * this.apex[half];
    const d = 2 * this.apex[half ^ 1];
    const ax = xy[a] - xy[d];
    const ay = xy[a + 1] - xy[d + 1];
    const bx = xy[b] - xy[d];
    const by = xy[b + 1] - xy[d + 1];
    const cx = xy[c] - xy[d];
    const cy = xy[c + 1] - xy[d + 1];
    const aLift = ax * ax + ay * ay;
    const bLift = bx * bx + by * by;
    const cLift = cx * cx + cy * cy;
    const inside = aLift * (bx * cy - by * cx) + bLift * (cx * ay - cy * ax) + cLift * (ax * by - ay * bx);
    if (inside <= 0) return false;
    const magnitude =
      aLift * (Math.abs(bx * cy) + Math.abs(by * cx)) +
      bLift * (Math.abs(cx * ay) + Math.abs(cy * ax)) +
      cLift * (Math.abs(ax * by) + Math.abs(ay * bx));
    return inside > IN_CIRCLE_ERROR * magnitude;
  }

  /** Returns the half-edges that face the new vertex. */
  #splitTriangle(ab: number, vertex: number): number[] {
    const bc = this.next[ab];
    const ca = this.next[bc];
    const toA = this.#addEdge(vertex, this.from[ab]);
    const toB = this.#addEdge(vertex, this.from[bc]);
    const toC = this.#addEdge(vertex, this.from[ca]);
    this.#link(ab, toB ^ 1, toA);
    this.#link(bc, toC ^ 1, toB);
    this.#link(ca, toA ^ 1, toC);
    this.leaving[vertex] = toA;
    return [ab, bc, ca];
  }

  /** The edge keeps its far part, and both parts keep its walls. Returns the half-edges that face the vertex. */
  #splitEdge(half: number, vertex: number): number[] {
    const { from, next } = this;
    const twin = half ^ 1;
    const bc = next[half];
    const ca = next[bc];
    const ad = next[twin];
    const fromA = this.#addEdge(from[half], vertex);
    const toC = this.#addEdge(vertex, from[ca]);
    this.walls[fromA >> 1] = this.walls[half >> 1];
    this.leaving[from[half]] = fromA;
    this.leaving[vertex] = half;
    from[half] = vertex;
    this.#link(fromA, toC, ca);
    this.#link(half, bc, toC ^ 1);
    if (ad < 0) {
      next[fromA ^ 1] = ad;
      next[twin] = ~(fromA ^ 1);
      return [bc, ca];
    }
    const db = next[ad];
    const toD = this.#addEdge(vertex, from[db]);
    this.#link(twin, toD, db);
    this.#link(fromA ^ 1, ad, toD ^ 1);
    return [bc, ca, ad, db];
  }

  #addEdge(a: number, b: number): number {
    const half = 2 * this.edgeCount++;
    this.from[half] = a;
    this.from[half + 1] = b;
    return half;
  }

  #link(first: number, second: number, third: number): void {
    this.next[first] = second;
    this.next[second] = third;
    this.next[third] = first;
    this.apex[first] = this.from[third];
    this.apex[second] = this.from[first];
    this.apex[third] = this.from[second];
  }

  #reserve(vertices: number, edges: number): void {
    if (vertices > this.leaving.length) {
      this.leaving = withRoom(this.leaving, vertices);
      this.xy = withRoom(this.xy, 2 * this.leaving.length);
    }
    if (edges > this.walls.length) {
      this.walls = withRoom(this.walls, edges);
      this.from = withRoom(this.from, 2 * this.walls.length);
      this.apex = withRoom(this.apex, 2 * this.walls.length);
      this.next = withRoom(this.next, 2 * this.walls.length);
    }
  }

  #locateByScan(x: number, y: number): number {
    const { next } = this;
    this.#steps += 2 * this.edgeCount;
    for (let half = 0; half < 2 * this.edgeCount; half++) {
      if (next[half] < 0) continue;
      if ([half, next[half], next[next[half]]].every((side) => this.sideOf(side, x, y) >= 0)) return half;
    }
    throw new RangeError(`The point (${x}, ${y}) is outside the mesh.`);
  }
}
