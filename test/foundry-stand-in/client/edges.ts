import { Quadtree, Rectangle } from "@timohausmann/quadtree-ts";
import { crossing, overlaps } from "./shapes.js";

export class Edge {
  constructor(a, b, options = {}) {
    this.id = options.id;
    this.object = options.object;
    this.type = options.type ?? "wall";
    this.sight = options.sight ?? 0;
    this.light = options.light ?? 0;
    this.darkness = options.darkness ?? 0;
    this.sound = options.sound ?? 0;
    this.move = options.move ?? 0;
    this.direction = options.direction ?? 0;
    this.priority = options.priority ?? 0;
    this.threshold = options.threshold;
    this.intersections = options.intersections ?? [];
    this.a = new PIXI.Point(a.x, a.y);
    this.b = new PIXI.Point(b.x, b.y);
    this.bounds = new PIXI.Rectangle(
      Math.min(a.x, b.x),
      Math.min(a.y, b.y),
      Math.abs(a.x - b.x),
      Math.abs(a.y - b.y),
    );
  }

  clone() {
    return new Edge(this.a, this.b, this);
  }

  isLimited(type) {
    return this[type] === 10;
  }

  orientPoint({ x, y }) {
    const { a, b } = this;
    const side = (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
    return side === 0 ? 0 : side > 0 ? 1 : 2;
  }

  distanceTo({ x, y }) {
    const { a, b } = this;
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const share = Math.max(0, Math.min(1, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy)));
    return Math.hypot(a.x + share * dx - x, a.y + share * dy - y);
  }

  /** From 0, where the threshold starts to let sight through, to 1. */
  clearness(type, origin, externalRadius = 0) {
    const threshold = this.threshold?.[type];
    if (this[type] < 30 || !threshold) return 0;
    const distance = this.distanceTo(origin);
    if (this[type] === 30) return 1 - Math.max(distance - externalRadius, 0) / threshold;
    return Math.min(1, (distance + externalRadius) / threshold - 1);
  }

  applyThreshold(type, origin, externalRadius) {
    return this.clearness(type, origin, externalRadius) > 0;
  }
}

export class CanvasEdges extends Map {
  #tree;
  #entries = new Map();
  #bounds = new Set();

  set(key, edge) {
    this.#remove(key);
    this.#tree ??= new Quadtree({ ...canvas.dimensions.rect, maxObjects: 20, maxLevels: 6 });
    for (const other of this.#within(edge.bounds)) {
      const intersection = crossing(edge.a, edge.b, other.a, other.b);
      if (!intersection) continue;
      edge.intersections.push({ edge: other, intersection });
      other.intersections.push({ edge, intersection });
    }
    // The tree leaves out what only touches a quadrant.
    const entry = new Rectangle({ ...edge.bounds.clone().pad(1), data: edge });
    this.#entries.set(key, entry);
    this.#tree.insert(entry);
    if (edge.type.endsWith("Bounds")) this.#bounds.add(edge);
    return super.set(key, edge);
  }

  delete(key) {
    this.#remove(key);
    return super.delete(key);
  }

  clear() {
    this.#tree = undefined;
    this.#entries.clear();
    this.#bounds.clear();
    super.clear();
  }

  getEdges(rect, { includeInnerBounds = false, includeOuterBounds = true, collisionTest = () => true } = {}) {
    const found = this.#within(rect).filter((edge) => !this.#bounds.has(edge) && collisionTest(edge));
    const isWanted = { innerBounds: includeInnerBounds, outerBounds: includeOuterBounds };
    return new Set(found.concat([...this.#bounds].filter(({ type }) => isWanted[type])));
  }

  #within(rect) {
    const near = this.#tree?.retrieve(new Rectangle(rect)) ?? [];
    return near.map(({ data }) => data).filter(({ bounds }) => overlaps(bounds, rect));
  }

  #remove(key) {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#entries.delete(key);
    this.#tree.remove(entry, true);
    this.#bounds.delete(entry.data);
    for (const { edge } of entry.data.intersections.splice(0))
      edge.intersections = edge.intersections.filter((other) => other.edge !== entry.data);
  }

  /** Adds the sides of a closed outline, under ids that start with `id`. */
  addOutline(id, points, options) {
    for (let i = 0; i < points.length; i += 2) {
      const next = (i + 2) % points.length;
      const [a, b] = [i, next].map((at) => ({ x: points[at], y: points[at + 1] }));
      this.set(`${id}.${i}`, new Edge(a, b, { id: `${id}.${i}`, ...options }));
    }
  }

  /** An edit makes a new Edge, and an open door restricts nothing. */
  addWall(wall) {
    const source = wall._source;
    const { _id: id, c, dir, door, ds, threshold } = source;
    const { distancePixels } = wall.parent.dimensions;
    const object = game.release.generation >= 14 ? wall : wall.object;
    const options = { id, object, direction: dir, threshold: { ...threshold } };
    for (const sense of ["sight", "light", "sound", "move"]) {
      options[sense] = door && ds === 1 ? 0 : source[sense];
      if (threshold[sense]) options.threshold[sense] *= distancePixels;
    }
    options.darkness = options.light;
    options.threshold.darkness = options.threshold.light;
    this.set(id, new Edge({ x: c[0], y: c[1] }, { x: c[2], y: c[3] }, options));
  }
}
