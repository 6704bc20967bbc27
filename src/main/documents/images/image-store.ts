import { DataError } from "../../../scene/plain-data.js";
import { findSources, replaceSources } from "../../../scene/stored-images.js";
import type { BaseDocument } from "../document.js";
import { fromDataUrl, identify, isBase64Image, toDataUrl } from "./bytes.js";

export type ImageEntry = [src: string, blob: Blob];

/** How much of the images that nothing names any more stays in memory, so that an undo finds them. */
const MAX_RELEASED_BYTES = 64 * 1024 * 1024;

/** A world's images. Each is held once, and is stored for as long as a document names it. */
export class ImageStore {
  readonly #blobs = new Map<string, Blob>();
  /** How many documents name each image. */
  readonly #uses = new Map<string, number>();
  /** Those that have lost their last use, oldest first. */
  readonly #released = new Set<string>();

  /** Resolves to the `src` for documents to name it by. The same bytes always get the same one. */
  async add(image: Blob): Promise<string> {
    if (!(image instanceof Blob)) throw new DataError("An image must be a Blob or a File.");
    const { src, blob } = await identify(new Uint8Array(await image.arrayBuffer()));
    this.hold([[src, blob.type ? blob : blob.slice(0, blob.size, image.type)]]);
    return src;
  }

  get(src: string): Blob | undefined {
    return this.#blobs.get(src);
  }

  /** A copy of plain data with `data:` URLs in place of this store's images, for use outside the world. */
  async embed<Data>(data: Data): Promise<Data> {
    const urls = new Map<string, string>();
    for (const [src, blob] of this.namedIn(data)) urls.set(src, await toDataUrl(blob));
    return replaceSources(data, urls);
  }

  /** The reverse of `embed`: adds the images that plain data holds as `data:` URLs. */
  async extract<Data>(data: Data): Promise<Data> {
    const sources = new Map<string, string>();
    for (const url of findSources(data, isBase64Image)) {
      // One that is not base64 after all stays as it is.
      const blob = await fromDataUrl(url).catch(() => undefined);
      if (blob) sources.set(url, await this.add(blob));
    }
    return replaceSources(data, sources);
  }

  /** @internal */
  namedIn(data: unknown): ImageEntry[] {
    if (this.#blobs.size === 0) return [];
    return [...findSources(data)].flatMap((src) => (this.get(src) ? [[src, this.get(src)!]] : []));
  }

  /** @internal */
  hold(images: Iterable<ImageEntry>): void {
    for (const [src, blob] of images) {
      this.#blobs.set(src, blob);
      this.#released.delete(src);
    }
  }

  /** @internal An image that was read from storage goes with it when the browser clears that. Gives how many did. */
  async dropUnreadable(): Promise<number> {
    const tries = [...this.#blobs].map(([src, blob]) =>
      blob
        .slice(0, 1)
        .arrayBuffer()
        .then(
          () => false,
          () => this.#blobs.delete(src),
        ),
    );
    return (await Promise.all(tries)).filter(Boolean).length;
  }

  /** @internal Follows a change of documents, given what `usesIn` said of them before it and after. */
  recount(before: string[], after: string[]): void {
    for (const src of after) {
      this.#uses.set(src, (this.#uses.get(src) ?? 0) + 1);
      this.#released.delete(src);
    }
    const earlier = [...this.#released];
    for (const src of before) {
      const uses = this.#uses.get(src)! - 1;
      if (uses > 0) this.#uses.set(src, uses);
      else if (this.#uses.delete(src)) this.#released.add(src);
    }
    if (this.#released.size > earlier.length) this.#forget(earlier);
  }

  #forget(oldestFirst: string[]): void {
    const sizeOf = (src: string): number => this.get(src)?.size ?? 0;
    let bytes = [...this.#released].reduce((sum, src) => sum + sizeOf(src), 0);
    for (const src of oldestFirst) {
      if (bytes <= MAX_RELEASED_BYTES) return;
      bytes -= sizeOf(src);
      this.#released.delete(src);
      this.#blobs.delete(src);
    }
  }
}

/** The stored images that documents name, once for each document, with the contents of scenes. */
export function usesIn(documents: Iterable<BaseDocument>): string[] {
  return [...documents].flatMap((document) => {
    const lists = document.documentName === "Scene" ? document.embedded : [];
    const children = lists.filter(({ documentName }) => documentName !== "Wall").flatMap(usesIn);
    return [...findSources(document.source), ...children];
  });
}
