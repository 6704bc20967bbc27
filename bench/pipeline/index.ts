import type { Page } from "playwright-core";
import { churn, stayIdle } from "../../test/browser/sight/workloads.js";
import { launchChromium, servePage } from "../../test/support/browser.js";
import { loadMaps } from "../maps.js";
import { figure, type Row } from "../measure.js";
import { doorRows } from "./doors.js";
import { crowdRows, longTaskRow } from "./main-thread.js";

/** Smaller maps say nothing about long tasks, and each takes a while to measure. */
const LARGEST_MAPS = 2;

async function steadyRows(page: Page): Promise<Row[]> {
  await page.evaluate(() => start({ fogDatabase: "bench-churn" }));
  const { early, late, mostDrawing } = await churn(page);
  const { messages, frames } = await page.evaluate(stayIdle);
  const workers = await page.evaluate(() => tabletop.destroy().then(() => liveWorkers().length));
  const growth = late.heap / early.heap;
  const textures = late.textures - early.textures;
  return [
    {
      work: "Compositor frames in flight during 10,000 moves",
      result: `${mostDrawing} at most`,
      target: "1",
      met: mostDrawing === 1,
    },
    {
      work: "Idle scene",
      result: `${messages} worker messages, ${frames} frames`,
      target: "none",
      met: messages + frames === 0,
    },
    {
      work: "10,000 moves and 50 scene switches: the end to the 20th switch",
      result: `page heap ${figure(growth)}×, compositor textures ${figure(late.textureBytes / early.textureBytes)}×, ${textures} more page textures, ${late.bitmaps} open bitmap; ${workers} workers after destroy`,
      target: "level, and no worker",
      met:
        growth < 1.15 &&
        late.textureBytes <= early.textureBytes &&
        textures <= 0 &&
        late.bitmaps === 1 &&
        workers === 0,
    },
  ];
}

/** Measures the whole pipeline in Chromium, on the largest of the scene files, or on generated scenes. */
export async function pipelineRows(files: string[]): Promise<Row[]> {
  const maps = loadMaps(files)
    .sort((a, b) => b.scene.walls.length - a.scene.walls.length)
    .slice(0, LARGEST_MAPS);
  const server = await servePage("test/browser/sight/page.html");
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 800, height: 600 }, reducedMotion: "reduce" });
    // tsx wraps named functions in this helper, also those that are sent to the page.
    await page.addInitScript("window.__name = (value) => value");
    await page.goto(server.url);
    const rows = await crowdRows(page);
    for (const { name, scene } of maps)
      rows.push(...(await doorRows(page, name, scene)), await longTaskRow(page, name, JSON.stringify(scene)));
    return [...rows, ...(await steadyRows(page))];
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}
