import { afterAll, beforeAll, expect, test } from "vitest";
import { launchChromium, servePage } from "../../support/browser.js";
import { onScreen, press, ready, settled } from "../playground/support.js";
import { oldMacroTests } from "./old-macros.js";

let browser, server, page, ranger;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), servePage()]);
  page = await browser.newPage({ viewport: { width: 900, height: 600 }, reducedMotion: "reduce" });
  await page.goto(server.url);
  await ready(page);
  await press(page, "Macros");
  ranger = await page.evaluate(() => {
    const token = tabletop.tokens.placeables.find(({ name }) => name === "Ranger");
    token.control();
    return { id: token.id, ...token.center };
  });
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

const result = () => expect.poll(() => page.getByLabel("Result").innerText());
const tokenNames = () => page.evaluate(() => tabletop.scene.tokens.map(({ name }) => name));

async function run(title) {
  await page.getByLabel("Example").selectOption(title);
  await press(page, "Run");
}

/** Resolves to what the console shows once the macro has ended. */
async function runSource(source) {
  await page.getByLabel("Macro", { exact: true }).fill(source);
  await page.keyboard.press("Control+Enter");
  await result().not.toBe("Running…");
  return page
    .getByLabel("Result")
    .evaluate(({ textContent, className }) => ({ text: textContent, failed: className === "failed" }));
}

/** The dungeon is slow to draw in software. */
const openYard = () =>
  page.evaluate(async () => {
    await tabletop.load({ name: "Yard", width: 1000, height: 800, padding: 0, tokenVision: false });
    await tabletop.world.saved();
  });

/** Moves the crosshairs this many cells to the right of the ranger. */
async function aim(cells) {
  await page.waitForFunction(() => warpgate.crosshairs.getTag("crosshairs"));
  await settled(page);
  const size = await page.evaluate(() => tabletop.grid.size);
  const { x, y } = await onScreen(page, { x: ranger.x + cells * size, y: ranger.y });
  await page.mouse.move(x, y);
}

async function click() {
  await page.mouse.down();
  await page.mouse.up();
}

test("summon a pack", async () => {
  await run("Summon a pack");
  await aim(-1);
  await click();
  await result().toBe("4 wolves answer.");
  expect((await tokenNames()).slice(-4)).toEqual(["Wolf 1", "Wolf 2", "Wolf 3", "Wolf 4"]);
});

test("change shape, reload, and revert", async () => {
  const state = () =>
    page.evaluate(
      (id) => [tabletop.scene.tokens.get(id).toObject(), tabletop.actors.get("ranger").toObject()],
      ranger.id,
    );
  const before = await state();
  await run("Change shape and revert");
  await result().toBe("Now a Spirit Bear.");
  await page.evaluate(() => tabletop.world.saved());
  await page.reload();
  await ready(page);
  expect(await state()).toMatchObject([{ width: 2 }, { items: [{ name: "Claws" }] }]);
  await page.evaluate((id) => tabletop.tokens.get(id).control(), ranger.id);
  await press(page, "Macros");
  await run("Change shape and revert");
  await result().toBe("Ranger is back.");
  expect(await state()).toEqual(before);
});

test("an area picker with range feedback", async () => {
  const feedback = () =>
    expect.poll(() =>
      page.evaluate(() =>
        (({ label, fillColor }) => [label, fillColor])(warpgate.crosshairs.getTag("crosshairs")),
      ),
    );
  await run("Area picker with range");
  await aim(10);
  await feedback().toEqual(["50 / 40 ft", "#f0524d"]);
  await aim(-1);
  await feedback().toEqual(["5 / 40 ft", "#6fe3d2"]);
  await click();
  await result().toMatch(/^Caught: Ranger, Wolf 1/);
});

test("a menu", async () => {
  await run("A menu");
  await page.locator(".warpgate-dialog").getByLabel("Name").fill("Glow");
  await page.locator(".warpgate-dialog").getByLabel("Colour").selectOption("Gold");
  await press(page, "Conjure");
  await aim(1);
  await click();
  await result().toBe("Glow lights up.");
  expect(await page.evaluate(() => tabletop.scene.tokens.getName("Glow").light)).toMatchObject({
    dim: 20,
    color: "#ffc65c",
  });
});

test("a macro of one's own runs on Ctrl+Enter, and its error shows as text", async () => {
  const source = 'const token = "<b>Oops</b>"; throw new Error(token);';
  expect(await runSource(source)).toEqual({ text: "<b>Oops</b>", failed: true });
});

test("Foundry's globals are the macro's alone, and what is left out says so", async () => {
  expect((await runSource("return canvas.tokens.get(token.id) === tabletop.tokens.controlled[0]")).text).toBe(
    "true",
  );
  expect(
    await page.evaluate(() => ["canvas", "game", "Hooks", "duplicate", "$"].filter((name) => name in window)),
  ).toEqual([]);
  for (const [source, text] of [
    ['new Roll("1d6")', "Roll is not available, because the playground has no dice."],
    ["game.messages.size", "game.messages is not available, because the playground has no chat."],
    ["new Sequence()", "Sequence is not defined: the playground has no game system and no other modules."],
  ])
    expect(await runSource(source)).toEqual({ text, failed: true });
});

test("macros are named, kept over a reload, run by others and deleted; the first release's draft is one", async () => {
  const titles = () => page.locator("optgroup[label=Yours] option").allInnerTexts();
  await page.evaluate(() => localStorage.setItem("sightgate-macro", "return 'Hello, ' + who"));
  const reload = async () => {
    await page.reload();
    await ready(page);
    await press(page, "Macros");
  };
  await openYard();
  await reload();
  await press(page, "New");
  await page.keyboard.type("Greet");
  await page
    .getByLabel("Macro", { exact: true })
    .fill('return game.macros.getName("My macro").execute({ who: "Pia" })');
  await reload();
  expect(await titles()).toEqual(["Greet", "My macro"]);
  await run("Greet");
  await result().toBe("Hello, Pia");
  await press(page, "Delete");
  await page.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
  await expect.poll(titles).toEqual(["My macro"]);
});

test("the settings can be changed in the panel", async () => {
  await page.getByText("Warp Gate settings").click();
  await page.getByLabel("Accept all requests").check();
  await page.getByLabel("Accept requests to me").selectOption("Off");
  const values = await page.evaluate(() =>
    ["alwaysAccept", "alwaysAcceptLocal"].map((key) => tabletop.world.settings.get("warpgate", key)),
  );
  expect(values).toEqual([true, 2]);
});

oldMacroTests({
  async open() {
    await openYard();
    await page.evaluate(() => {
      const { scene, tokens, actors } = tabletop;
      const layers = () => tabletop.interface.children;
      window.stage = { scene, tokens, layers, createActor: (data) => actors.create(data) };
    });
    return page;
  },
  async run(source) {
    const { text, failed } = await runSource(source);
    if (failed) throw new Error(text);
  },
  toScreen: (point) => onScreen(page, point),
});
