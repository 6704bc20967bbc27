import type { Edge, Ray, SweepClass } from "../generations.js";
import { StepWatcher } from "./core-steps.js";
import type { SightEngine } from "./engine.js";
import type { Trace } from "./trace.js";

type Polygon = foundry.canvas.geometry.PointSourcePolygon;
type CollisionMode = foundry.canvas.geometry.PointSourcePolygon.CollisionModes;
type Collisions<Mode extends CollisionMode> = foundry.canvas.geometry.PointSourcePolygon.TestCollision<Mode>;

/**
 * Replaces edge gathering and the sweep, and inherits the rest: configuration, boundary shapes, shared
 * attenuation, the collision test itself, and whatever other modules have wrapped round them.
 */
export function extendBackend(Installed: SweepClass, engine: SightEngine): SweepClass {
  class SightgatePolygon extends Installed {
    /** Set while the inherited `_compute` runs and may use the kernel. */
    #mayTrace = false;
    /** The kernel's answer, from edge gathering to the end of `_compute`. */
    #trace: Trace | undefined;
    /** Set while the inherited `_testCollision` runs. */
    #ray: Ray | undefined;
    #isAttenuated = false;
    /** Whether Sightgate has had a hand in the running query. */
    #isHelped = false;

    static override applyThresholdAttenuation<Result extends Polygon>(polygon: Result): Result {
      return #isAttenuated in polygon && polygon.#isAttenuated
        ? polygon
        : super.applyThresholdAttenuation(polygon);
    }

    protected override _compute(): void {
      this.#mayTrace = true;
      this.#isHelped = this.#isAttenuated = false;
      try {
        super._compute();
        this.#isAttenuated = this.#trace?.needsAttenuation === false;
      } catch (error) {
        if (!this.#isHelped) throw error;
        // Core has a turn too. An error that it meets as well is not Sightgate's, and goes to the caller.
        this.#mayTrace = false;
        this.#trace = undefined;
        Object.assign(this, { points: [], rays: [], edges: new Set(), vertices: new Map() });
        super._compute();
        engine.failed(this, error, "core");
      } finally {
        this.#mayTrace = false;
        this.#trace = undefined;
      }
    }

    // v14 passes more arguments.
    protected override _testCollision<Mode extends CollisionMode>(
      ...args: [ray: Ray, mode: Mode]
    ): Collisions<Mode> {
      this.#ray = args[0];
      this.#isHelped = false;
      try {
        return super._testCollision(...args);
      } catch (error) {
        if (!this.#isHelped) throw error;
        this.#ray = undefined;
        this.edges.clear();
        const result = super._testCollision(...args);
        engine.failed(this, error, "coreRays");
        return result;
      } finally {
        this.#ray = undefined;
      }
    }

    protected override _identifyEdges(): void {
      let edges: Edge[] | undefined;
      this.#isHelped = true;
      if (this.#ray) edges = engine.edgesAlong(this, this.#ray, steps);
      else if (this.#mayTrace) edges = (this.#trace = engine.trace(this, steps))?.edges;
      this.#isHelped = edges !== undefined;
      if (!edges) return super._identifyEdges();
      // Copies, because whoever holds a polygon may alter its edges.
      for (const edge of edges) this.edges.add(edge.clone());
    }

    protected override _identifyVertices(): void {
      if (!this.#trace) super._identifyVertices();
    }

    protected override _executeSweep(): void {
      if (this.#trace) this.points = this.#trace.points;
      else super._executeSweep();
    }
  }
  const steps = new StepWatcher(SightgatePolygon);
  return SightgatePolygon;
}
