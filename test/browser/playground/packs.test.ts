import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PNG } from "pngjs";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readScenes } from "../../../src/scene/read/read-scenes.js";
import { compact, databaseFiles, recordsOf, zipOf } from "../../scene/packs.js";
import { downloadFrom, page, usePage, usePlayground } from "./harness.js";
import { asFile, colorsAt, openFile, press, sceneName } from "./support.js";

usePlayground();

const [RED, GREEN, BLUE] = [
  [200, 0, 0],
  [0, 200, 0],
  [0, 0, 200],
];
const pictureOf = (color) => PNG.sync.write({ width: 1, height: 1, data: Buffer.from([...color, 255]) });
const asBytes = (name, buffer, mimeType = "application/octet-stream") => ({
  name,
  mimeType,
  buffer: Buffer.from(buffer),
});
const mapOf = (name, src, walls = []) => ({
  ...{ _id: name, name, width: 600, height: 600, padding: 0, tokenVision: false, walls },
  background: { src: `modules/caves/${src}` },
});

const pick = (files) => page.locator("input[type=file]").first().setInputFiles(files);
const notices = () => page.locator("#messages").innerText();
const namesInList = () => page.evaluate(() => tabletop.world.scenes.map(({ name }) => name).slice(1));
/** Which channel is the strongest on the map. */
const mapColor = async () => {
  const [color] = await colorsAt(page, { x: 150, y: 150 });
  return [RED, GREEN, BLUE].find((pure) => color[pure.indexOf(200)] > 2 * color.toSorted((a, b) => a - b)[1]);
};
async function chooseFiles(buttonName, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, buttonName)]);
  await chooser.setFiles(files);
}

describe("opening", () => {
  usePage();
  let files;
  beforeAll(async () => {
    const leaky = [{ c: [0, 300, 290, 300] }, { c: [300, 300, 600, 300] }, { c: [9, 9, 9, 9] }];
    const scenes = [
      mapOf("Cave 1", "red.png", leaky),
      mapOf("Cave 2", "red.png"),
      mapOf("Cave 3", "lost%20map.png"),
      mapOf("Tower", "blue.png"),
    ];
    files = new Map([
      ["module.json", JSON.stringify({ id: "caves", packs: [{ name: "maps", type: "Scene" }] })],
      ["red.png", pictureOf(RED)],
      ["blue.png", pictureOf(BLUE)],
      ...(await databaseFiles("packs/maps/", recordsOf(...scenes), compact)),
    ]);
  });

  test("a zip lets the user pick scenes, and stores each of their images once", async () => {
    await pick(asBytes("caves.zip", zipOf(files)));
    await page.getByRole("checkbox", { name: "Tower" }).uncheck();
    await press(page, "Keep 3 scenes");
    await expect.poll(() => sceneName(page)).toBe("Cave 1");
    expect(await namesInList()).toEqual(["Cave 1", "Cave 2", "Cave 3"]);
    expect(await mapColor()).toBe(RED);
    const sources = await page.evaluate(() =>
      ["Cave 1", "Cave 2"].map((id) => tabletop.world.scenes.get(id).background.src),
    );
    expect(sources).toEqual([expect.stringMatching(/^sightgate:/), sources[0]]);
  });

  test("the check shades what is seen through a leak until it is mended", async () => {
    await press(page, "Map check");
    const summary = () => page.getByRole("region", { name: "Map check" }).getByRole("status").innerText();
    const green = async () => (await colorsAt(page, { x: 250, y: 250 }))[0][1];
    await expect.poll(summary).toBe("1 leak, 1 minor finding.");
    await press(page, "Show the finding at 295, 300");
    await expect.poll(green).toBeGreaterThan(15);
    await press(page, "Mend leaks");
    await expect.poll(summary).toBe("0 leaks, 1 minor finding.");
    expect(await green()).toBeLessThan(15);
  });

  test("a scene goes back to Foundry with its image's path, and to other tabletops with the image", async () => {
    await press(page, "Scene settings");
    expect(JSON.parse(await downloadFrom("Export for Foundry v14")).levels[0].background.src).toBe(
      "modules/caves/red.png",
    );
    const [{ background, walls }] = readScenes(await downloadFrom("Export for Universal VTT")).scenes;
    expect([background.src, walls[0].c]).toEqual([
      `data:image/png;base64,${pictureOf(RED).toString("base64")}`,
      [0, 300, 300, 300],
    ]);
  });

  test("the page names a missing image once, asks its host once, and takes the file that is chosen", async () => {
    const requests = [];
    page.on("request", (request) => request.url().includes("lost") && requests.push(request.url()));
    const list = page.getByLabel("Scene", { exact: true });
    await list.selectOption({ label: "Cave 3" });
    await expect.poll(notices).toContain("The image lost map.png is missing.");
    await page.evaluate(() => tabletop.viewAs("party").then(() => tabletop.viewAs(null)));
    await chooseFiles("Choose the image…", asBytes("download.png", pictureOf(GREEN), "image/png"));
    await expect.poll(mapColor).toBe(GREEN);
    expect([await notices(), requests.length]).toEqual([expect.not.stringContaining("missing"), 1]);
  });

  test("a folder, dropped or picked, opens like its zip", async () => {
    const folder = mkdtempSync(join(tmpdir(), "sightgate-module-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const [path, content] of files) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), content);
    }
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await session.send("Input.dispatchDragEvent", { type, x: 300, y: 200, data });
    await page.getByRole("button", { name: "Keep 4 scenes" }).waitFor();
    await press(page, "Cancel");
    await chooseFiles("Open the folder of a module or world", folder);
    await page.getByLabel("Filter by name").fill("tow");
    await press(page, "Keep 1 scene");
    await expect.poll(mapColor).toBe(BLUE);
    expect(await namesInList()).toEqual(["Cave 1", "Cave 2", "Cave 3", "Tower"]);
  });

  test("a zip that is cut off says so", async () => {
    await pick(asBytes("caves.zip", zipOf(files).subarray(0, 500)));
    await expect.poll(notices).toContain("caves.zip was not opened. The zip is cut off");
  });

  test("a scene file finds its image, together or one after the other", async () => {
    await openFile(
      page,
      [asFile("a.json", mapOf("Pond", "pond.png")), asBytes("Pond.png", pictureOf(GREEN), "image/png")],
      "Pond",
    );
    expect(await mapColor()).toBe(GREEN);
    await openFile(page, asFile("b.json", mapOf("Lava", "lava.png")), "Lava");
    await pick(asBytes("lava.png", pictureOf(RED), "image/png"));
    await expect.poll(mapColor).toBe(RED);
    expect(await sceneName(page)).toBe("Lava");
  });

  test("a Universal VTT map's windows can be made doors", async () => {
    await openFile(page, "hut.dd2vtt", "hut");
    await press(page, "Make them doors");
    await expect
      .poll(() => page.evaluate(() => tabletop.walls.doors.map(({ document }) => document.ds)))
      .toEqual([0, 1]);
  });
});
