import { Container, Mesh, type Renderer, Texture, Ticker, WebGLRenderer } from "pixi.js";
import { FogOverlayShader } from "../../../shaders/fog-overlay/fog-overlay-shader.js";
import { guardPrograms, NO_WEBGL2, ShaderError } from "../../../shaders/guard-programs.js";
import { createScreenQuad } from "../../../shaders/screen/screen.js";

const BACKDROP = 0x0d0e12;

/** Without a picture, the overlay must turn white to black. */
function assertOverlayHides(renderer: WebGLRenderer): void {
  const [geometry, shader] = [createScreenQuad(), new FogOverlayShader(Texture.WHITE.source)];
  const container = new Container({ children: [new Mesh({ geometry, shader, blendMode: "multiply" })] });
  renderer.render({ container, clearColor: [1, 1, 1, 1] });
  const { gl } = renderer;
  const pixel = new Uint8Array(4);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  container.destroy({ children: true });
  shader.destroy();
  geometry.destroy(true);
  if (pixel[0] + pixel[1] + pixel[2] > 0)
    throw new ShaderError(
      "Sightgate needs WebGL2, and the fog's shader hides nothing on this graphics card.",
    );
}

/** PixiJS would wake the page on every display frame for its housekeeping. This does it after our own frames. */
function stopIdleTicks(renderer: WebGLRenderer): void {
  // It has no public way to run, and the oldest versions lack it.
  const scheduler = renderer.scheduler as unknown as { _update?(): void } | undefined;
  if (!scheduler?._update) return;
  Ticker.system.remove(scheduler._update, scheduler);
  renderer.runners.postrender.add({ postrender: () => scheduler._update?.() });
}

/** A renderer on which the fog is known to work. */
export async function createRenderer(): Promise<Renderer> {
  const renderer = new WebGLRenderer();
  try {
    // Pixi's own events and accessibility layer would compete with ours for the pointer and the Tab key.
    await renderer.init({ width: 1, height: 1, background: BACKDROP, skipExtensionImports: true });
  } catch (cause) {
    throw new Error(NO_WEBGL2, { cause });
  }
  try {
    guardPrograms(renderer.gl);
    assertOverlayHides(renderer);
  } catch (error) {
    renderer.destroy();
    throw error;
  }
  stopIdleTicks(renderer);
  return renderer;
}
