import type { World } from "../../main/documents/index.js";
import { toTokenArt } from "../../main/layers/ui/pictures.js";
import type { Tabletop } from "../../main/tabletop.js";
import { run } from "../ui/controls.js";
import { setActorArt } from "./actors.js";

export async function storeTokenArt(world: World, file: File): Promise<string> {
  return world.images.add(await toTokenArt(file));
}

/**
 * Takes the pictures that are dropped on an element, so that they do not start a scene.
 * `takerAt` gives what to do with them, or undefined to let the drop pass.
 */
export function acceptPictures(
  node: HTMLElement,
  takerAt: (event: DragEvent) => ((files: File[]) => unknown) | undefined,
): void {
  node.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    const arePictures = files.length > 0 && files.every(({ type }) => type.startsWith("image/"));
    const take = arePictures && !event.defaultPrevented && takerAt(event);
    if (!take) return;
    event.preventDefault();
    void run(take, files);
  });
}

/** A picture dropped on a token becomes its art, and that of a linked token's actor. */
export function acceptTokenArt(tabletop: Tabletop): void {
  acceptPictures(tabletop.canvas, ({ clientX: x, clientY: y }) => {
    const token = tabletop.scene && tabletop.tokens.pick(tabletop.toWorld({ x, y }))?.document;
    if (!token) return undefined;
    return async ([file]) => {
      const src = await storeTokenArt(tabletop.world, file);
      await token.update({ texture: { src, tint: null } });
      if (token.actorLink && token.actor) await setActorArt(token.actor, src);
    };
  });
}
