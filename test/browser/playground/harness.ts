import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium, servePage } from "../../support/browser.js";
import { press, ready } from "./support.js";

export let site;
let browser;
/** The page that was opened last. */
export let page;
const uncaught = [];

export async function openPage(address = "", options = {}) {
  // Flickering lights would keep a software renderer busy for good.
  const context = await browser.newContext({
    viewport: { width: 860, height: 560 },
    reducedMotion: "reduce",
    ...options,
  });
  context.setDefaultTimeout(60_000);
  context.on("weberror", (event) => uncaught.push(event.error()));
  page = await context.newPage();
  await page.goto(new URL(address, site.url).href);
  await ready(page);
}

/** Runs the tests of a group, in order, on a page with storage of its own. */
export function usePage(...how) {
  beforeAll(() => openPage(...how));
  afterAll(() => page.context().close());
}

export async function downloadFrom(name) {
  const [download] = await Promise.all([
    page.waitForEvent("download", { timeout: 200_000 }),
    press(page, name),
  ]);
  return readFileSync(await download.path(), "utf8");
}

export const dismissMessages = () =>
  page.getByRole("button", { name: "Dismiss" }).evaluateAll((all) => all.forEach((one) => one.click()));

/** One browser and one server for a test file. Every test also fails on an error in a page. */
export function usePlayground() {
  beforeAll(async () => void ([site, browser] = await Promise.all([servePage(), launchChromium()])));
  afterEach(async () => {
    expect(uncaught.splice(0)).toEqual([]);
    if (!page.isClosed()) await dismissMessages();
  });
  afterAll(() => Promise.all([browser?.close(), site?.close()]));
}
