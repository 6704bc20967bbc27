import { expect, test } from "vitest";
import { BACKENDS, hallAndVault, hero, lamp, useTable } from "./table.js";

const table = useTable();
const VAULT = { x: 1100, y: 200, width: 300, height: 600 };
const MONSTER = { _id: "monster", x: 1200, y: 450 };

test.each(BACKENDS)("on %s, revealing and hiding show to a player, and can be undone", async (backend) => {
  await table.open({ backend }, hallAndVault({ tokens: [hero(200, 200, 5), MONSTER] }));
  const levels = async () => {
    const { level } = await table.look();
    return [level(1150, 300), level(1150, 700), level(1450, 500)].map((value) => value > 30);
  };
  await table.act((shape) => tabletop.sight.revealFog(shape), VAULT);
  await table.act(() => tabletop.sight.hideFog({ x: 1150, y: 700, radius: 80 }));
  expect(await levels()).toEqual([true, false, false]);
  const isMonsterShown = () => table.page.evaluate(() => tabletop.tokens.get("monster").isVisible);
  expect(await isMonsterShown()).toBe(false);
  await table.act(() => tabletop.sight.undoFog());
  expect(await levels()).toEqual([true, true, false]);

  await table.act(() =>
    tabletop.scene
      .update({ "flags.sightgate.manualFog": true, "environment.darknessLevel": 0 })
      .then(() => {}),
  );
  const manual = await table.look();
  expect([manual.level(1150, 300), manual.level(250, 300), await isMonsterShown()]).toEqual([255, 0, true]);
  expect(await table.act(() => Promise.all([tabletop.sight.undoFog(), tabletop.sight.undoFog()]))).toEqual([
    true,
    false,
  ]);
  expect([await levels(), await isMonsterShown()]).toEqual([[false, false, false], false]);
  await expect(
    table.page.evaluate(() => tabletop.sight.revealFog({ x: 1, y: NaN, radius: 1 })),
  ).rejects.toThrow(/finite x and y/);
});

test("a player's token explores for them under the game master's hand, and a carried torch lights all its way", async () => {
  const bearer = { _id: "bearer", x: 150, y: 750, light: { dim: 2 } };
  await table.open(
    {},
    hallAndVault({ tokens: [hero(200, 200, 5), bearer], lights: [lamp(1300, 500)] }),
    null,
  );
  await table.act(() =>
    move("hero", 800, 200, {})
      .then(() => move("bearer", 900, 800, {}))
      .then(() => {}),
  );
  expect(await table.explored([500, 200])).toEqual([false]);
  await table.act(() => void (tabletop.sight.showExplored = true));
  const { level } = await table.look();
  expect(level(500, 250)).toBeGreaterThan(1.2 * level(500, 500));
  await table.act(() => tabletop.viewAs("player"));
  expect(
    await table.explored([500, 200], [400, 800], [550, 800], [700, 800], [500, 500], [1300, 500]),
  ).toEqual([true, true, true, true, false, false]);
});

test("a scene that is deleted and imported again has no fog, and one that is replaced keeps it", async () => {
  await table.open({}, hallAndVault({ tokens: [hero(200, 200, 5)] }));
  const empty = hallAndVault({});
  await table.page.evaluate((scene) => show(scene), empty);
  expect(await table.explored([200, 200])).toEqual([true]);
  await table.page.evaluate((scene) => tabletop.scene.delete().then(() => show(scene)), empty);
  expect(await table.explored([200, 200])).toEqual([false]);
});

test("the fog of a move is kept when the tab closes straight after it", async () => {
  const sight = { fogDatabase: "closing", workers: 1 };
  const places = [
    [200, 800],
    [500, 500],
    [800, 800],
  ];
  for (const [i, [x, y]] of places.entries()) {
    const tab = await table.page.context().newPage();
    await tab.goto(table.url);
    await tab.evaluate(
      ([sight, scene]) => start(sight).then(() => show(scene)),
      [sight, hallAndVault({ tokens: [hero(200, 200, 5)] })],
    );
    await tab.evaluate(
      async ([x, y, waitsForPicture]) => {
        // Neither the delayed saves nor the workers may come to the rescue.
        window.setInterval = () => 0;
        if (!waitsForPicture) Worker.prototype.postMessage = () => {};
        await move("hero", x, y);
        if (waitsForPicture) await tabletop.settled();
        Worker.prototype.postMessage = () => {};
      },
      [x, y, i === 0],
    );
    await Promise.all([tab.waitForEvent("close"), tab.close({ runBeforeUnload: true })]);
  }
  await table.open(sight, hallAndVault({}));
  expect(await table.explored(...places, [800, 300])).toEqual([true, true, true, false]);
});
