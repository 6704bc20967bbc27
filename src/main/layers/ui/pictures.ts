import { element } from "./dom.js";

/** In pixels. Enough for a large token, seen close up. */
const TOKEN_ART_SIZE = 512;
const RIM = { color: "#e9e2d0", share: 0.035 };

/** Opens the browser's file chooser. Resolves to undefined if the user cancels. */
export function choosePicture(): Promise<File | undefined> {
  return new Promise((resolve) => {
    const input = element("input", { type: "file", accept: "image/*" });
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
}

export function decodePicture(file: File): Promise<ImageBitmap> {
  return createImageBitmap(file).catch((cause: unknown) => {
    throw new Error(`${file.name} is not a PNG, JPEG, WebP or other image that this browser can read.`, {
      cause,
    });
  });
}

export const nameOfFile = ({ name }: File): string => name.replace(/\.[^.]*$/, "") || name;

function hasClearCorner(pen: OffscreenCanvasRenderingContext2D): boolean {
  const { width, height } = pen.canvas;
  return [0, width - 1].some((x) => [0, height - 1].some((y) => pen.getImageData(x, y, 1, 1).data[3] < 128));
}

/** Art that is cut out already keeps its shape. A plain picture, such as a portrait, is cut to a disc with a rim. */
export async function toTokenArt(file: File): Promise<Blob> {
  const image = await decodePicture(file);
  const scale = Math.min(1, TOKEN_ART_SIZE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  const pen = canvas.getContext("2d", { willReadFrequently: true })!;
  pen.imageSmoothingQuality = "high";
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  if (!hasClearCorner(pen)) {
    const side = Math.min(image.width, image.height);
    const radius = TOKEN_ART_SIZE / 2;
    canvas.width = canvas.height = TOKEN_ART_SIZE;
    pen.imageSmoothingQuality = "high";
    pen.arc(radius, radius, radius, 0, 2 * Math.PI);
    pen.clip();
    // A face is nearer the top of a tall picture.
    pen.drawImage(
      image,
      (image.width - side) / 2,
      (image.height - side) / 4,
      side,
      side,
      0,
      0,
      2 * radius,
      2 * radius,
    );
    Object.assign(pen, { strokeStyle: RIM.color, lineWidth: 2 * RIM.share * TOKEN_ART_SIZE }).stroke();
  }
  image.close();
  return canvas.convertToBlob({ type: "image/webp", quality: 0.92 });
}
