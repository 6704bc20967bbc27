import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { surfacesOf } from "../../src/scene/regions/surfaces.js";
import { passesFloor } from "../../src/scene/tokens/placement.js";
import { hasShared, SHARED_ABSENT, sharedPath } from "../support/shared.js";
import { having, heights, Table } from "./support.js";

const NIGHT = { environment: { darknessLevel: 1 } };
const viewer = (x, y, more) => ({ x, y, ...more, sight: { enabled: true, ...more?.sight } });
const sensing = (id, range) => ({ detectionModes: [{ id, enabled: true, range }] });
const modesIn = (scene) => new Table(scene).look().modes.slice(1);
const wallAt = (x, more) => ({ c: [x, 0, x, 1200], ...more });

describe("test points", () => {
  test("a token whose centre is behind a wall is hidden, however much of it pokes through", () => {
    const tokens = [viewer(200, 500), { x: 500, y: 300 }, { x: 400, y: 700, width: 3, height: 3 }];
    expect(modesIn({ walls: [wallAt(530)], tokens })).toEqual([null, null]);
  });

  test("a large token is seen by its nearest cell", () => {
    const tokens = [viewer(300, 400, { sight: { range: 5 } }), { x: 400, y: 400, width: 4, height: 4 }];
    expect(modesIn({ ...NIGHT, tokens })).toEqual(["basicSight"]);
  });
});

describe("statuses", () => {
  test("the blind see neither tokens nor ground, and still feel", () => {
    const blind = viewer(100, 100, { ...having("blind"), ...sensing("feelTremor", 10) });
    const sight = new Table({ tokens: [blind, { x: 200, y: 100 }, { x: 800, y: 100 }] }).look();
    expect(sight.found).toEqual([null, { mode: "feelTremor", isInPicture: false }, null]);
    expect([sight.showsGround(150, 150), sight.showsGround(400, 400)]).toEqual([false, false]);
  });

  test("come from effects that are not disabled, from v10's flag and from icons", () => {
    const others = [
      { delta: { effects: [{ statuses: ["invisible"], disabled: true }] } },
      { delta: { effects: [{ flags: { core: { statusId: "invisible" } } }] } },
      { effects: ["icons/svg/invisible.svg"] },
      { delta: { effects: [null, "x", { statuses: "invisible" }] }, effects: 7, detectionModes: "x" },
    ];
    expect(modesIn({ tokens: [viewer(500, 500), ...others] })).toEqual([
      "lightPerception",
      null,
      null,
      "lightPerception",
    ]);
  });

  test("a light that gives vision shows all but the invisible", () => {
    const lights = [{ x: 900, y: 900, vision: true, config: { dim: 15 } }];
    const tokens = [viewer(100, 100), { x: 800, y: 800 }, { x: 900, y: 800, ...having("invisible") }];
    expect(modesIn({ walls: [wallAt(500)], lights, tokens })).toEqual(["basicSight", null]);
  });
});

test("light perception limits tokens and ground, and other senses reach past it", () => {
  const detectionModes = { lightPerception: { enabled: true, range: 10 }, seeInvisibility: { range: 60 } };
  const ghost = (x, y) => ({ x, y, ...having("invisible") });
  const tokens = [
    viewer(100, 100, { detectionModes }),
    { x: 300, y: 100 },
    { x: 900, y: 100 },
    ghost(800, 100),
    ghost(100, 900),
  ];
  const sight = new Table({ tokens, walls: [{ c: [0, 600, 400, 600] }] }).look();
  expect(sight.modes.slice(1)).toEqual(["lightPerception", null, "seeInvisibility", null]);
  expect([sight.showsGround(390, 150), sight.showsGround(410, 150)]).toEqual([true, false]);
});

test("no sense reaches from the map into its padding", () => {
  const tokens = [viewer(400, 400, sensing("senseAll", null)), { x: 100, y: 400 }, { x: 1300, y: 400 }];
  expect(modesIn({ ...NIGHT, padding: 0.25, tokens })).toEqual([null, "senseAll"]);
});

