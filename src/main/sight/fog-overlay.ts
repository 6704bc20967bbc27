import { Color, type Container, type Geometry, ImageSource, Mesh, Rectangle } from "pixi.js";
import { createScreenQuad, windowOnto } from "../../shaders/screen/screen.js";
import { FogOverlayShader } from "../../shaders/fog-overlay/fog-overlay-shader.js";
import { GradeFilter } from "../../shaders/grade/grade-filter.js";
import type { Viewport } from "../../workers/contracts.js";
import type { View } from "../layers/context.js";

type Picture = Viewport & { bitmap: ImageBitmap };

/** Lays the compositor's bitmap over the map. Wherever it has none, everything is hidden. */
export class FogOverlay {
  readonly #blank = new OffscreenCanvas(1, 1).getContext("2d")?.canvas;
  readonly #source = new ImageSource({ resource: this.#blank, autoGarbageCollect: false });
  readonly #geometry = createScreenQuad();
  readonly #shade = this.#createMesh("multiply");
  /** Paints what is unexplored, when that is not black. */
  readonly #paint = this.#createMesh("add");
  /** The bitmap stays open while it shows: a restored graphics context needs it again. */
  #picture: Picture | null = null;

  #grade: GradeFilter | undefined;

  /** `lit` holds what lies under the overlay. */
  constructor(
    parent: Container,
    private readonly lit: Container,
  ) {
    parent.addChild(this.#shade, this.#paint);
  }

  /** Takes the bitmap over. */
  show(bitmap: ImageBitmap, viewport: Viewport): void {
    this.#replace({ ...viewport, bitmap });
    for (const { shader } of [this.#shade, this.#paint]) shader?.setRows(viewport.height, bitmap.height);
  }

  cover(): void {
    if (this.#picture) this.#replace(null);
  }

  /** Before each frame. */
  place({ rect: view, zoom }: View, unexploredColor: string | null): void {
    const window = this.#picture && windowOnto(view, this.#picture.rect);
    const color = new Color(unexploredColor ?? 0);
    this.#shade.shader?.set(window);
    this.#paint.visible = color.toNumber() !== 0;
    if (this.#paint.visible) this.#paint.shader?.set(window, color.toRgbArray<number[]>());

    // A filter draws the map twice, so there is one only while the picture has a grade.
    const picture = this.#picture;
    const isGraded = window && picture && picture.bitmap.height > picture.height;
    if (!isGraded) return void (this.lit.filters?.length && (this.lit.filters = null));
    this.#grade ??= new GradeFilter(this.#source);
    this.#grade.set(window, { width: view.width * zoom, height: view.height * zoom }, picture.height);
    this.lit.filterArea = new Rectangle(view.x, view.y, view.width, view.height);
    if (!this.lit.filters?.length) this.lit.filters = this.#grade;
  }

  destroy(): void {
    this.cover();
    for (const mesh of [this.#shade, this.#paint]) {
      mesh.shader?.destroy();
      mesh.destroy();
    }
    this.#grade?.destroy();
    this.#geometry.destroy(true);
    this.#source.destroy();
  }

  #replace(picture: Picture | null): void {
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
