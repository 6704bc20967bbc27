import { type Geometry, Mesh, type Renderer, type Shader, WebGLRenderer, WebGPURenderer } from "pixi.js";
import { rectsOverlap } from "../../geometry/rect.js";
import { CompositeShader } from "../../shaders/composite/composite-shader.js";
import { LIGHT_ATTRIBUTES, LightShader } from "../../shaders/light/light-shader.js";
import { createMaskShader, MASK_ATTRIBUTES } from "../../shaders/mask/mask-shader.js";
import { guardPrograms } from "../../shaders/guard-programs.js";
import { createScreenQuad, windowOnto } from "../../shaders/screen/screen.js";
import type { Backend } from "../contracts.js";
import type { FogChanges, FogSet } from "../fog/fog-set.js";
import { givesVision, isLight, type LightSource, type SourcePolygon, type Source } from "../sources.js";
import type { Picture, PictureInputs, PictureSource } from "./compositor-service.js";
import { FogTexture } from "./fog-texture.js";
import { ambientColor, exploredColor, lightValues, maskValues } from "./palette.js";
import { PolygonPass } from "./polygon-pass.js";

const MAX_SOFT_FIXED_LIGHTS = 250;
const MAX_SOFT_CARRIED_LIGHTS = 8;

class LightPass extends PolygonPass<LightSource> {
  #time: number | null = null;

  constructor(
    maxSoftPolygons: number,
    private readonly shader = new LightShader(),
  ) {
    super({ shader, attributes: LIGHT_ATTRIBUTES, valuesOf: lightValues, maxSoftPolygons });
  }

  drawAt(renderer: Renderer, lights: SourcePolygon<LightSource>[], { viewport, time }: PictureInputs): void {
    const shownTime = lights.some(({ source }) => source.animation) ? time : null;
    this.shader.setTime(shownTime);
    this.draw(renderer, lights, viewport, shownTime !== this.#time);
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
  if (renderer instanceof WebGLRenderer) guardPrograms(renderer.gl);
  return renderer;
}

/** Draws light, vision and fog on an OffscreenCanvas. */
export class PictureRenderer implements PictureSource {
  readonly backend: Backend;
  /** Resolves if the graphics context is lost, and with it all that the passes have kept. */
  readonly lost: Promise<unknown>;
  readonly #renderer: Renderer<OffscreenCanvas>;
  // Apart, so that neither a flame nor a step redraws the lights that stand still.
  readonly #still = new LightPass(MAX_SOFT_FIXED_LIGHTS);
  readonly #animated = new LightPass(MAX_SOFT_FIXED_LIGHTS);
  readonly #carried = new LightPass(MAX_SOFT_CARRIED_LIGHTS);
  readonly #mask = new PolygonPass<Source>({
    shader: createMaskShader(),
    attributes: MASK_ATTRIBUTES,
    valuesOf: maskValues,
    maxSoftPolygons: 0,
  });
  readonly #fogTexture = new FogTexture();
  readonly #shader: CompositeShader;
  readonly #quad: Mesh<Geometry, Shader>;
  #isValidated = false;

  static async create(backend: Backend): Promise<PictureRenderer> {
    if (backend === "webgpu" && (await navigator.gpu?.requestAdapter().catch(() => null)))
      return new PictureRenderer(await startRenderer(new WebGPURenderer()));
    return new PictureRenderer(await startRenderer(new WebGLRenderer()));
  }

  private constructor(renderer: Renderer<OffscreenCanvas>) {
    this.#renderer = renderer;
    this.backend = renderer instanceof WebGPURenderer ? "webgpu" : "webgl";
    const [still, animated, carried, mask] = this.#passes.map(({ texture }) => texture.source);
    this.#shader = new CompositeShader({ still, animated, carried, mask, fog: this.#fogTexture.source });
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
    return targets.reduce((sum, target) => sum + 4 * pixels(target), pixels(this.#fogTexture.source));
  }

  get #passes(): [LightPass, LightPass, LightPass, PolygonPass<Source>] {
    return [this.#still, this.#animated, this.#carried, this.#mask];
  }

  followFog(fog: FogSet, changes: FogChanges): void {
    this.#fogTexture.follow(fog, changes);
  }

  /** WebGPU tells of a broken shader only when asked. The first picture runs them all. */
  async render(inputs: PictureInputs): Promise<Picture> {
    const renderer = this.#renderer;
    if (this.#isValidated || !(renderer instanceof WebGPURenderer)) return this.#render(inputs);
    renderer.gpu.device.pushErrorScope("validation");
    const picture = this.#render(inputs);
    const error = await renderer.gpu.device.popErrorScope();
    if (error) throw new Error(`A shader does not work on this graphics card: ${error.message}`);
    this.#isValidated = true;
    return picture;
  }

  #render(inputs: PictureInputs): Picture {
    const { visibility, fog, bounds, ambience, viewport, time } = inputs;
    const renderer = this.#renderer as unknown as Renderer;

    const inView = [...visibility.polygons.values()].filter(
      (polygon) => polygon.points.length > 0 && rectsOverlap(polygon.bounds, viewport.rect),
    );
    const viewers = ambience.unrestricted ? [] : inView.filter(givesVision);
    const lights = inView.filter(isLight);
    const fixed = lights.filter(({ source }) => !source.carried);
    this.#still.drawAt(
      renderer,
      fixed.filter(({ source }) => !source.animation),
      inputs,
    );
    this.#animated.drawAt(
      renderer,
      fixed.filter(({ source }) => source.animation),
      inputs,
    );
    this.#carried.drawAt(
      renderer,
      lights.filter(({ source }) => source.carried),
      inputs,
    );
    this.#mask.draw(
      renderer,
      [...viewers, ...inView.filter(({ source }) => source.kind === "darkness")],
      viewport,
    );

    const oldTexture = this.#fogTexture.update(
      fog,
      ambience.fog === "off" ? [] : ambience.fogUsers,
      viewport,
      bounds,
    );
    this.#shader.set({
      fog: this.#fogTexture.source,
      fogWindow: windowOnto(viewport.rect, this.#fogTexture.rect),
      size: viewport,
      ambient: ambientColor(ambience),
      explored: exploredColor(ambience),
      fogMode: ambience.fog,
      isOpaque: ambience.isOpaque,
      unrestricted: ambience.unrestricted,
      isAllLit: ambience.globalLight !== "off",
    });
    oldTexture?.destroy();
    const { canvas } = this.#renderer;
    if (canvas.width !== viewport.width || canvas.height !== viewport.height)
      renderer.resize(viewport.width, viewport.height);
    renderer.render(this.#quad);

    const isSeen = (light: SourcePolygon): boolean =>
      ambience.unrestricted ||
      ambience.fog === "manual" ||
      viewers.some((viewer) => rectsOverlap(viewer.bounds, light.bounds));
    const isAnimated = time !== null && lights.some((light) => light.source.animation && isSeen(light));
    // A lost context would give a transparent bitmap, which hides nothing when it multiplies a map.
    if (renderer instanceof WebGLRenderer && renderer.gl.isContextLost())
      throw new Error("The compositor lost its graphics context.");
    return { bitmap: canvas.transferToImageBitmap(), isAnimated };
  }

  destroy(): void {
    const { geometry } = this.#quad;
    this.#quad.destroy();
    geometry.destroy(true);
    this.#shader.destroy();
    for (const pass of this.#passes) pass.destroy();
    this.#fogTexture.source.destroy();
    this.#renderer.destroy();
  }
}
