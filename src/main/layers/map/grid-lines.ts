import { Texture, TilingSprite } from "pixi.js";
import { type Grid, GRID_TYPES } from "../../../geometry/grid/index.js";
import type { Rect } from "../../../geometry/types.js";
import { paintTexture } from "../stage/images.js";

/** Smaller cells would only darken the map. */
const MIN_CELL_PIXELS = 6;
/** Smaller cells get fainter lines. */
const FULL_LINE_CELL_PIXELS = 32;
const MAX_CELL_PIXELS = 512;

/** One repeat of the grid's pattern, painted for the zoom and tiled: the cost does not grow with the scene. */
export class GridLines {
  readonly sprite = new TilingSprite({ texture: Texture.EMPTY, visible: false });
  #painted: { grid: Grid; cellPixels: number } | null = null;

  /** `pixelRatio` is device pixels a world pixel. */
  show(grid: Grid, area: Rect, pixelRatio: number): void {
    const { sprite } = this;
    const onScreen = grid.size * pixelRatio;
    sprite.visible = !grid.isGridless && onScreen >= MIN_CELL_PIXELS;
    if (!sprite.visible) return;
    const cellPixels = Math.min(MAX_CELL_PIXELS, Math.round(2 ** (Math.round(2 * Math.log2(onScreen)) / 2)));
    if (this.#painted?.grid !== grid || this.#painted.cellPixels !== cellPixels)
      this.#paint(grid, cellPixels);
    sprite.position.set(area.x, area.y);
    sprite.setSize(area.width, area.height);
    sprite.tilePosition.set(-area.x, -area.y);
  }

  clear(): void {
    const { texture } = this.sprite;
    this.sprite.texture = Texture.EMPTY;
    if (this.#painted) texture.destroy(true);
    this.#painted = null;
  }

  #paint(grid: Grid, cellPixels: number): void {
    this.clear();
    const inColumns = grid.type >= GRID_TYPES.HEXODDQ;
    const long = grid.isHexagonal ? Math.sqrt(3) : 1;
    const period = inColumns ? [long, 1] : [1, long];
    const [width, height] = period.map((cells) => Math.round(cells * cellPixels));
    const scaleX = (period[0] * grid.size) / width;
    const scaleY = (period[1] * grid.size) / height;
    this.sprite.texture = paintTexture(width, height, (pen) => {
      for (let i = -1; i <= 2; i++) {
        for (let j = -1; j <= 2; j++) {
          const corners = grid.cornersOf({ i, j });
          pen.moveTo(corners[0].x / scaleX, corners[0].y / scaleY);
          for (const { x, y } of corners) pen.lineTo(x / scaleX, y / scaleY);
          pen.closePath();
        }
      }
      Object.assign(pen, {
        strokeStyle: "#fff",
        lineWidth: 1.3 * Math.min(1, cellPixels / FULL_LINE_CELL_PIXELS),
      }).stroke();
    });
    this.sprite.texture.source.autoGenerateMipmaps = false;
    this.sprite.texture.source.addressMode = "repeat";
    this.sprite.tileScale.set(scaleX, scaleY);
    this.#painted = { grid, cellPixels };
  }
}
