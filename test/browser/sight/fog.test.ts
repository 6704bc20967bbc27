import { describe, expect, test } from "vitest";
import { BACKENDS, darkScene, hallAndVault, hero, useTable } from "./table.js";

const table = useTable();
const KEY = ["scene", "", "player"];

const stored = ({ fogDatabase }) =>
  table.page.evaluate(
    async ([name, key]) => [...((await inFogStore(name, "readonly", (store) => store.get(key))) ?? [])],
    [fogDatabase, KEY],
  );

describe.each(BACKENDS)("on %s", (backend) => {
  test("fog on an 8192 × 4001 scene is bit-identical after 100 saves and loads", async () => {
    const walls = Array.from({ length: 30 }, (_, i) => ({
      c: [270 * i + 13, 900 + 67 * i, 270 * i + 171, 1111 + 71 * i],
    }));
    const sight = await table.open(
      { backend },
      darkScene({ width: 8192, height: 4001, walls, tokens: [hero(4000, 3900, 60)] }),
    );
    await table.act(() =>
      move("hero", 8100, 3950)
        .then(() => tabletop.settled())
        .then(() => move("hero", 900, 700)),
    );
    await table.act(() => tabletop.sight.saveFog());
    const [record, picture] = [await stored(sight), await table.look()];
    await table.act(async () => {
      for (let i = 0; i < 100; i++) await tabletop.sight.loadFog().then(() => tabletop.sight.saveFog());
    });
    expect(record.length).toBeGreaterThan(1000);
    expect(await stored(sight)).toEqual(record);
    expect(Buffer.compare((await table.look()).data, picture.data)).toBe(0);
    expect(picture.level(7800, 3700)).toBeGreaterThan(30);
    expect(await table.explored([8190, 3998], [8190, 4003], [6000, 500])).toEqual([true, false, false]);
  });

  test("a reset or a scene switch with jobs in flight brings nothing back, and a resize moves nothing", async () => {
    const sight = await table.open({ backend }, hallAndVault({ tokens: [hero(200, 200, 5)] }));
    await table.act(async () => {
      await tabletop.sight.saveFog();
      await move("hero", 200, 800);
      while (counts.drawing === 0 && !tabletop.sight.testVisibility({ x: 200, y: 800 }))
        await new Promise((resolve) => setTimeout(resolve));
      await move("hero", 800, 500);
      await tabletop.sight.resetFog();
      await tabletop.sight.saveFog();
      await tabletop.sight.loadFog();
    });
    expect(await table.explored([200, 200], [200, 800], [800, 500])).toEqual([false, false, true]);
    const { level } = await table.look();
    expect([level(200, 200), level(200, 800)]).toEqual([0, 0]);

    await table.act(() => move("hero", 500, 250));
    await table.act(() => tabletop.scene.update({ width: 2600, height: 1400 }).then(() => {}));
    expect(await table.explored([900, 500], [800, 700])).toEqual([true, false]);
    const resized = await table.look();
    expect([resized.level(850, 500) > 30, resized.level(800, 700)]).toEqual([true, 0]);

    const levels = await table.act(
      async (empty) => {
        await move("hero", 800, 800);
        const seen = [];
        window.onFrame = (levelAt) =>
          tabletop.scene?.id === "other" &&
          seen.push(levelAt({ x: 800, y: 800 }), levelAt({ x: 800, y: 500 }));
        await show(empty);
        return seen;
      },
      darkScene({ _id: "other" }),
    );
    expect(levels.length).toBeGreaterThan(0);
    // The backdrop, while the scene loads.
    expect(Math.max(...levels)).toBeLessThan(20);
    expect(await table.explored([800, 800], [800, 500])).toEqual([false, false]);

    await table.open(sight, hallAndVault({}));
    expect(await table.explored([800, 800], [800, 500], [200, 200])).toEqual([true, true, false]);
  });

  const loseCompositorContext = async () =>
    (await table.compositor()).evaluate(() => {
      const once = (prototype, name, lose) => {
        const original = prototype[name];
        prototype[name] = function (...args) {
          prototype[name] = original;
          lose(this);
          return original.apply(this, args);
        };
      };
      once(WebGL2RenderingContext.prototype, "drawElements", (gl) =>
        gl.getExtension("WEBGL_lose_context").loseContext(),
      );
      once(GPUDevice.prototype, "createCommandEncoder", (device) => device.destroy());
    });
  const kill = (role) => () =>
    table.page.evaluate(
      (role) =>
        liveWorkers()
          .find((worker) => worker.role === role)
          .kill(),
      role,
    );
  const losePageContext = () =>
    table.page.evaluate(() => {
      const context = tabletop.canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
      return new Promise((resolve) => {
        tabletop.canvas.addEventListener("webglcontextlost", () =>
          setTimeout(() => context.restoreContext()),
        );
        tabletop.canvas.addEventListener("webglcontextrestored", () => resolve());
        context.loseContext();
      });
    });

  test.each([
    ["a sight worker is killed", kill("sight")],
    ["the compositor is killed", kill("compositor")],
    ["the compositor loses its context", loseCompositorContext],
    ["the page loses its context", losePageContext],
  ])("when %s in mid-walk, nothing hidden shows and nothing explored is lost", async (_, mishap) => {
    // With no storage to fall back on.
    await table.open(
      { backend, fogDatabase: null, workers: 1 },
      hallAndVault({ tokens: [hero(200, 200, 5)] }),
    );
    await table.page.evaluate(async () => {
      window.levels = [];
      window.onFrame = (levelAt) => levels.push(levelAt({ x: 1250, y: 500 }), levelAt({ x: 700, y: 250 }));
      await move("hero", 200, 800, { animate: true });
      await tabletop.settled();
    });
    await table.page.emulateMedia({ reducedMotion: "no-preference" });
    await table.page.evaluate(() => move("hero", 550, 800, { animation: { duration: 600 } }).then(() => {}));
    await mishap();
    await table.act(() => move("hero", 900, 800, { animation: { duration: 300 } }).then(() => {}));
    await table.page.emulateMedia({ reducedMotion: "reduce" });

    await expect.poll(async () => (await table.look()).level(900, 710)).toBeGreaterThan(90);
    const walked = [
      [200, 200],
      [200, 500],
      [380, 700],
      [550, 700],
      [720, 700],
    ];
    const { level } = await table.look();
    expect(walked.filter(([x, y]) => level(x, y) < 30)).toEqual([]);
    expect(await table.explored(...walked)).toEqual(walked.map(() => true));
    expect(new Set(await table.page.evaluate(() => levels))).toEqual(new Set([0]));
    expect(await table.errors()).toEqual([]);
  });

  test("a damaged record is reported once and left as it is, and play goes on", async () => {
    const scene = hallAndVault({ tokens: [hero(200, 200, 5)] });
    const sight = await table.open({ backend }, scene);
    await table.act(() => tabletop.sight.saveFog().then(() => tabletop.destroy()));
    const damaged = (await stored(sight)).map((byte, i) => (i === 40 ? byte ^ 1 : byte));
    await table.page.evaluate(
      ([name, key, bytes]) => inFogStore(name, "readwrite", (store) => store.put(new Uint8Array(bytes), key)),
      [sight.fogDatabase, KEY, damaged],
    );
    await table.open(sight, scene);
    await table.act(() => move("hero", 800, 800));
    await expect(table.page.evaluate(() => tabletop.sight.saveFog())).rejects.toThrow(
      /damaged: its checksum is wrong/,
    );
    expect(await table.errors()).toEqual([
      expect.stringMatching(/^FogError: The stored fog of this scene is damaged/),
    ]);
    expect((await table.look()).level(200, 200)).toBeGreaterThan(30);
    expect(await stored(sight)).toEqual(damaged);
  });

  test.each([
    ["full", "put", "QuotaExceededError"],
    ["unavailable", "get", "UnknownError"],
  ])("storage that is %s is reported, and play goes on", async (word, method, name) => {
    const sight = await table.open({ backend }, hallAndVault({ tokens: [hero(200, 200, 5)] }));
    await table.act(() => tabletop.sight.saveFog());
    const record = await stored(sight);
    await (
      await table.compositor()
    ).evaluate(
      ([method, name]) => {
        IDBObjectStore.prototype[method] = () => {
          throw new DOMException("Refused.", name);
        };
      },
      [method, name],
    );
    await table.act(() => move("hero", 800, 800));
    await expect.poll(table.errors).toEqual([expect.stringContaining(`storage is ${word}`)]);
    await table.act(() => move("hero", 800, 200));
    await table.act(() =>
      tabletop
        .viewAs(null)
        .then(() => tabletop.settled())
        .then(() => tabletop.viewAs("player")),
    );
    expect((await table.look()).level(800, 800)).toBeGreaterThan(30);
    expect(await table.errors()).toHaveLength(1);
    expect(await stored(sight)).toEqual(record);
  });
});

