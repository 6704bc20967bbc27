import { Container, Sprite, Texture } from "pixi.js";
import { Subject } from "rxjs";
import type { Point } from "../../../geometry/types.js";
import type { TileDocument } from "../../documents/index.js";
import type { PlacedToken } from "../context.js";
import type { Stage } from "../stage/stage.js";

/** The colour of a roof whose image is absent. It still shuts sight out, so it has to show. */
const SLATE = 0x5a4a48;
/** How much of a roof a game master sees who looks through no token. */
const OVERVIEW_ALPHA = 0.3;
/** In pixels. Walls drawn along a roof's very edge count as under it. */
const EAVES = 1;

const isRoof = (tile: TileDocument): boolean => tile.restrictions.light && !tile.hidden;

export function isUnder({ x, y }: Point, tile: TileDocument): boolean {
  const angle = (tile.rotation * Math.PI) / 180;
  const [dx, dy] = [x - tile.x - tile.width / 2, y - tile.y - tile.height / 2];
  return (
    Math.abs(dx * Math.cos(angle) + dy * Math.sin(angle)) <= tile.width / 2 + EAVES &&
    Math.abs(dy * Math.cos(angle) - dx * Math.sin(angle)) <= tile.height / 2 + EAVES
  );
}

/** Tiles on the floor and roofs over the tokens. A roof lifts while a token the user looks through is under it. */
export class TilesLayer {
  readonly floor = new Container({ zIndex: 100, sortableChildren: true });
  readonly overhead = new Container({ zIndex: 400, sortableChildren: true });
  /** The roofs that were lifted or lowered. */
  readonly lifted$ = new Subject<TileDocument[]>();
  roofs: TileDocument[] = [];
  readonly #stage: Stage;
  readonly #lifted = new Set<TileDocument>();
  readonly #views = new Map<TileDocument, { container: Container; src: string | null; isRoof: boolean }>();
  #isOverview = false;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  isLifted(roof: TileDocument): boolean {
    return this.#lifted.has(roof);
  }

  /** Also follows changes: only a tile whose image differs is loaded again. */
  draw(): void {
    const stage = this.#stage;
    const tiles = stage.current.scene.tiles.filter(
      (tile) => stage.isOnLevel(tile.source) && (stage.isGM || !tile.hidden),
    );
    const kept = new Set(tiles);
    this.roofs = tiles.filter(isRoof);
    for (const [tile, view] of this.#views) {
      if (!kept.has(tile) || view.src !== tile.texture.src || view.isRoof !== isRoof(tile))
        this.#remove(tile);
    }
    for (const tile of tiles) {
      const container = this.#views.get(tile)?.container ?? this.#add(tile);
      container.position.set(tile.x + tile.width / 2, tile.y + tile.height / 2);
      container.scale.set(tile.width, tile.height);
      Object.assign(container, {
        angle: tile.rotation,
        tint: tile.texture.tint ?? 0xffffff,
        zIndex: tile.elevation,
      });
    }
    stage.frames.request();
  }

  liftOver(tokens: readonly PlacedToken[]): void {
    const controlled = tokens.filter((token) => token.controlled);
    const { isGM } = this.#stage;
    const viewers =
      controlled.length > 0 || isGM
        ? controlled
        : tokens.filter((token) => token.owner && !token.document.hidden);
    this.#isOverview = isGM && viewers.length === 0;
    const isBeneath = ({ center, document }: PlacedToken, roof: TileDocument): boolean =>
      isUnder(center, roof) && (document.elevation <= 0 || document.elevation < roof.elevation);
    const changed = this.roofs.filter(
      (roof) => this.#lifted.has(roof) !== viewers.some((token) => isBeneath(token, roof)),
    );
    for (const roof of changed) if (!this.#lifted.delete(roof)) this.#lifted.add(roof);
    if (changed.length > 0) this.lifted$.next(changed);
  }

  render(): void {
    for (const [tile, { container, isRoof }] of this.#views) {
      const shown = isRoof && this.#isOverview ? OVERVIEW_ALPHA : tile.hidden ? 0.5 : 1;
      container.alpha = this.#lifted.has(tile) ? tile.occlusion.alpha : tile.alpha * shown;
      container.visible = container.alpha > 0;
    }
  }

  tearDown(): void {
    for (const tile of this.#views.keys()) this.#remove(tile);
    this.roofs = [];
  }

  #add(tile: TileDocument): Container {
    const { src } = tile.texture;
    const container = (isRoof(tile) ? this.overhead : this.floor).addChild(new Container({ pivot: 0.5 }));
    const slate = isRoof(tile)
      ? container.addChild(new Sprite({ texture: Texture.WHITE, tint: SLATE }))
      : null;
    this.#views.set(tile, { container, src, isRoof: isRoof(tile) });
    if (!src) return container;
    const loading = this.#stage.images.picture(src).then((picture) => {
      if (!picture || container.destroyed) return picture?.destroy({ children: true });
      slate?.destroy();
      container.addChild(picture);
      this.#stage.frames.request();
    });
    this.#stage.frames.track(loading);
    return container;
  }

  #remove(tile: TileDocument): void {
    this.#views.get(tile)?.container.destroy({ children: true });
    this.#views.delete(tile);
    this.#lifted.delete(tile);
  }
}
