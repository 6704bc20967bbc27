import { type Geometry, Mesh, type Renderer, type Shader, WebGLRenderer, WebGPURenderer } from "pixi.js";
import { CompositeShader } from "../../shaders/composite/composite-shader.js";
import { guardPrograms } from "../../shaders/guard-programs.js";
import { createScreenQuad, windowOnto } from "../../shaders/screen/screen.js";
import type { Backend } from "../contracts.js";
import type { FogChanges, FogSet } from "../fog/fog-set.js";
import type { Picture, PictureInputs, PictureSource } from "./compositor-service.js";
import { FogTexture } from "./fog-texture.js";
import { LightingPasses } from "./lighting-passes.js";
import { ambientColor, exploredColor, lookValues } from "./palette.js";

/** The strip's height as a share of the picture's: a grade changes gently. */
const STRIP_SHARE = 0.5;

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

/** A device that has refused a command, such as a shader that is first used late, draws wrong pictures too. */
function whenBroken(device: GPUDevice): Promise<unknown> {
  return Promise.race([
    device.lost,
    new Promise((resolve) => device.addEventListener("uncapturederror", resolve)),
  ]);
}

/** Draws light, vision and fog on an OffscreenCanvas. */
export class PictureRenderer implements PictureSource {
  readonly backend: Backend;
  /** Resolves if the graphics context is lost, and with it all that the passes have kept. */
  readonly lost: Promise<unknown>;
  readonly #renderer: Renderer<OffscreenCanvas>;
  readonly #passes = new LightingPasses();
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
    this.#shader = new CompositeShader({ ...this.#passes.textures, fog: this.#fogTexture.source });
    this.#quad = new Mesh({ geometry: createScreenQuad(), shader: this.#shader });
    this.lost =
      renderer instanceof WebGPURenderer
        ? whenBroken(renderer.gpu.device)
        : new Promise((resolve) => renderer.canvas.addEventListener("webglcontextlost", resolve));
  }

  get textureBytes(): number {
    const { canvas } = this.#renderer;
    const pixels = ({ width, height }: { width: number; height: number }): number => width * height;
    const targets = [canvas, ...Object.values(this.#passes.textures)];
    return targets.reduce((sum, target) => sum + 4 * pixels(target), pixels(this.#fogTexture.source));
  }

  followFog(fog: FogSet, changes: FogChanges): void {
    this.#fogTexture.follow(fog, changes);
  }

  /** WebGPU tells of a broken shader only when asked. Asking takes time, so only the first picture does. */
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
    const { fog, bounds, ambience, viewport, time } = inputs;
    const renderer = this.#renderer as unknown as Renderer;

    const { isAnimated, isGraded } = this.#passes.draw(renderer, inputs);
    const stripRows = isGraded ? Math.ceil(STRIP_SHARE * viewport.height) : 0;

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
      stripRows,
      hasZones: ambience.zones !== undefined,
      isOverview: ambience.isOverview === true,
      look: lookValues(ambience.look, time),
      ambient: ambientColor(ambience),
      explored: exploredColor(ambience),
      fogMode: ambience.fog,
      isOpaque: ambience.isOpaque,
      unrestricted: ambience.unrestricted,
      isAllLit: ambience.globalLight !== "off",
    });
    oldTexture?.destroy();
    const { canvas } = this.#renderer;
    const height = viewport.height + stripRows;
    if (canvas.width !== viewport.width || canvas.height !== height) renderer.resize(viewport.width, height);
    renderer.render(this.#quad);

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
    this.#passes.destroy();
    this.#fogTexture.source.destroy();
    this.#renderer.destroy();
  }
}
