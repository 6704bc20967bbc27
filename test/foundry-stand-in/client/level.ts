import { CanvasEdges } from "./edges.js";

/** One floor of a v14 scene. */
export class Level {
  edges = new CanvasEdges();

  constructor(
    { _id, name, elevation },
    readonly parent,
  ) {
    const stored = { bottom: 0, top: 20, ...elevation };
    const [bottom, top] = [stored.bottom ?? -Infinity, stored.top ?? Infinity];
    const base = Number.isFinite(bottom) ? bottom : Math.min(0, top);
    Object.assign(this, { _id, id: _id, name, elevation: { bottom, top, base } });
  }

  /** The head stays in range if it can, and the feet always. */
  clampElevation(elevation, depth = 0) {
    const { bottom, top } = this.elevation;
    return Math.max(bottom, Math.min(elevation, top - depth * this.parent.grid.distance));
  }
}
