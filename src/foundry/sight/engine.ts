import { type Edges, edgesOf, framesOf, levelOf, viewedLevel } from "../generations.js";
import type { Guard } from "../safety/guard.js";
import { JobWorker } from "../workers/job-worker.js";
import { EdgeIndex } from "./edge-index.js";
import { type Trace, trace, type TraceRequest } from "./trace.js";

/** Holds an index for each level of the viewed scene that polygons are asked for. */
export class SightEngine {
  /** Polygons answered by the kernel and by core's sweep, and indexes built. */
  readonly counts = { kernel: 0, core: 0, builds: 0 };
  independentWindows = game.settings.get("sightgate", "independentWindows");
  readonly #indexes = new Map<Edges, EdgeIndex>();
  readonly #worker = new JobWorker();

  constructor(readonly guard: Guard) {}

  /** Gives nothing when core has to answer. It never throws. */
  trace(request: TraceRequest): Trace | undefined {
    const { type, debug } = request.polygon.config;
    if (this.guard.incident || debug || (type !== "sight" && type !== "light")) return undefined;
    try {
      const edges = edgesOf(levelOf(request.polygon));
      return edges && trace(this.#indexOf(edges), request);
    } catch (error) {
      this.guard.fail(error, request.polygon);
      return undefined;
    }
  }

  /** Resolves when the viewed level's index is current, or the module has stepped aside. */
  async settled(): Promise<void> {
    const edges = edgesOf(viewedLevel());
    if (edges && !this.guard.incident) await this.#indexOf(edges).settled();
  }

  leaveScene(): void {
    for (const index of this.#indexes.values()) index.close();
    this.#indexes.clear();
    this.guard.startChecking();
  }

  #indexOf(edges: Edges): EdgeIndex {
    let index = this.#indexes.get(edges);
    if (index) return index;
    index = new EdgeIndex(edges, framesOf(canvas.scene as Scene), {
      worker: this.#worker,
      onError: (error) => this.guard.fail(error),
      onBuilt: () => {
        this.counts.builds++;
        // What core answered meanwhile has shared windows.
        if (this.independentWindows) recomputeSources();
      },
    });
    this.#indexes.set(edges, index);
    return index;
  }
}

export function recomputeSources(): void {
  if (canvas.ready) canvas.perception.update({ initializeLighting: true, initializeVision: true });
}
