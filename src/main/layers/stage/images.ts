import { Container, ImageSource, Rectangle, Sprite, Texture } from "pixi.js";
import { Subject } from "rxjs";
import type { Rect } from "../../../geometry/types.js";
import { isStoredImage } from "../../../scene/stored-images.js";
import { fromDataUrl, isBase64Image } from "../../documents/images/bytes.js";
import type { ImageStore } from "../../documents/index.js";
import { nextTask } from "../../../workers/next-task.js";

export interface ImageOptions {
  /** Whether to fetch images from other hosts. That tells them who opened the file, so the default is false. */
  remoteImages?: boolean;
  /** Maps the path in a document to a URL, or to null for no image. What it returns is always fetched. */
  resolveImage?: (src: string) => string | null;
}

/** Within every texture limit, and small enough to upload without a long task. */
const PIECE_SIZE = 1024;
/** Pieces overlap by this much, so that filtering shows no seam when zoomed out. */
const PIECE_MARGIN = 16;
const MAX_ART_SIZE = 1024;
const ABSENT_STATUSES = [403, 404, 410];

/** Loads what documents name. An image that is absent, refused or unreadable gives null. */
export class Images {
  readonly missing$ = new Subject<string>();
  /** The URLs whose host has said that it has no such image. It is not asked again. */
  readonly #absent = new Set<string>();
  readonly #options: ImageOptions;
  readonly #upload: (source: ImageSource) => void;
  readonly #art = new Map<string, Promise<Texture | null>>();
  readonly #store: ImageStore;
  #downloads = new AbortController();

  constructor(options: ImageOptions, store: ImageStore, upload: (source: ImageSource) => void) {
    this.#options = options;
    this.#store = store;
    this.#upload = upload;
  }

  /** A small texture that is shared until `clear`. */
  art(src: string): Promise<Texture | null> {
    let texture = this.#art.get(src);
    if (!texture) {
      texture = this.#load(src, MAX_ART_SIZE).then(
        (bitmap) => bitmap && new Texture({ source: toSource(bitmap) }),
      );
      this.#art.set(src, texture);
    }
    return texture;
  }

  /** An image of any size, one unit wide and high. Its textures go when it is destroyed. */
  async picture(src: string, inspect?: (image: ImageBitmap) => Promise<unknown>): Promise<Container | null> {
    const bitmap = await this.#load(src, Infinity);
    if (!bitmap) return null;
    await inspect?.(bitmap);
    const { width, height } = bitmap;
    const picture = new Container();
    const stride = PIECE_SIZE - 2 * PIECE_MARGIN;
    for (let y = 0; y < height; y += stride) {
      for (let x = 0; x < width; x += stride) {
        const part = { x, y, width: Math.min(stride, width - x), height: Math.min(stride, height - y) };
        const sprite = picture.addChild(await this.#piece(bitmap, part));
        sprite.position.set(x / width, y / height);
        sprite.scale.set(1 / width, 1 / height);
      }
    }
    bitmap.close();
    return picture;
  }

  /** Also gives up on downloads, so that a host that never answers holds up no later scene. */
  clear(): void {
    this.#downloads.abort();
    this.#downloads = new AbortController();
    for (const loading of this.#art.values()) void loading.then((texture) => texture?.destroy(true));
    this.#art.clear();
  }

  async #piece(bitmap: ImageBitmap, part: Rect): Promise<Sprite> {
    const left = Math.max(0, part.x - PIECE_MARGIN);
    const top = Math.max(0, part.y - PIECE_MARGIN);
    const width = Math.min(bitmap.width - left, PIECE_SIZE);
    const height = Math.min(bitmap.height - top, PIECE_SIZE);
    // Drawn, not cropped by createImageBitmap: Firefox forgets a crop's offset when it uploads to WebGL.
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext("2d")?.drawImage(bitmap, left, top, width, height, 0, 0, width, height);
    const source = toSource(canvas.transferToImageBitmap());
    // One upload a task: left to the first frame, they would all be paid at once.
    await nextTask();
    this.#upload(source);
    await nextTask();
    const frame = new Rectangle(part.x - left, part.y - top, part.width, part.height);
    return owningSprite(new Texture({ source, frame }));
  }

  #read(src: string): Promise<Blob> | Blob | undefined {
    if (isStoredImage(src)) return this.#store.get(src);
    const { resolveImage, remoteImages } = this.#options;
    const url = resolveImage ? resolveImage(src) : src;
    if (!url || this.#absent.has(url) || !(resolveImage || isAllowed(url, remoteImages))) return undefined;
    if (isBase64Image(url)) return fromDataUrl(url);
    // The browser holds every redirect to the mode, too.
    const mode = resolveImage || remoteImages ? "cors" : "same-origin";
    const { signal } = this.#downloads;
    return fetch(url, { mode, signal, referrerPolicy: "no-referrer" }).then((response) => {
      // Many hosts answer any unknown path with their front page.
      const isPage = response.ok && response.headers.get("content-type")?.startsWith("text/html");
      if (isPage || ABSENT_STATUSES.includes(response.status)) this.#absent.add(url);
      return response.blob();
    });
  }

  async #load(src: string, maxSize: number): Promise<ImageBitmap | null> {
    const { signal } = this.#downloads;
    const bitmap = await this.#decode(src, maxSize);
    if (!bitmap && !signal.aborted) this.missing$.next(src);
    return bitmap;
  }

  async #decode(src: string, maxSize: number): Promise<ImageBitmap | null> {
    const reading = this.#read(src);
    try {
      const blob = await reading;
      if (!blob) return null;
      const image = blob.type.startsWith("image/svg") ? await drawSvg(blob) : await createImageBitmap(blob);
      const scale = maxSize / Math.max(image.width, image.height);
      if (scale >= 1) return image;
      const size = {
        resizeWidth: Math.ceil(image.width * scale),
        resizeHeight: Math.ceil(image.height * scale),
      };
      return await createImageBitmap(image, { ...size, resizeQuality: "high" }).finally(() => image.close());
    } catch {
      return null;
    }
  }
}

function isAllowed(src: string, remoteImages = false): boolean {
  if (/^(data|blob):/i.test(src)) return true;
  if (!URL.canParse(src, document.baseURI)) return false;
  const { origin, protocol } = new URL(src, document.baseURI);
  return origin === location.origin || (remoteImages && /^https?:$/.test(protocol));
}

/** A sprite that takes its texture with it when it is destroyed. */
function owningSprite(texture: Texture): Sprite {
  return new Sprite(texture).once("destroyed", () => texture.destroy(true));
}

/** A texture painted with the 2D canvas API. */
export function paintTexture(
  width: number,
  height: number,
  paint: (pen: CanvasRenderingContext2D) => void,
): Texture {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  // A canvas on the CPU: these are tiny, and one on the GPU would stall until it is read back.
  paint(canvas.getContext("2d", { willReadFrequently: true })!);
  return new Texture({ source: new ImageSource({ resource: canvas, autoGenerateMipmaps: true }) });
}

function toSource(bitmap: ImageBitmap): ImageSource {
  const source = new ImageSource({ resource: bitmap, autoGenerateMipmaps: true });
  return source.once("destroy", () => bitmap.close());
}

/** `createImageBitmap` reads no SVG from a blob. */
async function drawSvg(blob: Blob): Promise<ImageBitmap> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(blob) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.max(1, MAX_ART_SIZE / 2 / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  // On the CPU, like a decoded image: reading a roof's opacity back from the GPU would stall the page.
  canvas.getContext("2d", { willReadFrequently: true })!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.transferToImageBitmap();
}
