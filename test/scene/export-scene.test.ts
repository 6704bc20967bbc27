import { describe, expect, test } from "vitest";
import { areaContains } from "../../src/geometry/area.js";
import { exportScene } from "../../src/scene/export-scene.js";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { regionArea } from "../../src/scene/regions/shapes.js";
import { fixture, readData, sceneIn } from "./support.js";

const sceneOf = (data) => readData({ width: 1000, height: 1000, padding: 0, walls: [], ...data }).scenes[0];
/** As Foundry hands an export back: it has stamped the scene anew. */
const throughFoundry = (exported) =>
  readData({ ...exported, _stats: { ...exported._stats, modifiedTime: 1 } }).scenes[0];

const V14 = sceneOf({
  _stats: { coreVersion: "14.364", systemId: "any" },
  shiftX: 7,
  fog: { mode: 2 },
  initialLevel: "top",
  levels: [
    { _id: "ground", background: { src: "ground.webp" } },
    {
      _id: "top",
      elevation: { bottom: 10, top: 30 },
      background: { src: "top.webp", color: "#102030" },
      foreground: { src: "roof.webp" },
    },
  ],
  walls: [
    { _id: "below", c: [0, 0, 9, 9], levels: ["ground"] },
    { _id: "both", c: [9, 9, 90, 9], levels: [] },
  ],
  tokens: [
    {
      _id: "cook",
      x: 0,
      y: 0,
      level: "ground",
      depth: 2,
      detectionModes: { seeAll: { enabled: true, range: 5 } },
    },
  ],
  tiles: [
    {
      x: 300,
      y: 200,
      width: 200,
      height: 100,
      texture: { anchorX: 0.5, anchorY: 0.5 },
      occlusion: { modes: [4] },
    },
  ],
  regions: [
    {
      levels: ["top"],
      shapes: [{ type: "ring", x: 500, y: 500, radius: 200, innerWidth: 50, outerWidth: 50 }],
      behaviors: [
        { type: "changeLevel" },
        {
          type: "teleportToken",
          system: { destinations: ["Region.a"], choice: true, snap: true },
          _stats: { coreVersion: "14.364" },
        },
      ],
    },
  ],
});

describe("for v13", () => {
  const exported = exportScene(V14);

  test("a v14 scene has v13's shape and stamp", () => {
    expect(exported).toMatchObject({
      _stats: { coreVersion: "13.341", systemId: "any" },
      background: { src: "top.webp", offsetX: 7 },
      backgroundColor: "#102030",
      foreground: "roof.webp",
      foregroundElevation: 30,
      tokens: [{ detectionModes: [{ id: "seeAll", enabled: true, range: 5 }] }],
      tiles: [{ x: 200, y: 150, occlusion: { mode: 3 } }],
      regions: [{ behaviors: [{ system: { destination: "Region.a", choice: true } }] }],
    });
    expect(JSON.stringify({ ...exported, flags: {} })).not.toMatch(
      /"(levels?|initialLevel|modes|depth|destinations|ring|14\.\d+)"/,
    );
    expect(exported.fog).not.toHaveProperty("mode");
    const area = regionArea(exported.regions[0], V14.grid);
    expect([500, 700, 800].map((x) => areaContains(area, x, 500))).toEqual([false, true, false]);
  });

  test("what was left out comes back, unless Foundry has saved the scene since", () => {
    expect(readData(exported).scenes).toEqual([V14]);
    expect(throughFoundry(exported)).toMatchObject({ levels: [], background: { src: "top.webp" } });
    expect(throughFoundry(exported)).not.toHaveProperty("flags");
  });

  test("one level can be chosen", () => {
    const idsOn = (level) =>
      ["walls", "tokens", "regions"].map((name) => exportScene(V14, { level })[name].length);
    expect([idsOn("ground"), idsOn("top")]).toEqual([
      [2, 1, 0],
      [1, 0, 1],
    ]);
    expect(exportScene(V14, { level: "ground" }).background.src).toBe("ground.webp");
    expect(() => idsOn("attic")).toThrow('The scene has no level "attic"');
  });

  test("records that Sightgate does not read are brought up to the version that it states", () => {
    const old = sceneOf({
      drawings: [
        {
          type: "f",
          width: 5,
          height: 6,
          points: [
            [1, 2],
            [3, 4],
          ],
          z: 9,
        },
      ],
      notes: [{ icon: "book.svg" }],
      sounds: [{ type: "g" }],
    });
    const { drawings, notes, sounds } = exportScene(old);
    expect([drawings, notes, sounds]).toEqual([
      [{ shape: { type: "p", width: 5, height: 6, points: [1, 2, 3, 4] }, sort: 9 }],
      [{ texture: { src: "book.svg", tint: null } }],
      [{ walls: false }],
    ]);
  });
});

