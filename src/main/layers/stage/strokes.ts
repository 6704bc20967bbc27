import { Mesh, MeshGeometry, type Texture } from "pixi.js";
import { paintTexture } from "./images.js";

const CELL = 32;
const CELLS = 32;

/**
 * One texture with a dot of each colour. A line is the middle column of its dot, stretched: so lines of every
 * colour are smooth and outlined, and go in one draw call with no shader of their own.
 */
export class Palette {
  readonly texture: Texture;
  readonly #colors: readonly string[];

  constructor(colors: readonly string[]) {
    this.#colors = colors;
    this.texture = paintTexture(CELL * CELLS, CELL, (pen) => {
      colors.forEach((color, index) => {
        for (const [radius, fill] of [
          [14, "#000a"],
          [9, color],
        ] as const) {
          pen.fillStyle = fill;
          pen.fill(
            new Path2D(`M${(index + 0.5) * CELL - radius} ${CELL / 2}a${radius} ${radius} 0 1 0 0-.01z`),
          );
        }
      });
    });
  }

  /** The texture coordinate of the middle of a colour's dot. */
  middleOf(color: string): number {
    return (this.#colors.indexOf(color) + 0.5) / CELLS;
  }
}

/** Collects lines and dots, with widths in world pixels, and makes one mesh of them. */
export class Strokes {
  readonly #palette: Palette;
  readonly #positions: Float32Array;
  readonly #uvs: Float32Array;
  #count = 0;

  constructor(palette: Palette, capacity: number) {
    this.#palette = palette;
    this.#positions = new Float32Array(8 * capacity);
    this.#uvs = new Float32Array(8 * capacity);
  }

  line(x0: number, y0: number, x1: number, y1: number, width: number, color: string): void {
    const length = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
    if (length === 0) return;
    const u = this.#palette.middleOf(color);
    const scale = width / 2 / length;
    this.#quad(x0, y0, x1, y1, (y0 - y1) * scale, (x1 - x0) * scale, u, u);
  }

  dot(x: number, y: number, width: number, color: string): void {
    const u = this.#palette.middleOf(color);
    const radius = width / 2;
    this.#quad(x - radius, y, x + radius, y, 0, radius, u - 0.5 / CELLS, u + 0.5 / CELLS);
  }

  /** Its buffers go when it is destroyed. */
  toMesh(): Mesh {
    // An empty buffer cannot be drawn, but one quad of zeros can.
    const quads = Math.max(1, this.#count);
    const indices = new Uint32Array(6 * quads);
    for (let i = 0; i < indices.length; i++) indices[i] = 4 * Math.floor(i / 6) + QUAD_CORNERS[i % 6];
    const used = (array: Float32Array): Float32Array =>
      this.#count ? array.subarray(0, 8 * quads) : new Float32Array(8);
    const geometry = new MeshGeometry({ positions: used(this.#positions), uvs: used(this.#uvs), indices });
    return new Mesh({ geometry, texture: this.#palette.texture }).once("destroyed", () =>
      geometry.destroy(true),
    );
  }

  #quad(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    sideX: number,
    sideY: number,
    u0: number,
    u1: number,
  ): void {
    for (let corner = 0; corner < 4; corner++) {
      const at = 8 * this.#count + 2 * corner;
      const side = corner & 1 ? 1 : -1;
      this.#positions[at] = (corner < 2 ? x0 : x1) + side * sideX;
      this.#positions[at + 1] = (corner < 2 ? y0 : y1) + side * sideY;
      this.#uvs[at] = corner < 2 ? u0 : u1;
      this.#uvs[at + 1] = corner & 1;
    }
    this.#count++;
  }
}

const QUAD_CORNERS = [0, 1, 2, 1, 3, 2];
