import { dataEquals } from "../../../scene/plain-data.js";
import type { HostCanvas } from "../host.js";
import {
  Painter,
  type Display,
  type Fill,
  type Graphics,
  type Label,
  type Shape,
  type Sprite,
  type Texture,
} from "../painter.js";
import type { CrosshairsFields } from "./config.js";

const CONE_RADIANS = 2 * Math.atan(0.5);
const CONE_STEPS = 16;
/** In screen pixels. */
const LABEL_GAP = 6;
/** The label is drawn at twice its size, to stay sharp on dense screens. */
const LABEL_SCALE = 0.55;

function shapeOf(t: string, radius: number, cellSize: number): Shape {
  if (t === "rect") return [-radius, -radius, radius, -radius, radius, radius, -radius, radius];
  if (t === "ray") return [0, -cellSize / 2, radius, -cellSize / 2, radius, cellSize / 2, 0, cellSize / 2];
  if (t !== "cone") return { x: 0, y: 0, radius };
  const angles = Array.from(
    { length: CONE_STEPS + 1 },
    (_, step) => (step / CONE_STEPS - 0.5) * CONE_RADIANS,
  );
  return [0, 0, ...angles.flatMap((angle) => [radius * Math.cos(angle), radius * Math.sin(angle)])];
}

/** The picture of a crosshairs. It repaints only when what it shows has changed. */
export class CrosshairsDrawing {
  readonly #painter: Painter;
  readonly #graphics: Graphics;
  readonly #icon: Sprite;
  readonly #label: Label;
  /** Undefined while one is loading, and null if that failed. */
  readonly #textures = new Map<string, Texture | null | undefined>();
  readonly #loads: Promise<unknown>[] = [];
  #shown: unknown;

  constructor(
    private readonly canvas: HostCanvas,
    private readonly crosshairs: Display & CrosshairsFields,
  ) {
    this.#painter = new Painter(canvas);
    this.#graphics = this.#painter.graphics();
    this.#icon = this.#painter.sprite();
    this.#icon.anchor.set(0.5);
    this.#label = this.#painter.label();
    this.#label.anchor.set(0.5, 0);
    crosshairs.addChild(this.#graphics, this.#icon, this.#label);
    this.#painter.show(crosshairs);
  }

  /** Resolves when the images asked for so far are on show. */
  async loaded(): Promise<void> {
    await Promise.all(this.#loads);
  }

  update(): void {
    if (this.#graphics.destroyed) return;
    const {
      x,
      y,
      size,
      direction,
      t,
      label,
      labelOffset,
      drawIcon,
      drawOutline,
      fillAlpha,
      fillColor,
      tileTexture,
    } = this.crosshairs;
    const [icon, texture] = [
      this.#textureOf(drawIcon ? this.crosshairs.icon : null),
      this.#textureOf(this.crosshairs.texture),
    ];
    const pixel = 1 / this.canvas.view().zoom;
    const images = [this.crosshairs.icon, this.crosshairs.texture, this.#loadedCount()];
    const state = [
      x,
      y,
      size,
      direction,
      t,
      label,
      { ...labelOffset },
      drawIcon,
      drawOutline,
      fillAlpha,
      String(fillColor),
      tileTexture,
      pixel,
      images,
    ];
    if (dataEquals(state, this.#shown)) return;
    this.#shown = state;

    const cellSize = this.canvas.grid().size;
    const radius = (size * cellSize) / 2;
    const shape = shapeOf(t, radius, cellSize);
    this.#graphics.clear();
    this.#graphics.angle = this.#icon.angle = direction;
    this.#painter.paint(this.#graphics, shape, { fill: this.#fill(texture, radius) });
    if (drawOutline) this.#outline(shape, pixel);
    if (drawIcon && !icon) this.#reticle(Math.min(radius, cellSize / 2) / 2, pixel);

    this.#icon.visible = Boolean(icon);
    if (icon) {
      this.#icon.texture = icon;
      this.#icon.scale.set((1.6 * Math.min(radius, cellSize / 2)) / Math.max(icon.width, icon.height));
    }
    this.#label.text = String(label ?? "");
    this.#label.scale.set(LABEL_SCALE * pixel);
    this.#label.position.set(labelOffset?.x ?? 0, radius + LABEL_GAP * pixel + (labelOffset?.y ?? 0));
    this.canvas.requestFrame?.();
  }

  destroy(): void {
    this.crosshairs.removeFromParent();
    for (const part of [this.#graphics, this.#icon, this.#label]) this.#painter.remove(part);
  }

  #fill(texture: Texture | null | undefined, radius: number): Fill {
    const { fillAlpha, fillColor, tileTexture } = this.crosshairs;
    if (!texture)
      return { color: typeof fillColor === "number" ? fillColor : String(fillColor), alpha: fillAlpha };
    const scale = tileTexture ? 1 : (2 * radius) / Math.min(texture.width, texture.height);
    const corner = tileTexture ? [0, 0] : [(-scale * texture.width) / 2, (-scale * texture.height) / 2];
    return { texture, alpha: fillAlpha || 1, placement: [scale, 0, 0, scale, ...corner] };
  }

  /** White on black shows on any map. */
  #outline(shape: Shape, pixel: number): void {
    this.#painter.paint(this.#graphics, shape, {
      stroke: { color: "#000000", alpha: 0.7, width: 6 * pixel },
    });
    this.#painter.paint(this.#graphics, shape, { stroke: { color: "#ffffff", alpha: 1, width: 3 * pixel } });
  }

  /** Stands in for an icon that is missing. Its longer arm shows the direction. */
  #reticle(reach: number, pixel: number): void {
    const [half, stroke] = [1.5 * pixel, { color: "#000000", alpha: 0.7, width: pixel }];
    const bars = [
      [-reach, -half, 1.5 * reach, -half, 1.5 * reach, half, -reach, half],
      [-half, -reach, half, -reach, half, reach, -half, reach],
    ];
    for (const bar of bars)
      this.#painter.paint(this.#graphics, bar, { fill: { color: "#ffffff", alpha: 1 }, stroke });
  }

  #loadedCount(): number {
    return [...this.#textures.values()].filter(Boolean).length;
  }

  #textureOf(source: string | null): Texture | null | undefined {
    if (source && !this.#textures.has(source)) {
      this.#textures.set(source, undefined);
      const show = (texture: object | null): void => {
        this.#textures.set(source, texture as Texture | null);
        this.update();
      };
      this.#loads.push(this.canvas.loadTexture(source).then(show, () => show(null)));
    }
    return source ? this.#textures.get(source) : null;
  }
}
