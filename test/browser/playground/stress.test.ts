import { describe, expect, test } from "vitest";
import { capture } from "../../support/browser.js";
import { downloadFrom, page, usePage, usePlayground } from "./harness.js";
import { asFile, press, sceneName, settled, tokenPlace } from "./support.js";

usePlayground();

describe("a stress scene", () => {
  usePage("?stress=town&seed=3&walls=300&lights=5&tokens=2");
  const counts = () =>
    page.evaluate(() => ["walls", "lights", "tokens"].map((list) => tabletop.scene?.[list].size));
  const chartValue = async (name) =>
    parseFloat(await page.getByRole("figure", { name }).locator("span").last().innerText());

  test("opens from the address, with wandering tokens and live charts", async () => {
    expect(await counts()).toEqual([300, 5, 2]);
    const start = await tokenPlace(page, "Wanderer 1");
    await expect.poll(() => tokenPlace(page, "Wanderer 1")).not.toEqual(start);
    for (const name of ["Main-thread time", "Worker time", "Input to picture", "Memory"]) {
      await expect.poll(() => chartValue(name), { message: name }).toBeGreaterThan(0);
    }
  });

  test("runs on the main thread at a switch", async () => {
    await page.getByLabel("Run on the main thread").check();
    await expect.poll(() => chartValue("Worker time")).toBe(0);
    await page.getByLabel("Run on the main thread").uncheck();
    await expect.poll(() => chartValue("Worker time")).toBeGreaterThan(0);
    await page.getByLabel("Tokens wander").uncheck();
  });

  test("is generated from the sliders, and takes the place of the last one", async () => {
    await page.getByLabel("Kind", { exact: true }).selectOption("cave");
    await page.getByRole("slider", { name: "Walls" }).press("Home");
    await press(page, "Generate");
    await expect.poll(counts).toEqual([100, 5, 2]);
    await expect
      .poll(() => new URL(page.url()).search)
      .toBe("?stress=cave&seed=3&walls=100&lights=5&tokens=2");
    await expect.poll(() => page.evaluate(() => tabletop.world.scenes.size)).toBe(1);
  });

  test.each(["Quadtree", "Wall mesh", "Polygons"])("has an overlay: %s", async (label) => {
    const picture = () => settled(page).then(() => capture(page.locator("#map")));
    const before = await picture();
    await page.getByLabel(label).check();
    await expect.poll(async () => (await picture()).data.equals(before.data)).toBe(false);
  });

  test("has a benchmark that shows progress and saves JSON", async () => {
    for (const label of ["Quadtree", "Wall mesh", "Polygons"]) await page.getByLabel(label).uncheck();
    const [text] = await Promise.all([
      downloadFrom("Run benchmark"),
      page.getByRole("progressbar", { name: "Benchmark" }).waitFor(),
    ]);
    const { scene, kernel, inWorkers, onMainThread } = JSON.parse(text);
    expect(scene).toEqual({ kind: "cave", seed: 3, walls: 100, lights: 5, tokens: 2 });
    for (const spread of [kernel.polygonMicroseconds, inWorkers.workerMs, onMainThread.mainThreadMs])
      expect(spread.max).toBeGreaterThan(0);
  });

  test("shows progress on a long load, and says what is wrong with a bad seed", async () => {
    await page.getByLabel("Seed").fill("-1");
    await press(page, "Generate");
    await expect
      .poll(() => page.getByRole("alert").allInnerTexts())
      .toEqual([expect.stringContaining("seed must be a whole number")]);
    // Holding the worker's script back makes the load as long as the test needs.
    const held = new Promise((resolve) => void page.context().route(/scene-worker/, resolve));
    await page
      .locator("input[type=file]")
      .first()
      .setInputFiles(asFile("slow.json", { name: "Slow", walls: [] }));
    await page.getByRole("progressbar", { name: "Reading slow.json" }).waitFor();
    await (await held).continue();
    await expect.poll(() => sceneName(page)).toBe("Slow");
    await expect.poll(() => page.getByRole("progressbar").count()).toBe(0);
  });
});
