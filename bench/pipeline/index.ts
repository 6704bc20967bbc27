import type { Page } from "playwright-core";
import { churn, stayIdle } from "../../test/browser/sight/workloads.js";
import { projectRoot } from "../../test/support/browser.js";
import type { Earlier } from "../earlier.js";
import type { BenchMap } from "../maps.js";
import { figure, type Row } from "../measure.js";
import { type Build, openBuild } from "./build.js";
import { doorRows } from "./doors.js";
import { crowdRows, longTaskRow } from "./main-thread.js";
import { walkRows } from "./walk.js";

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

async function sideBySide(
  earlier: Earlier,
  measure: (today: Build, then: Build) => Promise<Row[]>,
): Promise<Row[]> {
  const [today, then] = [await openBuild(projectRoot), await openBuild(earlier.root)];
  return measure(today, then).finally(() => Promise.all([today.close(), then.close()]));
}

/** What a move costs in Chromium, from the document's update to the picture. */
export function moveRows(maps: BenchMap[], earlier: Earlier): Promise<Row[]> {
  return sideBySide(earlier, async (today, then) => {
    const rows: Row[] = [];
    for (const map of maps) rows.push(...(await walkRows(map, today, then, earlier)));
    return rows;
  });
}

export function mainThreadRows(earlier: Earlier): Promise<Row[]> {
  return sideBySide(earlier, (today, then) => crowdRows(today.page, then.page, earlier));
}

/** Doors, loading and long play, on the largest of the maps. */
export async function pipelineRows(maps: BenchMap[]): Promise<Row[]> {
  const largest = maps.toSorted((a, b) => b.scene.walls.length - a.scene.walls.length).slice(0, LARGEST_MAPS);
  const { page, close } = await openBuild(projectRoot, "test/browser/sight/page.html");
  try {
    await page.setViewportSize({ width: 800, height: 600 });
    const rows: Row[] = [];
    for (const { name, scene } of largest)
      rows.push(...(await doorRows(page, name, scene)), await longTaskRow(page, name, JSON.stringify(scene)));
    return [...rows, ...(await steadyRows(page))];
  } finally {
    await close();
  }
}
