import { expect, test } from "vitest";
import { BACKENDS, darkScene, hallAndVault, hero, lamp, useTable } from "./table.js";
import { churn, stayIdle } from "./workloads.js";

const table = useTable();
const HALL = hallAndVault({
  tokens: [hero(300, 500, 5)],
  lights: [lamp(900, 500), lamp(200, 200), lamp(1400, 800, { dim: 5 })],
});

test("a door recomputes only the sources that reach it, and refresh recomputes all", async () => {
  await table.open({}, HALL);
  const computedBy = async (work) => {
    await table.act(() => void (statistics.length = window.refreshes = 0));
    await table.act(work);
    return table.page.evaluate(() => [
      statistics.reduce((sum, entry) => sum + entry.computedSources, 0),
      refreshes,
    ]);
  };
  await table.act(
    () =>
      void tabletop.world.hooks.on("sightRefresh", (layer) => layer === tabletop.sight && window.refreshes++),
  );
  expect(
    await computedBy(() =>
      tabletop.scene.walls
        .get("door")
        .update({ ds: 1 })
        .then(() => {}),
    ),
  ).toEqual([2, 1]);
  expect(
    await computedBy(() =>
      tabletop.scene.tokens
        .get("hero")
        .update({ name: "Other" })
        .then(() => {}),
    ),
  ).toEqual([0, 0]);
  expect(await computedBy(() => tabletop.sight.refresh())).toEqual([4, 1]);
});

test("an idle scene sends no messages and draws no frames", async () => {
  await table.open({}, HALL);
  expect(await table.page.evaluate(stayIdle)).toEqual({ messages: 0, frames: 0 });
});

test("10,000 moves and 50 scene switches keep one frame in flight, level off, and leave no worker", async () => {
  await table.open({}, darkScene({}));
  const { early, late, mostDrawing } = await churn(table.page);
  expect(mostDrawing).toBe(1);
  expect(late.bitmaps).toBe(1);
  expect(late.textures).toBeLessThanOrEqual(early.textures);
  expect(late.textureBytes).toBeLessThanOrEqual(early.textureBytes);
  expect(late.heap).toBeLessThan(1.15 * early.heap);
  await table.page.evaluate(() => tabletop.destroy());
  expect(await table.page.evaluate(() => counts.bitmaps)).toBe(0);
  await expect.poll(() => table.page.workers()).toEqual([]);
});

test.each(BACKENDS)(
  "on %s, the pipeline moves to the main thread and back with the same picture and fog",
  async (backend) => {
    await table.open({ backend, fogDatabase: null }, HALL);
    await table.act(() => move("hero", 700, 700));
    const { data } = await table.look();
    for (const mainThread of [true, false]) {
      await table.act((mainThread) => tabletop.sight.configure({ mainThread }), mainThread);
      expect(Buffer.compare((await table.look()).data, data)).toBe(0);
      const [workers, { workerMs }] = await table.page.evaluate(() => [
        liveWorkers().length,
        statistics.at(-1),
      ]);
      expect([workers, workerMs > 0]).toEqual(mainThread ? [0, false] : [3, true]);
    }
    await expect(table.page.evaluate(() => tabletop.sight.configure({ workers: 0 }))).rejects.toThrow(
      /workers must be/,
    );
  },
);

test("collisions are tested in batches, and the overlays get their geometry", async () => {
  await table.open({}, HALL);
  const found = await table.page.evaluate(async () => {
    const rays = [900, 1200, 1550].map((x) => ({ A: { x: 500, y: 500 }, B: { x, y: 500 } }));
    const hits = await tabletop.sight.testCollisions(rays, { type: "move" });
    const { meshEdges, quadtreeNodes, polygons } = await tabletop.sight.debugGeometry({
      mesh: true,
      quadtree: true,
      polygons: true,
    });
    return [
      hits.map((all) => all.map(({ x }) => x)),
      meshEdges.length > 28,
      quadtreeNodes.length > 0,
      polygons.length,
    ];
  });
  expect(found).toEqual([[[], [1000], [1000, 1500]], true, true, 4]);
});

test("walls past the kernel's limit are reported once and hide everything, until they are mended", async () => {
  await table.open({ workers: 1 }, HALL);
  await table.act(async () => {
    const lattice = Array.from({ length: 1100 }, (_, i) => [
      { c: [200 + i / 2, 120, 200 + i / 2, 880] },
      { c: [120, 200 + i / 2, 880, 200 + i / 2] },
    ]);
    window.added = await tabletop.scene.createEmbeddedDocuments("Wall", lattice.flat());
  });
  await table.act(() => move("hero", 150, 150));
  expect(await table.errors()).toEqual([expect.stringMatching(/^SightLimitError: The walls cross/)]);
  expect([await table.visible([150, 150]), (await table.look()).level(150, 150)]).toEqual([[false], 0]);
  await table.act(() =>
    tabletop.scene
      .deleteEmbeddedDocuments(
        "Wall",
        added.map(({ id }) => id),
      )
      .then(() => {}),
  );
  expect(await table.visible([150, 150], [1250, 500])).toEqual([true, false]);
});

test("workers that cannot start are reported, the map stays hidden, and it returns when they can", async () => {
  const refuse = (route) => route.fulfill({ status: 404 });
  await table.page.route(/sightgate-worker/, refuse);
  await table.page.evaluate((scene) => start({ fogDatabase: null }).then(() => show(scene)), HALL);
  expect(await table.errors()).toEqual([
    expect.stringMatching(/cannot be computed, so the map stays hidden.*set the option workerUrl/),
  ]);
  expect((await table.look()).level(300, 420)).toBe(0);
  await table.page.unroute(/sightgate-worker/, refuse);
  await expect.poll(() => table.visible([300, 420])).toEqual([true]);
});

test("without locks or WebGPU, as on plain http, WebGL2 draws and a killed worker is still replaced", async () => {
  await table.page.route(/sightgate-worker/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({
      response,
      body: `delete WorkerNavigator.prototype.gpu;delete WorkerNavigator.prototype.locks;${await response.text()}`,
    });
  });
  await table.page.evaluate(
    (scene) => start({ backend: "webgpu", workers: 1 }).then(() => show(scene)),
    HALL,
  );
  expect(await table.page.evaluate(() => tabletop.sight.backend)).toBe("webgl");
  await table.act(() => {
    liveWorkers()
      .find(({ role }) => role === "compositor")
      .kill();
    return move("hero", 600, 800).then(() => {});
  });
  expect(await table.visible([600, 800])).toEqual([true]);
});
