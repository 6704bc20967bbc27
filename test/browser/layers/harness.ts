import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { capture, launchChromium, servePage } from "../../support/browser.js";

export const HERO = {
  _id: "hero",
  name: "Hero",
  ownership: { player: 3 },
  system: { hp: { value: 10, max: 10 } },
};

export const token = (_id, x, y, more = {}) => ({ _id, name: _id, x, y, ...more });
export const wall = (_id, c, more = {}) => ({ _id, c, ...more });

/** The largest difference of a colour channel between two screenshots, within `[x, y, width, height]`. */
export function difference(a, b, [left, top, width, height] = [0, 0, a.width, a.height]) {
  let largest = 0;
  for (let y = top; y < top + height; y++) {
    for (let i = 4 * (y * a.width + left); i < 4 * (y * a.width + left + width); i++) {
      largest = Math.max(largest, Math.abs(a.data[i] - b.data[i]));
    }
  }
  return largest;
}

export const isNear = (pixel, color, tolerance = 24) =>
  pixel.every((value, i) => Math.abs(value - color[i]) <= tolerance);

/** One page for a test file. Every test also fails on an error in the page. */
export function useTabletop() {
  let server, browser;
  const pageErrors = [];
  const table = {
    page: null,
    /** Runs a function of the tabletop in the page, once that has settled. */
    read: (ask, argument) =>
      table.page.evaluate(`tabletop.settled().then(() => (${ask})(tabletop, ${JSON.stringify(argument)}))`),
    show: (scene, userId = null) =>
      table.page.evaluate(([scene, userId]) => show(scene, userId), [scene, userId]),
    async picture() {
      await table.read(() => null);
      return capture(table.page);
    },
    controlled: () => table.read(({ activeLayer }) => activeLayer.controlled.map(({ id }) => id).sort()),
    placeOf: (id) => table.read(({ tokens }, id) => [tokens.get(id).x, tokens.get(id).y], id),
    async drag(...path) {
      const { mouse } = table.page;
      await mouse.move(...path[0]);
      await mouse.down();
      for (const point of path.slice(1)) await mouse.move(...point, { steps: 2 });
      await mouse.up();
    },
    async holding(key, action) {
      await table.page.keyboard.down(key);
      await action();
      await table.page.keyboard.up(key);
    },
    /** Each frame lists the fingers that are down. `whileDown` runs before they lift. */
    async touch(frames, whileDown) {
      const session = await table.page.context().newCDPSession(table.page);
      for (const [index, fingers] of frames.entries()) {
        const touchPoints = fingers.map(([x, y], id) => ({ x, y, id }));
        await session.send("Input.dispatchTouchEvent", {
          type: index ? "touchMove" : "touchStart",
          touchPoints,
        });
      }
      await whileDown?.();
      await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      await session.detach();
    },
  };
  beforeAll(async () => {
    [server, browser] = await Promise.all([servePage("test/browser/layers/page.html"), launchChromium()]);
    table.page = await browser.newPage({ viewport: { width: 800, height: 600 }, hasTouch: true });
    table.page.on("pageerror", (error) => pageErrors.push(error.stack));
    await table.page.goto(server.url);
    await table.page.waitForFunction(() => window.tabletop, null, { timeout: 120_000 });
  });
  afterEach(async () => {
    expect([...pageErrors.splice(0), ...(await table.page.evaluate(() => errors.splice(0)))]).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });
  return table;
}
