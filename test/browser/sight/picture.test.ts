import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readScenes } from "../../../src/scene/read/read-scenes.js";
import { hasShared, SHARED_ABSENT, sharedPath } from "../../support/shared.js";
import { BACKENDS, box, darkScene, hallAndVault, hero, lamp, useTable } from "./table.js";

const table = useTable();

describe.each(BACKENDS)("on %s", (backend) => {
  test("a sealed dark room looks the same with lights all round it as with none", async () => {
    const corners = [
      [503, 297],
      [1098, 251],
      [1153, 702],
      [551, 749],
    ];
    const walls = corners.map((corner, i) => ({ c: [...corner, ...corners[(i + 1) % 4]] }));
    await table.open({ backend }, darkScene({ walls, tokens: [hero(800, 500, 10)] }));
    const unlit = await table.look();
    const ring = [
      [480, 280],
      [800, 268],
      [1120, 230],
      [1132, 480],
      [1170, 720],
      [850, 732],
      [530, 770],
      [520, 520],
    ];
    await table.act(
      (lights) => tabletop.scene.createEmbeddedDocuments("AmbientLight", lights).then(() => {}),
      ring.map(([x, y]) => lamp(x, y, { dim: 60, bright: 60, color: "#ff8000" })),
    );
    expect(unlit.level(900, 500)).toBeGreaterThan(60);
    expect(Buffer.compare((await table.look()).data, unlit.data)).toBe(0);

    await table.act(() => tabletop.viewAs(null));
    expect((await table.look()).level(800, 150)).toBeGreaterThan(200);
  });

  test("lights have bright and dim radii, colour, cones and switches, and darkness puts them out", async () => {
    const hard = { attenuation: 0, dim: 10, bright: 5 };
    const lights = [
      lamp(250, 250, hard),
      lamp(700, 250, { ...hard, color: "#ff0000", alpha: 1 }),
      lamp(1200, 100, { ...hard, angle: 60 }),
      lamp(250, 750, hard, { hidden: true }),
      lamp(650, 750, hard, { walls: false }),
      lamp(1150, 750, { ...hard, dim: 20, bright: 20 }),
      lamp(1350, 750, { dim: 7, bright: 3, negative: true }),
    ];
    await table.open({ backend }, darkScene({ lights, walls: [{ c: [600, 600, 600, 900] }] }), null);
    const { level, rgb } = await table.look();
    const night = level(50, 500);
    expect(level(250, 300)).toBeGreaterThan(245);
    expect(level(250, 400)).toBeGreaterThan(night + 50);
    expect(level(250, 400)).toBeLessThan(200);
    expect(rgb(700, 300)[0]).toBeGreaterThan(rgb(700, 300)[1] + 150);
    expect([level(1200, 170) > 245, level(1290, 100), level(250, 750), level(570, 750) > 245]).toEqual([
      true,
      night,
      night,
      true,
    ]);
    expect(level(1100, 750)).toBeGreaterThan(245);
    // Dark, then black.
    expect(level(1255, 750)).toBeLessThan(night - 20);
    expect(level(1350, 750)).toBeLessThan(level(1255, 750) - 8);
  });

  test("ground is unexplored, explored or visible, in colours that the scene sets", async () => {
    await table.open({ backend }, hallAndVault({ tokens: [hero(300, 500, 10)] }));
    await table.act(() => move("hero", 800, 500));
    const plain = await table.look();
    expect(plain.rgb(1250, 500)).toEqual([0, 0, 0]);
    expect(plain.level(250, 500)).toBeGreaterThan(30);
    expect(plain.level(800, 380)).toBeGreaterThan(plain.level(250, 500) + 50);

    await table.act(() =>
      tabletop.scene.update({ "fog.colors": { explored: "#00ff00", unexplored: "#400080" } }).then(() => {}),
    );
    const { rgb } = await table.look();
    expect(rgb(1250, 500)).toEqual([0x40, 0, 0x80]);
    expect(rgb(250, 500)[1]).toBeGreaterThan(plain.rgb(250, 500)[1] + 80);
    expect(rgb(800, 380)).toEqual(plain.rgb(800, 380));
  });

  test("flames move without a polygon being computed, and rest under reduced motion", async () => {
    const lights = ["torch", "pulse"].map((type, i) =>
      lamp(400 + 800 * i, 500, { animation: { type, intensity: 10 } }),
    );
    await table.open({ backend }, darkScene({ lights }), null);
    await table.act(() => {
      statistics.length = 0;
      window.levels = [new Set(), new Set()];
      window.onFrame = (levelAt) =>
        levels.forEach((seen, i) => seen.add(levelAt({ x: 400 + 800 * i, y: 500 })));
    });
    await table.page.emulateMedia({ reducedMotion: "no-preference" });
    try {
      await expect.poll(() => table.page.evaluate(() => levels.every(({ size }) => size > 3))).toBe(true);
    } finally {
      await table.page.emulateMedia({ reducedMotion: "reduce" });
    }
    await expect.poll(async () => (await table.look()).level(1200, 500)).toBe(255);
    expect(await table.page.evaluate(() => statistics.filter((entry) => entry.computedSources > 0))).toEqual(
      [],
    );
  });

  test("the mask agrees with testVisibility at three zoom levels on a real map", async ({ skip }) => {
    skip(!hasShared, SHARED_ABSENT);
    const [map] = readScenes(readFileSync(sharedPath("scenes", "v13-aldori-manor.json"))).scenes;
    const { x, y } = map.lights[Math.floor(map.lights.length / 3)];
    // With no doors and no fog, nothing but the mask decides what is black.
    const walls = map.walls.filter((wall) => !wall.door);
    const token = hero(x + 7, y + 11, 10, { width: 0.1, height: 0.1, x, y });
    const grid = { ...map.grid, alpha: 0 };
    const environment = { darknessLevel: 0.5 };
    await table.open(
      { backend },
      {
        ...map,
        walls,
        grid,
        environment,
        tiles: [],
        tokens: [token],
        tokenVision: true,
        fog: { exploration: false },
      },
    );
    for (const zoom of [0.08, 0.25, 0.7]) {
      await table.act((view) => tabletop.panTo({ ...view, duration: 0 }), { x, y, zoom });
      const samples = await table.page.evaluate(() => {
        const at = (x, y) =>
          tabletop.sight.testVisibility(tabletop.toWorld({ x: x + 0.5, y: y + 0.5 }), { tolerance: 0 });
        const grid = Array.from({ length: 320 }, (_, y) => Array.from({ length: 480 }, (_, x) => at(x, y)));
        const found = [];
        for (let y = 4; y < 316; y += 3) {
          for (let x = 4; x < 476; x += 3) {
            const isFarFromEdges = grid
              .slice(y - 4, y + 5)
              .every((row) => row.slice(x - 4, x + 5).every((seen) => seen === grid[y][x]));
            if (isFarFromEdges && Math.hypot(x - 240, y - 160) > 24) found.push([x, y, grid[y][x]]);
          }
        }
        return found;
      });
      const { at } = await table.look();
      expect(samples.filter(([x, y, seen]) => Math.max(...at(x, y)) > 0 !== seen)).toEqual([]);
      for (const kind of [true, false])
        expect(samples.filter(([, , seen]) => seen === kind).length).toBeGreaterThan(50);
    }
  });

  test("a 30,000 px scene needs no texture over 4096 px, and its fog grows with what is explored", async () => {
    await table.open(
      { backend },
      darkScene({ width: 30_000, height: 30_000, tokens: [hero(1000, 1000, 30)] }),
    );
    await (
      await table.compositor()
    ).evaluate(() => {
      self.sides = [];
      const watch = (prototype, name, sidesOf) => {
        const original = prototype[name];
        prototype[name] = function (...args) {
          self.sides.push(...sidesOf(...args));
          return original.apply(this, args);
        };
      };
      watch(WebGL2RenderingContext.prototype, "texImage2D", (...args) => args.slice(3, 5));
      watch(GPUDevice.prototype, "createTexture", ({ size }) => [
        size.width ?? size[0],
        size.height ?? size[1],
      ]);
    });
    const fogBytes = () => table.page.evaluate(() => statistics.at(-1).fogBytes);
    const oneLook = await fogBytes();
    await table.act(() => move("hero", 29_000, 29_000));
    expect(oneLook).toBeLessThan(150_000);
    expect(await fogBytes()).toBeGreaterThan(1.4 * oneLook);
    expect(await fogBytes()).toBeLessThan(3 * oneLook);
    const whole = await table.look();
    expect([whole.level(1000, 1200) > 30, whole.level(15_000, 15_000)]).toEqual([true, 0]);

    await table.act(() => tabletop.panTo({ x: 29_300, y: 29_000, zoom: 0.5, duration: 0 }));
    const corner = await table.look();
    expect([corner.level(29_500, 29_000) > 60, corner.level(29_700, 29_000)]).toEqual([true, 0]);
    const sides = await (await table.compositor()).evaluate(() => self.sides);
    expect(sides.length).toBeGreaterThan(0);
    expect(Math.max(...sides)).toBeLessThanOrEqual(4096);
  });

  test("FXAA smooths a diagonal edge, less when zoomed out, and leaves flat areas and tokens alone", async () => {
    // PixiJS keeps one batch shader for a page, which does not fit both back ends.
    await table.page.reload();
    const [plain, smooth, knockedOut, zoomedOut] = await table.page.evaluate(
      (backend) => drawFxaa(backend),
      backend,
    );
    const places = plain.map((_, i) => ({
      i,
      x: i % 64,
      depth: Math.floor(i / 64) + 0.5 - 20 - ((i % 64) + 0.5) / 4,
    }));
    // How far each column's sum is from that of an edge with no steps.
    const roughness = (picture) => {
      const sums = Array(64).fill(0);
      for (const { i, x } of places) sums[x] += (picture[i] - 40) / 180;
      return sums.slice(4, 60).reduce((total, sum, x) => total + Math.abs(sum - (44 - (x + 4.5) / 4)), 0);
    };
    expect(roughness(smooth)).toBeLessThan(0.7 * roughness(plain));
    const differing = (a, b) => places.filter(({ i }) => a[i] !== b[i]);
    expect(differing(plain, smooth).filter(({ depth }) => Math.abs(depth) > 2)).toEqual([]);
    expect(differing(plain, knockedOut).filter(({ x }) => x < 32)).toEqual([]);
    expect(differing(smooth, knockedOut).filter(({ x }) => x >= 32)).toEqual([]);
    const change = (picture) => places.reduce((sum, { i }) => sum + Math.abs(picture[i] - plain[i]), 0);
    expect(change(zoomedOut)).toBeLessThan(0.9 * change(smooth));
  });

  test("the veil is black where its picture is empty or does not reach", async () => {
    const pictures = await table.page.evaluate((backend) => drawFogOverlay(backend), backend);
    const quarters = pictures.map((red) =>
      [
        [16, 16],
        [48, 16],
        [16, 48],
      ].map(([x, y]) => red[64 * y + x]),
    );
    expect(quarters).toEqual([
      [200, 0, 0],
      [0, 102, 102],
    ]);
  });
});

