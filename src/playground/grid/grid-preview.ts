import type { Container } from "pixi.js";
import { createGrid, type Grid } from "../../geometry/grid/index.js";
import { GridLines } from "../../main/layers/map/grid-lines.js";
import type { Tabletop } from "../../main/tabletop.js";
import type { Alignment } from "./alignment.js";

export const PREVIEW_COLOR = "#35e0ff";

/** Bright lines over the map, for a grid that is not the scene's yet. */
export class GridPreview {
  readonly #lines = new GridLines();
  readonly #container: Container;
  readonly #watch;
  #shown: { grid: Grid; alignment: Alignment } | null = null;

  constructor(private readonly tabletop: Tabletop) {
    this.#lines.container.tint = PREVIEW_COLOR;
    this.#container = tabletop.interface.addChild(
      new tabletop.pixi.Container({ children: [this.#lines.container] }),
    );
    this.#watch = tabletop.view$.subscribe(() => this.#draw());
  }

  show(alignment: Alignment): void {
    this.#shown = { grid: createGrid(alignment), alignment };
    this.#draw();
  }

  destroy(): void {
    this.#watch.unsubscribe();
    this.#lines.clear();
    this.#container.destroy({ children: true });
    this.tabletop.requestFrame();
  }

  #draw(): void {
    const { scene, view } = this.tabletop;
    if (!scene || !this.#shown) return;
    const { x, y, width, height } = scene.sceneRect;
    const { offsetX, offsetY } = this.#shown.alignment;
    this.#container.position.set(x + offsetX, y + offsetY);
    this.#lines.show(
      this.#shown.grid,
      { x: -offsetX, y: -offsetY, width, height },
      view.zoom * devicePixelRatio,
    );
    this.tabletop.requestFrame();
  }
}
