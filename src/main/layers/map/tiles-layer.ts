import { Container } from "pixi.js";
import { Subject } from "rxjs";
import { type Area, areaContains, areaWithin, unite } from "../../../geometry/area.js";
import { circlePoints } from "../../../geometry/circle.js";
import type { Point } from "../../../geometry/types.js";
import { toNumber } from "../../../scene/fields.js";
import { groundElevation } from "../../../scene/levels.js";
import { getProperty } from "../../../scene/plain-data.js";
import { floorOf, type RegionSurface } from "../../../scene/regions/surfaces.js";
import { OCCLUSION_MODES } from "../../../scene/tiles.js";
import type { TileDocument } from "../../documents/index.js";
import type { PlacedToken } from "../context.js";
import type { Stage } from "../stage/stage.js";
import type { Token } from "../tokens/token.js";
import { createFloor } from "./floor.js";
import { identityOf, MapImageView } from "./map-image-view.js";
import {
  drawnLevels,
  FLOOR_SORT,
  frameOf,
  hasInteriorWalls,
  isRoof,
  type MapImage,
  mapImagesOf,
  toLocal,
} from "./map-images.js";

const { FADE, SURFACE, RADIAL, VISION } = OCCLUSION_MODES;
/** How much of a tile that can open a game master sees who looks through no token. */
const OVERVIEW_ALPHA = 0.3;
/** In pixels. Walls drawn along a roof's very edge count as under it. */
const EAVES = 1;
/** The least radius of the opening round a token, in radii of the token. */
const MIN_OPENING = 1.5;
const CLOSED: Area = [];

export function isUnder(point: Point, tile: TileDocument): boolean {
  const { x, y } = toLocal(point, frameOf(tile));
  return Math.abs(x) <= tile.width / 2 + EAVES && Math.abs(y) <= tile.height / 2 + EAVES;
}

