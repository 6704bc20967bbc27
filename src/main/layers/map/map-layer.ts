import { Container, Texture } from "pixi.js";
import { subtract } from "../../../geometry/area.js";
import { rectCorners, rectFromCorners } from "../../../geometry/rect.js";
import { levelOf } from "../../../scene/levels.js";
import type { Stage } from "../stage/stage.js";
import { createAreaMesh } from "./area-mesh.js";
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
  #padding: Container | null = null;
  #map: Container | null = null;
  /** What `#map` shows or is loading. Compared by identity, to tell a load that was overtaken. */
  #wanted: { src: string | null; color: string } | null = null;

  constructor(stage: Stage) {
    this.#stage = stage;
    this.grid.container.zIndex = 200;
  }

  /** Also follows a change of the scene's own fields. */
  draw(): void {
    const { scene } = this.#stage.current;
    const lowest = drawnLevels(this.#stage.current).at(-1);
    // A frame, so that no pixel under the map is drawn twice.
    this.#padding ??= this.ground.addChildAt(
      createAreaMesh(subtract([rectCorners(scene.bounds)], [rectCorners(scene.sceneRect)]), Texture.WHITE),
      0,
    );
    Object.assign(this.#padding, { tint: scene.backgroundColor, alpha: PADDING_ALPHA });
    Object.assign(this.grid.container, { tint: scene.grid.color, alpha: scene.grid.alpha });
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
      const backing = createAreaMesh([rectCorners(scene.sceneRect)], Texture.WHITE);
      backing.tint = scene.backgroundColor;
      place(picture, placementOf(scene, lowest));
      this.#show(new Container({ children: [backing, picture] }));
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
    this.#padding?.destroy();
    this.#wanted = this.#padding = null;
    this.#show(null);
    this.grid.clear();
  }

  #show(map: Container | null): void {
    this.#map?.destroy({ children: true });
    this.#map = map && this.ground.addChild(map);
    this.#stage.frames.request();
  }
}
