import { BufferImageSource } from "pixi.js";
import { rectFromCorners } from "../../geometry/rect.js";
import type { Rect } from "../../geometry/types.js";
import type { Frame } from "../contracts.js";
import { type FogTiles, ROW_WORDS, type Tile, TILE_CELLS } from "../fog/fog-tiles.js";

const MOST_CELLS_PER_TEXEL = 32;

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
export class FogSheet {
  source = createSource(4, 4);
  /** The part of the world that the texture covers. */
  rect: Rect = { x: 0, y: 0, width: 1, height: 1 };
  #drawn = new Map<number, Tile | undefined>();
  #layout = "";

  /** Redraws only the tiles that have changed. Returns the texture that it has given up, if any. */
  update(fog: FogTiles, frame: Frame, bounds: Rect): BufferImageSource | null {
    const cellsPerPixel = frame.rect.width / frame.width / fog.cellSize;
    const stride = Math.min(MOST_CELLS_PER_TEXEL, 2 ** Math.max(0, Math.ceil(Math.log2(cellsPerPixel))));
    const side = TILE_CELLS / stride;
    const { tileSize } = fog;
    const span = (start: "x" | "y", size: "width" | "height"): [number, number] => {
      const low = Math.floor(Math.max(frame.rect[start], bounds[start]) / tileSize);
      const end = Math.min(frame.rect[start] + frame.rect[size], bounds[start] + bounds[size]);
      return [low * tileSize, Math.max(low + 1, Math.ceil(end / tileSize)) * tileSize];
    };
    const [[left, right], [top, bottom]] = [span("x", "width"), span("y", "height")];
    const rect = (this.rect = rectFromCorners(left, top, right, bottom));
    const [width, height] = [(rect.width / tileSize) * side, (rect.height / tileSize) * side];
    const old = width !== this.source.width || height !== this.source.height ? this.source : null;
    if (old) this.source = createSource(width, height);
    const layout = [left, top, right, bottom, tileSize, stride].join();
    if (layout !== this.#layout) this.#drawn.clear();
    this.#layout = layout;

    let isDirty = false;
    for (const key of fog.keysIn(rect)) {
      const tile = fog.tiles.get(key);
      if (this.#drawn.has(key) && this.#drawn.get(key) === tile) continue;
      const { x, y } = fog.rectOf(key);
      this.#draw(tile, (((y - top) * width + x - left) / tileSize) * side, stride);
      this.#drawn.set(key, tile);
      isDirty = true;
    }
    if (isDirty) this.source.update();
    return old;
  }

  /** A texel counts as explored only if all its cells are. */
  #draw(tile: Tile | undefined, corner: number, stride: number): void {
    const texels = this.source.resource as Uint8Array;
    const { width } = this.source;
    const texelsPerWord = 32 / stride;
    const all = -1 >>> (32 - stride);
    for (let row = 0; row < TILE_CELLS; row += stride) {
      let at = corner + (row / stride) * width;
      for (let word = 0; word < ROW_WORDS; word++) {
        let cells = tile ? -1 : 0;
        for (let i = 0; tile && i < stride; i++) cells &= tile[(row + i) * ROW_WORDS + word];
        for (let i = 0; i < texelsPerWord; i++)
          texels[at++] = (~(cells >>> (i * stride)) & all) === 0 ? 255 : 0;
      }
    }
  }
}
