import { BufferImageSource } from "pixi.js";
import { rectFromCorners } from "../../geometry/rect.js";
import type { Rect } from "../../geometry/types.js";
import type { Viewport } from "../contracts.js";
import type { FogChanges, FogSet } from "../fog/fog-set.js";
import { type FogTiles, readPatch, ROW_WORDS, type Tile, TILE_CELLS } from "../fog/fog-tiles.js";

const MAX_CELLS_PER_TEXEL = 32;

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
  /** Those whose fog the texels hold. */
  #userIds: readonly string[] = [];
  /** Cells along a texel's side. */
  #stride = 1;
  /** Empty when the texels are out of date. */
  #layout = "";
  #needsUpload = false;

  /** Redraws only the words that have changed. */
  follow(fog: FogSet, changes: FogChanges): void {
    if ("users" in changes || !this.#layout) return void (this.#layout = "");
    const fogs = this.#userIds.map((userId) => fog.of(userId));
    for (const [userId, patch] of changes.patches) {
      if (!this.#userIds.includes(userId)) continue;
      readPatch(patch, (key, start, end) => {
        const corner = this.#cornerOf(fogs[0], key);
        if (corner < 0) return;
        const tiles = tilesAt(fogs, key);
        for (let at = start; at < end; at += 2) this.#drawWord(tiles, corner, patch[at]);
        this.#needsUpload = true;
      });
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
    const stride = Math.min(MAX_CELLS_PER_TEXEL, 2 ** Math.max(0, Math.ceil(Math.log2(cellsPerPixel))));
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
      this.#layout = layout;
      this.#userIds = userIds;
      this.#stride = stride;
      this.#drawAll(userIds.map((userId) => fog.of(userId)));
    }
    if (this.#needsUpload) this.source.update();
    this.#needsUpload = false;
    return old;
  }

  #drawAll(fogs: readonly FogTiles[]): void {
    (this.source.resource as Uint8Array).fill(0);
    for (const key of fogs[0].keysIn(this.rect)) {
      const [tiles, corner] = [tilesAt(fogs, key), this.#cornerOf(fogs[0], key)];
      for (let row = 0; row < TILE_CELLS && tiles.length > 0; row += this.#stride)
        for (let word = 0; word < ROW_WORDS; word++) this.#drawWord(tiles, corner, row * ROW_WORDS + word);
    }
    this.#needsUpload = true;
  }

  /** The index of a tile's first texel, or -1 if it is off the texture. */
  #cornerOf(fog: FogTiles, key: number): number {
    const tile = fog.rectOf(key);
    const [x, y] = [tile.x - this.rect.x, tile.y - this.rect.y];
    if (x < 0 || y < 0 || x >= this.rect.width || y >= this.rect.height) return -1;
    return (y * this.source.width + x) / fog.cellSize / this.#stride;
  }

  /** A texel counts as explored only if all its cells are. */
  #drawWord(tiles: readonly Tile[], corner: number, index: number): void {
    const stride = this.#stride;
    const texels = this.source.resource as Uint8Array;
    const row = (index >> 3) & -stride;
    const word = index & (ROW_WORDS - 1);
    let cells = -1;
    for (let i = row * ROW_WORDS + word, end = i + stride * ROW_WORDS; i < end && cells; i += ROW_WORDS) {
      let explored = 0;
      for (let tile = 0; tile < tiles.length; tile++) explored |= tiles[tile][i];
      cells &= explored;
    }
    for (let shift = 1; shift < stride; shift *= 2) cells &= cells >>> shift;
    let at = (corner + (row * this.source.width + word * 32) / stride) | 0;
    for (let bit = 0; bit < 32; bit += stride) texels[at++] = -((cells >>> bit) & 1);
  }
}

function tilesAt(fogs: readonly FogTiles[], key: number): Tile[] {
  return fogs.map(({ tiles }) => tiles.get(key)).filter((tile) => tile !== undefined);
}
