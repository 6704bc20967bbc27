import { first } from "rxjs";
import { choose } from "../../main/layers/ui/dom.js";
import { decodePicture, nameOfFile } from "../../main/layers/ui/pictures.js";
import type { Playground } from "../playground.js";
import { visionChanges } from "../scene-vision.js";
import { freeSceneName } from "../scenes/reopening.js";

/** Cell sizes that map makers use, the likeliest first. */
const USUAL_SIZES = [140, 100, 70, 150, 72, 50];
const CELLS_ACROSS = { min: 12, max: 80, usual: 30 };

/** A first guess: the "30x20" that many maps carry in their names, or a usual size that divides the picture. */
export function guessCellSize(name: string, width: number, height: number): number {
  const [, across, down] = /(?<!\d)(\d{1,3}) ?[x×] ?(\d{1,3})(?!\d)/i.exec(name) ?? [];
  const named = width / Number(across);
  if (named >= 20 && Math.abs(height / named - Number(down)) < 0.1) return named;
  const fits = (size: number): boolean =>
    width % size === 0 &&
    height % size === 0 &&
    width / size >= CELLS_ACROSS.min &&
    width / size <= CELLS_ACROSS.max;
  return USUAL_SIZES.find(fits) ?? Math.max(50, Math.round(width / CELLS_ACROSS.usual));
}

/** A scene in daylight. Until it has walls a token would see all of it, so it starts with fog lifted by hand. */
export async function openPicture(
  { tabletop, library, messages, panels }: Playground,
  file: File,
): Promise<void> {
  const { world } = tabletop;
  const image = await messages.during(`Reading ${file.name}`, decodePicture(file));
  const { width, height } = image;
  image.close();
  const src = await world.images.add(file);
  const known = world.scenes.find(({ background }) => background.src === src);
  if (known) {
    const answers = { another: "Start another", known: "Continue it" };
    const answer = await choose(document.body, `You have a scene with this picture: ${known.name}.`, answers);
    if (answer !== "another") return answer && library.view(known);
  }
  const name = freeSceneName(world, nameOfFile(file));
  const scene = await world.scenes.create({
    ...{ name, width, height, padding: 0, background: { src }, backgroundColor: "#000000" },
    grid: { size: guessCellSize(file.name, width, height), alpha: 0 },
    environment: { globalLight: { enabled: true, bright: true } },
    ...visionChanges("revealed"),
  });
  await library.view(scene);
  panels.show("Grid");
  panels.shown$
    .pipe(first((shown) => shown !== "Grid"))
    .subscribe(() =>
      messages.notice(
        "The players see none of this map yet. Reveal it with Fog, or Draw walls for line of sight.",
      ),
    );
}
