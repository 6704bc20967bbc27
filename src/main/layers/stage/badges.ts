import { Container, Sprite, type Texture } from "pixi.js";
import type { Point } from "../../../geometry/types.js";
import type { Stage } from "./stage.js";

export interface Badge extends Point {
  texture: Texture;
}

/** In screen pixels. */
const SIZE = { least: 16, most: 34 };
const SHARE_OF_CELL = 0.45;

/** Round icons that stay large enough to hit at any zoom. Sprites exist only for those on screen. */
export class Badges {
  readonly container = new Container();
  readonly #stage: Stage;

  constructor(stage: Stage) {
    this.#stage = stage;
  }

  /** In world pixels. */
  get size(): number {
    const { zoom } = this.#stage.camera;
    return Math.min(
      SIZE.most / zoom,
      Math.max(SIZE.least / zoom, this.#stage.current.grid.size * SHARE_OF_CELL),
    );
  }

  show(badges: readonly Badge[]): void {
    const { container } = this;
    while (container.children.length > badges.length) container.children.at(-1)?.destroy();
    const size = badges.length > 0 ? this.size : 0;
    badges.forEach(({ x, y, texture }, index) => {
      const sprite = (container.children[index] ?? container.addChild(new Sprite({ anchor: 0.5 }))) as Sprite;
      sprite.texture = texture;
      sprite.position.set(x, y);
      sprite.setSize(size);
    });
  }
}
