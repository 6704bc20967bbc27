import { PNG } from "pngjs";
import { describe, expect, test } from "vitest";
import { page, usePage, usePlayground } from "./harness.js";
import { clickAt, colorsAt, onScreen, openFile, press, ready, ROOM, sceneName } from "./support.js";

usePlayground();

const guard = (field) => page.evaluate((field) => tabletop.scene.tokens.contents[0][field], field);
const tokenCount = () => page.evaluate(() => tabletop.scene.tokens.size);
const colorAt = async (point) => (await colorsAt(page, point))[0];

async function chooseMapImage(buffer) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Map image…")]);
  await chooser.setFiles({ name: "map.png", mimeType: "image/png", buffer });
}

describe("the page's controls", () => {
  usePage();

  test("Shift and the wheel turn a token, and Fit undoes a zoom", async () => {
    await openFile(page, "v13.json", ROOM.name);
    const zoom = () => page.evaluate(() => tabletop.view.zoom);
    const [fitted, rotation] = [await zoom(), await guard("rotation")];
    const { x, y } = await onScreen(page, ROOM.guard);
    await page.mouse.move(x, y);
    await page.keyboard.down("Shift");
    await page.mouse.wheel(0, 100);
    await page.keyboard.up("Shift");
    await expect.poll(() => guard("rotation")).toBe((rotation + 45) % 360);
    await page.mouse.wheel(0, -300);
    await expect.poll(zoom).toBeGreaterThan(fitted);
    await press(page, "Fit the map in view");
    await expect.poll(zoom).toBeCloseTo(fitted);
  });

  test("Target marks a token", async () => {
    await press(page, "Target tokens");
    await clickAt(page, ROOM.guard);
    expect(await page.evaluate(() => tabletop.tokens.targets.map(({ id }) => id))).toEqual([
      await guard("id"),
    ]);
    await press(page, "Move tokens");
  });

  test("an actor dropped with Alt is hidden, and Delete removes it", async () => {
    const before = await tokenCount();
    await press(page, "Actors and players");
    await page.getByLabel("Choose art for Scout").hover();
    const { x, y } = await onScreen(page, ROOM.inView);
    await page.mouse.down();
    await page.keyboard.down("Alt");
    await page.mouse.move(x, y, { steps: 3 });
    await page.mouse.up();
    await page.keyboard.up("Alt");
    await expect.poll(() => page.evaluate(() => tabletop.scene.tokens.getName("Scout")?.hidden)).toBe(true);
    await page.evaluate(() => tabletop.settled());
    await clickAt(page, ROOM.inView);
    await press(page, "Delete what is selected");
    await expect.poll(tokenCount).toBe(before);
    await clickAt(page, ROOM.guard);
  });

  test("a player can be added, and their window goes full screen", async () => {
    await press(page, "Add a player");
    const [popup] = await Promise.all([
      page.waitForEvent("popup"),
      press(page, "Open a window for Player 3"),
    ]);
    await press(await ready(popup), "Full screen");
    await expect.poll(() => popup.evaluate(() => document.fullscreenElement !== null)).toBe(true);
    await popup.close();
  });

  test("a map image is shown, and a file that is none is refused", async () => {
    await press(page, "Scene settings");
    await chooseMapImage(Buffer.from("text"));
    await expect
      .poll(() => page.getByRole("alert").allInnerTexts())
      .toEqual([expect.stringMatching(/map.png is not/)]);
    await chooseMapImage(
      PNG.sync.write(
        Object.assign(new PNG({ width: 1, height: 1 }), { data: Buffer.from([0, 255, 0, 255]) }),
      ),
    );
    expect(await page.getByRole("dialog").innerText()).toMatch(/map.png is 1 × 1 px, another shape/);
    await press(page, "Stretch it");
    await expect.poll(async () => (await colorAt(ROOM.inView))[1]).toBeGreaterThan(200);
  });

  test("darkness, global light and the fog's colours change the picture", async () => {
    await page.getByLabel("Unexplored colour").fill("#0000ff");
    await expect.poll(() => colorAt(ROOM.behindDoor)).toEqual([0, 0, 255]);
    // Bright light looks the same at any darkness.
    await page.evaluate(async () => {
      const { lights, tokens } = tabletop.scene;
      await tabletop.scene.update({ "environment.globalLight.bright": false });
      for (const light of lights.contents) await light.delete();
      for (const token of tokens.contents)
        await token.update({ light: { dim: 0, bright: 0 }, "sight.range": 0 });
    });
    const green = async () => (await colorAt(ROOM.inView))[1];
    const bright = await green();
    await page.getByRole("slider", { name: "Darkness", exact: true }).fill("10");
    await expect.poll(green).toBeLessThan(bright - 20);
    const dusk = await green();
    await page.getByRole("checkbox", { name: "Global light" }).uncheck();
    await expect.poll(green).toBeLessThan(dusk);
    const remembered = await green();
    await page.getByLabel("Explored colour", { exact: true }).fill("#00ff00");
    await expect.poll(green).toBeGreaterThan(remembered + 50);
  });

  test("deleting a scene shows another, and the built-in dungeon can be had back", async () => {
    await press(page, "Built-in dungeon");
    await expect.poll(() => sceneName(page)).toBe("Lantern Keep");
    for (const next of [ROOM.name, "Lantern Keep"]) {
      await press(page, "Delete scene");
      await page.getByRole("dialog").getByRole("button", { name: "Delete scene" }).click();
      await expect.poll(() => page.title()).toBe(`${next} · Sightgate`);
      await expect
        .poll(() => page.evaluate(() => tabletop.world.scenes.map(({ name }) => name)))
        .toEqual([next]);
    }
  });

  test("a game master's tokens can be controlled before the first picture", async () => {
    const counts = await page.evaluate(async () => {
      const { tokens } = tabletop;
      const scene = {
        width: 400,
        height: 400,
        padding: 0,
        tokens: [
          { x: 0, y: 0 },
          { x: 200, y: 200 },
        ],
      };
      await tabletop.load(scene);
      const all = tokens.controlAll().length;
      await tabletop.load(scene);
      tokens.selectObjects({ x: 0, y: 0, width: 150, height: 150 });
      return [all, tokens.controlled.length];
    });
    expect(counts).toEqual([2, 1]);
  });

  test("the note that no token has vision goes once one has", async () => {
    await openFile(page, "hut.dd2vtt", "hut");
    const note = page.getByText("No token here has vision");
    await note.waitFor();
    await page.evaluate(() => void tabletop.scene.tokens.create({ x: 0, y: 0, sight: { enabled: true } }));
    await expect.poll(() => note.count()).toBe(0);
  });
});
