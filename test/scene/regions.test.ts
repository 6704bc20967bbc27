import { describe, expect, test } from "vitest";
import { areaContains, triangulateArea } from "../../src/geometry/area.js";
import { completeScene } from "../../src/scene/complete-scene.js";
import { completeTile, completeWall } from "../../src/scene/defaults.js";
import { generationOf } from "../../src/scene/generation.js";
import { levelsBelow, shownLevels } from "../../src/scene/levels.js";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { passageEntered } from "../../src/scene/regions/passages.js";
import { regionArea } from "../../src/scene/regions/shapes.js";
import { surfacesOf } from "../../src/scene/regions/surfaces.js";
import { occlusionModesOf } from "../../src/scene/tiles.js";

const GRID = { type: 1, size: 100 };
const box = (x, y, width, height, more = {}) => ({ type: "rectangle", x, y, width, height, ...more });
const LEVELS = [
  { _id: "cellar", elevation: { bottom: -10, top: 0 } },
  { _id: "hall", elevation: { bottom: 0, top: 10 }, visibility: { levels: ["loft", "cellar"] } },
  { _id: "loft", elevation: { bottom: 10, top: 20 }, visibility: { levels: ["gone", "hall"] } },
];

/** By its triangles, so that holes must be meshed rightly too. */
function sizeOf(area) {
  const { vertices, indices } = triangulateArea(area);
  let sum = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [[ax, ay], [bx, by], [cx, cy]] = [0, 1, 2].map((k) => vertices.subarray(2 * indices[i + k]));
    sum += Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  }
  return sum;
}

describe("a region's shapes", () => {
  const at = { x: 1000, y: 1000 };
  const cone = { type: "cone", ...at, radius: 400, angle: 90, rotation: 90 };
  const { PI } = Math;
  // prettier-ignore
  test.each([
    ["v13 rectangle", [box(1000, 1000, 400, 200, { rotation: 90 })], 8e4, [1200, 920], [1020, 1020]],
    ["v14 rectangle", [box(1000, 1000, 400, 200, { rotation: 90, anchorX: 0, anchorY: 0 })], 8e4, [900, 1300], [1100, 1100]],
    ["polygon", [{ type: "polygon", points: [0, 0, 0, 300, 400, 0] }], 6e4, [50, 50], [300, 200]],
    ["circle", [{ type: "circle", ...at, radius: 300 }], PI * 9e4, [1290, 1000], [1220, 1220]],
    ["ellipse", [{ type: "ellipse", ...at, radiusX: 400, radiusY: 100, rotation: 90 }], PI * 4e4, [1000, 1350], [1350, 1000]],
    ["round cone", [cone], PI * 4e4, [1000, 1390], [1300, 1390]],
    ["flat cone", [{ ...cone, curvature: "flat" }], 16e4, [1300, 1390], [1000, 1410]],
    ["semicircle cone", [{ ...cone, curvature: "semicircle" }], 4e4 + PI * 2e4, [1000, 1390], [1230, 1250]],
    ["ring", [{ type: "ring", ...at, radius: 300, innerWidth: 100, outerWidth: 100 }], PI * 12e4, [1300, 1000], [1000, 1000]],
    ["line", [{ type: "line", ...at, length: 500, width: 40, rotation: 180 }], 2e4, [600, 1010], [1100, 1000]],
    ["token", [{ type: "token", ...at, width: 2, height: 1 }], 2e4, [1150, 1050], [1050, 1150]],
    ["emanation", [{ type: "emanation", base: box(0, 0, 100, 100), radius: 100 }], 5e4 + PI * 1e4, [-90, 50], [-90, -90]],
    ["grid", [{ type: "grid", offsets: [{ i: 0, j: 3 }, { i: 1, j: 3 }] }], 2e4, [350, 150], [150, 350]],
    ["island in a hole", [box(0, 0, 500, 500), box(100, 100, 300, 300, { hole: true }), box(200, 200, 100, 100)], 17e4, [250, 250], [150, 150]],
  ])("%s", (_, shapes, size, inside, outside) => {
    const area = regionArea({ shapes }, GRID);
    expect(sizeOf(area) / size).toBeCloseTo(1, 1.6);
    expect([areaContains(area, ...inside), areaContains(area, ...outside)]).toEqual([true, false]);
  });

  test("that are unfit are named when read, and do not keep a stored scene from opening", () => {
    const regions = [
      { name: "Pit", color: 7.5, shapes: [{ type: "blob" }, { type: "polygon", points: [1] }] },
    ];
    const { warnings } = readScenes(JSON.stringify({ width: 500, height: 500, walls: [], regions }));
    expect(warnings.join()).toMatch(/color.*type must be one of.*"blob".*points must be pairs/);
    expect(completeScene({ regions }).regions[0].shapes).toEqual(regions[0].shapes);
  });
});

