import { beforeAll, expect, test, vi } from "vitest";
import { oldDataOf } from "../../src/api/warpgate/old-calls/data-view.js";
import { restoreOldCalls } from "../../src/api/warpgate/old-calls/restore.js";
import { GridView } from "../../src/playground/macros/scope/grid.js";
import { utils } from "../../src/playground/macros/scope/utils.js";
import { loneClient } from "./client.js";

const globals = { duplicate: "the host's own" };
const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
beforeAll(() => restoreOldCalls({ globals, utils, math: {}, grid: GridView.prototype }));

test("what exists is left alone, and a restored name is logged once", () => {
  expect([globals.duplicate, globals.isObjectEmpty, globals.isObjectEmpty]).toEqual([
    "the host's own",
    utils.isEmpty,
    utils.isEmpty,
  ]);
  expect(warn.mock.calls.flat().filter((text) => /isObjectEmpty|duplicate/.test(text))).toEqual([
    "Sightgate restored isObjectEmpty, which Foundry has removed. Use foundry.utils.isEmpty.",
  ]);
  expect(Object.keys(globals)).toEqual(["duplicate"]);
});

const gridOf = (type) => new GridView({ type, size: 100, distance: 5 });

test("the old grid methods on squares, and without a grid", () => {
  const [grid, none] = [gridOf(1), gridOf(0)];
  const [a, b] = [
    { x: 90, y: 10 },
    { x: 390, y: 410 },
  ];
  const bySpaces = { gridSpaces: true };
  expect([
    grid.measureDistance(a, b),
    grid.measureDistance(a, b, bySpaces),
    none.measureDistance(a, b, bySpaces),
  ]).toEqual([25, 20, 25]);
  expect([1, 2, 0].map((interval) => grid.getSnappedPosition(130, 260.4, interval))).toEqual([
    { x: 100, y: 300 },
    { x: 150, y: 250 },
    { x: 130, y: 260 },
  ]);
  expect([
    grid.getCenter(130, 260),
    grid.grid.getGridPositionFromPixels(130, 260),
    grid.getPixelsFromGridPosition(2, 1),
  ]).toEqual([
    [150, 250],
    [2, 1],
    [100, 200],
  ]);
  expect([none.getCenter(130, 260), none.getSnappedPosition(130, 260)]).toEqual([
    [130, 260],
    { x: 130, y: 260 },
  ]);
});

test.each([2, 3, 4, 5])(
  "on hexes of type %i each neighbour is one space away, and a token snaps into its cell",
  (type) => {
    const grid = gridOf(type);
    const centers = grid.getNeighbors(4, 4).map(([i, j]) => grid.getCenterPoint({ i, j }));
    const segments = centers.map((B) => ({ ray: { A: grid.getCenterPoint({ i: 4, j: 4 }), B } }));
    expect(grid.measureDistances(segments, { gridSpaces: true })).toEqual(Array(6).fill(5));
    const [x, y] = grid.getPixelsFromGridPosition(4, 4);
    expect(grid.getSnappedPosition(x + 20, y - 20)).toEqual({ x: Math.round(x), y: Math.round(y) });
  },
);

test("copies of data answer to the old names, and what is written there reaches a mutation", async () => {
  const { warpgate, hero, wolf } = await loneClient();
  await wolf.update({ "texture.src": "wolf.png" });
  const [token, actor] = [oldDataOf(wolf).toObject(), utils.duplicate(oldDataOf(wolf.actor))];
  expect([token.img, actor.data.hp, "img" in { ...token }]).toEqual(["wolf.png", 7, false]);
  Object.assign(token, { img: "dire.png", scale: 2 });
  actor.data.hp = 30;
  await warpgate.mutate(hero, { token: { texture: token.texture }, actor });
  expect([hero.texture, hero.actor.system.hp]).toMatchObject([{ src: "dire.png", scaleX: 2, scaleY: 2 }, 30]);
});

test.each([
  [{}, { a: { b: 2, c: 3, "-=d": null, d: 1 }, e: 4 }],
  [
    { overwrite: false, performDeletions: true },
    { a: { b: 1, c: 3 }, e: 4 },
  ],
  [{ insertKeys: false, insertValues: false }, { a: { b: 2, d: 1 } }],
  [{ recursive: false }, { a: { b: 2, c: 3, "-=d": null }, e: 4 }],
])("the console's mergeObject with %j", (options, merged) => {
  const original = { "a.b": 1, a: { d: 1 } };
  expect(utils.mergeObject(original, { "a.b": 2, a: { c: 3, "-=d": null }, e: 4 }, options)).toBe(original);
  expect(original).toEqual(merged);
});

test("the console's other utilities", () => {
  const data = { a: { b: [1], c: {} }, d: 2 };
  expect(utils.flattenObject(data)).toEqual({ "a.b": [1], "a.c": {}, d: 2 });
  expect(utils.diffObject(data, { a: { b: [2], c: {} }, d: 2 })).toEqual({ a: { b: [2] } });
  expect([utils.isNewerVersion("10.2", 9), utils.isNewerVersion(13, "13")]).toEqual([true, false]);
  expect(() => utils.mergeObject({}, { "__proto__.x": 1 })).toThrow("not allowed");
});
