import { type Edge, hasLevels, type SweepClass } from "../generations.js";
import type { SightEngine } from "./engine.js";
import type { Trace } from "./trace.js";

type EdgeTypes = foundry.canvas.geometry.ClockwiseSweepPolygon.EdgeTypesConfiguration;

/** Thrown to leave core's edge gathering at its first edge. It is no Error, which would cost a stack trace. */
class FirstEdge {
  constructor(readonly edgeTypes: EdgeTypes) {}
}

/**
 * Replaces edge gathering and the sweep, and inherits the rest: configuration, boundary shapes, shared
 * attenuation, collisions, and whatever other modules have wrapped round them.
 */
export function extendBackend(Installed: SweepClass, engine: SightEngine): SweepClass {
  const fullyAttenuated = new WeakSet<object>();

  return class SightgatePolygon extends Installed {
    /** Set while the inherited `_compute` runs on the kernel's answer. */
    #trace: Trace | undefined;
    #isProbing = false;

    static override applyThresholdAttenuation<Polygon extends foundry.canvas.geometry.PointSourcePolygon>(
      polygon: Polygon,
    ): Polygon {
      return fullyAttenuated.has(polygon) ? polygon : super.applyThresholdAttenuation(polygon);
    }

    protected override _compute(): void {
      if (engine.guard.isCheckDue) this.#checkAgainstCore();
      const trace = this.#traceWalls(engine.independentWindows && this.config.useThreshold);
      engine.counts[trace ? "kernel" : "core"]++;
      if (trace) engine.guard.countPolygon();
      this.#computeFrom(trace);
    }

    protected override _identifyEdges(): void {
      if (!this.#trace) return super._identifyEdges();
      for (const edge of this.#trace.edges) this.edges.add(edge);
    }

    protected override _identifyVertices(): void {
      if (!this.#trace) super._identifyVertices();
    }

    protected override _executeSweep(): void {
      if (this.#trace) this.points = this.#trace.points;
      else super._executeSweep();
    }

    protected override _testEdgeInclusion(edge: Edge, edgeTypes: EdgeTypes): boolean {
      if (this.#isProbing) throw new FirstEdge(edgeTypes);
      return super._testEdgeInclusion(edge, edgeTypes);
    }

    #traceWalls(attenuates: boolean): Trace | undefined {
      const found = hasLevels() ? this.#probeEdgeTypes() : this.config;
      if (!found) return undefined;
      const includes = (edge: Edge): boolean => this._testEdgeInclusion(edge, found.edgeTypes);
      return engine.trace({ polygon: this, includes, attenuates });
    }

    /**
     * v14 keeps the resolved edge types private, so this sees what core passes for its first edge. If there is no
     * edge in range, or gathering fails, the polygon is core's.
     */
    #probeEdgeTypes(): FirstEdge | undefined {
      this.#isProbing = true;
      try {
        super._identifyEdges();
        return undefined;
      } catch (thrown) {
        return thrown instanceof FirstEdge ? thrown : undefined;
      } finally {
        this.#isProbing = false;
      }
    }

    /** Without a trace, this is core's own computation. */
    #computeFrom(trace: Trace | undefined): void {
      this.#trace = trace;
      fullyAttenuated.delete(this);
      try {
        super._compute();
        if (trace && !trace.needsAttenuation) fullyAttenuated.add(this);
      } catch (error) {
        if (!trace) throw error;
        engine.guard.fail(error, this);
        this.#forgetResult();
        this.#computeFrom(undefined);
      } finally {
        this.#trace = undefined;
      }
    }

    /** Compares before attenuation, so that independent windows do not count as a mismatch. */
    #checkAgainstCore(): void {
      const trace = this.#traceWalls(false);
      if (!trace) return;
      const [ours, cores] = [trace, undefined].map((source) => {
        this.#computeFrom(source);
        const { points } = this;
        this.#forgetResult();
        return points;
      });
      engine.guard.compare(this, ours, cores);
    }

    #forgetResult(): void {
      this.points = [];
      this.rays = [];
      this.edges = new Set();
      this.vertices = new Map();
    }
  };
}
