import { Mesh, MeshGeometry, type Texture } from "pixi.js";
import { paintTexture } from "./images.js";

const CELL = 32;
const CELLS = 16;

/**
 * One texture with a dot of each colour. A line is the middle column of its dot, stretched: so lines of every
 * colour are smooth and outlined, and go in one draw call with no shader of their own.
 */
export class Palette {
  readonly texture: Texture;
  readonly #colors: readonly string[];

  /** `outline` is the colour round each line and dot. */
  constructor(colors: readonly string[], outline: string) {
    this.#colors = colors;
    this.texture = paintTexture(CELL * CELLS, CELL, (pen) => {
      const dot = (index: number, radius: number, fillStyle: string): void => {
        pen.beginPath();
        pen.arc((index + 0.5) * CELL, CELL / 2, radius, 0, 2 * Math.PI);
        Object.assign(pen, { fillStyle }).fill();
      };
      colors.forEach((color, index) => {
        dot(index, 14, outline);
        dot(index, 9, color);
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
