import { beforeAll, describe, expect, test } from "vitest";
import { BACKENDS, darkScene, hero, lamp, useTable } from "./table.js";

const table = useTable();

const DAY = { environment: { darknessLevel: 0, globalLight: { enabled: true } } };
const fill = (color) =>
  `data:image/svg+xml;base64,${btoa(`<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2"><rect width="2" height="2" fill="${color}"/></svg>`)}`;
const spread = (rgb) => Math.max(...rgb) - Math.min(...rgb);
const having = (...statuses) => ({ delta: { effects: [{ _id: "effect", statuses }] } });
/** A red square, by its centre. */
const other = (_id, x, y, more) => ({
  _id,
  name: _id,
  x: x - 50,
  y: y - 50,
  texture: { src: fill("#f00") },
  ...more,
});
const wallAt = (x, more) => ({ c: [x, 0, x, 1000], ...more });

/** Scenes get ids of their own, so that none has another's fog. */
let scenes = 0;
const show = (parts, user = "player") =>
  table.page.evaluate(
    ([scene, user]) => show(scene, user),
    [darkScene({ ...parts, _id: `scene${++scenes}` }), user],
  );
const shown = () =>
  table.page.evaluate(() =>
    Object.fromEntries(
      tabletop.tokens.shown.filter((token) => token.isVisible).map((token) => [token.id, token.detectedBy]),
    ),
  );
const change = (id, changes) =>
  table.act(([id, changes]) => tabletop.scene.tokens.get(id).update(changes).then(Boolean), [id, changes]);

/** The pixels of a screenshot within a rectangle of the world. */
function pixelsIn({ rgb }, [left, top, right, bottom]) {
  const pixels = [];
  for (let y = top; y < bottom; y += 3) for (let x = left; x < right; x += 3) pixels.push(rgb(x, y));
  return pixels;
}
const isWhite = (rgb) => Math.min(...rgb) > 170;

async function click(x, y, options) {
  const at = await table.page.evaluate((point) => tabletop.toScreen(point), { x, y });
  await table.page.mouse.click(at.x, at.y, options);
  await table.act(() => null);
}

describe.each(BACKENDS)("on %s", (backend) => {
  beforeAll(() => table.open({ backend }, darkScene({})));

  test("each vision mode has its look, and none shows more ground", async () => {
    await show({
      tiles: [{ x: 0, y: 0, width: 1600, height: 1000, texture: { src: fill("#c86432") } }],
      walls: [wallAt(1400)],
      tokens: [hero(200, 500, 15)],
      lights: [lamp(1000, 500, { dim: 15, bright: 3, attenuation: 0 })],
    });
    const looks = {};
    for (const mode of ["basic", "darkvision", "monochromatic", "lightAmplification", "tremorsense"]) {
      await change("hero", { "sight.visionMode": mode });
      const shot = await table.look();
      const { rgb } = shot;
      looks[mode] = {
        unlit: rgb(350, 500),
        dim: rgb(1000, 700),
        bright: rgb(1000, 500),
        column: pixelsIn(shot, [350, 350, 351, 650]),
      };
      expect([mode, rgb(1500, 500), rgb(600, 60)]).toEqual([mode, [0, 0, 0], [0, 0, 0]]);
    }
    const { basic, darkvision, monochromatic, lightAmplification, tremorsense } = looks;
    expect(spread(basic.unlit)).toBeGreaterThan(40);
    expect(basic.dim[0]).toBeLessThan(basic.bright[0] - 30);
    expect(spread(darkvision.unlit)).toBeLessThan(20);
    expect(darkvision.bright).toEqual(basic.bright);
    expect(darkvision.dim[0]).toBeGreaterThan(basic.bright[0] - 12);
    expect(spread(monochromatic.bright)).toBeLessThan(4);
    const [red, green, blue] = lightAmplification.dim;
    expect(green).toBeGreaterThan(Math.max(red, blue, basic.dim[1]) + 15);
    expect(Math.abs(tremorsense.bright[0] - tremorsense.unlit[0])).toBeLessThan(30);
    expect(spread(tremorsense.column.map(([red]) => red))).toBeGreaterThan(12);
  });

  test("special senses mark what they find, above the fog, and show no ground", async () => {
    const detectionModes = {
      seeInvisibility: { enabled: true, range: 20 },
      feelTremor: { enabled: true, range: 40 },
    };
    await show({
      ...DAY,
      walls: [wallAt(700)],
      tokens: [
        hero(300, 500, 0, { detectionModes }),
        other("plain", 500, 200),
        other("ghost", 500, 800, having("invisible")),
        other("mole", 900, 500),
        other("bat", 900, 800, having("fly")),
      ],
    });
    expect(await shown()).toEqual({
      hero: null,
      plain: "lightPerception",
      ghost: "seeInvisibility",
      mole: "feelTremor",
    });
    const shot = await table.look();
    const around = (x, y) => pixelsIn(shot, [x - 70, y - 70, x + 70, y + 70]);
    const isGlow = ([red, green, blue]) => blue > red + 50 && green > red + 40;
    const isOutline = ([red, green, blue]) => red > green + 60 && blue > green + 50;
    const marks = (pixels) => [pixels.some(isGlow), pixels.some(isOutline)];
    expect([around(500, 200), around(500, 800), around(900, 500)].map(marks)).toEqual([
      [false, false],
      [true, false],
      [false, true],
    ]);
    expect([shot.rgb(500, 200), shot.rgb(900, 500)]).toEqual([
      [255, 0, 0],
      [0, 0, 0],
    ]);
    expect(Math.max(...around(900, 800).flat())).toBe(0);
    expect(await table.explored([900, 500])).toEqual([false]);
  });
});

