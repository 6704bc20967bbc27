import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Sight } from "../../src/geometry/sight.js";
import { checkScene } from "../../src/scene/check/check-scene.js";
import { mendScene } from "../../src/scene/check/mend-scene.js";
import { completeScene } from "../../src/scene/complete-scene.js";
import { generateScene } from "../../src/scene/generate/stress.js";
import { mended, roundedWalls, sceneOf } from "./support.js";

const kinds = (scene) => checkScene(scene).map(({ kind }) => kind);
const standing = (bottom, top) => ({ flags: { "wall-height": { bottom, top } } });
const FLOOR = [100, 500, 500, 500];

test("a gap between two ends is found once, with its place and walls", () => {
  expect(checkScene(sceneOf(FLOOR, [504, 500, 900, 500]))).toEqual([
    {
      kind: "gap",
      severity: "minor",
      at: { x: 502, y: 500 },
      span: [500, 500, 504, 500],
      walls: ["a", "b"],
      message: "A gap of 4 px has a short way round it.",
    },
  ]);
});

test.each([
  ["an end short of a wall", [FLOOR, [300, 100, 300, 497]], ["gap"]],
  [
    "an end a hair short of a slanted wall",
    [
      [100, 100, 400, 201],
      [250, 20, 250, 150],
    ],
    ["gap"],
  ],
  ["an open door short of its frame", [FLOOR, { c: [502, 500, 600, 500], door: 1, ds: 1 }], ["gap"]],
  ["a corner a pixel from a wall", [FLOOR, [200, 400, 300, 499], [300, 499, 400, 400]], ["gap"]],
  ["a doubled wall short of another", [FLOOR, FLOOR, [505, 100, 505, 900]], ["gap", "duplicate"]],
  ["a wall drawn twice, once backwards", [FLOOR, [500, 500, 100, 500]], ["duplicate"]],
  ["a gap of an eighth of a cell and 1 px", [FLOOR, [513.5, 500, 900, 500]], ["gap"]],
  [
    "an end beside a long wall that passes a corner",
    [
      [800, 300, 100, 300],
      [800, 309, 950, 309],
      [600, 500, 690, 308],
      [690, 308, 720, 500],
    ],
    ["gap"],
  ],
  [
    "an end that meets a wall at a shallow angle",
    [
      [100, 100, 811, 307],
      [503, 218.4, 60, 91],
    ],
    ["gap", "gap"],
  ],
  [
    "walls off the canvas",
    [
      [-50, 10, -10, 10],
      [-50, 20, -10, 20],
      [1010, 0, 1010, 90],
    ],
    ["off-canvas"],
  ],
  ["a wall of no length", [[5, 5, 5, 5]], ["zero-length"]],
  ["a wall off the canvas", [[-50, 10, -10, 10]], ["off-canvas"]],
  [
    "a window with no distance",
    [{ c: FLOOR, sight: 30, light: 40, threshold: { light: 5 } }],
    ["window-without-distance"],
  ],
])("%s is found and mended", (_, walls, expected) => {
  const scene = sceneOf(...walls);
  expect(kinds(scene)).toEqual(expected);
  expect(kinds(mended(scene))).toEqual([]);
  expect(kinds(roundedWalls(mended(scene)))).toEqual([]);
});

test.each([
  ["a doorway", [FLOOR, [550, 500, 900, 500]]],
  ["an arrow slit", [FLOOR, [514, 500, 900, 500]]],
  ["a crate near a wall", [FLOOR, [200, 400, 300, 492], [300, 492, 400, 400], [400, 400, 200, 400]]],
  [
    "walls of two storeys",
    [
      { c: FLOOR, ...standing(0, 10) },
      { c: FLOOR, ...standing(10, 20) },
      { c: [503, 500, 900, 500], ...standing(20, 30) },
    ],
  ],
  ["a joint", [FLOOR, [500, 500, 500, 900]]],
  ["an end on a wall", [FLOOR, [300, 100, 300, 500]]],
  ["an end that overshoots", [FLOOR, [300, 100, 300, 503]]],
  ["a chain of tiny walls", [FLOOR, [500, 500, 502, 501], [502, 501, 503, 503]]],
  ["a gap that a third wall covers", [FLOOR, [503, 500, 900, 500], [400, 500, 600, 500]]],
  ["a gap beside a wall that does not block sight", [FLOOR, { c: [503, 500, 900, 500], sight: 0 }]],
  [
    "walls on different levels",
    [
      { c: FLOOR, levels: ["x"] },
      { c: [503, 500, 900, 500], levels: ["y"] },
      { c: FLOOR, levels: ["z"] },
    ],
  ],
  [
    "one-way walls back to back",
    [
      { c: FLOOR, dir: 1 },
      { c: [500, 500, 100, 500], dir: 1 },
    ],
  ],
  ["a wall that only ends off the canvas", [[-50, 10, 50, 10]]],
])("%s is no fault", (_, walls) => {
  expect(checkScene(sceneOf(...walls))).toEqual([]);
});

