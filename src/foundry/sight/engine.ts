import { rectsOverlap } from "../../geometry/rect.js";
import { type Edge, type Edges, edgesOf, edgeTypesOf, framesOf, levelOf } from "../generations.js";
import type { Ray, SweepPolygon } from "../generations.js";
import { Comparisons } from "../safety/comparisons.js";
import type { Guard } from "../safety/guard.js";
import { GATHERING_STEPS, type StepWatcher, SWEEP_STEPS } from "./core-steps.js";
import { EdgeIndex } from "./edge-index.js";
import { senseOf } from "./edge-walls.js";
import { gatherAlong, type Query, type Trace, trace } from "./trace.js";

export interface SightStatus {
  /** Polygons from the kernel, and from core's sweep. */
  kernel: number;
  core: number;
  /** Collision tests whose edges Sightgate gathered, and those whose edges core did. */
  rays: number;
  coreRays: number;
  /** Meshes built whole. */
  builds: number;
  /** Comparisons with core, and those in which rays showed core's polygon to be the wrong one. */
  checks: number;
  overruled: number;
  /** The steps that other packages have changed, for whose sake queries were left to them. */
  changedSteps: string[];
}

/** Decides who answers each query, and holds an index for each level of the viewed scene that is asked about. */
export class SightEngine {
  readonly counts = { kernel: 0, core: 0, rays: 0, coreRays: 0, builds: 0 };
  readonly changedSteps = new Set<string>();
  readonly comparisons: Comparisons;
  independentWindows = game.settings.get("sightgate", "independentWindows");
  readonly #indexes = new Map<Edges, EdgeIndex>();

  constructor(readonly guard: Guard) {
    this.comparisons = new Comparisons(guard);
  }

  /** Gives nothing when core has to answer. */
  trace(polygon: SweepPolygon, steps: StepWatcher): Trace | undefined {
    const side = this.comparisons.sideOf(polygon);
    const query = side === "core" ? undefined : this.#queryOf(polygon, steps, SWEEP_STEPS);
    // A comparison is made before attenuation, so that independent windows do not count as a mismatch.
    const result = query && trace(query, !side && this.independentWindows && polygon.config.useThreshold);
    if (side) return result;
    this.counts[result ? "kernel" : "core"]++;
    if (result) this.comparisons.sample(polygon);
    return result;
  }

  /** The included edges that the ray can meet, or nothing when core has to gather them. */
  edgesAlong(polygon: SweepPolygon, ray: Ray, steps: StepWatcher): Edge[] | undefined {
    const side = this.comparisons.sideOf(polygon);
    const query = side === "core" ? undefined : this.#queryOf(polygon, steps, GATHERING_STEPS);
    const edges = query && gatherAlong(query, ray);
    if (side) return edges;
    this.counts[edges ? "rays" : "coreRays"]++;
    if (edges) this.comparisons.sample(polygon, ray);
    return edges;
  }

  /** For a query that threw with Sightgate's help, and did not without. */
  failed(polygon: SweepPolygon, error: unknown, count: "core" | "coreRays"): void {
    this.counts[count]++;
    this.guard.failOnScene(error, polygon);
  }

  status(): SightStatus {
    return { ...this.counts, ...this.comparisons.counts, changedSteps: [...this.changedSteps] };
  }

  leaveScene(): void {
    for (const index of this.#indexes.values()) index.close();
    this.#indexes.clear();
    this.comparisons.restart();
  }

  #queryOf(polygon: SweepPolygon, steps: StepWatcher, skipped: readonly string[]): Query | undefined {
    const sense = senseOf(polygon.config.type);
    const edges = edgesOf(levelOf(polygon));
    const edgeTypes = edgeTypesOf(polygon);
    if (this.guard.incident || polygon.config.debug || !sense || !edges || !edgeTypes) return undefined;
    const changed = steps.changedStep(polygon, edges, skipped);
    if (changed) return void this.changedSteps.add(changed);
    // Core's quadtree finds no edge outside the bounding box.
    const { boundingBox } = polygon.config;
    const includes = (edge: Edge): boolean =>
      rectsOverlap(boundingBox, edge.bounds) && polygon["_testEdgeInclusion"](edge, edgeTypes);
    return { polygon, sense, includes, index: this.#indexOf(edges) };
  }

  #indexOf(edges: Edges): EdgeIndex {
    let index = this.#indexes.get(edges);
    if (!index) {
      index = new EdgeIndex(edges, framesOf(canvas.scene as Scene), () => this.counts.builds++);
      this.#indexes.set(edges, index);
    }
    return index;
  }
}

export function recomputeSources(): void {
  if (!canvas.ready) return;
  canvas.perception.update({ initializeLighting: true, initializeVision: true, initializeSounds: true });
}