describe("on the page", () => {
  beforeAll(async () => {
    await table.open({}, darkScene({}));
    await table.page.evaluate(() =>
      tabletop.actors.create({ _id: "ally", ownership: { player: 2 } }, { keepId: true }).then(Boolean),
    );
  });

  test("an observer sees through a token, until an effect of its actor blinds it", async () => {
    await show({ ...DAY, tokens: [hero(300, 500, 0, { actorId: "ally" }), other("orc", 900, 500)] });
    expect(await shown()).toEqual({ hero: null, orc: "lightPerception" });
    await table.act(() => tabletop.tokens.get("hero").toggleStatus("blind"));
    expect([await shown(), await table.visible([350, 500])]).toEqual([{ hero: null }, [false]]);
    const statuses = await table.act(async () => {
      const { effects } = tabletop.actors.get("ally");
      const before = effects.map(({ statuses }) => statuses);
      await effects.create({ name: "Curse", statuses: ["blind"], changes: [{ key: "hp" }] });
      await tabletop.tokens.get("hero").toggleStatus("blind");
      return [before, effects.map(({ name, disabled }) => [name, disabled])];
    });
    expect(statuses).toEqual([[["blind"]], [["Curse", true]]]);
    expect(await shown()).toEqual({ hero: null, orc: "lightPerception" });
  });

  test("a roof covers a token's name and targeting too, and fog does not cut a name", async () => {
    const named = { displayName: 50, name: "WWWWWWWWWW" };
    const roof = { x: 700, y: 100, width: 100, height: 100, elevation: 20, texture: { src: fill("#333") } };
    await show({
      ...DAY,
      tiles: [{ x: 0, y: 0, width: 1600, height: 1000, texture: { src: fill("#444") } }, roof],
      walls: [{ c: [0, 800, 1600, 800] }],
      tokens: [hero(350, 750, 0, named), other("lurker", 750, 150, named)],
    });
    await click(750, 150, { button: "right" });
    const shot = await table.look();
    expect(pixelsIn(shot, [600, 200, 900, 280]).some(isWhite)).toBe(false);
    expect(pixelsIn(shot, [200, 805, 500, 880]).some(isWhite)).toBe(true);
    expect(await table.page.evaluate(() => [tabletop.tokens.hover, tabletop.tokens.targets])).toEqual([
      null,
      [],
    ]);
  });

  test("a token in a doorway stays on its side through a reload, and a player's undo passes no door", async () => {
    const large = hero(450, 450, 0, { width: 2, height: 2 });
    await show({
      ...DAY,
      walls: [wallAt(600, { _id: "door", door: 1, ds: 1 })],
      tokens: [{ ...large, x: 600 }],
    });
    const places = await table.act(async () => {
      const door = (ds) => tabletop.scene.walls.get("door").update({ ds });
      const step = async (dx) => (await tabletop.tokens.get("hero").shiftPosition(dx, 0)).center.x;
      // The side goes to other windows in the same update as the place.
      const places = [];
      tabletop.world.hooks.once("updateToken", (_, { x, flags }) =>
        places.push([x, flags.sightgate.origin.x]),
      );
      places.push(await step(-1));
      await door(2);
      await tabletop.load(JSON.parse(JSON.stringify(tabletop.scene.toObject())));
      await tabletop.settled();
      places.push(
        [500, 700].map((x) => tabletop.sight.testVisibility({ x, y: 100 })),
        await step(-1),
      );
      await door(1);
      places.push(await step(-1));
      await door(2);
      await tabletop.tokens.undoHistory();
      return [...places, tabletop.tokens.get("hero").document.x];
    });
    expect(places).toEqual([[500, 600.125], 600, [false, true], 600, 500, 400]);
  });

  test("a door's control shows only to eyes within its height", async () => {
    const door = (_id, x, bottom) =>
      wallAt(x, { _id, door: 1, flags: { "wall-height": { bottom, top: bottom + 20 } } });
    await show({ ...DAY, walls: [door("upper", 600, 20), door("lower", 900, 0)], tokens: [hero(350, 450)] });
    const doors = () => table.page.evaluate(() => [...tabletop.tokens.stage.seen.doors]);
    expect(await doors()).toEqual(["lower"]);
    await change("hero", { elevation: 20 });
    expect(await doors()).toEqual(["upper"]);
  });

  test("a target shows its cover and the lines, but not while it is unseen or only felt", async () => {
    const detectionModes = [{ id: "feelTremor", enabled: true, range: 60 }];
    await show({
      ...DAY,
      walls: [{ c: [890, 0, 890, 480] }, { _id: "door", c: [890, 480, 890, 1000], door: 1, ds: 1 }],
      tokens: [hero(250, 550, 0, { detectionModes }), other("orc", 950, 500)],
    });
    const cover = () => table.page.evaluate(() => tabletop.tokens.get("orc").cover?.grade);
    const lineColors = async () => {
      const pixels = pixelsIn(await table.look(), [400, 400, 800, 650]);
      return [
        pixels.some(([red, green]) => green > red + 40),
        pixels.some(([red, green]) => red > green + 60),
      ];
    };
    await click(950, 500, { button: "right" });
    expect([await cover(), await lineColors()]).toEqual(["half", [true, true]]);
    await table.act(() => tabletop.scene.walls.get("door").update({ ds: 0 }).then(Boolean));
    expect([(await shown()).orc, await cover(), await lineColors()]).toEqual([
      "feelTremor",
      undefined,
      [false, false],
    ]);
  });

  test("tokens of a listed level are seen past the floor's edge, and can only be looked at", async () => {
    const floor = {
      shapes: [{ type: "rectangle", x: 0, y: 0, width: 400, height: 1000 }],
      elevation: { bottom: 10 },
    };
    const scene = {
      ...DAY,
      levels: [
        { _id: "hall", name: "Hall", elevation: { bottom: 0, top: 10 } },
        { _id: "loft", name: "Loft", elevation: { bottom: 10, top: 20 }, visibility: { levels: ["hall"] } },
      ],
      initialLevel: "loft",
      regions: [{ ...floor, behaviors: [{ type: "defineSurface" }] }],
      tokens: [
        hero(350, 450, 0, { level: "loft", elevation: 10 }),
        other("guard", 950, 450, { level: "hall" }),
        other("cook", 150, 450, { level: "hall" }),
      ],
    };
    await show(scene);
    expect(await shown()).toEqual({ hero: null, guard: "lightPerception" });
    expect((await table.look()).rgb(950, 450)[0]).toBeGreaterThan(200);
    await show(scene, null);
    await click(950, 450);
    expect([await shown(), await table.page.evaluate(() => tabletop.tokens.controlled.length)]).toEqual([
      { hero: null, guard: null },
      0,
    ]);
    await table.page.evaluate(() => void tabletop.tokens.get("hero").sheet.render());
    await table.page.getByLabel("Level", { exact: false }).first().selectOption("Hall");
    await table.page.getByRole("button", { name: "Save" }).click();
    expect(await table.act(() => tabletop.scene.tokens.get("hero").source)).toMatchObject({
      level: "hall",
      elevation: 0,
    });
  });

  test("sheet and HUD set senses and statuses, which a player is offered only if granted", async () => {
    const { page } = table;
    const detectionModes = [{ id: "hearing", enabled: true, range: 5 }];
    await show({
      ...DAY,
      walls: [{ c: [0, 700, 1600, 700] }],
      tokens: [hero(750, 450, 0, { detectionModes })],
    });
    const offered = () =>
      page.evaluate(() => {
        const token = tabletop.tokens.get("hero");
        token.sheet.close();
        token.sheet.render();
        tabletop.tokens.hud.bind(token);
        const names = [...token.stage.ui.querySelectorAll("dialog[open] [name], .statuses")].map(
          ({ name }) => name ?? "statuses",
        );
        return ["name", "height", "sight.range", "sense.seeAll", "light.dim", "statuses"].filter((name) =>
          names.includes(name),
        ).length;
      });
    expect(await offered()).toBe(1);
    await table.act(() =>
      tabletop.world.users.get("player").update({ "permissions.TOKEN_SIGHT": true }).then(Boolean),
    );
    expect(await offered()).toBe(6);
    await page.getByLabel("Feels tremors").fill("30");
    await page.getByLabel("Height (cells)").fill("15");
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Seeing and being seen" }).click();
    await page.getByRole("button", { name: "Flying" }).click();
    const saved = await table.act(() => {
      const token = tabletop.tokens.get("hero");
      return [token.document.source.detectionModes, token.h, token.center.y, token.hasStatus("fly")];
    });
    expect(saved).toEqual([
      [...detectionModes, { id: "feelTremor", enabled: true, range: 30 }],
      1500,
      450,
      true,
    ]);
    expect(await table.errors()).toEqual([]);
  });
});
