import { beforeEach, expect, test } from "vitest";
import { createGrid } from "../../src/geometry/grid/index.js";
import { loneClient } from "./client.js";

let world, host, warpgate, toasts, scene;
beforeEach(async () => void ({ world, host, warpgate, toasts, scene } = await loneClient()));

const at = { x: 1050, y: 1050 };
const tokensOf = (ids) => ids.map((id) => scene.tokens.get(id));

test.each(
  [0, 1, 2, 3, 4, 5].flatMap((type) => [
    [type, 1],
    [type, 2],
  ]),
)(
  "on grid type %i, duplicates of size %i keep apart, near, and on their side of a wall",
  async (type, size) => {
    await scene.update({ grid: { type } });
    const grid = createGrid(scene.grid);
    const start = grid.snapTokenCenter(at, size, size);
    const wallX = start.x + 60 * size;
    await scene.walls.create({ c: [wallX, 0, wallX, 4000] });
    const ids = await warpgate.spawnAt(
      start,
      "Wolf",
      { token: { width: size, height: size } },
      {},
      { duplicates: 8 },
    );
    const { width, center: offset } = grid.footprint(size, size);
    const centers = tokensOf(ids).map(({ x, y }) => ({ x: x + offset.x, y: y + offset.y }));
    const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
    expect(centers).toHaveLength(8);
    expect(warpgate.crosshairs.collect({ ...start, radius: 1 })).toEqual(tokensOf([ids[0]]));
    expect(distance(centers[0], start)).toBeLessThan(1);
    for (const [i, center] of centers.entries()) {
      expect(center.x + width / 2 - 30).toBeLessThan(wallX);
      expect(distance(center, start)).toBeLessThan(250 * size);
      for (const other of centers.slice(0, i))
        expect(distance(center, other)).toBeGreaterThan(0.85 * 100 * size);
    }
  },
);

test("with no room, or without collision, a token takes the place asked for", async () => {
  await scene.walls.create(
    [
      [1000, 1000, 1100, 1000],
      [1100, 1000, 1100, 1100],
      [1100, 1100, 1000, 1100],
      [1000, 1100, 1000, 1000],
    ].map((c) => ({ c })),
  );
  const caged = await warpgate.spawnAt(at, "Wolf", {}, {}, { duplicates: 2 });
  const stacked = await warpgate.spawnAt(
    { x: 50, y: 2050 },
    "Wolf",
    {},
    {},
    { duplicates: 2, collision: false },
  );
  expect(tokensOf([...caged, ...stacked]).map(({ x, y }) => [x, y])).toEqual([
    [1000, 1000],
    [1000, 1000],
    [0, 2000],
    [0, 2000],
  ]);
});

test("pre skips, post stops, and their edits last", async () => {
  const calls = [];
  warpgate.event.watch(warpgate.EVENT.SPAWN, ({ iteration, uuid, actorData }) =>
    calls.push([iteration, world.fromUuid(uuid).name, actorData.token.x]),
  );
  const callbacks = {
    pre(location, updates, iteration) {
      location.x += 100;
      return iteration !== 1;
    },
    post(location, token, updates, iteration) {
      updates.token.name = "Pup";
      return iteration < 2;
    },
  };
  expect(await warpgate.spawnAt(at, "Wolf", undefined, callbacks, { duplicates: 5 })).toHaveLength(2);
  expect(calls).toEqual([
    [0, "Wolf", 1100],
    [2, "Pup", 1300],
  ]);
  expect(at).toEqual({ x: 1050, y: 1050 });
});

test("every duplicate keeps a token document's customisation and the options, and gets fresh wildcard art", async () => {
  const rat = await world.actors.create({
    prototypeToken: { randomImg: true, texture: { src: "{a,b,c}.png" } },
  });
  const tags = new Set();
  world.hooks.on("createToken", (_, { tag }) => tags.add(tag));
  const source = await rat.getTokenDocument({ name: "King", rotation: 30 });
  const tokens = tokensOf(
    await warpgate.spawnAt(
      at,
      source,
      {},
      {},
      { duplicates: 25, collision: false, updateOpts: { token: { tag: 1 } } },
    ),
  );
  expect(new Set(tokens.map(({ name, rotation }) => name + rotation))).toEqual(new Set(["King30"]));
  expect(new Set(tokens.map(({ texture }) => texture.src)).size).toBeGreaterThan(1);
  expect([...tags]).toEqual([1]);
});

test("a prototype token spawns with its actor", async () => {
  const prototype = { actor: world.actors.get("wolf"), toObject: () => ({ name: "Proto" }) };
  expect(tokensOf(await warpgate.spawnAt(at, prototype))[0].actor.name).toBe("Wolf");
});

test("an unknown name is an error message, and an unknown token is dismissed in silence", async () => {
  expect([await warpgate.spawn("Yeti"), await warpgate.spawnAt(at, "Yeti"), toasts.length]).toEqual([
    undefined,
    [],
    2,
  ]);
  expect([
    await warpgate.dismiss("none"),
    await warpgate.dismiss("wolf", "nowhere"),
    scene.tokens.size,
  ]).toEqual([undefined, undefined, 2]);
});

test("PlaceableFit and RingGenerator", () => {
  const fit = new warpgate.abstract.PlaceableFit({ x: 300, y: 0, width: 100, height: 100 });
  expect([fit.spaceClear({ x: 350, y: 50 }), fit.spaceClear({ x: 450, y: 50 }, true)]).toEqual([false, true]);
  const { x, y } = fit.find({ center: true });
  expect(Math.hypot(x - 350, y - 50)).toBe(100);
  const cells = [...warpgate.plugin.RingGenerator(at, 2)];
  expect([-1, 0, 1].map((ring) => cells.filter((cell) => cell.ring === ring).length)).toEqual([1, 8, 16]);
  expect(cells).toContainEqual({ x: 900, y: 900, ring: 0 });
});

test("spawns land on the viewed or given level, at its ground, and collect keeps to one", async () => {
  const level = (_id, bottom) => ({ _id, elevation: { bottom, top: bottom + 20 } });
  await scene.update({ levels: [level("cellar", -20), level("loft", 20)] });
  host.canvas.level = () => "loft";
  const spawned = async (location, token, source = "Wolf") => {
    const ids = await warpgate.spawnAt({ ...at, ...location }, source, { token }, {}, { collision: true });
    return tokensOf(ids).map(({ level, elevation, x, y }) => [level, elevation, x === 1000 && y === 1000])[0];
  };
  expect(await spawned()).toEqual(["loft", 20, true]);
  expect(await spawned({}, { level: "cellar" })).toEqual(["cellar", -20, true]);
  expect(await spawned({}, { elevation: 0 })).toEqual(["loft", 0, false]);
  expect(await spawned({ level: "cellar", elevation: -5 })).toEqual(["cellar", -5, false]);
  const unsaved = await world.actors.get("wolf").getTokenDocument({ level: "cellar" });
  expect(await spawned({}, {}, unsaved)).toEqual(["cellar", -20, false]);
  await expect(spawned({}, { level: "attic" })).rejects.toThrow('no level with the id "attic"');
  const levelsIn = (area) => warpgate.crosshairs.collect({ ...at, radius: 200, ...area }).map((t) => t.level);
  expect([levelsIn(), levelsIn({ level: "cellar" })]).toEqual([
    Array(2).fill("loft"),
    Array(3).fill("cellar"),
  ]);
});
