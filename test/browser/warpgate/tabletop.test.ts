import { afterAll, describe, expect, test } from "vitest";
import { launchChromium, openWindowBeside, servePage } from "../../support/browser.js";
import { warpgateSuite } from "./suite.js";

let browser, server, gm, player;
const pageErrors = [];

const openSheet = (page, id) => page.evaluate((id) => void tabletop.tokens.get(id).sheet.render(), id);
const sheetButton = (name) => gm.locator("dialog:modal").getByRole("button", { name, exact: true });

warpgateSuite({
  async open() {
    [browser, server] = await Promise.all([launchChromium(), servePage("test/browser/warpgate/page.html")]);
    const context = await browser.newContext({
      viewport: { width: 640, height: 520 },
    });
    const pages = [];
    for (const userId of ["gamemaster", "gm2", "player"]) {
      const page = pages[0] ? await openWindowBeside(pages[0]) : await context.newPage();
      page.on("pageerror", (error) => pageErrors.push(error.message));
      await page.goto(server.url);
      await page.evaluate((userId) => start(userId), userId);
      pages.push(page);
    }
    [gm, , player] = pages;
    return { gm, gm2: pages[1], player };
  },
  createActor: (data) => gm.evaluate(async (data) => (await tabletop.actors.create(data)).id, data),
  setSetting: (key, value) =>
    gm.evaluate(([key, value]) => tabletop.world.settings.set("warpgate", key, value), [key, value]),
  setPermissions: (granted) =>
    gm.evaluate(
      async (permissions) => void (await tabletop.world.users.get("player").update({ permissions })),
      {
        TOKEN_CREATE: granted,
        TOKEN_CONFIGURE: granted,
        FILES_BROWSE: granted,
      },
    ),
  toScreen: (page, point) => page.evaluate((point) => tabletop.toScreen(point), point),
  closeDialog: (page) => page.locator(".warpgate-window").getByRole("button", { name: "Close" }).click(),
  async sheetButtons(page, tokenId) {
    await openSheet(page, tokenId);
    const labels = await page.locator("dialog:modal header button").allInnerTexts();
    await page.locator("dialog:modal").getByRole("button", { name: "Close" }).click();
    return labels;
  },
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

describe("on the tabletop", () => {
  const summon = (updates = {}) =>
    gm.evaluate(async (updates) => {
      const actor = await tabletop.actors.create({ name: "Hound" });
      return (await warpgate.spawnAt({ x: 150, y: 150 }, actor, updates))[0];
    }, updates);

  test("Revert takes the newest, Shift lists the names as text, and Dismiss closes the sheet", async () => {
    const id = await summon();
    const names = () => gm.evaluate((id) => wg.stack(id).map(({ name }) => name), id);
    await gm.evaluate(async (id) => {
      for (const name of ["<b>Old</b>", "Middle", "New"])
        await warpgate.mutate(wg.token(id), { token: { name } }, {}, { name });
    }, id);
    await openSheet(gm, id);
    await sheetButton("Revert").click();
    await expect.poll(names).toEqual(["<b>Old</b>", "Middle"]);
    await openSheet(gm, id);
    await sheetButton("Revert").click({ modifiers: ["Shift"] });
    await gm.getByRole("button", { name: "<b>Old</b>" }).click();
    await expect.poll(names).toEqual(["Middle"]);
    await openSheet(gm, id);
    await sheetButton("Dismiss").click();
    await expect.poll(() => gm.evaluate((id) => Boolean(wg.token(id)), id)).toBe(false);
    await expect.poll(() => gm.locator("dialog").count()).toBe(0);
  });

  test("the controlling actor's sheet makes way, and returns after Escape", async () => {
    const id = await summon();
    await openSheet(gm, id);
    const spawning = gm.evaluate(
      (id) => warpgate.spawn("Hound", {}, {}, { controllingActor: wg.token(id).actor }),
      id,
    );
    await expect.poll(() => gm.evaluate(() => Boolean(warpgate.crosshairs.getTag("crosshairs")))).toBe(true);
    expect(await gm.locator("dialog:modal").count()).toBe(0);
    await gm.keyboard.press("Escape");
    expect(await spawning).toBeUndefined();
    await sheetButton("Close").click();
  });

  test("crosshairs are cancelled when the scene is drawn anew", async () => {
    const cancelled = await gm.evaluate(async () => {
      const placing = warpgate.crosshairs.show();
      await tabletop.load(tabletop.scene);
      return (await placing).cancelled;
    });
    expect(cancelled).toBe(true);
  });

  test("on hexes a coarse turn is 30 degrees", async () => {
    const setGrid = (type) =>
      gm.evaluate(async (type) => {
        await tabletop.scene.update({ grid: { type } });
        await tabletop.settled();
      }, type);
    await setGrid(2);
    await gm.evaluate(() => void warpgate.crosshairs.show());
    await gm.mouse.move(300, 300);
    await gm.keyboard.down("Control");
    await gm.mouse.wheel(0, -100);
    await gm.keyboard.up("Control");
    await expect.poll(() => gm.evaluate(() => warpgate.crosshairs.getTag("crosshairs").direction)).toBe(330);
    await setGrid(1);
  });

  test("spawned and mutated tokens change a player's sight and light", async () => {
    const sees = () =>
      player.evaluate(async () => {
        await tabletop.settled();
        return [250, 850].map((x) => tabletop.sight.testVisibility({ x, y: 650 }, { tolerance: 0 }));
      });
    await gm.evaluate(async () => void (await tabletop.scene.update({ tokenVision: true })));
    await expect.poll(sees).toEqual([false, false]);
    const [id] = await player.evaluate(() =>
      warpgate.spawnAt({ x: 150, y: 650 }, "Hound", { token: { sight: { enabled: true, range: 10 } } }),
    );
    expect(await sees()).toEqual([true, false]);
    await player.evaluate((id) => warpgate.mutate(wg.token(id), { token: { dimLight: 50 } }), id);
    expect(await sees()).toEqual([true, true]);
    await player.evaluate((id) => warpgate.revert(wg.token(id)), id);
    expect(await sees()).toEqual([true, false]);
  });

  test("no page has thrown", () => {
    expect(pageErrors).toEqual([]);
  });
});