test("exploration follows a walk that no frame showed, and a door that opens on a token at rest", async () => {
  await table.open({}, hallAndVault({ tokens: [hero(200, 200, 0, { light: { dim: 5 } })] }));
  const waypoints = [
    { x: 200, y: 800 },
    { x: 900, y: 800 },
  ];
  await table.act((waypoints) => move("hero", 900, 500, { waypoints }).then(() => {}), waypoints);
  expect(await table.explored([320, 500], [550, 680], [550, 400], [1004, 500])).toEqual([
    true,
    true,
    false,
    false,
  ]);
  await table.act(() =>
    tabletop.scene.walls
      .get("door")
      .update({ ds: 1 })
      .then(() => {}),
  );
  expect(await table.explored([1030, 500], [1030, 200])).toEqual([true, false]);
  await table.act(() => tabletop.sight.updateFog({ x: 1300, y: 200, radius: 80 }));
  expect(await table.explored([1350, 200], [1400, 200])).toEqual([true, false]);
});

test("fog is saved by itself, for each level and user, and outlasts a reload", async () => {
  const levels = [{ _id: "ground" }, { _id: "attic" }];
  const scene = hallAndVault({
    levels,
    initialLevel: "ground",
    tokens: [hero(200, 200, 5, { level: "ground" })],
  });
  const sight = await table.open({}, scene);
  const keys = () =>
    table.page.evaluate(
      (name) => inFogStore(name, "readonly", (store) => store.getAllKeys()),
      sight.fogDatabase,
    );
  await expect.poll(keys).toEqual([["scene", "ground", "player"]]);
  await table.page.reload();
  await table.open(sight, { ...scene, tokens: [] });
  expect(await table.explored([200, 200])).toEqual([true]);
  await table.act(() => tabletop.viewLevel("attic"));
  expect(await table.explored([200, 200])).toEqual([false]);
  await table.act(() => tabletop.viewLevel("ground").then(() => tabletop.viewAs(null)));
  expect(await table.explored([200, 200])).toEqual([false]);
  await table.act(() => tabletop.sight.resetFog());
  expect(await keys()).toEqual([]);
});

test("fog is saved when the page is hidden, before any timer runs", async () => {
  const sight = await table.open({}, hallAndVault({ tokens: [hero(200, 200, 5)] }));
  await table.act(() => tabletop.sight.saveFog());
  const before = await stored(sight);
  await table.act(async () => {
    // The delayed saves run on RxJS's intervals.
    window.setInterval = () => 0;
    await move("hero", 800, 800);
    await tabletop.settled();
    dispatchEvent(new Event("pagehide"));
  });
  expect(await stored(sight)).not.toEqual(before);
  await table.page.reload();
});
