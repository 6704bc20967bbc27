import { BufferImageSource } from "pixi.js";
import { rectFromCorners } from "../../geometry/rect.js";
import type { Rect } from "../../geometry/types.js";
import type { Viewport } from "../contracts.js";
import type { FogChanges, FogSet } from "../fog/fog-set.js";
import { BLOCK_CELLS, FIRST_RECORD, RECORD, TILE_BLOCKS, TILE_CELLS } from "../fog/fog-layout.js";
import type { FogTiles } from "../fog/fog-tiles.js";

const block = new Int32Array(BLOCK_CELLS);

function createSource(width: number, height: number): BufferImageSource {
  const resource = new Uint8Array(width * height);
  return new BufferImageSource({
    resource,
    width,
    height,
    format: "r8unorm",
    alphaMode: "premultiplied-alpha",
  });
}

/** The explored tiles under the picture as one texture, about the picture's size whatever the map's. */
export class FogTexture {
  source = createSource(4, 4);
  /** The part of the world that the texture covers. */
  rect: Rect = { x: 0, y: 0, width: 1, height: 1 };
  /** The same, in blocks. */
  #blocks = { left: 0, top: 0, columns: 0, rows: 0 };
  /** Those whose fog the texels hold. */
  #userIds: readonly string[] = [];
  /** Cells along a texel's side. */
  #stride = 1;
  /** Empty when the texels are out of date. */
  #layout = "";
  #needsUpload = false;

  /** Redraws only the blocks that have changed. */
  follow(fog: FogSet, changes: FogChanges): void {
    // `isSnapshot`, written out: importing it would take the tiles into the renderer's late import.
    if ("cellSize" in changes || !this.#layout) return void (this.#layout = "");
    const fogs = this.#userIds.map((userId) => fog.of(userId));
    for (const [userId, patch] of changes.patches) {
      if (!this.#userIds.includes(userId)) continue;
      for (let at = FIRST_RECORD; at < patch[0]; at += RECORD.size)
        this.#drawBlock(fogs, patch[at + RECORD.column], patch[at + RECORD.row]);
    }
  }

  /** Shows what any of the users has explored. Returns the texture that it has given up, if any. */
  update(
    fog: FogSet,
    userIds: readonly string[],
    viewport: Viewport,
    bounds: Rect,
  ): BufferImageSource | null {
    if (userIds.length === 0) {
      this.#layout = "";
      return null;
    }
    const { rect: shown } = viewport;
    const cellsPerPixel =
      Math.max(shown.width / viewport.width, shown.height / viewport.height) / fog.cellSize;
    const stride = Math.min(BLOCK_CELLS, 2 ** Math.max(0, Math.ceil(Math.log2(cellsPerPixel))));
    const tileSize = fog.cellSize * TILE_CELLS;
    const span = (start: "x" | "y", size: "width" | "height"): [number, number] => {
      const low = Math.floor(Math.max(shown[start], bounds[start]) / tileSize);
      const end = Math.min(shown[start] + shown[size], bounds[start] + bounds[size]);
      return [low * tileSize, Math.max(low + 1, Math.ceil(end / tileSize)) * tileSize];
    };
    const [[left, right], [top, bottom]] = [span("x", "width"), span("y", "height")];
    const [width, height] = [right - left, bottom - top].map((side) => side / fog.cellSize / stride);
    const old = width !== this.source.width || height !== this.source.height ? this.source : null;
    if (old) this.source = createSource(width, height);
    const layout = JSON.stringify([left, top, right, bottom, tileSize, stride, userIds]);
    if (layout !== this.#layout) {
      this.rect = rectFromCorners(left, top, right, bottom);
      const [x, y, columns, rows] = [left, top, right - left, bottom - top].map(
        (pixels) => (pixels / fog.cellSize / BLOCK_CELLS) | 0,
      );
      this.#blocks = { left: x, top: y, columns, rows };
      this.#layout = layout;
      this.#userIds = userIds;
      this.#stride = stride | 0;
      this.#drawAll(userIds.map((userId) => fog.of(userId)));
    }
    if (this.#needsUpload) this.source.update();
    this.#needsUpload = false;
    return old;
  }

  #drawAll(fogs: readonly FogTiles[]): void {
    (this.source.resource as Uint8Array).fill(0);
    const { left, top, columns, rows } = this.#blocks;
    for (let row = top; row < top + rows; row++)
      for (let column = left; column < left + columns; column += TILE_BLOCKS) {
        if (!fogs.some((fog) => fog.hasTileAt(column, row))) continue;
        for (let i = 0; i < TILE_BLOCKS; i++) this.#drawBlock(fogs, column + i, row);
      }
    this.#needsUpload = true;
  }

  /** A texel counts as explored only if all its cells are. */
  #drawBlock(fogs: readonly FogTiles[], column: number, row: number): void {
    const { left, top, columns, rows } = this.#blocks;
    if (column < left || row < top || column >= left + columns || row >= top + rows) return;
    block.fill(0);
    for (const fog of fogs) fog.readBlock(column, row, block);
    const stride = this.#stride;
    const side = (BLOCK_CELLS / stride) | 0;
    const texels = this.source.resource as Uint8Array;
    for (let y = 0; y < side; y++) {
      let cells = -1;
      for (let i = y * stride; i < (y + 1) * stride; i++) cells &= block[i];
      for (let shift = 1; shift < stride; shift *= 2) cells &= cells >>> shift;
      let at = (((row - top) * side + y) * columns + column - left) * side;
      for (let bit = 0; bit < BLOCK_CELLS; bit += stride) texels[at++] = -((cells >>> bit) & 1);
    }
    this.#needsUpload = true;
  }
}
