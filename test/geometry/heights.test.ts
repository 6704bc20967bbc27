import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readScenes, Sight, sightSurfaces } from "../../src/api/core.js";
import { outlineContains, Polygon } from "../../src/geometry/polygon.js";
import { sightFields, wallHeight } from "../../src/geometry/walls/wall-fields.js";
import { Random } from "../../src/scene/generate/random.js";
import { lineCaster } from "../support/ray-caster.js";
import * as lattice from "./lattice.js";

const { BOUNDS } = lattice;
const LEFT = { x: 100, y: 500 };
const RIGHT = { x: 900, y: 500 };
const upright = (x, more = {}) => ({ _id: `at ${x}`, c: [x, 0, x, 1000], ...more });
const flagged = (bottom, top) => ({ flags: { "wall-height": { bottom, top } } });
const blocks = (sight, from, to, type = "sight") => sight.testCollision(from, to, { type, mode: "any" });

describe("a wall's height", () => {
  it.each([
    [flagged(20, 40), [20, 40]],
    [flagged(null, "7.5"), [-Infinity, 7.5]],
    [flagged("", "tall"), [-Infinity, Infinity]],
    [{ flags: { wallHeight: { wallHeightBottom: 0, wallHeightTop: null } } }, [0, Infinity]],
    [{ heightRange: { top: 3 }, ...flagged(20, 40) }, [-Infinity, 3]],
    [{ flags: null }, [-Infinity, Infinity]],
  ])("is read from %j", (wall, [bottom, top]) => expect(wallHeight(wall)).toEqual({ bottom, top }));

  it("must hold a source's whole span, ends included", () => {
    const sight = new Sight({ bounds: BOUNDS, walls: [upright(400, flagged(20, 40))] });
    const counts = (elevation) => sight.polygon(LEFT, { type: "sight", elevation }).area === 400_000;
    expect([undefined, 20, 40, { bottom: 20, top: 25 }].map(counts)).toEqual([true, true, true, true]);
    expect([0, 41, { bottom: 18, top: 23 }, { bottom: 30 }].map(counts)).toEqual([
      false,
      false,
      false,
      false,
    ]);
    expect(sight.testCollision(LEFT, RIGHT, { type: "move", elevation: { bottom: 0, top: 5 } })).toEqual([]);
  });

  it("follows edits, also of the copy that goes to a worker", () => {
    for (const copy of [(wall) => wall, sightFields]) {
      const sight = new Sight({ bounds: BOUNDS, walls: [copy(upright(400, flagged(20, 40)))] });
      const area = () => sight.polygon(LEFT, { type: "sight", elevation: 5 }).area;
      sight.updateWall("at 400", { ds: 2 });
      expect(area()).toBe(1_000_000);
      sight.updateWall("at 400", copy(upright(400, { flags: {} })));
      expect(area()).toBe(400_000);
    }
  });

  it("goes to a worker with the levels, and without the flags", () => {
    const copy = sightFields(upright(400, { levels: ["attic"], doorSound: "creak", ...flagged(null, 5) }));
    expect(copy).toMatchObject({ levels: ["attic"], heightRange: { bottom: -Infinity, top: 5 } });
    expect(["flags", "doorSound"].filter((field) => field in copy)).toEqual([]);
  });
});

