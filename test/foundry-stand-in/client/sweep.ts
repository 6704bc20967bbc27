// Foundry's polygon class in shape. Its sweep is the brute-force caster, and never the kernel.
import { areaPaths, FillRule, intersect, union } from "clipper2-ts";
import { rayCaster } from "../../support/ray-caster.js";

const SCALE = 100;
const BESIDE = 1e-7;

function toPath(points) {
  const path = [];
  for (let i = 0; i < points.length; i += 2)
    path.push({ x: Math.round(points[i] * SCALE), y: Math.round(points[i + 1] * SCALE) });
  return path;
}

function largest(paths) {
  const [path = []] = paths.toSorted((a, b) => areaPaths([b]) - areaPaths([a]));
  return path.flatMap(({ x, y }) => [x / SCALE, y / SCALE]);
}

function arc({ x, y }, radius, start = 0, span = 2 * Math.PI) {
  const steps = Math.ceil((Math.PI * Math.sqrt(radius / 2) * span) / (2 * Math.PI));
  const angles = Array.from({ length: steps + 1 }, (_, i) => start + (span * i) / steps);
  return angles.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}

export function outlineOf(shape) {
  if (shape.points) return shape.points;
  const { x, y, width, height, radius } = shape;
  return radius ? arc(shape, radius) : [x, y, x + width, y, x + width, y + height, x, y + height];
}

/** How far along the first segment the second crosses it, if it does. */
function crossing(a, b, c, d) {
  const determinant = (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
  const t = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / determinant;
  const u = ((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x)) / determinant;
  return t > 0 && t <= 1 && u >= 0 && u <= 1
    ? { t, x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y) }
    : null;
}

export class ClockwiseSweepPolygon extends PIXI.Polygon {
  bounds = new PIXI.Rectangle();
  edges = new Set();
  vertices = new Map();
  rays = [];
  #edgeTypes;

  static create(origin, config) {
    const polygon = new this();
    polygon.initialize(origin, config);
    return this.applyThresholdAttenuation(polygon.compute());
  }

  /** What is seen with the windows shut, and what is seen through them within any window's circle. */
  static applyThresholdAttenuation(polygon) {
    const { origin, config } = polygon;
    if (!config.useThreshold) return polygon;
    const { type, externalRadius, radius } = config;
    const reaches = [...polygon.sceneEdges.values()]
      .filter((edge) => edge.threshold?.attenuation && edge.applyThreshold(type, origin, externalRadius))
      .filter((edge) => edge.distanceTo(origin) < radius)
      .map((edge) => {
        const p = edge.clearness(type, origin, externalRadius);
        const outside =
          (CONFIG.Wall.thresholdAttenuationMultiplier * edge.threshold[type] * p) / (2 * (1 - p));
        return Math.min(radius, edge.distanceTo(origin) + outside);
      });
    if (reaches.length === 0) return polygon;
    const shut = new this();
    shut.initialize(origin, { ...config, useThreshold: false });
    const through = intersect(
      [toPath(polygon.points)],
      [toPath(arc(origin, Math.max(...reaches)))],
      FillRule.NonZero,
    );
    polygon.points = largest(union(through, [toPath(shut.compute().points)], FillRule.NonZero));
    polygon.bounds = polygon.getBounds();
    return polygon;
  }

