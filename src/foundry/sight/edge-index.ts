import { Sight } from "../../geometry/sight.js";
import type { Rect } from "../../geometry/types.js";
import type { Edge, Edges } from "../generations.js";
import type { JobWorker } from "../workers/job-worker.js";
import { EdgeChanges } from "./edge-changes.js";
import { endsOf, hasEnds, isWall, obstacleOf } from "./edge-walls.js";

export interface IndexOwner {
  worker: JobWorker;
  onBuilt(): void;
  onError(error: unknown): void;
}

/** The kernel's view of one collection of edges. A worker builds the mesh; queries then run in place. */
export class EdgeIndex {
  /** Edges that stay out of the mesh: the bounds, and outlines of darkness and light, which move often. */
  readonly loose = new Map<string, Edge>();
  readonly #walls = new Map<string, Edge>();
  readonly #changes: EdgeChanges;
  #sight: Sight | undefined;
  #building: Promise<void> | undefined;
  /** Counts the edits made while there was no mesh to apply them to. */
  #revision = 0;
  #isClosed = false;

  constructor(
    readonly edges: Edges,
    readonly frames: { bounds: Rect; sceneRect: Rect },
    private readonly owner: IndexOwner,
  ) {
    this.#changes = new EdgeChanges(edges);
  }

  /** The walls as they are at this moment, or nothing while the worker catches up. */
  current(): Sight | undefined {
    this.#applyChanges();
    if (!this.#sight && !this.#isClosed) this.#building ??= this.#build();
    return this.#sight;
  }

  /** Resolves when the index is current, or closed. */
  async settled(): Promise<void> {
    while (!this.#isClosed && !this.current()) await this.#building;
  }

  wall(key: string): Edge {
    return this.#walls.get(key) as Edge;
  }

  /** For an edge that was found to have been altered in place. */
  markChanged(key: string): void {
    this.#changes.mark(key);
  }

  close(): void {
    this.#isClosed = true;
    this.#sight = undefined;
    this.#changes.stop();
  }

  #applyChanges(): void {
    if (!this.#changes.isEmpty) for (const key of this.#changes.take()) this.#apply(key);
    if (this.#walls.size + this.loose.size === this.edges.size) return;
    // Something went round the collection's own methods.
    const keys = new Set([...this.#walls.keys(), ...this.loose.keys(), ...this.edges.keys()]);
    for (const key of keys) this.#apply(key);
  }

  #apply(key: string): void {
    const edge = this.edges.get(key);
    const wasWall = this.#walls.has(key);
    if (edge && !isWall(edge)) this.loose.set(key, edge);
    else this.loose.delete(key);
    if (isWall(edge)) {
      this.#walls.set(key, edge);
      const indexed = this.#sight?.getWall(key);
      // A door, or a change of kind, leaves the mesh as it is.
      if (indexed && hasEnds(indexed, edge)) return void this.#sight?.updateWall(key, obstacleOf(key, edge));
    } else if (wasWall) this.#walls.delete(key);
    else return;
    this.#sight = undefined;
    this.#revision++;
  }

  async #build(): Promise<void> {
    const revision = this.#revision;
    try {
      const segments = Array.from(this.#walls.values(), (edge) => ({ c: endsOf(edge) }));
      const index = await this.owner.worker.run((jobs) =>
        jobs.buildIndex({ ...this.frames, walls: segments }),
      );
      if (this.#isClosed) return;
      this.#applyChanges();
      if (revision === this.#revision) {
        const walls = Array.from(this.#walls, ([key, edge]) => obstacleOf(key, edge));
        this.#sight = new Sight({ ...this.frames, walls }, index);
        this.owner.onBuilt();
      }
      this.#building = undefined;
      this.current();
    } catch (error) {
      if (!this.#isClosed) this.owner.onError(error);
      this.close();
    }
  }
}
