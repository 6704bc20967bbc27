import { circlePoints } from "../../geometry/circle.js";
import { rectAround, rectsOverlap } from "../../geometry/rect.js";
import type { Circle, Rect } from "../../geometry/types.js";
import type { Field } from "../field.js";
import { isLight, type Shape } from "../sources.js";
import { type FogTiles, FULL_TILE, type Tile, TILE_WORDS } from "./fog-tiles.js";
import { Raster } from "./raster.js";

const MOST_LIT_TILES = 2048;

function disc(circle: Circle): { points: number[]; bounds: Rect } {
  const points = circlePoints(circle);
  return { points, bounds: rectAround(points) };
}

/** Marks what is visible as explored, visiting only the tiles that a change touches. */
export class Explorer {
  // Two, since each keeps the edges of its last polygon.
  readonly #raster = new Raster();
  readonly #sightRaster = new Raster();
  readonly #wanted = new Int32Array(TILE_WORDS);
  readonly #seen = new Int32Array(TILE_WORDS);
  /** The lit cells of each tile, until a light there changes. Null where there is no light. */
  readonly #lit = new Map<number, Tile | null>();
  readonly #cellSize: number;

  constructor(
    private readonly fog: FogTiles,
    private readonly field: Field,
    private readonly isAllLit: boolean,
  ) {
    this.#cellSize = fog.cellSize;
  }

  /** Whether what it has cached still holds. */
  suits(fog: FogTiles, isAllLit: boolean): boolean {
    return fog === this.fog && fog.cellSize === this.#cellSize && isAllLit === this.isAllLit;
  }

  /** `changed` are the shapes that came or went. Returns whether the fog has lifted anywhere. */
  explore(changed: readonly Shape[], glimpses: readonly Shape[]): boolean {
    const relitAreas = this.isAllLit ? [] : changed.filter(isLight);
    const relit = new Set(relitAreas.flatMap(({ bounds }) => this.fog.keysIn(bounds)));
    for (const key of relit) this.#lit.delete(key);
    const moved = new Set(changed);
    let hasLifted = false;
    for (const viewer of this.field.viewers) {
      if (!moved.has(viewer) && relit.size === 0) continue;
      const keys = this.fog.keysIn(viewer.bounds).filter((key) => moved.has(viewer) || relit.has(key));
      hasLifted = this.#look(viewer, keys) || hasLifted;
    }
    glimpses.forEach((viewer, i) => {
      if (viewer.source.kind !== "vision") return;
      const lamp = glimpses[i + 1]?.source.kind === "light" ? glimpses[i + 1] : undefined;
      hasLifted = this.#look(viewer, this.fog.keysIn(viewer.bounds), lamp) || hasLifted;
    });
    return hasLifted;
  }

  #look({ source, points, bounds }: Shape, keys: readonly number[], lamp?: Shape): boolean {
    const { x, y, radius } = source;
    const farthest = Math.hypot(
      Math.max(x - bounds.x, bounds.x + bounds.width - x),
      Math.max(y - bounds.y, bounds.y + bounds.height - y),
    );
    const needsNoLight = this.isAllLit || radius >= farthest;
    const ownAreas = needsNoLight ? [] : [disc(source), ...(lamp ? [lamp] : [])];
    const wanted = this.#wanted;
    const seen = this.#seen;
    let hasLifted = false;
    for (const key of keys) {
      const explored = this.fog.tiles.get(key);
      if (explored === FULL_TILE) continue;
      const rect = this.fog.rectOf(key);
      const lit = needsNoLight ? FULL_TILE : this.#litCells(key, rect);
      const own = ownAreas.filter((area) => rectsOverlap(area.bounds, rect));
      if ((!lit && own.length === 0) || !this.#sightRaster.fill(points, rect, seen)) continue;
      if (lit) wanted.set(lit);
      else wanted.fill(0);
      for (const area of own) this.#raster.fill(area.points, rect, wanted);

      for (let i = 0; i < TILE_WORDS; i++) seen[i] &= wanted[i];
      hasLifted = this.fog.add(key, seen) || hasLifted;
      seen.fill(0);
    }
    return hasLifted;
  }

  #litCells(key: number, rect: Rect): Tile | null {
    let cells = this.#lit.get(key);
    if (cells !== undefined) return cells;
    cells = null;
    for (const { points, bounds } of this.field.lights)
      if (rectsOverlap(bounds, rect)) this.#raster.fill(points, rect, (cells ??= new Int32Array(TILE_WORDS)));
    if (this.#lit.size >= MOST_LIT_TILES) this.#lit.clear();
    this.#lit.set(key, cells);
    return cells;
  }
}
