// The only place that knows how PixiJS 7 and 8 differ. It imports neither: the host supplies its own.
import type { Circle } from "../../geometry/types.js";
import type { HostCanvas } from "./host.js";

interface Vector {
  set(x: number, y?: number): void;
}

export interface Display {
  visible: boolean;
  angle: number;
  eventMode: string;
  destroyed: boolean;
  position: Vector;
  scale: Vector;
  addChild(...children: Display[]): unknown;
  removeFromParent(): void;
  destroy(options?: object): void;
}

export interface Texture {
  width: number;
  height: number;
}

export interface Sprite extends Display {
  anchor: Vector;
  texture: Texture;
}

export interface Label extends Display {
  anchor: Vector;
  text: string;
}

export interface Graphics extends Display {
  clear(): unknown;
}

interface Graphics7 extends Graphics {
  lineStyle(style: object): Graphics7;
  beginTextureFill(style: object): Graphics7;
  drawCircle(x: number, y: number, radius: number): Graphics7;
  drawPolygon(points: number[]): Graphics7;
  endFill(): Graphics7;
}

interface Graphics8 extends Graphics {
  circle(x: number, y: number, radius: number): Graphics8;
  poly(points: number[]): Graphics8;
  fill(style: object): Graphics8;
  stroke(style: object): Graphics8;
}

interface Pixi {
  Container: new () => Display;
  Graphics: (new () => Graphics) & { prototype: object };
  Matrix: new (...values: number[]) => object;
  Sprite: new () => Sprite;
  Text: new (...args: unknown[]) => Label;
}

export type Color = string | number;
export type Shape = Circle | number[];

export type Fill =
  | { color: Color; alpha: number }
  /** `placement` is a matrix from the texture's pixels to the shape's. */
  | { texture: Texture; alpha: number; placement: number[] };

export interface Stroke {
  color: Color;
  alpha: number;
  width: number;
}

export class Painter {
  readonly #pixi: Pixi;
  readonly #isVersion8: boolean;

  constructor(private readonly canvas: HostCanvas) {
    this.#pixi = canvas.pixi() as Pixi;
    this.#isVersion8 = "poly" in this.#pixi.Graphics.prototype;
  }

  layer(...children: Display[]): Display {
    const container = new this.#pixi.Container();
    container.addChild(...children);
    this.show(container);
    return container;
  }

  /** Puts it on the canvas, where it takes no input. */
  show(display: Display): void {
    display.eventMode = "none";
    (this.canvas.overlay() as Display).addChild(display);
  }

  remove(layer: Display): void {
    // The host may have destroyed it along with its scene.
    if (!layer.destroyed) layer.destroy({ children: true, context: true, style: true });
    this.canvas.requestFrame?.();
  }

  graphics(): Graphics {
    return new this.#pixi.Graphics();
  }

  sprite(): Sprite {
    return new this.#pixi.Sprite();
  }

  label(): Label {
    const style = { fontFamily: "system-ui, sans-serif", fontSize: 32, fill: "#ffffff", align: "center" };
    return this.#isVersion8
      ? new this.#pixi.Text({
          text: "",
          style: { ...style, stroke: { color: "#000000", width: 6, join: "round" } },
        })
      : new this.#pixi.Text("", { ...style, stroke: "#000000", strokeThickness: 6, lineJoin: "round" });
  }

  paint(graphics: Graphics, shape: Shape, { fill, stroke }: { fill?: Fill; stroke?: Stroke }): void {
    const style =
      fill && "texture" in fill
        ? {
            texture: fill.texture,
            alpha: fill.alpha,
            matrix: new this.#pixi.Matrix(...fill.placement),
            textureSpace: "global",
          }
        : fill;
    if (this.#isVersion8) {
      const target = graphics as Graphics8;
      if (Array.isArray(shape)) target.poly(shape);
      else target.circle(shape.x, shape.y, shape.radius);
      if (style) target.fill(style);
      if (stroke) target.stroke(stroke);
      return;
    }
    const target = (graphics as Graphics7)
      .lineStyle(stroke ?? { width: 0 })
      .beginTextureFill(style ?? { alpha: 0 });
    if (Array.isArray(shape)) target.drawPolygon(shape).endFill();
    else target.drawCircle(shape.x, shape.y, shape.radius).endFill();
  }
}
