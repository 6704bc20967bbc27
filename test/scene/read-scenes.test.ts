import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { segmentSpanInRect } from "../../src/geometry/segment.js";
import { Sight } from "../../src/geometry/sight.js";
import { exportScene } from "../../src/scene/export-scene.js";
import { builtInDungeon } from "../../src/scene/generate/built-in.js";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { hasShared, SHARED_ABSENT, sharedPath, sharedScenes } from "../support/shared.js";
import { byId, fixture, FIXTURES, readData, sceneIn } from "./support.js";

const restrictions = ({ sight, light, sound, move }) => [sight, light, sound, move];

describe("Foundry 0.7", () => {
  const scene = sceneIn("v07.json");

  test("has a quarter of padding, rounded up to cells, and a shifted map", () => {
    expect(scene.bounds).toEqual({ x: 0, y: 0, width: 1500, height: 1100 });
    expect(scene.sceneRect).toEqual({ x: 240, y: 205, width: 1000, height: 700 });
  });

  test("settings move to their current places", () => {
    expect(scene).toMatchObject({
      grid: { type: 1, size: 50, distance: 10, units: "m" },
      background: { src: "maps/cellar.png" },
      fog: { exploration: false },
      environment: { darknessLevel: 0.6, globalLight: { enabled: true, darkness: { max: 0.4 } } },
    });
    expect(scene).not.toHaveProperty("gridType");
  });

  test("sense 1 is normal and 2 is limited, for sight, light and sound", () => {
    expect(scene.walls.map(restrictions)).toEqual([
      [20, 20, 20, 20],
      [10, 10, 10, 20],
      [0, 0, 0, 0],
      [20, 20, 20, 20],
    ]);
    expect(scene.walls.map(({ dir, door, ds }) => [dir, door, ds]).slice(2)).toEqual([
      [2, 0, 0],
      [0, 1, 2],
    ]);
  });

  test("a universal light passes walls, and angle 0 is a full circle", () => {
    expect(byId(scene.lights).lamp).toMatchObject({
      walls: false,
      vision: true,
      config: {
        dim: 20,
        bright: 30,
        angle: 360,
        color: "#ffaa00",
        alpha: 0.25,
        darkness: { min: 0.3, max: 1 },
        animation: { type: "torch", speed: 2 },
      },
    });
  });

  test("negative radii are darkness, and mixed radii are a light and a darkness", () => {
    expect(
      scene.lights.slice(1).map(({ x, config }) => [x, config.negative, config.dim, config.bright]),
    ).toEqual([
      [500, true, 20, 10],
      [450, true, 0, 5],
      [450, false, 30, 0],
    ]);
  });

  test("tokens and roofs come out in the current shape", () => {
    expect(scene.tokens[0]).toMatchObject({
      texture: { src: "art/thief.png", scaleX: -1.5, scaleY: 1.5 },
      sight: { enabled: true, range: 60, angle: 360 },
      light: { dim: 15, bright: 0, angle: 90 },
      delta: { system: { hp: 3 } },
    });
    expect(scene.tiles[0]).toMatchObject({
      elevation: 20,
      texture: { src: "art/roof.png" },
      restrictions: { light: true },
      occlusion: { mode: 1 },
    });
  });
});

test("a v13 scene keeps unknown fields, and null sight is unlimited", () => {
  const scene = sceneIn("v13.json");
  expect(scene.walls[0]).toEqual({
    ...{
      _id: "north",
      c: [500, 0, 500, 200],
      sight: 20,
      light: 20,
      sound: 20,
      move: 20,
      dir: 0,
      door: 0,
      ds: 0,
    },
    threshold: { light: null, sight: null, sound: null, attenuation: false },
    flags: { "wall-height": { top: 10.5 } },
  });
  expect(scene.tokens[0].sight.range).toBeNull();
  expect(exportScene(scene)).toMatchObject(JSON.parse(fixture("v13.json").toString()));
  expect(exportScene(scene)).not.toHaveProperty("bounds");
});