test("a point is visible in line of sight and in range or lit, and darkness stops sight", async () => {
  const lights = [
    lamp(800, 250, { dim: 5 }),
    lamp(1250, 500, { dim: 5 }),
    lamp(1250, 800, { dim: 3, bright: 0 }, { vision: true }),
  ];
  await table.open({}, hallAndVault({ lights, tokens: [hero(300, 500, 5)] }));
  const [inRange, unlit, lit, walledOff, revealed] = [
    [420, 500],
    [700, 700],
    [800, 250],
    [1250, 500],
    [1250, 800],
  ];
  expect(await table.visible(inRange, unlit, lit, walledOff, revealed)).toEqual([
    true,
    false,
    true,
    false,
    true,
  ]);
  const beyondRange = (tolerance) => tabletop.sight.testVisibility({ x: 460, y: 500 }, { tolerance });
  expect([await table.page.evaluate(beyondRange, 0), await table.page.evaluate(beyondRange, 15)]).toEqual([
    false,
    true,
  ]);

  await table.act(() => tabletop.scene.update({ "environment.globalLight.enabled": true }).then(() => {}));
  expect(await table.visible(unlit, walledOff)).toEqual([true, false]);
  await table.act(
    (data) => tabletop.scene.createEmbeddedDocuments("AmbientLight", [data]).then(() => {}),
    lamp(550, 375, { dim: 3, bright: 0, negative: true }),
  );
  expect(await table.visible([550, 375], lit, unlit)).toEqual([false, false, true]);
  await table.act(() => move("hero", 550, 375));
  expect(await table.visible([560, 380], unlit)).toEqual([true, false]);
});

