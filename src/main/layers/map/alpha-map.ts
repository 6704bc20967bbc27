import { type Area, simplify, unite } from "../../../geometry/area.js";
import { rectCorners } from "../../../geometry/rect.js";

/** Samples along the longer side. Enough to tell a courtyard from a roof, in 64 kB. */
const MAX_SIZE = 256;

/** How opaque an image is, at a low resolution. */
export class AlphaMap {
  private constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly alphas: Uint8Array,
  ) {}

  static async of(image: ImageBitmap): Promise<AlphaMap> {
    const scale = Math.min(1, MAX_SIZE / Math.max(image.width, image.height));
    const [width, height] = [Math.ceil(image.width * scale), Math.ceil(image.height * scale)];
    const small = await createImageBitmap(image, { resizeWidth: width, resizeHeight: height });
    const pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true })!;
    pen.drawImage(small, 0, 0);
    small.close();
    const { data } = pen.getImageData(0, 0, width, height);
    return new AlphaMap(
      width,
      height,
      new Uint8Array(width * height).map((_, i) => data[4 * i + 3]),
    );
  }

  /** From 0 to 1, at shares of the width and height that lie from 0 to 1. */
  at(u: number, v: number): number {
    const index = (share: number, size: number): number => Math.min(size - 1, Math.floor(share * size));
    return this.alphas[index(v, this.height) * this.width + index(u, this.width)] / 255;
  }

  /** Where it is at least so opaque, in shares of the width and height. */
  areaAbove(threshold: number): Area {
    const { width, height, alphas } = this;
    const runs: Area = [];
    for (let y = 0; y < height; y++) {
      for (let x = 0, start = 0; x <= width; x++) {
        if (x < width && alphas[y * width + x] >= 255 * threshold) continue;
        if (x > start) runs.push(rectCorners({ x: start, y, width: x - start, height: 1 }));
        start = x + 1;
      }
    }
    // The steps along a slanting edge would each cast a shadow.
    const area = simplify(unite([runs]), Math.max(width, height) / MAX_SIZE);
    return area.map((ring) => ring.map((value, i) => value / (i % 2 ? height : width)));
  }
}
