import { Container, type Matrix } from "pixi.js";
import { type Grid, GRID_TYPES } from "../../../geometry/grid/index.js";
import { rectCorners } from "../../../geometry/rect.js";
import type { Rect } from "../../../geometry/types.js";
import { paintTexture } from "../stage/images.js";
import { createAreaMesh, textureMatrixOf } from "./area-mesh.js";

/** Smaller cells would only darken the map. */
const MIN_CELL_PIXELS = 6;
/** Smaller cells get fainter lines. */
const FULL_LINE_CELL_PIXELS = 32;
const MAX_CELL_PIXELS = 512;
const UNIT_SQUARE = [rectCorners({ x: 0, y: 0, width: 1, height: 1 })];

interface Pattern {
  grid: Grid;
  cellPixels: number;
  /** The size of one repeat, in world pixels. */
  width: number;
  height: number;
  textureMatrix: Matrix;
}

/** One repeat of the grid's pattern, painted for the zoom and tiled: the cost does not grow with the scene. */
export class GridLines {
  readonly container = new Container({ visible: false });
  #pattern: Pattern | null = null;

  /** `pixelRatio` is device pixels a world pixel. */
  show(grid: Grid, area: Rect, pixelRatio: number): void {
    const { container } = this;
    const onScreen = grid.size * pixelRatio;
    container.visible = !grid.isGridless && onScreen >= MIN_CELL_PIXELS && container.alpha > 0;
    if (!container.visible) return;
    const cellPixels = Math.min(MAX_CELL_PIXELS, Math.round(2 ** (Math.round(2 * Math.log2(onScreen)) / 2)));
    if (this.#pattern?.grid !== grid || this.#pattern.cellPixels !== cellPixels)
      this.#pattern = this.#paint(grid, cellPixels);
    const { width, height, textureMatrix } = this.#pattern;
    container.position.set(area.x, area.y);
    container.scale.set(area.width, area.height);
    textureMatrix.set(
      area.width / width,
      0,
      0,
      area.height / height,
      (area.x / width) % 1,
      (area.y / height) % 1,
    );
  }

  clear(): void {
    for (const mesh of this.container.removeChildren()) mesh.destroy();
    this.#pattern = null;
  }

  #paint(grid: Grid, cellPixels: number): Pattern {
    this.clear();
    const inColumns = grid.type >= GRID_TYPES.HEXODDQ;
    const long = grid.isHexagonal ? Math.sqrt(3) : 1;
    const period = inColumns ? [long, 1] : [1, long];
    const [width, height] = period.map((cells) => cells * grid.size);
    const [columns, rows] = period.map((cells) => Math.round(cells * cellPixels));
    const scaleX = width / columns;
    const scaleY = height / rows;
    const texture = paintTexture(columns, rows, (pen) => {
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
    texture.source.autoGenerateMipmaps = false;
    texture.source.addressMode = "repeat";
    const mesh = createAreaMesh(UNIT_SQUARE, texture).once("destroyed", () => texture.destroy(true));
    this.container.addChild(mesh);
    return { grid, cellPixels, width, height, textureMatrix: textureMatrixOf(mesh) };
  }
}
