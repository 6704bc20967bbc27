import { Sight } from "../../geometry/sight.js";
import type { Point, Rect } from "../../geometry/types.js";
import type { Edge, Edges } from "../generations.js";
import { EdgeChanges } from "./edge-changes.js";
import { EdgeTree } from "./edge-tree.js";
import { isWall, obstacleOf } from "./edge-walls.js";

/** An edit in place costs about as much as this many walls of a whole build. */
const WALLS_PER_EDIT = 8;
const MIN_EDITS_FOR_REBUILD = 100;

/** The kernel's view of one collection of edges. Each part is built when first needed, and edited in place. */
export class EdgeIndex {
  /** Edges that stay out of the mesh: the bounds, and outlines of darkness and light, which move often. */
  readonly loose = new Map<string, Edge>();
  readonly #walls = new Map<string, Edge>();
  readonly #changes: EdgeChanges;
  #sight: Sight | undefined;
  #tree: EdgeTree | undefined;

  constructor(
    readonly edges: Edges,
    readonly frames: { bounds: Rect; sceneRect: Rect },
    private readonly onBuild: () => void,
  ) {
    this.#changes = new EdgeChanges(edges);
  }

  /** The walls as they are at this moment. */
  sight(): Sight {
    this.#applyChanges();
    if (this.#sight) return this.#sight;
    this.onBuild();
    const walls = Array.from(this.#walls, ([key, edge]) => obstacleOf(key, edge));
    return (this.#sight = new Sight({ ...this.frames, walls }));
  }

  /** Every edge that the line can meet, and a few beside it. */
  along(from: Point, to: Point): Edge[] {
    this.#applyChanges();
    return (this.#tree ??= new EdgeTree(this.frames.bounds, this.edges)).along(from, to);
  }

  wall(key: string): Edge {
    return this.#walls.get(key) as Edge;
  }

  /** For an edge that was found to have been altered in place. */
  markChanged(key: string): void {
    this.#changes.mark(key);
  }

  close(): void {
    this.#changes.stop();
  }

  #applyChanges(): void {
    if (!this.#changes.isEmpty) this.#apply(this.#changes.take());
    if (this.#walls.size + this.loose.size === this.edges.size) return;
    // Something went round the collection's own methods.
    this.#apply([...new Set([...this.#walls.keys(), ...this.loose.keys(), ...this.edges.keys()])]);
  }

  #apply(keys: string[]): void {
    const edits = keys.filter((key) => !this.loose.has(key)).length;
    if (edits > MIN_EDITS_FOR_REBUILD + this.#walls.size / WALLS_PER_EDIT)
      this.#sight = this.#tree = undefined;
    for (const key of keys) {
      const edge = this.edges.get(key);
      this.#tree?.set(key, edge);
      if (edge && !isWall(edge)) this.loose.set(key, edge);
      else this.loose.delete(key);
      if (isWall(edge)) {
        if (this.#walls.has(key)) this.#sight?.updateWall(key, obstacleOf(key, edge));
        else this.#sight?.addWall(obstacleOf(key, edge));
        this.#walls.set(key, edge);
      } else if (this.#walls.delete(key)) this.#sight?.removeWall(key);
    }
  }
}