describe("for v14", () => {
  test("a v14 scene keeps its stamp, its levels and all that it means", () => {
    const exported = exportScene(V14, { format: "v14" });
    expect(exported).toMatchObject({
      _stats: V14._stats,
      shiftX: 7,
      fog: { mode: 2 },
      tiles: [{ x: 300, y: 200, occlusion: { modes: [4] } }],
    });
    expect(readData(exported).scenes).toEqual([V14]);
  });

  test("an earlier scene gets v14's shape and stamp", () => {
    const rectangle = { type: "rectangle", x: 100, y: 100, width: 400, height: 100, rotation: 90 };
    const scene = sceneOf({
      _stats: { coreVersion: "12.331" },
      background: { src: "map.png" },
      foreground: "roof.png",
      fog: { exploration: false },
      tokens: [{ x: 0, y: 0, width: 2, height: 3, detectionModes: [{ id: "seeAll", range: 5 }] }],
      tiles: [{ x: 200, y: 150, width: 200, height: 100, rotation: 30, occlusion: { mode: 4 } }],
      regions: [
        { shapes: [rectangle], behaviors: [{ type: "teleportToken", system: { destination: "Region.a" } }] },
      ],
    });
    const exported = exportScene(scene, { format: "v14" });
    expect(exported).toMatchObject({
      _stats: { coreVersion: "14.359" },
      initialLevel: "defaultLevel0000",
      levels: [{ _id: "defaultLevel0000", background: { src: "map.png" }, foreground: { src: "roof.png" } }],
      tokens: [{ level: "defaultLevel0000", depth: 2, detectionModes: { seeAll: { range: 5 } } }],
      tiles: [{ x: 300, y: 200, texture: { anchorX: 0.5, anchorY: 0.5 }, occlusion: { modes: [8] } }],
      regions: [{ behaviors: [{ system: { destinations: ["Region.a"] } }] }],
    });
    expect([exported.background, exported.foreground, exported.fog.exploration, exported.fog.mode]).toEqual([
      undefined,
      undefined,
      undefined,
      0,
    ]);
    expect(regionArea(exported.regions[0], scene.grid)).toEqual(regionArea(scene.regions[0], scene.grid));
    expect(throughFoundry(exported).tiles).toMatchObject([{ x: 200, y: 150 }]);
  });
});

describe("as Universal VTT", () => {
  test("a Universal VTT map comes back as it was", () => {
    const [scene] = readScenes(fixture("hut.dd2vtt")).scenes;
    const exported = exportScene(scene, { format: "uvtt" });
    expect(readData(exported).scenes).toEqual([scene]);
    expect(exported.objects_line_of_sight).toHaveLength(1);
  });

  test("a Foundry scene is measured in cells from its map's corner", () => {
    const scene = sceneOf({
      padding: 0.1,
      walls: [
        { c: [100, 100, 300, 100] },
        { c: [300, 100, 300, 250] },
        { c: [300, 250, 300, 350], door: 1, ds: 1 },
        { c: [300, 350, 300, 450], sight: 0 },
        { c: [0, 0, 9, 9], sight: 0, move: 0 },
      ],
      lights: [
        { x: 200, y: 300, config: { dim: 20, color: "#ff8800" } },
        { x: 0, y: 0, config: { dim: 5, negative: true } },
      ],
    });
    expect(exportScene(scene, { format: "uvtt" })).toMatchObject({
      resolution: { map_size: { x: 10, y: 10 }, pixels_per_grid: 100 },
      line_of_sight: [
        [
          { x: 0, y: 0 },
          { x: 2, y: 0 },
          { x: 2, y: 1.5 },
        ],
      ],
      portals: [{ position: { x: 2, y: 2 }, closed: true }, { closed: false }],
      lights: [{ position: { x: 1, y: 2 }, range: 4, color: "ffff8800" }],
      image: "",
    });
  });

  test("a scene with levels gives its initial one", () => {
    expect(readData(exportScene(V14, { format: "uvtt" })).scenes[0].walls).toHaveLength(1);
  });
});

test("an unknown format is refused", () => {
  expect(() => exportScene(sceneIn("v13.json"), { format: "v12" })).toThrow(
    "format must be one of v13, v14, uvtt",
  );
});

test("a scene whose image is only in a world's store is refused, so that the image is not lost", () => {
  expect(() => exportScene(sceneOf({ img: "sightgate:3fa9" }))).toThrow("world.images.embed");
  expect(exportScene(sceneOf({ name: "sightgate: a test" })).name).toBe("sightgate: a test");
});