describe("a line in 3D", () => {
  it("passes over a low wall, unless the target is close behind it", () => {
    const sight = new Sight({ bounds: BOUNDS, walls: [upright(500, flagged(0, 10))] });
    const flier = { ...LEFT, elevation: 30 };
    expect(blocks(sight, flier, { ...RIGHT, elevation: 0 })).toBe(false);
    expect(blocks(sight, flier, { x: 700, y: 500, elevation: 0 })).toBe(true);
    expect(blocks(sight, flier, RIGHT)).toBe(true);
  });

  it("meets the upper level's walls for its first quarter, and the lower's for the rest", () => {
    const levels = [
      { _id: "low", elevation: { bottom: 0, top: 10 } },
      { _id: "high", elevation: { bottom: 10, top: 20 } },
    ];
    const walls = [upright(290, { levels: ["high"] }), upright(310, { levels: ["high"] })];
    walls.push(upright(280, { levels: ["low"] }), upright(320, { levels: ["low"] }));
    const sight = new Sight({ bounds: BOUNDS, walls, levels });
    const met = sight.testCollision(
      { ...LEFT, elevation: 12.5, level: "high" },
      { ...RIGHT, elevation: 2.5, level: "low" },
      { type: "sight" },
    );
    expect(met.map((hit) => hit.x)).toEqual([290, 320]);
  });

  it("meets the walls and floors of a level that it only passes through", () => {
    const levels = ["low", "middle", "high"].map((_id, i) => ({
      _id,
      elevation: { bottom: 10 * i, top: 10 * i + 10 },
    }));
    const walls = [250, 500, 750].map((x) => upright(x, { levels: ["middle"] }));
    const surfaces = [{ elevation: 10, rings: [[0, 0, 2000, 0, 0, 2000]], levels: ["middle"] }];
    const sight = new Sight({ bounds: BOUNDS, walls, levels, surfaces });
    const met = sight.testCollision(
      { ...LEFT, elevation: 25, level: "high" },
      { ...RIGHT, elevation: 5, level: "low" },
      { type: "sight" },
    );
    expect(met.map((hit) => hit.x)).toEqual([500, 700]);
  });

  it("is stopped by a floor but not in its hole, and what stands on a floor is above it", () => {
    const rings = [
      [0, 0, 1000, 0, 1000, 1000, 0, 1000],
      [800, 400, 950, 400, 950, 600, 800, 600],
    ];
    const sight = new Sight({ bounds: BOUNDS, walls: [] });
    sight.setLevels({ surfaces: [{ elevation: 10, rings, sound: false }] });
    const upwards = (at, from, to, type?) =>
      blocks(sight, { ...at, elevation: from }, { ...at, elevation: to }, type);
    expect([upwards(LEFT, 0, 20), upwards(LEFT, 10, 0), upwards(LEFT, 0, 10)]).toEqual([true, true, true]);
    expect([upwards(LEFT, 10, 20), upwards(LEFT, 20, 10), upwards(RIGHT, 0, 20)]).toEqual([
      false,
      false,
      false,
    ]);
    expect(upwards(LEFT, 0, 20, "sound")).toBe(false);
    const hits = sight.testCollision(
      { ...LEFT, elevation: 0 },
      { ...RIGHT, elevation: 40 },
      { type: "sight" },
    );
    expect(hits).toEqual([{ x: 300, y: 500, t: 0.25, walls: [] }]);
  });

  it("meets the floors that a scene file's regions define", () => {
    const region = {
      shapes: [{ type: "rectangle", x: 0, y: 0, width: 500, height: 1000 }],
      elevation: { bottom: 10 },
      behaviors: [{ type: "defineSurface" }],
    };
    const file = JSON.stringify({
      name: "Loft",
      width: 1000,
      height: 1000,
      padding: 0,
      walls: [],
      regions: [region],
    });
    const [scene] = readScenes(file).scenes;
    const sight = new Sight({ ...scene, surfaces: sightSurfaces(scene) });
    const seesDown = (x) => !blocks(sight, { x: 450, y: 500, elevation: 15 }, { x, y: 500, elevation: 0 });
    expect([100, 590, 610].map(seesDown)).toEqual([false, false, true]);
  });

  it("refuses elevations, heights and surfaces that are no numbers", () => {
    const sight = new Sight({ bounds: BOUNDS, walls: [] });
    expect(() => sight.polygon(LEFT, { type: "sight", elevation: NaN })).toThrow(
      /elevation must be a finite/,
    );
    expect(() => sight.polygon(LEFT, { type: "sight", elevation: { top: "5" } })).toThrow(
      /a bottom and a top/,
    );
    expect(() => blocks(sight, { ...LEFT, elevation: "5" }, { ...RIGHT, elevation: 0 })).toThrow(
      /origin's elevation/,
    );
    expect(() => sight.addWall(upright(5, { heightRange: 10 }))).toThrow(/heightRange must have/);
    expect(() => sight.setLevels({ surfaces: [{ elevation: 0, rings: [[1, NaN]] }] })).toThrow(
      /rings of surface 0/,
    );
  });
});

describe("against the brute-force caster", () => {
  const views = [
    lattice.sceneWithLevels,
    lattice.freePoint,
    lattice.height,
    lattice.height,
    lattice.query,
    fc.nat(),
  ];
  const pointsOf = (seed, count) => {
    const random = new Random(seed);
    return Array.from({ length: count }, () => ({ x: 1000 * random.next(), y: 1000 * random.next() }));
  };

  it("lines between elevations and levels are stopped alike", () => {
    const property = fc.property(...views, (scene, place, from, to, query, seed) => {
      const sight = new Sight(scene);
      if (seed % 2) sight.prepare();
      const eye = { ...place, ...from };
      const points = pointsOf(seed, 20);
      const expected = points.map(lineCaster(scene, eye, to, query));
      const test = (mode) =>
        points.map((point) => !!sight.testCollision(eye, { ...point, ...to }, { ...query, mode }));
      expect([test("any"), test("closest")]).toEqual([expected, expected]);
    });
    fc.assert(property, lattice.runs(300));
  });

  it("the visible ground holds, once each, the points whose lines are clear, and exposure is its area", () => {
    const property = fc.property(...views, (scene, place, from, to, query, seed) => {
      const sight = new Sight(scene);
      const eye = { ...place, ...from };
      const ground = { x: 130, y: 40, width: 800, height: 900, ...to };
      const flat = sight.visibleGround(eye, ground, query);
      const quads = Array.from({ length: flat.length / 8 }, (_, i) => flat.slice(8 * i, 8 * i + 8));
      const isBlocked = lineCaster(scene, eye, to, query);
      for (const { x, y } of pointsOf(seed, 60)) {
        const isSeen = x > 130 && x < 930 && y > 40 && y < 940 && !isBlocked({ x, y });
        const holders = quads.filter((quad) => outlineContains(quad, x, y)).length;
        if (holders === +isSeen) continue;
        // Only on an arc's very rim may they differ.
        const towardsEye = 0.1 / Math.hypot(x - eye.x, y - eye.y);
        const outer = { x: x + towardsEye * (x - eye.x), y: y + towardsEye * (y - eye.y) };
        expect({ x, y, holders, isOnRim: isBlocked(outer) }).toEqual({ x, y, holders: 0, isOnRim: true });
      }
      const area = quads.reduce((sum, points) => sum + new Polygon(points).area, 0);
      expect(sight.exposure(eye, ground, query)).toBeCloseTo(area / 720_000, 9);
    });
    fc.assert(property, lattice.runs(300));
  });
});
