import { expect, test } from "vitest";
import { completeScene } from "../../src/scene/complete-scene.js";
import { completeLight, completeToken, completeWall } from "../../src/scene/defaults.js";
import { sceneIn } from "./support.js";

test("completing a complete scene changes nothing", () => {
  for (const scene of [sceneIn("v07.json"), sceneIn("v14.yaml")]) expect(completeScene(scene)).toEqual(scene);
});

test("outside a file, an unfit value throws and is named", () => {
  expect(() => completeWall({ c: [0, 0, NaN, 1] })).toThrow(/^c must be four numbers/);
  expect(() => completeLight({ config: { color: "reddish" } })).toThrow(/^config.color must be a colour/);
  expect(() => completeToken({ width: 0 })).toThrow("width must be a number above 0, not 0.");
});
