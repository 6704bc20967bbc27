import { element } from "../../main/layers/ui/dom.js";
import type { Playground } from "../playground.js";
import { startPointerMode } from "../pointer-mode.js";
import { visionChanges, visionOf } from "../scene-vision.js";
import { checkbox, slider, switchButtons } from "../ui/controls.js";
import { type FogChoices, FogTool } from "./fog-tool.js";

const BRUSH_SIZES = [0.5, 1, 1.5, 2, 3, 4, 6, 10];

/** Returns a function that takes up the fog tool, with the choices that it was left with. */
export function createFogMode({ tabletop, messages }: Playground): () => void {
  const choices: FogChoices = { action: "reveal", shape: "brush", size: 2 };
  const size = slider("Width", BRUSH_SIZES, (value) => (choices.size = value));
  let hasChosen = false;
  const keepsTint = checkbox("Keep tint on", () => (hasChosen = true));
  keepsTint.node.title = "Show the tint with the other tools too";
  size.value = choices.size;
  const options = element(
    "div",
    { className: "options" },
    switchButtons("Action", { reveal: "Reveal", hide: "Hide" }, (action) => (choices.action = action)),
    switchButtons("Shape", { brush: "Brush", rectangle: "Rectangle", room: "Room" }, (shape) => {
      choices.shape = shape;
      size.node.hidden = shape !== "brush";
    }),
    size.node,
    keepsTint.node,
  );

  return () => {
    const { scene, sight } = tabletop;
    const tool = new FogTool(tabletop, choices);
    const hasFog = !scene || (visionOf(scene) !== "all" && scene.fog.exploration);
    const run = (): unknown =>
      scene?.update({ ...(!scene.tokenVision && visionChanges("revealed")), "fog.exploration": true });
    const closeNotice = hasFog
      ? undefined
      : messages.notice("This scene keeps no fog to reveal.", { action: { label: "Turn it on", run } });
    startPointerMode(tabletop, {
      name: "Fog",
      hint: "The players have not explored the tinted ground.",
      options,
      input: tool,
      history: tool,
      end() {
        tool.destroy();
        closeNotice?.();
        sight.showExplored = keepsTint.value;
      },
    });
    sight.showExplored = true;
    // Where fog is worked by hand, nothing else tells a game master what the players see.
    if (!hasChosen && scene && visionOf(scene) === "revealed") keepsTint.value = true;
  };
}
