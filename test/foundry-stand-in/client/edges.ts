export class Edge {
  constructor(a, b, options = {}) {
    const defaults = { type: "wall", sight: 0, light: 0, sound: 0, move: 0, direction: 0, priority: 0 };
    Object.assign(this, defaults, options);
    this.a = new PIXI.Point(a.x, a.y);
    this.b = new PIXI.Point(b.x, b.y);
    this.bounds = new PIXI.Rectangle(
      Math.min(a.x, b.x),
      Math.min(a.y, b.y),
      Math.abs(a.x - b.x),
      Math.abs(a.y - b.y),
    );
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
    const { c, dir, door, ds, threshold } = wall;
    const { distancePixels } = wall.parent.dimensions;
    const options = { id: wall.id, object: wall.object, direction: dir, threshold: { ...threshold } };
    for (const sense of ["sight", "light", "sound", "move"]) {
      options[sense] = door && ds === 1 ? 0 : wall[sense];
      if (threshold[sense]) options.threshold[sense] *= distancePixels;
    }
    this.set(wall.id, new Edge({ x: c[0], y: c[1] }, { x: c[2], y: c[3] }, options));
  }
}
