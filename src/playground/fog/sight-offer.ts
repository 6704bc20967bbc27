import type { Tabletop } from "../../main/tabletop.js";
import { changesOf } from "../playground.js";
import { visionChanges, visionOf } from "../scene-vision.js";
import { button } from "../ui/controls.js";

/** Walls do nothing for sight on a scene that is revealed by hand. Switching unasked would look through every gap. */
export function lineOfSightButton(tabletop: Tabletop): HTMLElement {
  const node = button("Use line of sight", () => tabletop.scene?.update(visionChanges("sight")), {
    className: "primary",
    title: "Press this when the walls are finished. Until then the players see only what you reveal.",
  });
  changesOf(tabletop, "Scene", "Wall").subscribe(() => {
    const { scene } = tabletop;
    node.hidden = !scene || scene.walls.size === 0 || visionOf(scene) !== "revealed";
  });
  return node;
}
