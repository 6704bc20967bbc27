import { SightLimitError, TOUCH_DISTANCE } from "../limits.js";
import { rectContains } from "../rect.js";
import { segmentSpanInRect } from "../segment.js";
import { withRoom } from "../typed-arrays.js";
import type { Rect } from "../types.js";
import { Constraints, UnsettledMeshError } from "./constraints.js";
import { shortenDiagonals } from "./short-diagonals.js";
import { hilbertOrder, packByPlace, prefetchAround } from "./spatial-order.js";
import { StartGrid } from "./start-grid.js";
import { Triangulation } from "./triangulation.js";
import { WallLists } from "./wall-lists.js";

/** The slots that stand for the four sides of the bounds. Slot 0 is never used. */
export const OUTER_SLOTS = [1, 2, 3, 4];
const MAX_SNAP = 2 ** -8;
const NOT_IN_MESH = -1;
/** About as many as fit into a 2 MB cache. */
const EDGES_IN_CACHE = 50_000;

/** A mesh as typed arrays, which can be transferred between threads. */
export interface MeshData {
  xy: Float64Array;
  leaving: Int32Array;
  from: Int32Array;
  next: Int32Array;
  apex: Int32Array;
  walls: Int32Array;
  cells: Int32Array;
  starts: Int32Array;
  firstVertex: Int32Array;
  snap: number;
}

/** `[x0, y0, x1, y1]` by slot; a slot may be empty. */
export type Segments = readonly (readonly number[] | undefined)[];

/** A constrained triangulation of a scene's walls, which knows them only as numbered segments. */
export class WallMesh {
  /** Means nothing, but reads whose result is not kept would be optimised away. */
  lastPrefetch = 0;
  readonly #constraints: Constraints;
  readonly #sizeWhenBuilt: number;

  private constructor(
    readonly bounds: Rect,
    readonly triangulation: Triangulation,
    readonly lists: WallLists,
    private readonly grid: StartGrid,
    /** By slot: where the wall's chain of edges starts. */
    private firstVertex: Int32Array,
    readonly snap: number,
  ) {
    this.#constraints = new Constraints(triangulation, lists, snap);
    this.#sizeWhenBuilt = this.#size;
  }

  static build(bounds: Rect, segments: Segments): WallMesh {
    for (let snap = TOUCH_DISTANCE; snap <= MAX_SNAP; snap *= 8) {
      try {
        return WallMesh.#buildWithSnap(bounds, segments, snap);
      } catch (error) {
        if (!(error instanceof UnsettledMeshError)) throw error;
      }
    }
    throw new SightLimitError("Too many walls cross within a hundredth of a pixel of one another.");
  }

  static #buildWithSnap(bounds: Rect, segments: Segments, snap: number): WallMesh {
    const slots: number[] = [];
    const ends = new Float64Array(4 * segments.length);
    segments.forEach((segment, slot) => {
      if (segment && clipInto(ends, 4 * slots.length, segment, bounds, snap)) slots.push(slot);
    });
    const mesh = Triangulation.ofRect(bounds, OUTER_SLOTS, slots.length);
    const vertices = insertAll(mesh, ends.subarray(0, 4 * slots.length), snap);
    const lists = new WallLists();
    const constraints = new Constraints(mesh, lists, snap);
    slots.forEach((slot, i) => constraints.add(slot, vertices[2 * i], vertices[2 * i + 1]));

