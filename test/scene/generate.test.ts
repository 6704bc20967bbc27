import { expect, test } from "vitest";
import { Sight } from "../../src/geometry/sight.js";
import { checkScene } from "../../src/scene/check/check-scene.js";
import { builtInDungeon } from "../../src/scene/generate/built-in.js";
import { generateScene, STRESS_KINDS } from "../../src/scene/generate/stress.js";

test.each(STRESS_KINDS)("a %s has the counts asked for, and depends only on its seed", (kind) => {
  for (const walls of [20, 21, 137, 3000]) {
    const options = { kind, seed: 5, walls, lights: 7, tokens: 3 };
    const scene = generateScene(options);
    expect([scene.walls.length, scene.lights.length, scene.tokens.length]).toEqual([walls, 7, 3]);
    expect(generateScene(options)).toEqual(scene);
    expect(generateScene({ ...options, seed: 6 }).walls).not.toEqual(scene.walls);
  }
});

function expectSealed(scene) {
  const sight = new Sight({ ...scene, walls: scene.walls.map((wall) => ({ ...wall, ds: 1 })) });
  const { width, height } = scene.bounds;
  for (const token of scene.tokens) {
    const { bounds } = sight.polygon({ x: token.x + 50, y: token.y + 50 }, { type: "sight" });
    expect(
      Math.min(bounds.x, bounds.y, width - bounds.x - bounds.width, height - bounds.y - bounds.height),
    ).toBeGreaterThan(1);
  }
  expect(checkScene(scene)).toEqual([]);
}

test.each(["dungeon", "cave"])("a %s is sealed, with every door open", (kind) => {
  for (const seed of [1, 2, 3]) expectSealed(generateScene({ kind, seed, walls: 1000, tokens: 200 }));
});

test("the built-in dungeon is sealed, and its ledge hides only what is above", () => {
  const scene = builtInDungeon();
  expectSealed(scene);
  const [above, below] = [
    { x: 2250, y: 1800 },
    { x: 1900, y: 1800 },
  ];
  const isBlocked = (from, to) => new Sight(scene).testCollision(from, to, { type: "sight", mode: "any" });
  expect([isBlocked(above, below), isBlocked(below, above)]).toEqual([false, true]);
});

test("unfit options are refused by name", () => {
  expect(() => generateScene({ kind: "castle" })).toThrow(/kind must be one of dungeon/);
  expect(() => generateScene({ kind: "cave", walls: NaN })).toThrow(/walls must be a whole number/);
});
