import { Text, type Texture } from "pixi.js";
import { type IconName, ICONS } from "../ui/icons.js";
import { paintTexture } from "./images.js";

const FONT = "system-ui, sans-serif";

const BADGE_SIZE = 96;
const DISC_SIZE = 256;

function circle(pen: CanvasRenderingContext2D, size: number, radius: number): void {
  pen.beginPath();
  pen.arc(size / 2, size / 2, radius, 0, 2 * Math.PI);
}

/** Outlined text that reads on any map. It is never parsed as markup. */
export function createLabel(text: string, fontSize: number): Text {
  const stroke = { color: "#000", width: fontSize / 5, join: "round" } as const;
  const style = { fontFamily: FONT, fontSize, fontWeight: "600", fill: "#fff", stroke } as const;
  return new Text({ text, style, resolution: 2, autoGenerateMipmaps: true });
}

/** Small textures that are painted once and shared, so that sprites of them are drawn in one batch. */
export class Glyphs {
  readonly #textures = new Map<string, Texture>();

  /** An icon on a dark disc. */
  badge(icon: IconName, color: string): Texture {
    return this.#painted(`badge ${icon} ${color}`, BADGE_SIZE, (pen) => {
      circle(pen, BADGE_SIZE, BADGE_SIZE / 2 - 4);
      Object.assign(pen, {
        fillStyle: "#14161cdd",
        strokeStyle: color,
        lineWidth: 4,
        lineCap: "round",
        lineJoin: "round",
      });
      pen.fill();
      pen.stroke();
      pen.setTransform(2.5, 0, 0, 2.5, 18, 18);
      pen.lineWidth = 2.2;
      pen.stroke(new Path2D(ICONS[icon]));
    });
  }

  /** A shaded white disc to tint: the body of a token without art. */
  get disc(): Texture {
    return this.#painted("disc", DISC_SIZE, (pen) => {
      const shading = pen.createRadialGradient(128, 96, 10, 128, 128, 116);
      shading.addColorStop(0, "#fff");
      shading.addColorStop(1, "#909090");
      Object.assign(pen, { fillStyle: shading, shadowColor: "#000", shadowBlur: 12 });
      circle(pen, DISC_SIZE, 113);
      pen.fill();
    });
  }

  /** Its white rim, with a point that shows which way it faces. */
  get rim(): Texture {
    return this.#painted("rim", DISC_SIZE, (pen) => {
      Object.assign(pen, { fillStyle: "#fff", strokeStyle: "#fff", lineWidth: 12 });
      circle(pen, DISC_SIZE, 106);
      pen.stroke();
      pen.fill(new Path2D("M102 230h52l-26 25z"));
    });
  }

  letters(text: string): Texture {
    return this.#painted(`letters ${text}`, DISC_SIZE / 2, (pen) => {
      Object.assign(pen, { font: `600 54px ${FONT}`, textAlign: "center", textBaseline: "middle" });
      Object.assign(pen, { fillStyle: "#fff", shadowColor: "#000a", shadowBlur: 6 });
      pen.fillText(text, 64, 67, 84);
    });
  }

  clear(): void {
    for (const texture of this.#textures.values()) texture.destroy(true);
    this.#textures.clear();
  }

  #painted(key: string, size: number, paint: (pen: CanvasRenderingContext2D) => void): Texture {
    let texture = this.#textures.get(key);
    if (!texture) this.#textures.set(key, (texture = paintTexture(size, size, paint)));
    return texture;
  }
}