    shortenDiagonals(mesh);
    const renumbered = packByPlace(mesh);
    const firstVertex = new Int32Array(segments.length).fill(NOT_IN_MESH);
    slots.forEach((slot, i) => (firstVertex[slot] = renumbered[vertices[2 * i]]));
    return new WallMesh(bounds, mesh, lists, StartGrid.over(mesh, bounds), firstVertex, snap);
  }

  static fromData(
    bounds: Rect,
    { xy, leaving, from, next, apex, walls, cells, starts, firstVertex, snap }: MeshData,
  ): WallMesh {
    const counts = { vertexCount: leaving.length, edgeCount: walls.length };
    const mesh = Object.assign(new Triangulation(), { xy, leaving, from, next, apex, walls }, counts);
    return new WallMesh(bounds, mesh, new WallLists(cells), new StartGrid(bounds, starts), firstVertex, snap);
  }

  /** A copy. */
  toData(): MeshData {
    const { xy, leaving, from, next, apex, walls, vertexCount, edgeCount } = this.triangulation;
    return {
      xy: xy.slice(0, 2 * vertexCount),
      leaving: leaving.slice(0, vertexCount),
      from: from.slice(0, 2 * edgeCount),
      next: next.slice(0, 2 * edgeCount),
      apex: apex.slice(0, 2 * edgeCount),
      walls: walls.slice(0, edgeCount),
      cells: this.lists.cells.slice(0, this.lists.length),
      starts: this.grid.starts.slice(),
      firstVertex: this.firstVertex.slice(),
      snap: this.snap,
    };
  }

  /** Edits leave unused vertices behind. Once they have doubled the mesh, a fresh build pays for itself. */
  get needsRebuild(): boolean {
    return this.#size > 2 * this.#sizeWhenBuilt + 1000;
  }

  /** A half-edge of the triangle that holds a point within the bounds. */
  locate(x: number, y: number): number {
    const start = this.grid.near(x, y);
    if (this.triangulation.edgeCount > EDGES_IN_CACHE)
      this.lastPrefetch = prefetchAround(this.triangulation, start);
    return this.triangulation.locate(x, y, start);
  }

  insert(slot: number, segment: readonly number[]): void {
    this.triangulation.resetBudget();
    this.firstVertex = withRoom(this.firstVertex, slot + 1);
    this.firstVertex[slot] = NOT_IN_MESH;
    const ends = new Float64Array(4);
    if (!clipInto(ends, 0, segment, this.bounds, this.snap)) return;
    const [a, b] = [0, 2].map((i) =>
      this.#constraints.insertEnd(ends[i], ends[i + 1], this.grid.near(ends[i], ends[i + 1])),
    );
    this.#constraints.add(slot, a, b);
    this.firstVertex[slot] = a;
  }

  remove(slot: number): void {
    this.triangulation.resetBudget();
    if (this.firstVertex[slot] !== NOT_IN_MESH) this.#constraints.remove(slot, this.firstVertex[slot]);
    this.firstVertex[slot] = NOT_IN_MESH;
  }

  /** Every edge, as flat `[x0, y0, x1, y1, …]`. */
  edges(): Float32Array {
    const { xy, from, edgeCount } = this.triangulation;
    return Float32Array.from({ length: 4 * edgeCount }, (_, i) => xy[2 * from[i >> 1] + (i & 1)]);
  }

  get #size(): number {
    return this.triangulation.vertexCount + this.lists.length;
  }
}

/** Returns each point's vertex. */
function insertAll(mesh: Triangulation, points: Float64Array, snap: number): Int32Array {
  const order = hilbertOrder(points);
  const vertices = new Int32Array(order.length).fill(NOT_IN_MESH);
  let last = 0;
  // Thin samples go first: points in curve order alone make long fans that are flipped over and over.
  for (let stride = 4096; stride >= 1; stride /= 8) {
    for (let i = 0; i < order.length; i += stride) {
      const point = order[i];
      if (vertices[point] !== NOT_IN_MESH) continue;
      last = vertices[point] = mesh.insertPoint(
        points[2 * point],
        points[2 * point + 1],
        mesh.leaving[last],
        snap,
      );
    }
  }
  return vertices;
}

/** Writes the part of a segment that lies within the bounds, and says whether there is one. */
function clipInto(
  out: Float64Array,
  offset: number,
  segment: readonly number[],
  bounds: Rect,
  snap: number,
): boolean {
  let [x0, y0, x1, y1] = segment;
  if (x0 === x1 && y0 === y1) return false;
  if (!rectContains(bounds, x0, y0) || !rectContains(bounds, x1, y1)) {
    const span = segmentSpanInRect(segment, bounds);
    if (!span) return false;
    const [dx, dy] = [x1 - x0, y1 - y0];
    if (span[1] < 1) [x1, y1] = [x0 + span[1] * dx, y0 + span[1] * dy];
    [x0, y0] = [x0 + span[0] * dx, y0 + span[0] * dy];
  }
  out[offset] = snapToRange(x0, bounds.x, bounds.x + bounds.width, snap);
  out[offset + 1] = snapToRange(y0, bounds.y, bounds.y + bounds.height, snap);
  out[offset + 2] = snapToRange(x1, bounds.x, bounds.x + bounds.width, snap);
  out[offset + 3] = snapToRange(y1, bounds.y, bounds.y + bounds.height, snap);
  return true;
}

/** The border must stay straight, so an end that touches it moves onto it and not the other way round. */
function snapToRange(value: number, low: number, high: number, snap: number): number {
  if (value <= low + 2 * snap) return low;
  return value >= high - 2 * snap ? high : value;
}