test("a level shows those that it lists, and no further", () => {
  const scene = completeScene({ levels: LEVELS });
  expect([shownLevels(scene, "loft"), shownLevels(scene, "cellar")]).toEqual([["loft", "hall"], ["cellar"]]);
  expect(levelsBelow(scene, "hall").map(({ _id }) => _id)).toEqual(["cellar"]);
});

test("surfaces lie at a region's ends, or at those of its levels where it is endless", () => {
  const surface = (elevation, system, disabled = false) => ({
    ...{ elevation, levels: ["hall"], shapes: [box(0, 0, 10, 10)] },
    behaviors: [{ type: "defineSurface", system, disabled }],
  });
  const regions = [
    surface({ bottom: 2, top: 7 }, { placement: "both", sight: false }),
    surface({}, { placement: "top" }),
    surface({ bottom: 3 }, {}, true),
  ];
  const found = surfacesOf(completeScene({ levels: LEVELS, regions }));
  expect(found.map(({ elevation, sight }) => `${elevation} ${sight}`)).toEqual([
    "2 false",
    "7 false",
    "10 true",
  ]);
});

describe("a passage", () => {
  const hall = (x, y = 50) => ({ x, y, elevation: 0, level: "hall" });
  const destinations = (regions, from, to) =>
    passageEntered(completeScene({ levels: LEVELS, regions }), {
      ...{ from, to, isOtherScene: (id) => id === "other" },
      snap: ({ x, y }) => ({ x: 100 * Math.floor(x / 100) + 50, y: 100 * Math.floor(y / 100) + 50 }),
    })?.destinations.map(({ place }) => place);

  test("of stairs offers its other levels to a token that walks in within its heights", () => {
    const stairs = {
      shapes: [box(100, 0, 200, 100)],
      elevation: { top: 10 },
      behaviors: [{ type: "changeLevel" }],
    };
    expect(destinations([stairs], hall(50), hall(150))).toEqual([
      { x: 150, y: 50, level: "cellar", elevation: -10 },
      { x: 150, y: 50, level: "loft", elevation: 10 },
    ]);
    expect(destinations([stairs], hall(150), hall(250))).toBeUndefined();
    expect(destinations([stairs], hall(50), { ...hall(150), elevation: 10 })).toBeUndefined();
  });

  test("of a teleport ends inside its destination, on that one's level, and never in another scene", () => {
    const moat = {
      _id: "moat",
      levels: ["loft"],
      shapes: [box(500, 0, 300, 300), box(600, 100, 100, 100, { hole: true })],
    };
    const gate = (system) => ({
      shapes: [box(100, 0, 300, 100)],
      behaviors: [{ type: "teleportToken", system }],
    });
    const arrive = (system) => destinations([gate(system), moat], hall(50), hall(150))?.[0];
    const { x, y, ...height } = arrive({ destination: "Scene.this.Region.moat" });
    expect([areaContains(regionArea(moat, GRID), x, y), x % 100, height]).toEqual([
      true,
      50,
      { level: "loft", elevation: 10 },
    ]);
    expect(arrive({ destinations: ["Scene.this.Region.moat"], placement: "relative" })).toMatchObject({
      x: 550,
      y: 150,
    });
    expect(arrive({ destination: "Scene.other.Region.moat" })).toBeUndefined();
  });
});

test("a v14 tile is moved off its anchor once, also one that was stored with a mode of 0", () => {
  const stored = { x: 500, y: 500, width: 400, height: 200, occlusion: { modes: [4], mode: 0 } };
  const centred = completeTile({ ...stored, texture: { anchorX: 0.5, anchorY: 0.5 } });
  expect(centred).toMatchObject({ x: 300, y: 400, occlusion: { mode: 3 } });
  expect(completeTile(centred)).toEqual(centred);
  const turned = completeTile({ ...stored, rotation: 90, texture: { anchorX: 0, anchorY: 0 } });
  expect([turned.x + 200, turned.y + 100].map(Math.round)).toEqual([400, 700]);
  const v13 = completeTile({ ...stored, texture: { anchorX: 0.5 }, occlusion: { mode: 4 } });
  expect([v13.x, occlusionModesOf(v13), occlusionModesOf(centred)]).toEqual([500, [8], [4]]);
});

test("a scene's generation comes from its stats or its export's flags", () => {
  const scenes = [
    { _stats: { coreVersion: "14.360" } },
    { flags: { exportSource: { coreVersion: "0.8.9" } } },
    {},
  ];
  expect(scenes.map(generationOf)).toEqual([14, 8, null]);
});

test("Wall Height's old flags are offered under the names that the sheet edits", () => {
  const { flags } = completeWall({ c: [0, 0, 1, 1], flags: { wallHeight: { wallHeightTop: 8 } } });
  expect(flags["wall-height"]).toEqual({ bottom: null, top: 8 });
});
