import { outlineContains } from "../geometry/polygon.js";
import { rectContains } from "../geometry/rect.js";
import type { Ambience, PolygonChanges } from "./contracts.js";
import type { FogSet } from "./fog/fog-set.js";
import { givesVision, isLight, type LightSource, type SourcePolygon, unpackPolygons } from "./sources.js";

function covers({ bounds, points }: SourcePolygon, x: number, y: number): boolean {
  return rectContains(bounds, x, y) && outlineContains(points, x, y);
}

/** The current polygons, and the rule for what they make visible. */
export class VisibilityState {
  readonly polygons = new Map<string, SourcePolygon>();
  #viewers: SourcePolygon[] | undefined;
  #lights: SourcePolygon<LightSource>[] | undefined;

  constructor(private readonly fog: FogSet) {}

  get viewers(): SourcePolygon[] {
    return (this.#viewers ??= [...this.polygons.values()].filter(givesVision));
  }

  get lights(): SourcePolygon<LightSource>[] {
    return (this.#lights ??= [...this.polygons.values()].filter(isLight));
  }

  /** Returns the new polygons. */
  apply({ set, removed }: PolygonChanges): SourcePolygon[] {
    const added = unpackPolygons(set);
    for (const id of removed) this.polygons.delete(id);
    for (const polygon of added) this.polygons.set(polygon.source.id, polygon);
    this.#viewers = this.#lights = undefined;
    return added;
  }

  /** Tries the point, and the eight around it at the tolerance. */
  isVisible(x: number, y: number, tolerance: number, ambience: Ambience): boolean {
    if (ambience.unrestricted) return true;
    const offsets = tolerance > 0 ? [0, -tolerance, tolerance] : [0];
    return offsets.some((dx) => offsets.some((dy) => this.#sees(x + dx, y + dy, ambience)));
  }

  /** Darkness needs no test here: it has cut the polygons of sight and light already. */
  #sees(x: number, y: number, ambience: Ambience): boolean {
    if (ambience.fog === "manual") return this.fog.isExplored(ambience.fogUsers, x, y);
    const isAllLit = ambience.globalLight !== "off";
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
