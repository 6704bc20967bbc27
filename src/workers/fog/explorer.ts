import type { Area } from "../../geometry/area.js";
import { circlePoints } from "../../geometry/circle.js";
import { rectAround, rectIntersection, rectsOverlap, rectUnion } from "../../geometry/rect.js";
import type { Rect } from "../../geometry/types.js";
import { dataEquals } from "../../scene/plain-data.js";
import type { Ambience, SightBatch } from "../contracts.js";
import { unpackSamples } from "../path-samples.js";
import { createSourcePolygon, groundRings, isLight, type SourcePolygon } from "../sources.js";
import type { VisibilityState } from "../visibility-state.js";
import { BlockRaster } from "./block-raster.js";
import { ExploredBlocks } from "./explored-blocks.js";
import type { FogSet } from "./fog-set.js";
import { newlySeenRects } from "./newly-seen.js";

/** Ground that is seen or lit. */
type GroundArea = Omit<SourcePolygon, "source">;

/** The places that a source has passed and whose whole line of sight counts, and what it had explored before. */
interface Walk {
  start: SourcePolygon | undefined;
  places: SourcePolygon[];
}

/** The part of `within` that the polygons' bounds span. */
function extentOf(polygons: readonly GroundArea[], within: Rect): Rect {
  return rectIntersection(polygons.map(({ bounds }) => bounds).reduce(rectUnion), within);
}

function isAllInRange({ source: { x, y, radius }, bounds }: SourcePolygon): boolean {
  const [across, down] = [bounds.x + bounds.width - x, bounds.y + bounds.height - y];
  return radius >= Math.hypot(Math.max(x - bounds.x, across), Math.max(y - bounds.y, down));
}

function isCarried(light: SourcePolygon | undefined, { source: { kind, x, y } }: SourcePolygon): boolean {
  return kind === "vision" && light?.source.kind === "light" && light.source.x === x && light.source.y === y;
}

/** Whether exploring all of `known` has explored its points for the users of `viewer`. */
function exploresFor(known: SourcePolygon | undefined, viewer: SourcePolygon): known is SourcePolygon {
  return known !== undefined && !known.grounds && dataEquals(known.source.explorers, viewer.source.explorers);
}

/** Marks what is visible as explored, for the users that each source explores for. */
export class Explorer {
  readonly #sight = new BlockRaster();
  readonly #range = new BlockRaster();
  /** By user. */
  readonly #explored = new Map<string, ExploredBlocks>();
  /** By source: the last polygon of which it has explored all. */
  readonly #lastExplored = new Map<string, SourcePolygon>();
  /** A light that changes is a new polygon, so nothing here goes stale. */
  #lightRasters = new WeakMap<GroundArea, BlockRaster>();
  /** Null when all that is in view has to be explored afresh. */
  #isAllLit: boolean | null = null;
  /** The global light as one more light, where it does not shine everywhere. */
  #globalLight: { area: Area; ground: GroundArea } | undefined;

  constructor(
    private readonly fog: FogSet,
    private readonly visibility: VisibilityState,
    private readonly bounds: Rect,
  ) {}

  /** The fog has changed by other means. */
  invalidate(): void {
    this.#isAllLit = null;
    this.#lightRasters = new WeakMap();
    this.#explored.clear();
    this.#lastExplored.clear();
  }

