// Foundry's polygon class in shape. Its sweep casts a ray beside every vertex, and shares no code with the kernel.
import { arc, boundsOf, crossing, intersectionOf, LimitedAnglePolygon } from "./shapes.js";
import { outlineOf, Ray, unionOf } from "./shapes.js";

const BESIDE = 1e-7;

/** The ids of edges that the sweep gathers and then loses, as Foundry's has been reported to. */
export const lostEdges = new Set();

function firstAtOrAfter(sorted, value) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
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
    const collisionTest = (edge) =>
      edge.threshold?.attenuation && edge.applyThreshold(type, origin, externalRadius);
    const near = polygon.#sceneEdges.getEdges(config.boundingBox, {
      includeOuterBounds: false,
      collisionTest,
    });
    const reaches = [...near]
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
    const through = intersectionOf(polygon.points, arc(origin, Math.max(...reaches)));
    polygon.points = unionOf(through, shut.compute().points);
    polygon.bounds = polygon.getBounds();
    return polygon;
  }

  static testCollision(origin, destination, { mode = "all", boundaryShapes = [], ...config }) {
    const polygon = new this();
    const ray = new Ray(origin, destination);
    polygon.initialize(origin, { ...config, boundaryShapes: [...boundaryShapes, ray.bounds] });
    return polygon._testCollision(ray, mode);
  }

  get #sceneEdges() {
    return (this.config.level ?? canvas).edges;
  }

  get useInnerBounds() {
    return this.#edgeTypes.innerBounds.mode === 2;
  }

  initialize({ x, y, elevation = 0 }, given) {
    const { maxR, sceneRect } = canvas.dimensions;
    const origin = (this.origin = { x: Math.round(x), y: Math.round(y), elevation });
    const config = (this.config = {
      ...{ radius: maxR, angle: 360, rotation: 0, priority: 0, useThreshold: false, level: canvas.level },
      ...given,
      boundaryShapes: [...(given.boundaryShapes ?? [])],
    });
    const { type, radius, angle, priority } = config;

    const [never, tested, always] = [0, 1, 2].map((mode) => ({ mode, priority: -Infinity }));
    const outlines = type === "sight" || type === "light" ? { mode: 1, priority } : never;
    this.#edgeTypes = {
      wall: type === "universal" ? never : tested,
      outerBounds: always,
      innerBounds: type === "sight" && sceneRect.contains(origin.x, origin.y) ? always : never,
      [canvas.level ? "source" : "darkness"]: outlines,
    };
    // In v14 `config.edgeTypes` is only the input.
    if (canvas.level) this._edgeTypes = this.#edgeTypes;
    else config.edgeTypes = this.#edgeTypes;
    if (angle < 360) config.boundaryShapes.push(new LimitedAnglePolygon(origin, config));
    else if (radius < maxR) config.boundaryShapes.push(new PIXI.Circle(origin.x, origin.y, radius));
    config.boundingBox = this._defineBoundingBox();
  }

  compute() {
    if (this.config.radius > 0 && canvas.dimensions.rect.contains(this.origin.x, this.origin.y))
      this._compute();
    this.bounds = this.getBounds();
    return this;
  }

  getBounds() {
    return boundsOf(this.points);
  }

  applyConstraint(shape) {
    const { origin, config } = this;
    const points = intersectionOf(this.points, outlineOf(shape));
    return Object.assign(new this.constructor(), { origin, config, points, bounds: boundsOf(points) });
  }

  /** Points are rounded to whole pixels, as Foundry's are. */
  addPoint({ x, y }) {
    this.points.push(Math.round(x), Math.round(y));
  }

  _defineBoundingBox() {
    const box = canvas.dimensions.rect.clone();
    for (const shape of this.config.boundaryShapes)
      box.fit(shape.points ? boundsOf(shape.points) : (shape.getBounds?.() ?? shape));
    return box.ceil().pad(1);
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
    const found = this.#sceneEdges.getEdges(this.config.boundingBox, {
      includeInnerBounds: this.useInnerBounds,
      collisionTest: (edge) => this._testEdgeInclusion(edge, this.#edgeTypes),
    });
    for (const edge of found) this.edges.add(edge.clone());
  }

  _testEdgeInclusion(edge, edgeTypes) {
    const { type, useThreshold, externalRadius, boundaryShapes } = this.config;
    const { mode = 0, priority } = edgeTypes[edge.type] ?? {};
    if (mode !== 1) return mode === 2;
    if (boundaryShapes.some((shape) => shape._includeEdge?.(edge.a, edge.b) === false)) return false;
    const side = edge.orientPoint(this.origin);
    if (edge.priority < priority || edge[type] === 0 || side === 0 || side === edge.direction) return false;
    return !(useThreshold && edge.applyThreshold(type, this.origin, externalRadius));
  }

  _identifyVertices() {
    const add = (point) => this.vertices.set(point.x * 2 ** 20 + point.y, point);
    for (const { a, b, intersections } of this.edges) {
      add(a);
      add(b);
      for (const { intersection } of intersections) add(intersection);
    }
  }

  /** Each edge is met only by the rays within its own angle, so the cost grows as a real sweep's does. */
  _executeSweep() {
    const { x, y } = this.origin;
    const angleOf = (point) => Math.atan2(point.y - y, point.x - x);
    const beside = [...this.vertices.values()].map(angleOf).flatMap((at) => [at - BESIDE, at + BESIDE]);
    const angles = Float64Array.from(beside, (at) => (at > Math.PI ? at - 2 * Math.PI : at)).sort();
    const rays = Array.from(angles, (angle) => ({
      dx: Math.cos(angle),
      dy: Math.sin(angle),
      edge: null,
      distance: Infinity,
      limitedEdge: null,
      limitedDistance: Infinity,
    }));
    for (const edge of this.edges) {
      if (lostEdges.has(edge.id)) continue;
      const { a, b } = edge;
      const area = (a.x - x) * (b.y - y) - (a.y - y) * (b.x - x);
      const [first, last] = (area > 0 ? [a, b] : [b, a]).map((end) => firstAtOrAfter(angles, angleOf(end)));
      const isLimited = edge.isLimited(this.config.type);
      for (let i = first; area !== 0 && i < (last < first ? last + rays.length : last); i++) {
        const ray = rays[i % rays.length];
        let [stop, distance] = [edge, area / (ray.dx * (b.y - a.y) - ray.dy * (b.x - a.x))];
        if (isLimited && distance < ray.limitedDistance)
          [stop, distance, ray.limitedEdge, ray.limitedDistance] = [
            ray.limitedEdge,
            ray.limitedDistance,
            stop,
            distance,
          ];
        if (distance >= ray.distance) continue;
        ray.edge = stop;
        ray.distance = distance;
      }
    }
    rays.forEach(({ edge, distance, dx, dy }, i) => {
      const isMidEdge = rays[i - 1]?.edge === edge && rays[i + 1]?.edge === edge;
      if (edge && !isMidEdge) this.addPoint({ x: x + distance * dx, y: y + distance * dy });
    });
  }

  _constrainBoundaryShapes() {
    for (const shape of this.config.boundaryShapes)
      this.points = intersectionOf(this.points, outlineOf(shape));
  }

  /** Hits at one place are one vertex, and a first one on limited edges alone does not count. */
  _testCollision(ray, mode) {
    this._identifyEdges();
    const places = new Map();
    for (const edge of this.edges) {
      const hit = crossing(this.origin, ray.B, edge.a, edge.b);
      if (!hit) continue;
      const [x, y] = [Math.round(hit.x), Math.round(hit.y)];
      const key = `${x},${y}`;
      if (!places.has(key)) places.set(key, { x, y, t: hit.t, edges: new Set() });
      places.get(key).edges.add(edge);
    }
    const hits = [...places.values()].sort((a, b) => a.t - b.t);
    if (hits[0] && [...hits[0].edges].every((edge) => edge.isLimited(this.config.type))) hits.shift();
    return { any: hits.length > 0, closest: hits[0] ?? null, all: hits }[mode];
  }
}
