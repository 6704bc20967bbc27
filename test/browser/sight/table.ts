import { afterAll, beforeAll } from "vitest";
import { capture, launchChromium, servePage } from "../../support/browser.js";

export const BACKENDS = ["webgl", "webgpu"];

export function box(left, top, right, bottom) {
  const corners = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  return corners.map((corner, i) => ({ c: [...corner, ...corners[(i + 1) % 4]] }));
}

/** The player's token, by its centre. A range of 5 is 100 px beyond its rim. */
export function hero(x, y, range = null, more = {}) {
  return {
    _id: "hero",
    actorId: "hero",
    actorLink: true,
    x: x - 50,
    y: y - 50,
    sight: { enabled: true, range },
    ...more,
  };
}

export function lamp(x, y, config, more = {}) {
  return { x, y, config: { dim: 15, bright: 5, ...config }, ...more };
}

export function darkScene(parts) {
  const grid = { size: 100, distance: 5, alpha: 0 };
  return {
    _id: "scene",
    name: "Test",
    width: 1600,
    height: 1000,
    padding: 0,
    grid,
    tokenVision: true,
    environment: { darknessLevel: 1 },
    ...parts,
  };
}

/** A hall from 100 to 1000, a closed door in its east wall, and a vault behind it. */
export function hallAndVault(parts) {
  const walls = [
    ...box(100, 100, 1500, 900),
    { c: [1000, 100, 1000, 400] },
    { _id: "door", c: [1000, 400, 1000, 600], door: 1 },
    { c: [1000, 600, 1000, 900] },
  ];
  return darkScene({ walls, ...parts });
}

/** One browser and one page for a test file. */
export function useTable() {
  let server;
  let databases = 0;
  const table = {
    browser: null,
    page: null,
    url: "",
    /** A new tabletop with a fog database of its own, showing a scene. */
    async open(options, scene, user = "player") {
      const sight = { fogDatabase: `fog-${++databases}`, workers: 2, ...options };
      await table.page.evaluate(
        ([sight, scene, user]) => start(sight).then(() => show(scene, user)),
        [sight, scene, user],
      );
      const backend = await table.page.evaluate(() => tabletop.sight.backend);
      if (backend !== (sight.backend ?? "webgl"))
        throw new Error(`Asked for ${sight.backend}, but got ${backend}.`);
      return sight;
    },
    /** Runs a function in the page, and waits until its changes are drawn. */
    async act(work, argument) {
      const result = await table.page.evaluate(work, argument);
      await table.page.evaluate(() => tabletop.settled());
      return result;
    },
    /** A screenshot, with `rgb(x, y)` and `level(x, y)` in world pixels. */
    async look() {
      const { rect, zoom } = await table.page.evaluate(() => tabletop.view);
      const shot = await capture(table.page);
      const rgb = (x, y) => shot.at((x - rect.x) * zoom, (y - rect.y) * zoom);
      return { ...shot, rgb, level: (x, y) => Math.max(...rgb(x, y)) };
    },
    explored: (...points) =>
      table.page.evaluate(
        (points) => Promise.all(points.map(([x, y]) => tabletop.sight.isExplored({ x, y }))),
        points,
      ),
    visible: (...points) =>
      table.page.evaluate(
        (points) => points.map(([x, y]) => tabletop.sight.testVisibility({ x, y })),
        points,
      ),
    errors: () => table.page.evaluate(() => errors),
    /** The newest compositor. */
    async compositor() {
      for (const worker of table.page.workers().toReversed())
        if ((await worker.evaluate(() => self.name).catch(() => null)) === "compositor") return worker;
    },
  };
  beforeAll(async () => {
    [server, table.browser] = await Promise.all([
      servePage("test/browser/sight/page.html"),
      launchChromium({ webgpu: true }),
    ]);
    const context = await table.browser.newContext({
      viewport: { width: 480, height: 320 },
      reducedMotion: "reduce",
    });
    table.page = await context.newPage();
    await table.page.goto((table.url = server.url));
  });
  afterAll(() => Promise.all([table.browser?.close(), server?.close()]));
  return table;
}
