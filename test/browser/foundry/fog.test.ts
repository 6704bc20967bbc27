import { afterEach, describe, expect, test } from "vitest";
import { useStandIn } from "../../foundry-stand-in/harness.js";
import { defineProbes, twoRooms } from "./scenes.js";

const start = useStandIn();
let world;

const LEFT_ROOM = { x: 250, y: 400 };
const RIGHT_ROOM = { x: 750, y: 400 };
const CORNER = { x: 100, y: 100 };

async function open(generation, scene = {}) {
  const scenes = [{ ...twoRooms({ sight: { enabled: true, range: 5 } }), ...scene }, { name: "Elsewhere" }];
  world = await start({ generation, scenes, settings: { "sightgate.fog": true } });
  return world.join("gm", defineProbes);
}

const explored = (page, ...points) =>
  page.evaluate((all) => all.map((point) => canvas.fog.isPointExplored(point)), points);
const patches = (page) => page.evaluate(() => api().status().fog.worker);

function walk(page, { x, y }) {
  return page.evaluate(
    async (corner) => {
      const movement = { scout: { constrainOptions: { ignoreWalls: true } } };
      await canvas.scene.tokens.get("scout").update(corner, { movement });
      canvas.applyPerception();
    },
    { x: x - 50, y: y - 50 },
  );
}

/** Commits a frame for each point in one go, so that none can have come back from the worker when `then` runs. */
function glimpse(page, points, then = "") {
  return page.evaluate(
    ([points, then]) => {
      for (const point of points) {
        const shape = Core.create(point, { type: "sight", radius: 50 });
        canvas.visibility.visionSources = new Map([["probe", { los: shape, shape }]]);
        canvas.visibility.refreshVisibility();
      }
      return window.eval(then);
    },
    [points, then],
  );
}

afterEach(async () => {
  expect(world.errors).toEqual([]);
  await world.close();
});

describe.each([13, 14])("fog in v%i", (generation) => {
  test("is carried from the module to core and back", async () => {
    const on = await open(generation);
    await expect.poll(() => explored(on, LEFT_ROOM, RIGHT_ROOM)).toEqual([true, false]);
    expect(await on.evaluate(() => api().status().fog)).toMatchObject({ core: 0 });
    expect(await patches(on)).toBeGreaterThan(0);
    await walk(on, CORNER);
    await on.evaluate(() => canvas.fog.save());
    await on.close();
    expect(world.server.world.FogExploration).toMatchObject([
      {
        user: "gm",
        level: generation === 14 ? "ground" : null,
        explored: expect.stringMatching(/^data:image\/webp/),
      },
    ]);

    world.server.activeModules = [];
    const off = await world.join("gm");
    expect(await explored(off, LEFT_ROOM, CORNER, RIGHT_ROOM)).toEqual([true, true, false]);
    await walk(off, RIGHT_ROOM);
    await walk(off, CORNER);
    await off.evaluate(() => canvas.fog.save());
    await off.close();

    world.server.activeModules = ["sightgate"];
    const again = await world.join("gm");
    expect(await explored(again, LEFT_ROOM, RIGHT_ROOM, { x: 900, y: 700 })).toEqual([true, true, false]);
  });

  test("skips no frame, and keeps what is in flight out of a reset and out of the next scene", async () => {
    const gm = await open(generation, { tokens: [] });
    const path = [100, 250, 400, 550, 700].map((y) => ({ x: 100, y }));
    await glimpse(gm, path);
    await expect.poll(() => explored(gm, ...path)).toEqual(path.map(() => true));
    await gm.evaluate(() => canvas.fog.reset());
    expect(await explored(gm, ...path)).toEqual(path.map(() => false));

    await glimpse(gm, [RIGHT_ROOM], "canvas.fog._handleReset()");
    // Jobs come back in order, so once this one shows the dropped one has been and gone.
    await glimpse(gm, [CORNER]);
    await expect.poll(() => explored(gm, CORNER)).toEqual([true]);
    expect(await explored(gm, RIGHT_ROOM)).toEqual([false]);

    await glimpse(gm, [LEFT_ROOM], `canvas.draw(game.scenes.getName("Elsewhere"))`);
    await glimpse(gm, [CORNER]);
    await expect.poll(() => explored(gm, CORNER)).toEqual([true]);
    expect(await explored(gm, LEFT_ROOM)).toEqual([false]);
    await gm.evaluate(() => canvas.draw(game.scenes.getName("Two rooms")));
    expect(await explored(gm, LEFT_ROOM)).toEqual([true]);
  });
});

