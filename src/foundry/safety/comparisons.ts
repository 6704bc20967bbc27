import type { Point } from "../../geometry/types.js";
import type { Ray, SweepPolygon } from "../generations.js";
import { agreesWithRays } from "./arbitration.js";
import type { Guard } from "./guard.js";
import { disputedPoints } from "./outlines.js";

type Side = "core" | "sightgate";

/** On each scene, for each type of polygon and of ray. */
const FIRST_CHECKS = 20;
/** A check costs a sweep by core, so this bounds the gain. A prime, so that the same source is not always hit. */
const SAMPLE_INTERVAL = 499;
/** One of core's sweeps can outlast a frame, so checks leave several frames between them. */
const PAUSE_MS = 100;
const MAX_IDLE_WAIT_MS = 2000;

/** Repeats a sample of queries in idle time, once with Sightgate's help and once without. */
export class Comparisons {
  readonly counts = { checks: 0, overruled: 0 };
  readonly #sides = new WeakMap<SweepPolygon, Side>();
  readonly #answered = { polygons: new Map<string, number>(), rays: new Map<string, number>() };
  #pending: (() => void)[] = [];
  #isScheduled = false;

  constructor(private readonly guard: Guard) {}

  /** Who must answer for a polygon that a comparison has made. Nothing for any other. */
  sideOf(polygon: SweepPolygon): Side | undefined {
    return this.#sides.get(polygon);
  }

  /** Call for each query that Sightgate answers. */
  sample(polygon: SweepPolygon, ray?: Ray): void {
    const answered = this.#answered[ray ? "rays" : "polygons"];
    const count = (answered.get(polygon.config.type) ?? 0) + 1;
    answered.set(polygon.config.type, count);
    if (count > FIRST_CHECKS && (count % SAMPLE_INTERVAL !== 0 || this.#pending.length > 0)) return;
    // The caller may use its points again for the next ray.
    const copy = ray && new foundry.canvas.geometry.Ray(copyOf(ray.A), copyOf(ray.B));
    this.#pending.push(() => this.compare(polygon, copy));
    this.#schedule();
  }

  /** For a new scene. */
  restart(): void {
    this.#pending = [];
    for (const answered of Object.values(this.#answered)) answered.clear();
  }

  /** Makes the comparisons that are waiting, now. */
  finish(): void {
    while (this.#pending.length > 0) this.#pending.shift()?.();
  }

  /** Both sides see the walls as they are now, which need not be as they were for the query. */
  compare(query: SweepPolygon, ray?: Ray): void {
    if (this.guard.incident) return;
    const answer = (side: Side): SweepPolygon => this.#repeat(query, side, ray);
    let core: SweepPolygon;
    try {
      core = answer("core");
    } catch {
      // Such as when the source has gone meanwhile. There is nothing to compare with.
      return;
    }
    try {
      const ours = answer("sightgate");
      this.counts.checks++;
      if (!this.#isRight(ours, core, ray)) this.guard.mismatch(ours, core, ray);
    } catch (error) {
      this.guard.failOnScene(error, query);
    }
  }

  #isRight(ours: SweepPolygon, core: SweepPolygon, ray?: Ray): boolean {
    // Both went through core's own test, so only the gathering can differ.
    if (ray) return String(ours.points) === String(core.points);
    if (!ours.points.every(Number.isFinite)) return false;
    const disputed = disputedPoints(ours.points, core.points);
    if (disputed.length === 0) return true;
    if (!agreesWithRays(ours.points, core, disputed)) return false;
    this.counts.overruled++;
    return true;
  }

  /** The `points` of a ray's polygon are its collisions. */
  #repeat({ constructor, origin, config }: SweepPolygon, side: Side, ray?: Ray): SweepPolygon {
    const polygon = new (constructor as new () => SweepPolygon)();
    this.#sides.set(polygon, side);
    polygon.initialize({ ...origin }, { ...config, boundaryShapes: [...config.boundaryShapes] });
    if (!ray) return polygon.compute();
    const test = polygon["_testCollision"] as (...args: unknown[]) => Point[];
    const hits = test.call(polygon, ray, "all", { elevation: origin.elevation, ...ray.B }, 0, 1);
    polygon.points = hits.flatMap(({ x, y }) => [Math.round(x), Math.round(y)]);
    return polygon;
  }

  #schedule(): void {
    if (this.#isScheduled || this.#pending.length === 0) return;
    this.#isScheduled = true;
    const run = (): void => {
      this.#isScheduled = false;
      this.#pending.shift()?.();
      this.#schedule();
    };
    // Safari has no idle callbacks.
    const whenIdle = window.requestIdleCallback ?? run;
    setTimeout(() => whenIdle(run, { timeout: MAX_IDLE_WAIT_MS }), PAUSE_MS);
  }
}

function copyOf(point: Point): Point {
  // PixiJS's observable points keep their coordinates in accessors, which spreading leaves behind.
  return { ...point, x: point.x, y: point.y };
}
