import { expose, transfer } from "comlink";
import { SightLimitError } from "../../geometry/limits.js";
import type { BatchedCollisionConfig, ComputeContract, IndexGeometry, SightBatch } from "../contracts.js";
import type { ShapeChanges, SightContract, SightJob, SightSetup, Step, Trail } from "../contracts.js";
import { hashText } from "../hash.js";
import { packShapes, type Shape } from "../sources.js";
import { SourceSet } from "./source-set.js";
import { trace } from "./trace.js";
import { looksAlong, lookSpacing } from "./trails.js";
import { Walls } from "./walls.js";

/** An estimate: a wall's record, its row in the kernel's table and its share of the mesh. */
const BYTES_PER_WALL = 600;
const DEFAULT_CELL_SIZE = 100;

/** One member of the pool of sight workers. */
export class SightService implements SightContract, ComputeContract {
  #setup!: SightSetup;
  #walls!: Walls;
  #sources!: SourceSet;
  #fed: Step[] = [];
  #refusal: string | null = null;

  connect(compositor: MessagePort): void {
    expose(this, compositor);
  }

  open(setup: SightSetup): void {
    this.#setup = setup;
    this.#walls = new Walls(setup.scene);
    this.#sources = new SourceSet(this.#walls, (id) => this.#owns(id));
    this.#fed = [];
  }

  feed(step: Step): void {
    this.#fed.push(step);
  }

  compute({ steps: lastSteps, sources }: SightJob): SightBatch {
    const start = performance.now();
    const steps = [...this.#fed.splice(0), ...lastSteps];
    const ownTrails = (step: Step): Trail[] =>
      "trails" in step ? step.trails.filter(({ vision }) => this.#owns(vision.id)) : [];
    const spacing = lookSpacing(
      steps.flatMap(ownTrails),
      this.#setup.scene.grid?.size ?? DEFAULT_CELL_SIZE,
      this.#sources.usualSightPoints,
    );
    const glimpses: Shape[] = [];
    let changes: ShapeChanges = { set: packShapes([]), removed: [] };
    this.#sources.apply(sources);
    for (const step of steps) {
      if ("set" in step) this.#sources.outdateReaching(this.#walls.apply(step));
      else this.#unlessRefused(() => this.#walk(ownTrails(step), spacing, step === steps.at(-1), glimpses));
    }
    this.#unlessRefused(() => (changes = this.#sources.takeChanges()));

    const packed = packShapes(glimpses);
    const report = {
      computed: changes.set.sources.length,
      workMs: performance.now() - start,
      memoryBytes: this.#walls.size * BYTES_PER_WALL + this.#sources.pointBytes,
      refusal: this.#refusal,
    };
    return transfer({ report, changes, glimpses: packed }, [changes.set.points.buffer, packed.points.buffer]);
  }

  testCollisions(
    rays: Float64Array,
    config: BatchedCollisionConfig,
  ): ReturnType<SightContract["testCollisions"]> {
    const end = (at: number): { x: number; y: number } => ({ x: rays[at], y: rays[at + 1] });
    return Array.from({ length: rays.length / 4 }, (_, i) =>
      this.#walls.sight.testCollision(end(4 * i), end(4 * i + 2), config),
    );
  }

  indexGeometry({ mesh, quadtree }: { mesh?: boolean; quadtree?: boolean }): IndexGeometry {
    const { sight } = this.#walls;
    const meshEdges = mesh ? sight.meshEdges() : undefined;
    const quadtreeNodes = quadtree ? sight.quadtreeNodes() : undefined;
    return transfer({ meshEdges, quadtreeNodes }, meshEdges ? [meshEdges.buffer] : []);
  }

  #owns(id: string): boolean {
    const { member, members } = this.#setup;
    return members === 1 || hashText(id) % members === member;
  }

  #unlessRefused(work: () => void): void {
    try {
      this.#refusal = null;
      work();
    } catch (error) {
      if (!(error instanceof SightLimitError)) throw error;
      this.#refusal = error.message;
      this.#sources.outdateReaching(null);
    }
  }

  #walk(trails: readonly Trail[], spacing: number, isLastStep: boolean, glimpses: Shape[]): void {
    if (trails.length === 0) return;
    this.#sources.updateBlockers();
    const { sight } = this.#walls;
    const { blockers } = this.#sources;
    for (const { vision, light, path } of trails) {
      const now = isLastStep ? this.#sources.get(vision.id) : undefined;
      for (const { x, y } of looksAlong(path, spacing)) {
        // Where the token stands now is explored by its current polygon.
        if (now?.x === x && now.y === y && now.rotation === vision.rotation) continue;
        glimpses.push(trace(sight, { ...vision, x, y }, blockers));
        if (light) glimpses.push(trace(sight, { ...light, x, y }, blockers));
      }
    }
  }
}