test("explores what core does: lights in view, less darkness, and no previews", async () => {
  const lights = [
    { x: 150, y: 650, config: { dim: 6 } },
    { x: 800, y: 400, config: { dim: 6 } },
    { x: 300, y: 300, config: { dim: 0 } },
    { x: 400, y: 700, config: { dim: 3 }, hidden: true },
  ];
  const gm = await open(13, { lights, padding: 0.1, width: 900, height: 700 });
  const fogOf = (page) =>
    page.evaluate(async () => {
      await canvas.fog._handleReset();
      canvas.visibility.vision.darkness.beginFill(0xff0000).drawRect(120, 620, 60, 60);
      canvas.applyPerception();
      const preview = Core.create({ x: 800, y: 200 }, { type: "sight", radius: 80 });
      const blind = Core.create({ x: 300, y: 200 }, { type: "sight", radius: 0 });
      canvas.visibility.visionSources.set("preview", { isPreview: true, los: preview, shape: preview });
      canvas.visibility.visionSources.set("blind", { los: blind, shape: blind });
      canvas.visibility.refreshVisibility();
      while (!canvas.fog.isPointExplored({ x: 250, y: 400 })) await new Promise(requestAnimationFrame);
      const pixels = canvas.app.renderer.extract.pixels(canvas.fog.sprite.texture);
      return pixels.filter((_, i) => i % 4 === 0).reduce((row, red) => row + (red > 127 ? "#" : "."), "");
    });
  const ours = await fogOf(gm);
  const places = [
    { x: 220, y: 650 },
    { x: 150, y: 650 },
    { x: 800, y: 400 },
    { x: 400, y: 700 },
    { x: 800, y: 200 },
  ];
  expect(await explored(gm, ...places)).toEqual([true, false, false, false, false]);
  expect(await gm.evaluate(() => api().status().fog.core)).toBe(0);

  world.server.activeModules = [];
  const cores = await fogOf(await world.join("gm2", defineProbes));
  const differing = [...cores].filter((texel, i) => texel !== ours[i]).length;
  expect(differing).toBeLessThan(0.005 * cores.replaceAll(".", "").length);
});

test("leaves to core a frame with something it does not know", async () => {
  const gm = await open(13);
  const counts = await gm.evaluate(() => {
    canvas.visibility.vision.addChild(new PIXI.LegacyGraphics().beginFill(0xff0000).drawCircle(750, 400, 30));
    canvas.visibility.refreshVisibility();
    return api().status().fog;
  });
  expect(counts.core).toBe(1);
  expect(await explored(gm, RIGHT_ROOM)).toEqual([true]);
});

test("loses nothing when the worker cannot load", async () => {
  await (await open(13, { tokens: [] })).close();
  world.server.missing.add("modules/sightgate/worker.js");
  world.server.world.settings["sightgate.sight"] = false;
  const gm = await world.join("gm", defineProbes);
  await glimpse(gm, [CORNER]);
  await expect.poll(() => explored(gm, CORNER)).toEqual([true]);
  expect(await gm.evaluate(() => api().status().steppedAside.reason)).toBe("error");
});

test("v14 shares fog between players, and explores nothing when fog is off", async () => {
  const gm = await open(14, { tokens: [], fog: { mode: 2 } });
  const [player, other] = [
    await world.join("player", defineProbes),
    await world.join("player2", defineProbes),
  ];
  await glimpse(other, [RIGHT_ROOM]);
  await glimpse(player, [CORNER], "canvas.fog.save()");
  await expect.poll(() => explored(other, CORNER, RIGHT_ROOM, LEFT_ROOM)).toEqual([true, true, false]);

  await gm.evaluate(() => canvas.scene.update({ "fog.mode": 0 }));
  await glimpse(gm, [LEFT_ROOM], "canvas.fog.save()");
  expect(await explored(gm, LEFT_ROOM)).toEqual([false]);
});
