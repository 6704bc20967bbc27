import type { Point, Rect } from "../../geometry/types.js";
import { WallTree } from "../../geometry/walls/wall-tree.js";
import type { Edge, Edges } from "../generations.js";
import { endsOf } from "./edge-walls.js";

/** Core's test is not exact, and may count an edge that only nearly meets the line. */
const MARGIN_PIXELS = 0.01;

/** Edges of every type, searched along a line. Core's quadtree can only search the line's whole bounding box. */
export class EdgeTree {
  readonly #tree: WallTree;
  readonly #slots: Map<string, number>;
  /** By slot. */
  readonly #edges: (Edge | undefined)[];
  readonly #freeSlots: number[] = [];

  constructor(bounds: Rect, edges: Edges) {
    this.#slots = new Map(Array.from(edges.keys(), (key, slot) => [key, slot]));
    this.#edges = [...edges.values()];
    this.#tree = new WallTree(bounds, Array.from(edges.values(), endsOf));
  }

  /** Without an edge, it removes the key. */
  set(key: string, edge: Edge | undefined): void {
    const slot = this.#slots.get(key) ?? this.#freeSlots.pop() ?? this.#edges.length;
    this.#edges[slot] = edge;
    this.#tree.set(slot, edge && endsOf(edge));
    if (edge) this.#slots.set(key, slot);
    else {
      this.#slots.delete(key);
      this.#freeSlots.push(slot);
    }
  }

  along(from: Point, to: Point): Edge[] {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const margin = MARGIN_PIXELS * (Math.abs(dx) + Math.abs(dy));
    const offset = ({ x, y }: Point): number => dx * (y - from.y) - dy * (x - from.x);
    const found: Edge[] = [];
    for (const slot of this.#tree.along(from.x, from.y, to.x, to.y)) {
      const edge = this.#edges[slot] as Edge;
      const [first, second] = [offset(edge.a), offset(edge.b)];
      if (Math.min(first, second) <= margin && Math.max(first, second) >= -margin) found.push(edge);
    }
    return found;
  }
}
