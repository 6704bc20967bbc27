import { type Texture, TilingSprite } from "pixi.js";
import type { Rect } from "../../../geometry/types.js";
import { paintTexture } from "../stage/images.js";

const SIZE = 256;
const CELLS_A_REPEAT = 8;

/** Mottled stone. The marks are spread by irrational steps, so it is the same every time and shows no rows. */
function paintStone(): Texture {
  return paintTexture(SIZE, SIZE, (pen) => {
    pen.fillStyle = "#8a8274";
    pen.fillRect(0, 0, SIZE, SIZE);
    for (let n = 1; n <= 160; n++) {
      const radius = 4 + 26 * ((n * Math.SQRT2) % 1) ** 2;
      const tone = n % 2 ? "255 250 235" : "60 50 40";
      const blot = pen.createRadialGradient(0, 0, 0, 0, 0, radius);
      blot.addColorStop(0, `rgb(${tone} / 6%)`);
      blot.addColorStop(1, `rgb(${tone} / 0%)`);
      pen.fillStyle = blot;
      // Each blot is repeated across the edges it touches, so that the tiles meet without a seam.
      const [x, y] = [Math.PI, Math.E].map((step) => ((n * n * step) % 1) * SIZE);
      for (const dx of [0, x < SIZE / 2 ? SIZE : -SIZE]) {
        for (const dy of [0, y < SIZE / 2 ? SIZE : -SIZE]) {
          pen.setTransform(1, 0, 0, 1, x + dx, y + dy);
          pen.fillRect(-radius, -radius, 2 * radius, 2 * radius);
        }
      }
    }
  });
}

/** What stands in for a map image. Its texture goes when it is destroyed. */
export function createFloor({ x, y, width, height }: Rect, cellSize: number): TilingSprite {
  const texture = paintStone();
  texture.source.addressMode = "repeat";
  const scale = (cellSize * CELLS_A_REPEAT) / SIZE;
  const floor = new TilingSprite({ texture, x, y, width, height, tileScale: { x: scale, y: scale } });
  return floor.once("destroyed", () => texture.destroy(true));
}