  static testCollision(origin, destination, { mode = "all", ...config }) {
    const polygon = new this();
    polygon.initialize(origin, config);
    const hits = [...polygon.sceneEdges.values()]
      .filter((edge) => polygon._testEdgeInclusion(edge, polygon.#edgeTypes))
      .map((edge) => ({ edge, ...crossing(polygon.origin, destination, edge.a, edge.b) }))
      .filter(({ t }) => t)
      .sort((a, b) => a.t - b.t);
    if (hits[0]?.edge.isLimited(config.type)) hits.shift();
    return { any: hits.length > 0, closest: hits[0] ?? null, all: hits }[mode];
  }

  get sceneEdges() {
    return (this.config.level ?? canvas).edges;
  }

  get useInnerBounds() {
    return this.#edgeTypes.innerBounds?.mode === 2;
  }

  initialize({ x, y, elevation = 0 }, given) {
    const { maxR, sceneRect } = canvas.dimensions;
    const origin = (this.origin = { x: Math.round(x), y: Math.round(y), elevation });
    const defaults = {
      radius: maxR,
      angle: 360,
      rotation: 0,
      priority: 0,
      useThreshold: false,
      level: canvas.level,
    };
    const config = (this.config = {
      ...defaults,
      ...given,
      boundaryShapes: [...(given.boundaryShapes ?? [])],
    });
    const { type, radius, angle, rotation, priority } = config;

    const always = { mode: 2, priority: -Infinity };
    const outlines = type === "sight" || type === "light" ? { mode: 1, priority } : undefined;
    this.#edgeTypes = {
      wall: { mode: 1, priority: -Infinity },
      outerBounds: always,
      innerBounds: type === "sight" && sceneRect.contains(origin.x, origin.y) ? always : undefined,
      [canvas.level ? "source" : "darkness"]: outlines,
    };
    // v14 keeps them to itself.
    if (!canvas.level) config.edgeTypes = this.#edgeTypes;
    if (angle < 360) {
      const rim = arc(origin, radius, ((rotation + 90 - angle / 2) * Math.PI) / 180, (angle * Math.PI) / 180);
      config.boundaryShapes.push(new PIXI.Polygon([origin.x, origin.y, ...rim]));
    } else if (radius < maxR) config.boundaryShapes.push(new PIXI.Circle(origin.x, origin.y, radius));
  }

  compute() {
    if (this.config.radius > 0 && canvas.dimensions.rect.contains(this.origin.x, this.origin.y))
      this._compute();
    this.bounds = this.getBounds();
    return this;
  }

  getBounds() {
    const [xs, ys] = [0, 1].map((axis) => this.points.filter((_, i) => i % 2 === axis));
    const [x, y] = [Math.min(...xs), Math.min(...ys)];
    return xs.length
      ? new PIXI.Rectangle(x, y, Math.max(...xs) - x, Math.max(...ys) - y)
      : new PIXI.Rectangle();
  }

  _compute() {
    this.points = [];
    this.edges.clear();
    this.vertices.clear();
    this._identifyEdges();
    this._identifyVertices();
    this._executeSweep();
    this._constrainBoundaryShapes();
  }

  _identifyEdges() {
    for (const edge of this.sceneEdges.values()) {
      if (this._testEdgeInclusion(edge, this.#edgeTypes)) this.edges.add(edge);
    }
  }

  _testEdgeInclusion(edge, edgeTypes) {
    const { type, useThreshold, externalRadius } = this.config;
    const { mode = 0, priority } = edgeTypes[edge.type] ?? {};
    if (mode !== 1) return mode === 2;
    const side = edge.orientPoint(this.origin);
    if (edge.priority < priority || edge[type] === 0 || side === 0 || side === edge.direction) return false;
    return !(useThreshold && edge.applyThreshold(type, this.origin, externalRadius));
  }

  _identifyVertices() {
    const edges = [...this.edges];
    edges.forEach(({ a, b }, i) => {
      const crossings = edges.slice(i + 1).map((other) => crossing(a, b, other.a, other.b));
      for (const point of [a, b, ...crossings]) if (point) this.vertices.set(`${point.x},${point.y}`, point);
    });
  }

  /** A ray on each side of every vertex. The points are rounded to whole pixels, as Foundry's are. */
  _executeSweep() {
    const { origin, config } = this;
    const walls = [...this.edges].map((edge) => ({
      c: [edge.a.x, edge.a.y, edge.b.x, edge.b.y],
      sight: edge.isLimited(config.type) ? 10 : 20,
    }));
    const cast = rayCaster({ bounds: canvas.dimensions.rect, walls }, origin, { type: "sight" });
    const angles = [...this.vertices.values()]
      .map(({ x, y }) => Math.atan2(y - origin.y, x - origin.x))
      .flatMap((angle) => [angle - BESIDE, angle + BESIDE]);
    for (const angle of angles.sort((a, b) => a - b)) {
      const { distance } = cast(angle);
      const point = [origin.x + distance * Math.cos(angle), origin.y + distance * Math.sin(angle)];
      this.points.push(...point.map(Math.round));
    }
  }

  _constrainBoundaryShapes() {
    for (const shape of this.config.boundaryShapes) {
      this.points = largest(intersect([toPath(this.points)], [toPath(outlineOf(shape))], FillRule.NonZero));
    }
  }
}
