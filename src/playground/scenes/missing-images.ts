import { buffer, debounceTime, filter } from "rxjs";
import type { Scene, World } from "../../main/documents/index.js";
import { decodePicture } from "../../main/layers/ui/pictures.js";
import type { Tabletop } from "../../main/tabletop.js";
import { decodePath, imagePathsOf } from "../../scene/image-paths.js";
import { dataEquals } from "../../scene/plain-data.js";
import { nameMatcher } from "../../scene/read/pack/images.js";
import { nameOf } from "../../scene/read/pack/pack-file.js";
import { replaceSources } from "../../scene/stored-images.js";
import { changesOf } from "../playground.js";
import type { Messages } from "../ui/messages.js";
import { originChanges } from "./image-origins.js";
import { type PickedFile, pickFiles } from "./picked-files.js";

/** A scene's images fail one after another. This long after the last, they are named together. */
const GATHER_MS = 300;
/** Foundry's own icons come with no module, so the user has no file to choose. */
const CORE_ICON = /^\/?icons\//;

function pathsIn(scene: Scene): string[] {
  const [tiles, tokens] = [scene.tiles.map(({ source }) => source), scene.tokens.map(({ source }) => source)];
  return imagePathsOf({ ...scene.source, tiles, tokens } as never);
}

async function putImages(scene: Scene, stored: Map<string, string>): Promise<void> {
  const changed = (source: object): object =>
    Object.fromEntries(
      Object.entries(replaceSources(source, stored)).filter(
        ([key, value]) => !dataEquals(value, source[key as never]),
      ),
    );
  await scene.update({ ...changed(scene.source), ...originChanges(stored) });
  for (const list of [scene.tiles, scene.tokens]) {
    const updates = list.contents.flatMap(({ id, source: { texture } }) =>
      stored.has(texture.src ?? "") ? { _id: id, "texture.src": stored.get(texture.src!) } : [],
    );
    if (updates.length > 0) await scene.updateEmbeddedDocuments(list.documentName, updates);
  }
}

/** Gives every scene the images that it names by a path, as far as `find` has a file for them. */
async function supplyImages(world: World, find: (path: string) => PickedFile | undefined): Promise<void> {
  const sources = new Map<File, string>();
  for (const scene of world.scenes.contents) {
    const stored = new Map<string, string>();
    for (const path of pathsIn(scene)) {
      const file = find(path)?.file;
      if (!file) continue;
      if (!sources.has(file)) {
        (await decodePicture(file)).close();
        sources.set(file, await world.images.add(file));
      }
      stored.set(path, sources.get(file)!);
    }
    if (stored.size > 0) await putImages(scene, stored);
  }
}

/** If the scene on screen names any of these pictures, they go where they are named. Tells whether it does. */
export async function supplyNamedImages(
  { world, scene }: Tabletop,
  pictures: PickedFile[],
): Promise<boolean> {
  const find = nameMatcher(pictures);
  if (!scene || !pathsIn(scene).some(find)) return false;
  await supplyImages(world, find);
  return true;
}

async function chooseImages(tabletop: Tabletop, missing: string[]): Promise<void> {
  const pictures = await pickFiles({ accept: "image/*" });
  if (pictures.length === 0 || (await supplyNamedImages(tabletop, pictures))) return;
  if (pictures.length > 1) throw new Error("None of those files has the name of a missing image.");
  // One file of another name stands for the first image, which is the map if that is missing.
  await supplyImages(tabletop.world, (path) => (path === missing[0] ? pictures[0] : undefined));
}

/** Names each image that cannot be loaded once, with a button to choose it. */
export function reportMissingImages(tabletop: Tabletop, messages: Messages): void {
  const named = new Set<string>();
  let shown: { scene: Scene; paths: string[]; close(): void } | undefined;

  function show(scene: Scene | null, added: readonly string[] = []): void {
    const wanted = new Set([...(shown?.scene === scene ? shown.paths : []), ...added]);
    const paths = scene && wanted.size > 0 ? pathsIn(scene).filter((path) => wanted.has(path)) : [];
    if (shown?.scene === scene && dataEquals(paths, shown.paths)) return;
    shown?.close();
    shown = undefined;
    if (!scene || paths.length === 0) return;
    for (const path of paths) named.add(path);
    const [first, ...others] = paths.map((path) => nameOf(decodePath(path)));
    const run = (): Promise<void> => {
      // The button closes the notice. It comes back with whatever is still missing.
      shown = undefined;
      return chooseImages(tabletop, paths).finally(() => show(tabletop.scene, paths));
    };
    const close =
      others.length > 0
        ? messages.notice(`${paths.length} images are missing.`, {
            details: [first, ...others],
            action: { label: "Choose the images…", run },
          })
        : messages.notice(`The image ${first} is missing.`, { action: { label: "Choose the image…", run } });
    shown = { scene, paths, close };
  }

  const failures$ = tabletop.missingImages$.pipe(filter((path) => !named.has(path) && !CORE_ICON.test(path)));
  failures$
    .pipe(buffer(failures$.pipe(debounceTime(GATHER_MS))))
    .subscribe((paths) => show(tabletop.scene, paths));
  changesOf(tabletop, "Scene", "Tile").subscribe(() => shown && show(tabletop.scene));
}
