import { assertFinite, assertPoint } from "./arguments.js";
import { ARC_TOLERANCE } from "./circle.js";
import { type ClipOptions, intersectShape, Polygon } from "./polygon.js";
import { resolveConfig, type ResolvedConfig } from "./query.js";
import { rectAround } from "./rect.js";
import type { Sight } from "./sight.js";
import type { BoundaryShape, CollisionConfig, CollisionMode, CollisionResult } from "./types.js";
import { type Point, type PolygonConfig, type Rect, WALL_DIRECTION_MODES } from "./types.js";

/** Foundry's polygons find their walls on a global canvas. These are told which `Sight` holds them. */
export interface WithSight {
  sight: Sight;
}

export interface BenchmarkResult {
  iterations: number;
  totalMs: number;
  meanMs: number;
}

/** What can be seen, lit, heard or walked to from one point. */
export class PointSourcePolygon extends Polygon {
  static readonly WALL_DIRECTION_MODES = WALL_DIRECTION_MODES;

  origin!: Point;
  config!: ResolvedConfig;
  #sight: Sight | undefined;
  #bounds: Rect | undefined;
  #boundedPoints: number[] | undefined;

  static create(origin: Point, config: PolygonConfig & WithSight): PointSourcePolygon {
    return new this().initialize(origin, config).compute();
  }

  static testCollision<Mode extends CollisionMode = "all">(
    origin: Point,
    destination: Point,
    config: CollisionConfig<Mode> & WithSight,
  ): CollisionResult<Mode> {
    return sightOf(config).testCollision(origin, destination, config);
  }

  /** Times the polygon, without the one-off building of the index. */
  static async benchmark(
    iterations: number,
    origin: Point,
    config: PolygonConfig & WithSight,
  ): Promise<BenchmarkResult> {
    assertFinite(iterations, "iterations");
    if (iterations < 1) throw new RangeError(`iterations must be at least 1, not ${iterations}.`);
    sightOf(config).prepare();
    const start = performance.now();
    for (let i = 0; i < iterations; i++) this.create(origin, config);
    const totalMs = performance.now() - start;
    return { iterations, totalMs, meanMs: totalMs / iterations };
  }

  /** The polygon with its windows attenuating. One made with the default configuration is that already. */
  static applyThresholdAttenuation(polygon: PointSourcePolygon): PointSourcePolygon {
    if (!polygon.config.useThreshold || polygon.config.attenuation) return polygon;
    const attenuated = polygon.clone();
    attenuated.config.attenuation = true;
    return attenuated.compute();
  }

  /** Worked out on first use, and again after `points` is replaced. */
  get bounds(): Rect {
    if (!this.#bounds || this.#boundedPoints !== this.points) {
      this.#bounds = rectAround(this.points);
      this.#boundedPoints = this.points;
    }
    return this.#bounds;
  }

  /** Whether a radius, a cone or a boundary shape limits it. */
  get isConstrained(): boolean {
    const { radius, angle, boundaryShapes } = this.config;
    return radius !== undefined || angle < 360 || boundaryShapes.length > 0;
  }

  initialize(origin: Point, config: PolygonConfig & WithSight): this {
    return this.bind(sightOf(config), origin, config);
  }

  /** @internal `initialize` without a copy of the configuration to carry the sight. */
  bind(sight: Sight, origin: Point, config: PolygonConfig): this {
    assertPoint(origin, "The origin");
    this.config = resolveConfig(config);
    this.origin = { x: origin.x, y: origin.y };
    this.#sight = sight;
    return this;
  }

  /** Computes `points` from the walls as they are now. */
  compute(): this {
    if (!this.#sight) throw new TypeError("Call initialize before compute.");
    this.points = this.#sight.trace(this.origin, this.config);
    for (const shape of this.config.boundaryShapes)
      this.points = intersectShape(this, shape, this.config).points;
    return this;
  }

  override clone(): PointSourcePolygon {
    const copy = new PointSourcePolygon(this.points.slice());
    return this.#sight ? copy.bind(this.#sight, this.origin, this.config) : copy;
  }

  /** A copy that is cut to a circle, a rectangle or a polygon. */
  applyConstraint(shape: BoundaryShape, options?: ClipOptions): PointSourcePolygon {
    const copy = this.clone();
    copy.points = intersectShape(this, shape, options).points;
    copy.config.boundaryShapes.push(shape);
    return copy;
  }

  /** Whether nothing but its radius limits it. */
  isCompleteCircle(): boolean {
    const { points, origin } = this;
    const { radius } = this.config;
    if (radius === undefined || points.length === 0) return false;
    const shortfall = (x: number, y: number): number => radius - Math.hypot(x - origin.x, y - origin.y);
    for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
      const atMiddle = shortfall((points[i] + points[j]) / 2, (points[i + 1] + points[j + 1]) / 2);
      if (shortfall(points[i], points[i + 1]) > 0.01 || atMiddle > ARC_TOLERANCE + 0.01) return false;
    }
    return true;
  }

  /** The outline as the data of an SVG path. */
  visualize(): string {
    return this.points.length === 0 ? "" : `M${this.points.join(" ")}Z`;
  }
}

function sightOf(config: WithSight): Sight {
  if (!config?.sight) throw new TypeError("config.sight must be the Sight that holds the walls.");
  return config.sight;
}
