import { Color, type Container, type Geometry, ImageSource, Mesh } from "pixi.js";
import type { Rect } from "../../geometry/types.js";
import { createScreenQuad, windowOnto } from "../../shaders/screen/screen.js";
import { FogOverlayShader } from "../../shaders/fog-overlay/fog-overlay-shader.js";

/** Lays the compositor's bitmap over the map. Wherever it has none, everything is hidden. */
export class FogOverlay {
  readonly #blank = new OffscreenCanvas(1, 1).getContext("2d")?.canvas;
  readonly #source = new ImageSource({ resource: this.#blank, autoGarbageCollect: false });
  readonly #geometry = createScreenQuad();
  readonly #shade = this.#createMesh("multiply");
  /** Paints what is unexplored, when that is not black. */
  readonly #paint = this.#createMesh("add");
  /** The bitmap stays open while it shows: a restored graphics context needs it again. */
  #picture: { bitmap: ImageBitmap; rect: Rect } | null = null;

  constructor(parent: Container) {
    parent.addChild(this.#shade, this.#paint);
  }

  /** Takes the bitmap over. `rect` is the part of the world that it covers. */
  show(bitmap: ImageBitmap, rect: Rect): void {
    this.#replace({ bitmap, rect });
  }

  cover(): void {
    if (this.#picture) this.#replace(null);
  }

  /** Before each frame. */
  place(view: Rect, unexploredColor: string | null): void {
    const window = this.#picture && windowOnto(view, this.#picture.rect);
    const color = new Color(unexploredColor ?? 0);
    this.#shade.shader?.set(window);
    this.#paint.visible = color.toNumber() !== 0;
    if (this.#paint.visible) this.#paint.shader?.set(window, color.toRgbArray<number[]>());
  }

  destroy(): void {
    this.cover();
    for (const mesh of [this.#shade, this.#paint]) {
      mesh.shader?.destroy();
      mesh.destroy();
    }
    this.#geometry.destroy(true);
    this.#source.destroy();
  }

  #replace(picture: { bitmap: ImageBitmap; rect: Rect } | null): void {
    const old = this.#picture;
    this.#picture = picture;
    this.#source.resource = picture?.bitmap ?? this.#blank!;
    this.#source.update();
    old?.bitmap.close();
  }

  #createMesh(blendMode: "multiply" | "add"): Mesh<Geometry, FogOverlayShader> {
    return new Mesh({ geometry: this.#geometry, shader: new FogOverlayShader(this.#source), blendMode });
  }
}