describe("mending", () => {
  test("keeps the door of a door and a wall on one line", () => {
    expect(mended(sceneOf(FLOOR, { c: FLOOR, door: 1 })).walls).toMatchObject([{ _id: "b", door: 1 }]);
  });

  test("adds a wall where moving an end would open another joint", () => {
    const scene = sceneOf(FLOOR, [503, 503, 900, 503], [300, 100, 300, 500]);
    expect(mendScene(scene, checkScene(scene))).toMatchObject({
      create: [{ c: [500, 500, 503, 503] }],
      update: [],
    });
  });

  test("patches only where both walls stand, and keeps a double door passable", () => {
    const post = [300, 100, 300, 500];
    const scene = sceneOf(
      { c: FLOOR, door: 1, levels: ["x", "y"], ...standing(0, 20) },
      { c: [503, 500, 900, 500], door: 1, levels: ["y"], ...standing(10, null) },
      post,
    );
    expect(mendScene(scene, checkScene(scene)).create).toEqual([
      {
        c: [500, 500, 503, 500],
        sight: 20,
        light: 20,
        sound: 20,
        move: 0,
        levels: ["y"],
        ...standing(10, 20),
      },
    ]);
  });

  test("leaves alone the gaps that it was not given", () => {
    const scene = sceneOf(FLOOR, [504, 500, 900, 500], [100, 100, 500, 100], [508, 100, 900, 100]);
    const [first, second] = checkScene(scene);
    expect(checkScene(mended(scene, [first]))).toEqual([second]);
  });

  test("does nothing about a finding that no longer holds", () => {
    const findings = checkScene(sceneOf(FLOOR, [504, 500, 900, 500]));
    for (const scene of [sceneOf(FLOOR), sceneOf(FLOOR, [700, 500, 900, 500])]) {
      expect(mendScene(scene, findings)).toEqual({ create: [], update: [], delete: [] });
    }
  });

  test("seals any room whose corners were drawn a little off", () => {
    const corners = [
      [200, 200],
      [800, 230],
      [770, 800],
      [500, 720],
      [180, 790],
    ];
    const slips = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 20, maxLength: 20 });
    const holds = (slip) => {
      const walls = corners.map((corner, i) =>
        [...corner, ...corners[(i + 1) % 5]].map((value, j) => value + slip[4 * i + j]),
      );
      const scene = mended(sceneOf(...walls));
      const { points } = new Sight(scene).polygon({ x: 500, y: 450 }, { type: "sight" });
      expect(Math.min(...points)).toBeGreaterThan(170);
      expect(Math.max(...points)).toBeLessThan(810);
      expect(scene.walls.flatMap(({ c }) => c).every(Number.isInteger)).toBe(true);
    };
    fc.assert(fc.property(slips, holds), { seed: 3, numRuns: 300 });
  });

  test("leaves no gap in a tangle", () => {
    const scene = generateScene({ kind: "tangle", walls: 2000 });
    expect(kinds(scene)).toContain("gap");
    expect(kinds(mended(scene))).not.toContain("gap");
  });
});

test("a finely drawn curve is no heap", () => {
  const point = (i) => [500 + 400 * Math.cos(i / 400), 500 + 400 * Math.sin(i / 400)];
  const walls = Array.from({ length: 1500 }, (_, i) => ({ c: [...point(i), ...point(i + 1)] }));
  expect(checkScene(completeScene({ width: 1000, height: 1000, grid: { size: 256 }, walls }))).toEqual([]);
});

test("refuses a heap of walls within a few pixels, and names the cause", () => {
  const walls = Array.from({ length: 1000 }, (_, i) => {
    const [x, y] = [500 + (i % 7), 500 + i / 100];
    return { c: [x, y, x + 0.5, y] };
  });
  const scene = completeScene({ width: 1000, height: 1000, walls });
  expect(() => checkScene(scene)).toThrow(/too close together to check in 20,000,000 comparisons/);
});
