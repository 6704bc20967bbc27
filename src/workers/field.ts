import { outlineContains } from "../geometry/polygon.js";
import { rectContains } from "../geometry/rect.js";
import type { Ambience, ShapeChanges } from "./contracts.js";
import { givesVision, isLight, type LightSource, type Shape, unpackShapes } from "./sources.js";

function covers({ bounds, points }: Shape, x: number, y: number): boolean {
  return rectContains(bounds, x, y) && outlineContains(points, x, y);
}

/** The current polygons, and the rule for what they make visible. */
export class Field {
  readonly shapes = new Map<string, Shape>();
  #viewers: Shape[] | undefined;
  #lights: Shape<LightSource>[] | undefined;

  get viewers(): Shape[] {
    return (this.#viewers ??= [...this.shapes.values()].filter(givesVision));
  }

  get lights(): Shape<LightSource>[] {
    return (this.#lights ??= [...this.shapes.values()].filter(isLight));
  }

  /** Returns the shapes that came and those that went. */
  apply({ set, removed }: ShapeChanges): Shape[] {
    const added = unpackShapes(set);
    const gone = [...removed, ...set.sources.map(({ id }) => id)].flatMap((id) => this.shapes.get(id) ?? []);
    for (const id of removed) this.shapes.delete(id);
    for (const shape of added) this.shapes.set(shape.source.id, shape);
    this.#viewers = this.#lights = undefined;
    return [...added, ...gone];
  }

  /** Tries the point, and the eight around it at the tolerance. */
  isVisible(x: number, y: number, tolerance: number, ambience: Ambience): boolean {
    if (ambience.unrestricted) return true;
    const offsets = tolerance > 0 ? [0, -tolerance, tolerance] : [0];
    const isAllLit = ambience.globalLight !== "off";
    return offsets.some((dx) => offsets.some((dy) => this.#sees(x + dx, y + dy, isAllLit)));
  }

  /** Darkness needs no test here: it has cut the polygons of sight and light already. */
  #sees(x: number, y: number, isAllLit: boolean): boolean {
    let isInSight = false;
    for (const viewer of this.viewers) {
      if (!covers(viewer, x, y)) continue;
      const { source } = viewer;
      if (isAllLit || Math.hypot(x - source.x, y - source.y) <= source.radius) return true;
      isInSight = true;
    }
    return isInSight && this.lights.some((light) => covers(light, x, y));
  }
}
