import { CanvasSource, Container, Mesh, Sprite, Texture, WebGLRenderer, WebGPURenderer } from "pixi.js";
import { AdaptiveFXAAFilter } from "../../../src/shaders/adaptive-fxaa/adaptive-fxaa-filter.js";
import { createScreenQuad } from "../../../src/shaders/screen/screen.js";
import { FogOverlayShader } from "../../../src/shaders/fog-overlay/fog-overlay-shader.js";

const SIZE = 64;

/** `colorAt(x, y)` gives [r, g, b, a]. */
function paint(colorAt) {
  const canvas = new OffscreenCanvas(SIZE, SIZE);
  const pixels = Array.from({ length: SIZE ** 2 }, (_, i) => colorAt(i % SIZE, Math.floor(i / SIZE)));
  canvas.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(pixels.flat()), SIZE), 0, 0);
  return new Texture({ source: new CanvasSource({ resource: canvas, transparent: true }) });
}

/** The red channel of each container, row by row. */
async function draw(backend, containers) {
  const renderer = backend === "webgpu" ? new WebGPURenderer() : new WebGLRenderer();
  const canvas = new OffscreenCanvas(SIZE, SIZE);
  await renderer.init({ canvas, width: SIZE, height: SIZE, skipExtensionImports: true });
  const reader = new OffscreenCanvas(SIZE, SIZE).getContext("2d", { willReadFrequently: true });
  const pictures = containers.map((container) => {
    renderer.render(new Container({ children: [container] }));
    reader.drawImage(canvas.transferToImageBitmap(), 0, 0);
    return [...reader.getImageData(0, 0, SIZE, SIZE).data].filter((_, i) => i % 4 === 0);
  });
  renderer.destroy();
  return pictures;
}

/** A stepped diagonal edge: plain, filtered, filtered with its left half knocked out, and filtered zoomed out. */
export function drawFxaa(backend) {
  const edge = paint((x, y) => (y + 0.5 > 20 + (x + 0.5) / 4 ? [220, 220, 220, 255] : [40, 40, 40, 255]));
  const tokenTexture = paint((x, y) => [255, 255, 255, x < SIZE / 2 && y < 34 ? 255 : 0]);
  const farAway = new Container();
  farAway.scale.set(0.05);
  const filtered = (options) => new Sprite({ texture: edge, filters: [AdaptiveFXAAFilter.create(options)] });
  const zoomedOut = new Container({ children: [farAway, filtered({ stage: farAway })] });
  return draw(backend, [new Sprite(edge), filtered(), filtered({ tokenTexture }), zoomedOut]);
}

/** A picture whose top half is known, laid over the left half of the screen: as shade, and as unknown colour. */
export function drawFogOverlay(backend) {
  const picture = paint((_, y) => (y < SIZE / 2 ? [200, 200, 200, 255] : [0, 0, 0, 0]));
  const meshes = [undefined, [0.4, 0, 0]].map((unknown) => {
    const shader = new FogOverlayShader(picture.source);
    shader.set([0, 0, 2, 1], unknown);
    return new Mesh({ geometry: createScreenQuad(), shader });
  });
  return draw(backend, meshes);
}
