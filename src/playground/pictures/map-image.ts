import type { Size } from "../../geometry/grid/index.js";
import { choose } from "../../main/layers/ui/dom.js";
import { choosePicture, decodePicture } from "../../main/layers/ui/pictures.js";
import type { Tabletop } from "../../main/tabletop.js";
import type { Playground } from "../playground.js";
import { openPicture } from "./picture-scene.js";

/** Shapes that differ by less are the same map at another resolution. */
const SHAPE_TOLERANCE = 0.005;

export function mapImageOf({ scene, level }: Tabletop): string | null {
  return scene?.levels.find(({ _id }) => _id === level)?.background.src ?? scene?.background.src ?? null;
}

/** Whether the map on screen has a picture that is at hand. Most Foundry scenes only name theirs. */
export function hasArt(tabletop: Tabletop): boolean {
  const src = mapImageOf(tabletop) ?? "";
  return src.startsWith("data:") || tabletop.world.images.get(src) !== undefined;
}

/** The picture in the middle of a clear sheet that has the scene's shape. */
function addMargins(image: ImageBitmap, map: Size): Promise<Blob> {
  const scale = Math.max(image.width / map.width, image.height / map.height);
  const canvas = new OffscreenCanvas(Math.round(map.width * scale), Math.round(map.height * scale));
  canvas
    .getContext("2d")!
    .drawImage(image, (canvas.width - image.width) >> 1, (canvas.height - image.height) >> 1);
  return canvas.convertToBlob({ type: "image/webp", quality: 0.95 });
}

/** What to put in a scene of this size; undefined if the user wants nothing there. */
async function fitToScene(playground: Playground, file: File, map: Size): Promise<Blob | undefined> {
  const image = await decodePicture(file);
  try {
    const { width, height } = image;
    if (Math.abs((width * map.height) / (height * map.width) - 1) < SHAPE_TOLERANCE) return file;
    const question = `${file.name} is ${width} × ${height} px, another shape than this scene's ${Math.round(map.width)} × ${Math.round(map.height)}.`;
    const answer = await choose(document.body, question, {
      scene: "Start a new scene",
      fit: "Fit it inside",
      stretch: "Stretch it",
    });
    if (answer === "scene") await openPicture(playground, file);
    return answer === "fit" ? await addMargins(image, map) : answer === "stretch" ? file : undefined;
  } finally {
    image.close();
  }
}

/** Replaces the picture of the scene and level on screen. Walls and tokens stay where they are. */
export async function chooseMapImage(playground: Playground): Promise<void> {
  const { scene, level, world } = playground.tabletop;
  const file = scene && (await choosePicture());
  const picture = file && (await fitToScene(playground, file, scene.sceneRect));
  if (!picture) return;
  const src = await world.images.add(picture);
  if (!level) return void (await scene.update({ "background.src": src }));
  const levels = scene.levels.map((each) =>
    each._id === level ? { ...each, background: { ...each.background, src } } : each,
  );
  await scene.update({ levels });
}