test("a v14 scene in YAML has levels", () => {
  const scene = sceneIn("v14.yaml");
  expect(scene).toMatchObject({
    initialLevel: "top",
    background: { src: "maps/top.webp" },
    fog: { exploration: false },
  });
  expect(scene.levels.map(({ elevation }) => elevation)).toEqual([
    { bottom: 0, top: 10 },
    { bottom: 10, top: null },
  ]);
  expect(scene.walls.map(({ levels, threshold }) => [levels, threshold.sight])).toEqual([
    [["ground"], 7.5],
    [[], 7.5],
  ]);
  expect(scene.lights[0]).toMatchObject({ levels: ["top"], config: { negative: true, priority: 2 } });
  expect(scene.tokens[0]).toMatchObject({ level: "top", detectionModes: [{ id: "basicSight", range: 30 }] });
});

test("in a journal the last line of an id wins, and deleted scenes are gone", () => {
  const { scenes } = readScenes(fixture("pack.db"));
  expect(scenes.map(({ name }) => name)).toEqual(["Bridge", "Crypte oubliée"]);
  expect(restrictions(scenes[0].walls[0])).toEqual([10, 0, 20, 20]);
  expect(scenes[1].lights[0].config).toMatchObject({ negative: true, luminosity: 0.25 });
});

test("a Dungeon Alchemist export is square and padded", () => {
  const scene = sceneIn("alchemist.json");
  expect(scene).toMatchObject({ grid: { type: 1, size: 150 }, sceneRect: { x: 450, y: 300 } });
  expect(scene.walls.map(restrictions)).toEqual([
    [20, 20, 20, 20],
    [0, 0, 10, 20],
  ]);
});

describe("Universal VTT", () => {
  const map = JSON.parse(fixture("hut.dd2vtt").toString());

  test("is measured from its origin, with doors, lights and image", () => {
    const [scene] = readScenes(fixture("hut.dd2vtt"), { name: "Hut" }).scenes;
    expect(scene).toMatchObject({ name: "Hut", bounds: { x: 0, y: 0, width: 512, height: 256 } });
    expect(scene.walls.map(({ c, door, ds }) => [...c, door, ds])).toEqual([
      [64, 64, 256, 64, 0, 0],
      [256, 64, 256, 96, 0, 0],
      [2432, 2496, 2496, 2496, 0, 0],
      [128, 192, 192, 192, 0, 0],
      [256, 96, 256, 160, 1, 0],
      [384, 64, 448, 64, 0, 0],
    ]);
    expect(scene.lights).toMatchObject([
      { x: 160, y: 128, walls: false, config: { dim: 15, color: "#ff8800" } },
    ]);
    expect(scene.background.src).toBe(`data:image/png;base64,${map.image}`);
  });

  test("has a window for an open portal, or by option an open door", () => {
    const portal = (options) => readScenes(fixture("hut.dd2vtt"), options).scenes[0].walls.at(-1);
    expect(portal()).toMatchObject({ sight: 0, light: 0, move: 20, door: 0 });
    expect(portal({ openPortals: "door" })).toMatchObject({ sight: 20, move: 20, door: 1, ds: 1 });
    expect(() => portal({ openPortals: "gate" })).toThrow('openPortals must be "window" or "door"');
  });

  test("needs nothing but its resolution", () => {
    const { scenes, warnings } = readData({ resolution: map.resolution, image: "" });
    expect([scenes[0].walls, scenes[0].background.src, warnings]).toEqual([[], null, []]);
  });

  test("names a missing resolution", () => {
    const resolution = { ...map.resolution, pixels_per_grid: 0 };
    expect(() => readData({ ...map, resolution })).toThrow("resolution.pixels_per_grid must be above 0");
  });
});

test("lists and adventures give all their scenes, each with an id of its own", () => {
  const scene = { name: "Twin", walls: [{ c: [0, 0, 10, 10] }] };
  for (const data of [[scene, scene], { name: "Adventure", actors: [], scenes: [scene, scene] }]) {
    expect(new Set(readData(data).scenes.map(({ _id }) => _id)).size).toBe(2);
  }
});

