import type { Scene } from "../../main/documents/index.js";
import type { Playground } from "../playground.js";
import { visionChanges, visionOf } from "../scene-vision.js";

/** Walls do nothing for sight on a scene that is revealed by hand. Switching unasked would look through every gap. */
export function offerLineOfSight({ tabletop, messages }: Playground): void {
  let offer: { scene: Scene; close(): void } | undefined;
  const withdrawIfStale = (): void => {
    if (!offer || (offer.scene === tabletop.scene && visionOf(offer.scene) === "revealed")) return;
    offer.close();
    offer = undefined;
  };
  tabletop.viewed$.subscribe(withdrawIfStale);
  tabletop.world.changes$.subscribe(({ action, documentName, parent }) => {
    withdrawIfStale();
    const { scene } = tabletop;
    const isNewWall = action === "create" && documentName === "Wall" && parent === scene;
    if (offer || !isNewWall || !scene || visionOf(scene) !== "revealed") return;
    const run = (): unknown => scene.update(visionChanges("sight"));
    const close = messages.notice("When the walls are finished:", {
      action: { label: "Use line of sight", run },
    });
    offer = { scene, close };
  });
}
