import { isDeepStrictEqual } from "node:util";
import { decodeFog, encodeFog } from "../../src/workers/fog/fog-codec.js";
import { type Earlier, RELEASE } from "../earlier.js";
import type { BenchMap } from "../maps.js";
import { figure, ratioRow, type Row } from "../measure.js";
import type { Build } from "./build.js";
import { routesOn, withDoorsOpen } from "./routes.js";

/** A major collection adds a tenth to whichever walk it falls in, so the median needs more rounds than elsewhere. */
const ROUNDS = 9;
const TOKENS = 6;
const STEPS = 48;

/** In the page. */
async function load(json) {
  const { scene, routes } = JSON.parse(json);
  window.stepTo = async (step, options) => {
    const half = scene.grid.size / 2;
    const updates = routes.map((route, i) => ({
      _id: `t${i}`,
      x: route[step].x - half,
      y: route[step].y - half,
    }));
    await tabletop.scene.updateEmbeddedDocuments("Token", updates, options);
    await tabletop.settled();
  };
  await start({ fogDatabase: "bench-walk" });
  await tabletop.load(scene);
  for (const token of tabletop.tokens.placeables) token.control({ releaseOthers: false });
}

/** In the page. */
async function rewind(exploration) {
  await stepTo(0, { animate: false });
  await tabletop.scene.update({ "fog.exploration": exploration });
  await tabletop.sight.resetFog();
  await tabletop.sight.saveFog();
  await tabletop.settled();
}

/** In the page. With reduced motion a step is one frame, and all of its way is explored. */
async function walk(steps) {
  for (let step = 1; step <= steps; step++) await stepTo(step, {});
  await tabletop.sight.saveFog();
  if (window.failure) throw window.failure;
}

/** In the page. */
function storedFog() {
  return new Promise((resolve) => {
    const opening = indexedDB.open("bench-walk");
    opening.onsuccess = () => {
      const request = opening.result.transaction("fog").objectStore("fog").getAll();
      request.onsuccess = () => resolve([...request.result[0]]);
      opening.result.close();
    };
  });
}

export function walkOn({ scene }: BenchMap): string | null {
  const routes = routesOn(scene, TOKENS, STEPS);
  if (routes.length < TOKENS) return null;
  const { distance } = scene.grid!;
  const tokens = routes.map(([{ x, y }], i) => ({
    ...{ _id: `t${i}`, x, y },
    sight: { enabled: true, range: 0 },
    light: { bright: 4 * distance, dim: 8 * distance, color: "#ff9329", animation: { type: "torch" } },
  }));
  const environment = { darknessLevel: 0, globalLight: { enabled: true } };
  const daylit = {
    ...scene,
    _id: "walk",
    background: { src: null },
    tiles: [],
    tokenVision: true,
    environment,
  };
  return JSON.stringify({ scene: { ...daylit, tokens, walls: withDoorsOpen(scene, routes) }, routes });
}

async function timeWalk(
  { page, cpuMs }: Build,
  exploration: boolean,
): Promise<{ page: number; graphics: number }> {
  await page.evaluate(rewind, exploration);
  const before = await cpuMs();
  await page.evaluate(walk, STEPS);
  const after = await cpuMs();
  return { page: (after.page - before.page) / STEPS, graphics: (after.graphics - before.graphics) / STEPS };
}

export async function walkRows(
  map: BenchMap,
  today: Build,
  then: Build,
  { commit }: Earlier,
): Promise<Row[]> {
  const json = walkOn(map);
  if (!json) return [{ work: `A walk on ${map.name}`, result: `It has no room for ${STEPS} cells.` }];
  for (const { page } of [today, then]) await page.evaluate(load, json);
  const rounds = [];
  // The first round warms the compiler up.
  for (let round = 0; round <= ROUNDS; round++) {
    // The two take turns to go first, since code is compiled after so many calls, whichever walk makes them.
    const exploresLast = round % 2 === ROUNDS % 2;
    const [first, second] = [await timeWalk(today, !exploresLast), await timeWalk(today, exploresLast)];
    const [without, now] = exploresLast ? [first, second] : [second, first];
    rounds.push({ without, now, before: await timeWalk(then, true) });
  }
  rounds.shift();
  const [fog, earlierFog] = await Promise.all(
    [today, then].map(async ({ page }) => decodeFog(new Uint8Array(await page.evaluate(storedFog)))),
  );
  const isSame = isDeepStrictEqual(encodeFog(fog), encodeFog(earlierFog));
  const unit = "ms a step";
  return [
    ratioRow(
      `${TOKENS} tokens walk ${STEPS} cells each on ${map.name}: CPU of the page and all workers, to ${commit}`,
      rounds.map(({ now, before }) => [now.page, before.page]),
      unit,
      commit === RELEASE ? { atMost: 0.4 } : {},
    ),
    ratioRow(
      "That walk, with exploration to without",
      rounds.map(({ now, without }) => [now.page, without.page]),
      unit,
      { atMost: 1.5 },
    ),
    ratioRow(
      `That walk's graphics process, to ${commit}`,
      rounds.map(({ now, before }) => [now.graphics, before.graphics]),
      unit,
    ),
    {
      work: `The cells that it explores, to ${commit}`,
      result: `${isSame ? "The same" : "Others"}, in ${figure(fog.tileCount)} tiles`,
      target: "the same",
      met: isSame,
    },
  ];
}
