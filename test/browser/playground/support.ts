import { expect } from "vitest";
import { fixturePath } from "../../scene/support.js";
import { capture } from "../../support/browser.js";

/** Places in the v13.json fixture: a bright room split by a wall with a door, and a screen in its west half. */
export const ROOM = {
  name: "Wächter’s room",
  guard: { x: 150, y: 250 },
  door: { x: 500, y: 250 },
  inView: { x: 350, y: 150 },
  behindScreen: { x: 50, y: 550 },
  behindDoor: { x: 750, y: 250 },
  farCorner: { x: 650, y: 50 },
};

export async function ready(page) {
  await page.waitForFunction(() => "tabletop" in window, null, { timeout: 120_000 });
  await settled(page);
  return page;
}

/** A panel that opens resizes the canvas only with the next frame. */
export const settled = (page) =>
  page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    await tabletop.settled();
  });
export const sceneName = (page) => page.evaluate(() => tabletop.scene?.name);
export const onScreen = (page, point) => page.evaluate((point) => tabletop.toScreen(point), point);
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const asFile = (name, data) => ({
  name,
  mimeType: "application/json",
  buffer: Buffer.from(typeof data === "string" ? data : JSON.stringify(data)),
});

export async function openFile(page, file, name) {
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles(typeof file === "string" ? fixturePath(file) : file);
  await expect.poll(() => page.title()).toBe(`${name} · Sightgate`);
  await settled(page);
}

export async function clickAt(page, point) {
  const { x, y } = await onScreen(page, point);
  await page.mouse.click(x, y);
  await settled(page);
}

export async function drag(page, from, to) {
  const [start, end] = [await onScreen(page, from), await onScreen(page, to)];
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(end.x, end.y, { steps: 2 });
  await page.mouse.up();
  await settled(page);
}

export async function colorsAt(page, ...points) {
  await settled(page);
  const picture = await capture(page);
  const places = await Promise.all(points.map((point) => onScreen(page, point)));
  return places.map(({ x, y }) => picture.at(x, y));
}

/** How the plain floor shows at each point. */
export async function looksAt(page, ...points) {
  const colors = await colorsAt(page, ...points);
  return colors.map(([, green]) => (green < 8 ? "hidden" : green < 100 ? "explored" : "seen"));
}

export const tokenPlace = (page, name) =>
  page.evaluate((name) => {
    const { x, y } = tabletop.scene.tokens.getName(name);
    return [x, y];
  }, name);