test("scenes are found in a tool's own wrapping, but not in a document's flags or a translation", () => {
  const scene = { name: "Vault", walls: [{ c: [0, 0, 10, 10] }] };
  for (const data of [{ map: [scene] }, { version: 2, data: { byId: { a: scene } } }]) {
    expect(readData(data).scenes.map(({ name }) => name)).toEqual(["Vault"]);
  }
  for (const data of [{ name: "Wagon", flags: { prefab: scene } }, { labels: { walls: "Murs" } }]) {
    expect(() => readData(data)).toThrow("holds no scene");
  }
});

test("a file of name and walls gets bounds round its walls", () => {
  const [scene] = readData({ name: "Bare", walls: [{ c: [-250, 420, 730, 900] }] }).scenes;
  expect(scene.bounds).toEqual({ x: -400, y: 300, width: 1300, height: 700 });
});

test("missing and repeated ids become stable ones", () => {
  const data = {
    walls: [
      { c: [0, 0, 1, 1] },
      { _id: "wall000000000001", c: [0, 0, 2, 2] },
      { _id: "wall000000000001", c: [0, 0, 3, 3] },
    ],
  };
  const { scenes, warnings } = readData(data);
  expect(scenes[0].walls.map(({ _id }) => _id)).toEqual([
    "wall000000000002",
    "wall000000000001",
    "wall000000000003",
  ]);
  expect(warnings).toEqual([expect.stringContaining("repeats an id")]);
  expect(readData(data).scenes).toEqual(scenes);
  expect(readData({ walls: data.walls.slice(1) }).scenes[0]._id).not.toBe(scenes[0]._id);
});

describe("hex padding", () => {
  const hexes = (more) =>
    readData({ width: 1000, height: 1000, padding: 0.25, walls: [], ...more }).scenes[0];

  test("is whole lines across, and gains half a cell along them when those are odd", () => {
    const columns = hexes({ grid: { type: 4, size: 100 } }).sceneRect;
    expect([columns.x, columns.y]).toEqual([expect.closeTo(259.81), 350]);
    const rows = hexes({ grid: { type: 2, size: 100 }, padding: 0.3 }).sceneRect;
    expect([rows.x, rows.y]).toEqual([300, expect.closeTo(346.41)]);
  });

  test("before v10 is square, with the size measured from corner to corner", () => {
    const scene = hexes({ grid: 100, gridType: 2 });
    expect([scene.grid.size, scene.sceneRect.x, scene.sceneRect.y]).toEqual([
      expect.closeTo(86.6, 1),
      300,
      300,
    ]);
    expect(readData(exportScene(scene)).scenes).toEqual([scene]);
  });
});

describe("import, export and import give the same scene", () => {
  const expectRoundTrip = (scene) =>
    expect(readData(exportScene(scene))).toEqual({ scenes: [scene], warnings: [] });

  test.each(FIXTURES)("%s", (name) => readScenes(fixture(name)).scenes.forEach(expectRoundTrip));
  test("the built-in dungeon", () => expectRoundTrip(builtInDungeon()));
  test("derived bounds", () =>
    expectRoundTrip(readData({ walls: [{ c: [-250, 420, 730, 900] }] }).scenes[0]));

  test("the real maps, which read without a warning and lie on their canvas", ({ skip }) => {
    skip(!hasShared, SHARED_ABSENT);
    for (const name of sharedScenes()) {
      const { scenes, warnings } = readScenes(readFileSync(sharedPath("scenes", name)));
      expect(warnings, name).toEqual([]);
      for (const scene of scenes) {
        expectRoundTrip(scene);
        expect(() => new Sight(scene)).not.toThrow();
        const outside = scene.walls.filter(({ c }) => !segmentSpanInRect(c, scene.sceneRect));
        expect(outside.length > 0, name).toBe(name === "uvtt-red-tower.dd2vtt");
      }
    }
  });
});