describe("heights", () => {
  const walls = [wallAt(500, heights(0, 10))];

  test("a flier is seen over a wall, and sees over it all but what stands close behind", () => {
    const tokens = [viewer(100, 100), { x: 700, y: 100 }, { x: 700, y: 300, elevation: 30 }];
    expect(new Table({ walls, tokens }).look().found.slice(1)).toEqual([
      null,
      { mode: "lightPerception", isInPicture: false },
    ]);
    const fromAbove = [viewer(100, 100, { elevation: 15 }), { x: 500, y: 100 }, { x: 1000, y: 100 }];
    expect(modesIn({ walls, tokens: fromAbove })).toEqual([null, "lightPerception"]);
  });

  test("a wall high up hides nothing on the ground", () => {
    const tokens = [viewer(100, 100), { x: 700, y: 100 }];
    expect(modesIn({ walls: [wallAt(500, heights(20, 40))], tokens })).toEqual(["lightPerception"]);
  });

  test("darkness stops a line in 3D too", () => {
    const lights = [{ x: 300, y: 150, config: { dim: 4, negative: true } }];
    const tokens = [viewer(100, 100), { x: 700, y: 100, elevation: 30 }, { x: 700, y: 1100, elevation: 30 }];
    expect(modesIn({ walls, lights, tokens })).toEqual([null, "lightPerception"]);
  });

  test("a scene without heights tests no lines", () => {
    const tokens = [viewer(100, 100), { x: 700, y: 100, elevation: 30, width: 3, height: 3 }];
    expect(new Table({ walls: [wallAt(500)], tokens }).look().lineCount).toBe(0);
  });

  test("a floor hides who is straight below, and not who is out past its edge", () => {
    const level = (_id, bottom, levels) => ({
      _id,
      elevation: { bottom, top: bottom + 10 },
      visibility: { levels },
    });
    const floor = {
      elevation: { bottom: 10, top: 20 },
      shapes: [{ type: "rectangle", x: 0, y: 0, width: 400, height: 1200 }],
      behaviors: [{ type: "defineSurface", system: { placement: "bottom" } }],
    };
    const below = (x) => ({ x, y: 300, level: "hall" });
    const tokens = [viewer(300, 300, { level: "loft", elevation: 10 }), below(300), below(100), below(900)];
    const levels = [level("hall", 0, []), level("loft", 10, ["hall"])];
    expect(modesIn({ levels, regions: [floor], tokens })).toEqual([null, null, "lightPerception"]);

    const table = new Table({ levels, regions: [floor], tokens });
    const passes = (index, elevation) => passesFloor(table.space(index), elevation, surfacesOf(table.scene));
    expect([passes(0, 0), passes(0, 15), passes(1, 5), passes(1, 8), passes(3, 15)]).toEqual([
      true,
      false,
      false,
      true,
      false,
    ]);

    // Darkness in the hall hides who stands in it, and not who is seen across it from above.
    const lights = [{ x: 650, y: 350, levels: ["hall"], config: { dim: 4, negative: true } }];
    const across = [tokens[0], below(600), below(900)];
    expect(modesIn({ levels, lights, regions: [floor], tokens: across })).toEqual([null, "lightPerception"]);

    // It has flown down into the hall, and is still listed in the loft.
    const landed = [viewer(500, 300, { level: "loft" }), below(100), below(900)];
    const walls = [wallAt(700, { levels: ["hall"] })];
    expect(modesIn({ levels, walls, regions: [floor], tokens: landed })).toEqual(["lightPerception", null]);
  });

  test("from the gallery case's archer, only the guard shows", ({ skip }) => {
    skip(!hasShared, SHARED_ABSENT);
    const [scene] = readScenes(readFileSync(sharedPath("cases", "v14-gallery.json"))).scenes;
    const { modes } = new Table(scene).look();
    expect(scene.tokens.filter((_, i) => modes[i]).map(({ name }) => name)).toEqual(["Guard"]);
  });
});

describe("whole tokens", () => {
  const corner = [{ c: [0, 300, 300, 300] }, { c: [300, 300, 300, 0] }];
  const lean = { flags: { sightgate: { lean: true } } };

  test("a token that may lean sees round a corner, but not through a wall that cuts its space", () => {
    const tokens = [viewer(220, 300), { x: 320, y: 0 }, { x: 100, y: 100 }];
    expect(modesIn({ walls: corner, tokens })).toEqual([null, null]);
    expect(modesIn({ walls: corner, tokens, ...lean })).toEqual(["lightPerception", null]);
    expect(modesIn({ walls: [wallAt(300)], tokens: tokens.slice(0, 2), ...lean })).toEqual([null]);
  });

  test("cover follows walls and their heights", () => {
    const tokens = [viewer(100, 500), { x: 800, y: 500 }];
    const coverBehind = (wall, more) => new Table({ walls: [wall], tokens, ...more }).look().coverOf(1);
    expect(coverBehind({ c: [790, 0, 790, 400] })).toBe("none");
    expect(coverBehind({ c: [790, 0, 790, 560] })).toBe("half");
    expect(coverBehind(wallAt(790))).toBe("total");
    expect(coverBehind(wallAt(790, heights(0, 3)))).toBe("none");
  });
});

test("a look is given only where it changes the picture", () => {
  const lookOf = (sight, more) =>
    new Table({ tokens: [viewer(0, 0, { sight, ...more })] }).look().ambience.look;
  expect([lookOf({}), lookOf({ visionMode: "echolocation" })]).toEqual([undefined, undefined]);
  expect(lookOf({ visionMode: "darkvision", saturation: -7 })).toMatchObject({
    mode: "darkvision",
    saturation: -1,
  });
  expect(lookOf({ visionMode: "darkvision" }, having("blind"))).toBeUndefined();
});
