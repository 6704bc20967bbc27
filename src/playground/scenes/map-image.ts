import { element } from "../../main/layers/ui/dom.js";
import type { Tabletop } from "../../main/tabletop.js";

function readAsDataUrl(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** A Foundry export names its map but does not hold it, so the user supplies the image. */
async function setMapImage({ scene, level }: Tabletop, file: File): Promise<void> {
  const image = await createImageBitmap(file).catch((cause: unknown) => {
    throw new Error(`${file.name} is not a PNG, JPEG, WebP or other image that this browser can read.`, {
      cause,
    });
  });
  image.close();
  const src = await readAsDataUrl(file);
  if (!level) return void (await scene?.update({ "background.src": src }));
  const levels = scene?.levels.map((each) =>
    each._id === level ? { ...each, background: { ...each.background, src } } : each,
  );
  await scene?.update({ levels });
}

export function chooseMapImage(tabletop: Tabletop): void {
  const input = element("input", { type: "file", accept: "image/*" });
  input.onchange = () => void setMapImage(tabletop, input.files![0]);
  input.click();
}
