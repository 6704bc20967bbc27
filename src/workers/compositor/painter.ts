import { type Geometry, Mesh, type Renderer, type Shader, WebGLRenderer, WebGPURenderer } from "pixi.js";
import { rectsOverlap } from "../../geometry/rect.js";
import type { Rect } from "../../geometry/types.js";
import { CompositeShader } from "../../shaders/composite/composite-shader.js";
import { LIGHT_ATTRIBUTES, LightShader } from "../../shaders/light/light-shader.js";
import { createMaskShader, MASK_ATTRIBUTES } from "../../shaders/mask/mask-shader.js";
import { createScreenQuad, windowOnto } from "../../shaders/screen/screen.js";
import type { Ambience, Backend, Frame } from "../contracts.js";
import type { Field } from "../field.js";
import type { FogTiles } from "../fog/fog-tiles.js";
import { givesVision, isLight, type LightSource, type Shape, type Source } from "../sources.js";
import { FogSheet } from "./fog-sheet.js";
import { ambientColor, exploredColor, lightValues, maskValues } from "./palette.js";
import { ShapePass } from "./shape-pass.js";

export interface Subject {
  field: Field;
  fog: FogTiles;
  bounds: Rect;
  ambience: Ambience;
  frame: Frame;
  time: number | null;
}

const MOST_SOFT_FIXED_LIGHTS = 250;
const MOST_SOFT_CARRIED_LIGHTS = 8;

class LightPass extends ShapePass<LightSource> {
  #time: number | null = null;

  constructor(
    mostSoftShapes: number,
    private readonly shader = new LightShader(),
  ) {
    super({ shader, attributes: LIGHT_ATTRIBUTES, valuesOf: lightValues, mostSoftShapes });
  }

  drawAt(renderer: Renderer, lights: Shape<LightSource>[], { frame, time }: Subject): void {
    const shownTime = lights.some(({ source }) => source.animation) ? time : null;
    this.shader.setTime(shownTime);
    this.draw(renderer, lights, frame, shownTime !== this.#time);
    this.#time = shownTime;
  }
}

async function startRenderer(
  renderer: WebGLRenderer<OffscreenCanvas> | WebGPURenderer<OffscreenCanvas>,
): Promise<Renderer<OffscreenCanvas>> {
  const canvas = new OffscreenCanvas(1, 1);
  // The collector would unload the kept textures, whose pixels exist nowhere else.
  await renderer.init({
    canvas,
    width: 1,
    height: 1,
    backgroundAlpha: 0,
    gcActive: false,
    skipExtensionImports: true,
  });
  return renderer;
}

/** Draws light, vision and fog on an OffscreenCanvas. */
export class Painter {
  readonly backend: Backend;
  /** Resolves if the graphics context is lost, and with it all that the passes have kept. */
  readonly lost: Promise<unknown>;
  readonly #renderer: Renderer<OffscreenCanvas>;
  // Apart, so that neither a flame nor a step redraws the lights that stand still.
  readonly #still = new LightPass(MOST_SOFT_FIXED_LIGHTS);
  readonly #animated = new LightPass(MOST_SOFT_FIXED_LIGHTS);
  readonly #carried = new LightPass(MOST_SOFT_CARRIED_LIGHTS);
  readonly #mask = new ShapePass<Source>({
    shader: createMaskShader(),
    attributes: MASK_ATTRIBUTES,
    valuesOf: maskValues,
    mostSoftShapes: 0,
  });
  readonly #sheet = new FogSheet();
  readonly #shader: CompositeShader;
  readonly #quad: Mesh<Geometry, Shader>;

  static async create(backend: Backend): Promise<Painter> {
    if (backend === "webgpu" && (await navigator.gpu?.requestAdapter().catch(() => null)))
      return new Painter(await startRenderer(new WebGPURenderer()));
    return new Painter(await startRenderer(new WebGLRenderer()));
  }

  private constructor(renderer: Renderer<OffscreenCanvas>) {
    this.#renderer = renderer;
    this.backend = renderer instanceof WebGPURenderer ? "webgpu" : "webgl";
    const [still, animated, carried, mask] = this.#passes.map(({ texture }) => texture.source);
    this.#shader = new CompositeShader({ still, animated, carried, mask, fog: this.#sheet.source });
    this.#quad = new Mesh({ geometry: createScreenQuad(), shader: this.#shader });
    this.lost =
      renderer instanceof WebGPURenderer
        ? renderer.gpu.device.lost
        : new Promise((resolve) => renderer.canvas.addEventListener("webglcontextlost", resolve));
  }

  get textureBytes(): number {
    const { canvas } = this.#renderer;
    const pixels = ({ width, height }: { width: number; height: number }): number => width * height;
    const targets = [canvas, ...this.#passes.map(({ texture }) => texture.source)];
    return targets.reduce((sum, target) => sum + 4 * pixels(target), pixels(this.#sheet.source));
  }

  get #passes(): [LightPass, LightPass, LightPass, ShapePass<Source>] {
    return [this.#still, this.#animated, this.#carried, this.#mask];
  }

  /** A lost context gives a transparent bitmap, which hides everything. */
  paint(subject: Subject): { bitmap: ImageBitmap; isAnimated: boolean } {
    const { field, fog, bounds, ambience, frame, time } = subject;
    const renderer = this.#renderer as unknown as Renderer;

    const inView = [...field.shapes.values()].filter(
      (shape) => shape.points.length > 0 && rectsOverlap(shape.bounds, frame.rect),
    );
    const viewers = ambience.unrestricted ? [] : inView.filter(givesVision);
    const lights = inView.filter(isLight);
    const fixed = lights.filter(({ source }) => !source.carried);
    this.#still.drawAt(
      renderer,
      fixed.filter(({ source }) => !source.animation),
      subject,
    );
    this.#animated.drawAt(
      renderer,
      fixed.filter(({ source }) => source.animation),
      subject,
    );
    this.#carried.drawAt(
      renderer,
      lights.filter(({ source }) => source.carried),
      subject,
    );
    this.#mask.draw(
      renderer,
      [...viewers, ...inView.filter(({ source }) => source.kind === "darkness")],
      frame,
    );

    const showsFog = ambience.exploration && !ambience.unrestricted;
    const oldSheet = showsFog ? this.#sheet.update(fog, frame, bounds) : null;
    this.#shader.set({
      fog: this.#sheet.source,
      fogWindow: windowOnto(frame.rect, this.#sheet.rect),
      size: frame,
      ambient: ambientColor(ambience),
      explored: showsFog ? exploredColor(ambience) : null,
      unrestricted: ambience.unrestricted,
      isAllLit: ambience.globalLight !== "off",
    });
    oldSheet?.destroy();
    const { canvas } = this.#renderer;
    if (canvas.width !== frame.width || canvas.height !== frame.height)
      renderer.resize(frame.width, frame.height);
    renderer.render(this.#quad);

    const isSeen = (light: Shape): boolean =>
      ambience.unrestricted || viewers.some((viewer) => rectsOverlap(viewer.bounds, light.bounds));
    const isAnimated = time !== null && lights.some((light) => light.source.animation && isSeen(light));
    return { bitmap: canvas.transferToImageBitmap(), isAnimated };
  }

  destroy(): void {
    const { geometry } = this.#quad;
    this.#quad.destroy();
    geometry.destroy(true);
    this.#shader.destroy();
    for (const pass of this.#passes) pass.destroy();
    this.#sheet.source.destroy();
    this.#renderer.destroy();
  }
}