test("who sees through which tokens, and which tokens show", async () => {
  const other = (_id, x, y) => ({ _id, x: x - 50, y: y - 50, sight: { enabled: true, range: null } });
  const tokens = [hero(300, 500), other("guard", 1250, 500), other("rat", 700, 300)];
  await table.open({}, hallAndVault({ tokens }));
  const rooms = () => table.visible([500, 700], [1250, 700], [50, 50]);
  const shown = () =>
    table.page.evaluate(() =>
      tabletop.tokens.placeables.filter((token) => token.isVisible).map(({ id }) => id),
    );
  expect([await rooms(), await shown()]).toEqual([
    [true, false, false],
    ["hero", "rat"],
  ]);

  // The frame that first draws the rat in the vault comes before the workers' answer.
  const pathSamples = await table.page.evaluate(async () => {
    const seen = [];
    window.onFrame = () => seen.push(tabletop.tokens.get("rat").isVisible);
    await move("rat", 1250, 250);
    await tabletop.settled();
    tabletop.sight.restrictVisibility();
    return seen;
  });
  expect([new Set(pathSamples), await shown()]).toEqual([new Set([false]), ["hero"]]);

  await table.act(() => tabletop.scene.update({ tokenVision: false }).then(() => {}));
  expect(await rooms()).toEqual([true, true, true]);
  const atOnce = () =>
    tabletop.scene
      .update({ tokenVision: true })
      .then(() => tabletop.sight.testVisibility({ x: 1250, y: 700 }));
  expect(await table.act(atOnce)).toBe(false);

  await table.act(() => tabletop.viewAs(null));
  expect(await rooms()).toEqual([true, true, true]);
  await table.act(() => void tabletop.tokens.get("guard").control());
  expect(await rooms()).toEqual([false, true, false]);
  await table.act(() => void tabletop.tokens.get("hero").control({ releaseOthers: false }));
  expect(await rooms()).toEqual([true, true, false]);
});

test("a pan shows nothing beyond the old bitmap until the new one has come", async () => {
  const scene = darkScene({ width: 6000, walls: box(100, 100, 900, 900), tokens: [hero(500, 500)] });
  await table.open({}, scene);
  await table.act(() => tabletop.panTo({ x: 500, y: 500, zoom: 0.3, duration: 0 }));
  await table.act(() => {
    window.levels = [];
    window.onFrame = (levelAt) => levels.push(levelAt({ x: 5000, y: 500 }));
    return tabletop.panTo({ x: 5000, y: 500, duration: 0 });
  });
  expect(new Set(await table.page.evaluate(() => levels))).toEqual(new Set([0]));
});
