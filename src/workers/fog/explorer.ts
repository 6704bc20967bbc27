import type { Area } from "../../geometry/area.js";
import { circlePoints } from "../../geometry/circle.js";
import { rectAround, rectFromCorners, rectsOverlap } from "../../geometry/rect.js";
import type { Rect } from "../../geometry/types.js";
import { dataEquals } from "../../scene/plain-data.js";
import type { Ambience, SightBatch } from "../contracts.js";
import { createSourcePolygon, groundRings, isLight, type SourcePolygon, unpackPolygons } from "../sources.js";
import type { VisibilityState } from "../visibility-state.js";
import { CellSpans } from "./cell-spans.js";
import type { FogSet } from "./fog-set.js";
import { Rasterizer } from "./rasterizer.js";

/** Ground that is seen or lit. */
type Patch = Omit<SourcePolygon, "source">;

/** The part of `within` that the polygons' bounds span. */
function extentOf(polygons: readonly Patch[], within: Rect): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { bounds } of polygons) {
    left = Math.min(left, Math.max(bounds.x, within.x));
    top = Math.min(top, Math.max(bounds.y, within.y));
    right = Math.max(right, Math.min(bounds.x + bounds.width, within.x + within.width));
    bottom = Math.max(bottom, Math.min(bounds.y + bounds.height, within.y + within.height));
  }
  return rectFromCorners(left, top, right, bottom);
}

function isAllInRange({ source: { x, y, radius }, bounds }: SourcePolygon): boolean {
  const [across, down] = [bounds.x + bounds.width - x, bounds.y + bounds.height - y];
  return radius >= Math.hypot(Math.max(x - bounds.x, across), Math.max(y - bounds.y, down));
}

/** Marks what is visible as explored, for the users that each source explores for. */
export class Explorer {
  readonly #rasterizer = new Rasterizer();
  readonly #sight = new CellSpans();
  readonly #area = new CellSpans();
  readonly #seen = new CellSpans();
  /** A light that changes is a new polygon, so nothing here goes stale. */
  #litCells = new WeakMap<Patch, CellSpans>();
  /** Null when all that is in view has to be explored afresh. */
  #isAllLit: boolean | null = null;
  /** The global light as one more light, where it does not shine everywhere. */
  #globalLight: { area: Area; patch: Patch } | undefined;

  constructor(
    private readonly fog: FogSet,
    private readonly visibility: VisibilityState,
  ) {}

  /** The fog has changed by other means. */
  invalidate(): void {
    this.#isAllLit = null;
    this.#litCells = new WeakMap();
  }

  /** `changed` are the polygons that the batches have added to the visibility state. */
  explore(changed: readonly SourcePolygon[], batches: readonly SightBatch[], ambience: Ambience): void {
    const { polygons } = this.visibility;
    const isAllLit = ambience.globalLight !== "off" && !ambience.litGround;
    const isAfresh = this.#followGlobalLight(ambience.litGround) || isAllLit !== this.#isAllLit;
    const lights = this.#globalLight
      ? [...this.visibility.lights, this.#globalLight.patch]
      : this.visibility.lights;
    this.#isAllLit = isAllLit;
    const passingLights: SourcePolygon[] = [];
    /** Those that passed after the last change of walls, and so while every viewer saw what it sees now. */
    const recentLights: SourcePolygon[] = [];
    for (const { pathSamples, outdatedSamples } of batches) {
      const samples = unpackPolygons(pathSamples);
      samples.forEach((sample, i) => {
        const { kind, x, y } = sample.source;
        const next: SourcePolygon | undefined = samples[i + 1];
        const isCarried =
          kind === "vision" && next && isLight(next) && next.source.x === x && next.source.y === y;
        this.#exploreFrom(sample, isCarried ? [...lights, next] : lights, true);
        if (kind === "light") passingLights.push(sample);
        if (kind === "light" && i >= outdatedSamples) recentLights.push(sample);
      });
    }
    const moved = new Set(changed);
    const [newLights, allLights] = [
      [...changed.filter(isLight), ...passingLights],
      [...lights, ...recentLights],
    ];
    for (const viewer of polygons.values()) {
      if (isAfresh || moved.has(viewer)) this.#exploreFrom(viewer, allLights, true);
      else if (newLights.length > 0) this.#exploreFrom(viewer, newLights, false);
    }
  }

  /** Returns whether it has changed. */
  #followGlobalLight(area: Area | undefined): boolean {
    if (dataEquals(area, this.#globalLight?.area)) return false;
    const points = new Float64Array();
    this.#globalLight = area && {
      area,
      patch: { points, bounds: rectAround(area.flat()), grounds: [{ level: null, area }] },
    };
    return true;
  }

  #exploreFrom(viewer: SourcePolygon, lights: readonly Patch[], isNewPlace: boolean): void {
    const { source, bounds } = viewer;
    if (source.explorers.length === 0) return;
    const add = (spans: CellSpans): void => {
      for (const userId of source.explorers) this.fog.of(userId).addSpans(spans);
    };
    if (this.#isAllLit || isAllInRange(viewer))
      return isNewPlace ? add(this.#rasterize(viewer, bounds, this.#sight)) : undefined;

    const nearLights = lights.filter((light) => rectsOverlap(light.bounds, bounds));
    const range = isNewPlace && createSourcePolygon(source, new Float64Array(circlePoints(source)));
    if (!range && nearLights.length === 0) return;
    const sight = this.#rasterize(
      viewer,
      extentOf(range ? [range, ...nearLights] : nearLights, bounds),
      this.#sight,
    );
    if (range)
      add(this.#seen.intersect(sight, this.#rasterize(range, extentOf([range], bounds), this.#area)));
    for (const light of nearLights) add(this.#seen.intersect(sight, this.#cellsLitBy(light)));
  }

  #cellsLitBy(light: Patch): CellSpans {
    let cells = this.#litCells.get(light);
    if (!cells) this.#litCells.set(light, (cells = this.#rasterize(light, light.bounds, this.#area).copy()));
    return cells;
  }

  #rasterize(patch: Patch, clip: Rect, spans: CellSpans): CellSpans {
    return this.#rasterizer.rasterize(groundRings(patch), clip, this.fog.cellSize, spans);
  }
}