/** Tiles, foregrounds and upper floors. What is overhead opens over the tokens that the user looks through. */
export class TilesLayer {
  readonly floor = new Container({ zIndex: 100, sortableChildren: true });
  /** The roofs that were lifted or lowered. */
  readonly lifted$ = new Subject<TileDocument[]>();
  /** The roofs that make the walls under them opaque. */
  roofs: TileDocument[] = [];
  /** Where overhead pictures go: among the tokens, so that one that flies higher is drawn over them. */
  overhead!: Container;
  readonly #stage: Stage;
  readonly #lifted = new Set<TileDocument>();
  readonly #views = new Map<string, MapImageView>();
  #overheadViews: MapImageView[] = [];
  #floors: Container[] = [];
  readonly #loads = new WeakMap<MapImageView, Promise<void>>();
  #tokens: readonly Token[] = [];
  #isOverview = false;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  /** The tokens that the user looks through: the controlled ones, or else all that a player observes. */
  get #viewers(): Token[] {
    const stage = this.#stage;
    const controlled = this.#tokens.filter((token) => token.controlled);
    if (controlled.length > 0 || stage.isGM) return controlled;
    const isOwn = (token: Token): boolean =>
      (token.hasSight ? token.observer : token.owner) && !token.document.hidden;
    return this.#tokens.filter((token) => isOwn(token) && stage.isOnLevel(token.document.source));
  }

  isLifted(roof: TileDocument): boolean {
    return this.#lifted.has(roof);
  }

  /** Whether the user's view of a token is blocked by the opaque part of a picture above it. */
  covers({ center, document }: Pick<PlacedToken, "center" | "document">): boolean {
    if (this.#isOverview) return false;
    return this.#overheadViews.some((view) => {
      const { picture, opening } = view;
      if (picture.elevation <= document.elevation || !view.isOpaqueAt(center)) return false;
      const isOpen = opening === "whole" || areaContains(opening, center.x, center.y);
      return (isOpen ? picture.openAlpha : picture.alpha) >= picture.alphaThreshold;
    });
  }

  /** Also follows changes: only a picture whose image differs is loaded again. */
  draw(): void {
    const viewed = this.#stage.current;
    const levels = drawnLevels(viewed);
    const ground = groundElevation(levels[0]);
    const pictures = new Map(mapImagesOf(viewed).map((picture) => [picture.id, picture]));
    for (const [id, view] of this.#views) {
      const picture = pictures.get(id);
      if (!picture || view.identity !== identityOf(picture, picture.elevation > ground)) this.#remove(view);
    }
    for (const floor of this.#floors) floor.destroy();
    // The level below must not show through where there is a floor, whatever this level's image is like.
    const floors = levels.slice(0, -1).map((level, depth) => ({
      elevation: groundElevation(level),
      sort: FLOOR_SORT,
      container: createFloor(floorOf(level, viewed.surfaces), viewed.grid.size, levels.length - 1 - depth),
    }));
    this.#floors = floors.map(({ container }) => container);
    const views = [...pictures.values()].map((picture) => {
      const view = this.#views.get(picture.id) ?? this.#add(picture, picture.elevation > ground);
      return Object.assign(view, { picture });
    });
    this.#overheadViews = views.filter(({ isOverhead }) => isOverhead);
    const stack = [...floors, ...views.map(({ picture, container }) => ({ ...picture, container }))];
    stack.sort((a, b) => a.elevation - b.elevation || a.sort - b.sort);
    stack.forEach(({ container, elevation }, order) => {
      // Half a unit lower than a token of the same elevation, which stands on it.
      container.zIndex = 1000 * elevation - 500 + order / stack.length;
      (elevation > ground ? this.overhead : this.floor).addChild(container);
    });
    for (const view of views) view.render(1);
    const overheadTiles = this.#overheadViews.flatMap(({ picture }) => picture.tile ?? []);
    this.roofs = hasInteriorWalls(viewed.scene) ? overheadTiles.filter(isRoof) : [];
    this.#stage.frames.request();
  }

  /** An upper level for which no region defines a floor gets one where its image is opaque. */
  async addImageFloors(): Promise<void> {
    const viewed = this.#stage.current;
    const floorless = [...this.#views.values()].filter(
      ({ picture: { groundOf } }) => groundOf && floorOf(groundOf, viewed.surfaces).length === 0,
    );
    await Promise.all(floorless.map((view) => this.#loads.get(view)));
    if (floorless.length === 0 || this.#stage.viewed !== viewed) return;
    const stops = { sight: true, light: true, sound: true, move: true, occlusion: false, levels: [] };
    for (const view of floorless)
      viewed.surfaces.push({ ...stops, area: view.opaqueArea(), elevation: view.picture.elevation });
    this.draw();
  }

  openOver(tokens: readonly Token[]): void {
    this.#tokens = tokens;
    if (this.#overheadViews.length === 0) return;
    const viewers = this.#viewers;
    this.#isOverview = this.#stage.isGM && viewers.length === 0;
    const shared = new Map<string, Area>();
    const changed: TileDocument[] = [];
    for (const view of this.#overheadViews) {
      const { modes, elevation, tile } = view.picture;
      const below = viewers.filter(({ document }) => document.elevation < elevation);
      const isEntered = below.some(({ center }) => view.isOpaqueAt(center));
      const key = `${elevation} ${modes}`;
      if (!shared.has(key)) shared.set(key, this.#openingFor(modes, below));
      view.opening = isEntered && modes.includes(FADE) ? "whole" : shared.get(key)!;
      // Under a roof that opens to sight, the walls act as they are.
      const isLifted = isEntered || modes.includes(VISION);
      if (!tile || !this.roofs.includes(tile) || this.#lifted.has(tile) === isLifted) continue;
      if (!this.#lifted.delete(tile)) this.#lifted.add(tile);
      changed.push(tile);
    }
    if (changed.length > 0) this.lifted$.next(changed);
    this.#stage.frames.request();
  }

  render(): void {
    for (const view of this.#overheadViews) {
      const { tile, modes } = view.picture;
      const isInTheWay = tile !== null && (modes.length > 0 || isRoof(tile));
      view.render(this.#isOverview && isInTheWay ? OVERVIEW_ALPHA : 1);
    }
  }

  tearDown(): void {
    for (const view of this.#views.values()) this.#remove(view);
    for (const floor of this.#floors.splice(0)) floor.destroy();
    this.roofs = [];
    this.#overheadViews = [];
    this.#tokens = [];
  }

  #openingFor(modes: number[], viewers: Token[]): Area {
    const parts = viewers.flatMap((token): Area[] => {
      const { center, document } = token;
      const units = toNumber(getProperty(document.source, "occludable.radius")) ?? 0;
      const radius = Math.max(token.getLightRadius(units), MIN_OPENING * token.externalRadius);
      const isOver = ({ occlusion, elevation, area }: RegionSurface): boolean =>
        occlusion && elevation > document.elevation && areaContains(area, center.x, center.y);
      return [
        ...(modes.includes(RADIAL) ? [areaWithin(circlePoints({ ...center, radius }))] : []),
        ...(modes.includes(VISION) && token.hasSight ? [areaWithin(token.los.points)] : []),
        ...(modes.includes(SURFACE)
          ? this.#stage.current.surfaces.filter(isOver).map(({ area }) => area)
          : []),
      ];
    });
    return parts.length > 1 ? unite(parts) : (parts[0] ?? CLOSED);
  }

  #add(picture: MapImage, isOverhead: boolean): MapImageView {
    const stage = this.#stage;
    const view = new MapImageView(picture, isOverhead);
    this.#views.set(picture.id, view);
    const loading = view.load(stage).then((hasCome) => {
      if (!hasCome) return;
      if (isOverhead) this.openOver(this.#tokens);
      stage.frames.request();
    });
    this.#loads.set(view, loading);
    stage.frames.track(loading);
    return view;
  }

  #remove({ picture, container }: MapImageView): void {
    container.destroy({ children: true });
    this.#views.delete(picture.id);
    if (picture.tile) this.#lifted.delete(picture.tile);
  }
}
