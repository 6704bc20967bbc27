import { Container, Sprite, Texture } from "pixi.js";
import { rectCorners, rectFromCorners } from "../../../geometry/rect.js";
import { levelOf } from "../../../scene/levels.js";
import type { Stage } from "../stage/stage.js";
import { createFloor } from "./floor.js";
import { GridLines } from "./grid-lines.js";
import { place } from "./map-image-view.js";
import { drawnLevels, placementOf } from "./map-images.js";

/** The padding is dimmed, so that the map stands out. */
const PADDING_ALPHA = 0.3;

/** The padding, the image of the lowest level on show or a plain floor, and the grid. */
export class MapLayer {
  readonly ground = new Container({ zIndex: 0 });
  readonly grid = new GridLines();
  readonly #stage: Stage;
  readonly #padding = this.ground.addChild(new Sprite({ texture: Texture.WHITE, alpha: PADDING_ALPHA }));
  #map: Container | null = null;
  /** What `#map` shows or is loading. Compared by identity, to tell a load that was overtaken. */
  #wanted: { src: string | null; color: string } | null = null;

  constructor(stage: Stage) {
    this.#stage = stage;
    this.grid.sprite.zIndex = 200;
  }

  /** Also follows a change of the scene's own fields. */
  draw(): void {
    const { scene } = this.#stage.current;
    const lowest = drawnLevels(this.#stage.current).at(-1);
    const { x, y, width, height } = scene.bounds;
    Object.assign(this.#padding, { x, y, width, height, tint: scene.backgroundColor });
    Object.assign(this.grid.sprite, { tint: scene.grid.color, alpha: scene.grid.alpha });
    // The scene's own image is that of its first level.
    const isFirst =
      !lowest || lowest._id === scene.initialLevel || !levelOf(scene, scene.initialLevel)?.background.src;
    const src = lowest?.background.src ?? (isFirst ? scene.background.src : null);
    if (this.#wanted?.src === src && this.#wanted.color === scene.backgroundColor) return;
    const wanted = (this.#wanted = { src, color: scene.backgroundColor });
    this.#show(createFloor([rectCorners(scene.sceneRect)], scene.grid.size));
    if (!src) return;
    const loading = this.#stage.images.picture(src).then((picture) => {
      if (!picture || this.#wanted !== wanted) return picture?.destroy({ children: true });
      picture.addChildAt(new Sprite({ texture: Texture.WHITE, tint: scene.backgroundColor }), 0);
      place(picture, placementOf(scene, lowest));
      this.#show(picture);
    });
    this.#stage.frames.track(loading);
  }

  render(): void {
    const { camera, renderer, current } = this.#stage;
    const [view, bounds] = [camera.rect, current.scene.sceneRect];
    // Only the part in view, which keeps texture coordinates small and so exact.
    const area = rectFromCorners(
      Math.max(view.x, bounds.x),
      Math.max(view.y, bounds.y),
      Math.max(view.x, bounds.x, Math.min(view.x + view.width, bounds.x + bounds.width)),
      Math.max(view.y, bounds.y, Math.min(view.y + view.height, bounds.y + bounds.height)),
    );
    this.grid.show(current.grid, area, camera.zoom * renderer.resolution);
  }

  tearDown(): void {
    this.#wanted = null;
    this.#show(null);
    this.grid.clear();
  }

  #show(map: Container | null): void {
    this.#map?.destroy({ children: true });
    this.#map = map && this.ground.addChild(map);
    this.#stage.frames.request();
  }
}