  /** `changed` are the polygons that the batches have added to the visibility state. */
  explore(changed: readonly SourcePolygon[], batches: readonly SightBatch[], ambience: Ambience): void {
    const { polygons } = this.visibility;
    const isAllLit = ambience.globalLight !== "off" && !ambience.litGround;
    const isAfresh = this.#followGlobalLight(ambience.litGround) || isAllLit !== this.#isAllLit;
    const lights = this.#globalLight
      ? [...this.visibility.lights, this.#globalLight.ground]
      : this.visibility.lights;
    this.#isAllLit = isAllLit;
    const samples = batches.map(({ pathSamples }) => unpackSamples(pathSamples, this.visibility.sources));
    // Those that passed after the last change of walls, and so while every viewer saw what it sees now.
    const recentLights = samples.flatMap((list, i) => list.slice(batches[i].outdatedSamples).filter(isLight));
    const [newLights, allLights] = [
      [...changed, ...samples.flat()].filter(isLight),
      [...lights, ...recentLights],
    ];
    const moved = new Set(changed);
    const walks = this.#walksOf(samples);
    for (const viewer of polygons.values()) {
      if (isAfresh || moved.has(viewer)) this.#exploreFrom(viewer, allLights, true);
      else if (newLights.length > 0) this.#exploreFrom(viewer, newLights, false);
    }
    for (const [id, { start, places }] of walks)
      this.#exploreBetween(start, places, this.#lastExplored.get(id));
    for (const id of this.#lastExplored.keys()) if (!polygons.has(id)) this.#lastExplored.delete(id);
    // From the end of a walk backwards: the places before it then find most blocks explored already.
    for (const list of samples) {
      for (let i = list.length - 1; i >= 0; i--) {
        if (this.#needsNoLight(list[i])) continue;
        this.#exploreFrom(list[i], isCarried(list[i + 1], list[i]) ? [...lights, list[i + 1]] : lights, true);
      }
    }
  }

  #needsNoLight(viewer: SourcePolygon): boolean {
    return this.#isAllLit || isAllInRange(viewer);
  }

  /** By source. */
  #walksOf(samples: readonly SourcePolygon[][]): Map<string, Walk> {
    const walks = new Map<string, Walk>();
    for (const list of samples) {
      for (const place of list) {
        const { id, explorers } = place.source;
        if (explorers.length === 0 || !this.#needsNoLight(place)) continue;
        const walk = walks.get(id) ?? { start: this.#lastExplored.get(id), places: [] };
        walks.set(id, walk);
        walk.places.push(place);
      }
    }
    return walks;
  }

  /** From the middle outwards, so that each place lies between two that are explored, and has little to add. */
  #exploreBetween(
    before: SourcePolygon | undefined,
    places: readonly SourcePolygon[],
    after: SourcePolygon | undefined,
  ): void {
    if (places.length === 0) return;
    const middle = places.length >> 1;
    const viewer = places[middle];
    const rects =
      exploresFor(before, viewer) && exploresFor(after, viewer)
        ? newlySeenRects(viewer.source, viewer.points, before.points, after.points, this.fog.cellSize)
        : null;
    for (const clip of rects ?? [viewer.bounds]) this.#add(viewer, clip);
    this.#exploreBetween(before, places.slice(0, middle), viewer);
    this.#exploreBetween(viewer, places.slice(middle + 1), after);
  }

  /** Returns whether it has changed. */
  #followGlobalLight(area: Area | undefined): boolean {
    if (dataEquals(area, this.#globalLight?.area)) return false;
    const points = new Float64Array();
    this.#globalLight = area && {
      area,
      ground: { points, bounds: rectAround(area.flat()), grounds: [{ level: null, area }] },
    };
    return true;
  }

  #exploreFrom(viewer: SourcePolygon, lights: readonly GroundArea[], isNewPlace: boolean): void {
    const { source, bounds } = viewer;
    if (source.explorers.length === 0) return;
    if (this.#needsNoLight(viewer)) {
      if (!isNewPlace) return;
      this.#lastExplored.set(source.id, viewer);
      return this.#add(viewer, bounds);
    }
    const nearLights = lights.filter((light) => rectsOverlap(light.bounds, bounds));
    const range = isNewPlace ? [createSourcePolygon(source, new Float64Array(circlePoints(source)))] : [];
    const areas = [
      ...range.map((disc) => this.#draw(this.#range, disc, extentOf(range, bounds))),
      ...nearLights.map((light) => this.#rasterOf(light)),
    ];
    if (areas.length > 0) this.#add(viewer, extentOf([...range, ...nearLights], bounds), areas);
  }

  #add(viewer: SourcePolygon, clip: Rect, areas?: readonly BlockRaster[]): void {
    const sight = this.#draw(this.#sight, viewer, clip);
    for (const userId of viewer.source.explorers) {
      const explored = this.#explored.get(userId) ?? new ExploredBlocks(this.fog.of(userId), this.bounds);
      this.#explored.set(userId, explored);
      explored.add(sight, areas);
    }
  }

  #rasterOf(light: GroundArea): BlockRaster {
    const raster = this.#lightRasters.get(light) ?? this.#draw(new BlockRaster(), light, light.bounds);
    this.#lightRasters.set(light, raster);
    return raster;
  }

  #draw(raster: BlockRaster, ground: GroundArea, clip: Rect): BlockRaster {
    return raster.draw(groundRings(ground), rectIntersection(clip, this.bounds), this.fog.cellSize);
  }
}
