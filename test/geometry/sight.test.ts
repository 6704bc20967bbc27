import { describe, expect, it } from "vitest";
import { PointSourcePolygon, Sight } from "../../src/api/core.js";
import { assertCrossingLimit } from "../../src/geometry/wall-crossings.js";
import { BOUNDS } from "./lattice.js";

const SIGHT = { type: "sight" } as const;
const LEFT = { x: 100, y: 500 };
const RIGHT = { x: 900, y: 500 };
const upright = (_id, x, more = {}) => ({ _id, c: [x, 0, x, 1000], ...more });
const sightOf = (...walls) => new Sight({ bounds: BOUNDS, walls });

describe("editing walls", () => {
  it("a door toggle leaves the mesh alone", () => {
    const sight = sightOf(upright("door", 400, { door: 1 }));
    expect(sight.polygon(LEFT, SIGHT).area).toBe(400_000);
    sight.updateWall("door", { ds: 1, c: [400, 0, 400, 1000] });
    expect(sight.polygon(LEFT, SIGHT).area).toBe(1_000_000);
    expect(sight.stats).toEqual({ builds: 1, localUpdates: 0 });
  });

  it("collisions and rectangle queries follow, and never build the mesh", () => {
    const sight = sightOf(upright("a", 400));
    const stopX = () => sight.testCollision(LEFT, RIGHT, { type: "move", mode: "closest" })?.x;
    expect(stopX()).toBe(400);
    sight.updateWall("a", { c: [600, 0, 600, 1000] });
    expect(stopX()).toBe(600);
    sight.addWall({ _id: "slant", c: [0, 1000, 1000, 0] });
    expect(stopX()).toBe(500);
    expect(sight.wallsIn({ x: 550, y: 0, width: 100, height: 100 }).map((wall) => wall._id)).toEqual(["a"]);
    sight.removeWall("slant");
    sight.removeWall("a");
    expect(stopX()).toBeUndefined();
    expect(sight.stats.builds).toBe(0);
  });

  it("thousands of edits leave a mesh of bounded size", () => {
    const sight = sightOf(upright("moved", 400)).prepare();
    for (let i = 0; i < 5000; i++) {
      sight.updateWall("moved", { c: [400 + i / 10, 0, 400 + i / 10, 1000] });
      sight.removeWall(sight.addWall({ c: [950, i / 10, 960, i / 10] })._id);
      expect(sight.polygon(LEFT, SIGHT).area).toBeCloseTo((400 + i / 10) * 1000, 4);
    }
    expect(sight.meshEdges().length / 4).toBeLessThan(4000);
  });

  it("a refused change, or a later change to the input, alters nothing", () => {
    const wall = upright("a", 400);
    const sight = sightOf(wall);
    wall.c[0] = 900;
    expect(() => sight.updateWall("a", { c: [0, 0, NaN, 0] })).toThrow(/Wall "a": c must be four finite/);
    expect(() => sight.addWall(upright("a", 200))).toThrow(/Two walls have the id "a"/);
    expect(() => sight.addWall(upright("b", 200, { sight: 1 }))).toThrow(/sight must be one of/);
    expect(() => sight.removeWall("b")).toThrow(/no wall with the id "b"/);
    expect(sight.polygon(LEFT, SIGHT).area).toBe(400_000);
  });
});

describe("the wall filter", () => {
  it("is asked once about each wall reached, and about no other", () => {
    const sight = sightOf(
      upright("low", 300, { height: 3 }),
      upright("tall", 500, { height: 30 }),
      upright("unseen", 700),
    );
    sight.addWall({ _id: "post", c: [200, 490, 200, 510], sight: 0 });
    const asked = [];
    const wallFilter = (wall) => asked.push(wall._id) && wall.height > 10;
    expect(sight.polygon(LEFT, { ...SIGHT, wallFilter }).area).toBe(500_000);
    expect(asked.splice(0)).toEqual(["low", "tall"]);
    sight.polygon(LEFT, { ...SIGHT, wallFilter, radius: 250 });
    expect(asked).toEqual(["low"]);
  });

  it("may run a query of its own, or throw", () => {
    const sight = sightOf(upright("a", 300), upright("b", 500));
    const wallFilter = (wall) => sight.polygon(RIGHT, SIGHT).area === 500_000 && wall._id === "b";
    expect(sight.polygon(LEFT, { ...SIGHT, wallFilter }).area).toBe(500_000);
    expect(() => sight.polygon(LEFT, { ...SIGHT, wallFilter: () => JSON.parse("{") })).toThrow(SyntaxError);
    expect(sight.polygon(LEFT, SIGHT).area).toBe(300_000);
  });
});

describe("collisions at ends and joints", () => {
  const limited = (...c) => ({ c, sight: 10 });
  const stops = (...walls) =>
    sightOf(...walls)
      .testCollision(LEFT, RIGHT, SIGHT)
      .map((hit) => hit.x);

  it("a joint of limited walls counts once, in a chain and in a V", () => {
    expect(stops(limited(400, 0, 400, 500), limited(400, 500, 450, 900))).toEqual([]);
    expect(stops(limited(350, 0, 400, 500), limited(400, 500, 450, 0))).toEqual([]);
  });
  it("two limited walls on one line both count", () => {
    expect(stops(limited(400, 0, 400, 600), limited(400, 400, 400, 900))).toEqual([400]);
  });
  it("a normal wall's very end stops the ray, and one in line does not", () => {
    expect(stops({ c: [400, 0, 400, 500] }, { c: [500, 500, 600, 500] })).toEqual([400]);
  });
  it("names the walls at each place, from the first stop on, up to the scene's bounds", () => {
    const sight = sightOf(
      upright("passed", 200, { sight: 10 }),
      upright("a", 300),
      upright("b", 500, { sight: 10 }),
    );
    expect(sight.testCollision(LEFT, { x: 1100, y: 500 }, SIGHT)).toEqual([
      { x: 300, y: 500, t: 0.2, walls: ["a"] },
      { x: 500, y: 500, t: 0.4, walls: ["b"] },
      { x: 1000, y: 500, t: 0.9, walls: [] },
    ]);
  });
});

describe("between threads", () => {
  it("packs a batch into one buffer", () => {
    const sight = sightOf(upright("a", 400));
    const queries = [LEFT, { x: -5, y: 0 }, RIGHT].map((origin) => ({ origin, config: SIGHT }));
    const { points, offsets } = sight.polygons(queries);
    expect([...offsets]).toEqual([0, 8, 8, 16]);
    expect([...points.subarray(8)]).toEqual(sight.polygon(RIGHT, SIGHT).points);
  });

  it("an exported index answers and takes edits without a build, and fits no other walls", () => {
    const source = sightOf(upright("gone", 200), upright("a", 400)).prepare();
    source.removeWall("gone");
    const { index, transfer } = source.exportIndex();
    const moved = structuredClone(index, { transfer });
    expect(() => new Sight({ bounds: BOUNDS, walls: [upright("a", 401)] }, moved)).toThrow(/other walls/);
    const copy = new Sight({ bounds: BOUNDS, walls: [upright("a", 400)] }, moved);
    expect(copy.polygon(LEFT, SIGHT).area).toBe(400_000);
    copy.updateWall("a", upright("a", 700));
    expect(copy.polygon(LEFT, SIGHT).area).toBe(700_000);
    expect(copy.stats.builds).toBe(0);
    expect(source.polygon(LEFT, SIGHT).area).toBe(400_000);
  });
});

describe("limits and bad arguments", () => {
  it.each([NaN, Infinity, -Infinity, "5"])("%s throws wherever a number is due", (bad) => {
    const sight = sightOf();
    for (const field of [
      "radius",
      "angle",
      "rotation",
      "externalRadius",
      "density",
      "attenuationMultiplier",
    ]) {
      expect(() => sight.polygon(LEFT, { ...SIGHT, [field]: bad })).toThrow(field);
    }
    expect(() => sight.polygon({ x: bad, y: 0 }, SIGHT)).toThrow(/origin/);
    expect(() => sight.polygon(LEFT, { ...SIGHT, blockers: [0, 0, 1, bad] })).toThrow(/blockers/);
    expect(() => sight.testCollision(LEFT, { x: 0, y: bad }, SIGHT)).toThrow(/destination/);
    expect(() => sight.addWall({ c: [0, 0, 1, bad] })).toThrow(/c must be/);
    expect(() => new Sight({ bounds: { ...BOUNDS, width: bad }, walls: [] })).toThrow(/bounds/);
  });

  it("names an unknown type or mode", () => {
    expect(() => sightOf().polygon(LEFT, { type: "smell" })).toThrow(/not "smell"/);
    expect(() => sightOf().testCollision(LEFT, RIGHT, { ...SIGHT, mode: "first" })).toThrow(/not "first"/);
  });

  it("refuses thousands of walls that all cross, and recovers once they are gone", () => {
    const walls = Array.from({ length: 3000 }, (_, i) => ({
      _id: `w${i}`,
      c: i % 2 ? [i / 3, 0, i / 3, 1000] : [0, i / 3, 1000, i / 3],
    }));
    expect(() => assertCrossingLimit(walls)).toThrow(/more than 1,000,000 places/);
    const sight = new Sight({ bounds: BOUNDS, walls });
    expect(() => sight.polygon(LEFT, SIGHT)).toThrow(expect.objectContaining({ name: "SightLimitError" }));
    for (const wall of walls) sight.removeWall(wall._id);
    expect(sight.polygon(LEFT, SIGHT).area).toBe(1_000_000);
  });

  it("is exact in the far corner of a scene 250,000 px wide", () => {
    const bounds = { x: 0, y: 0, width: 250_000, height: 250_000 };
    const sight = new Sight({
      bounds,
      walls: [{ c: [249_000.5, 251_000, 251_000, 249_000.5] }, { c: [249_700, 0, 249_700, 250_000] }],
    });
    expect(sight.polygon({ x: 249_990, y: 249_990 }, SIGHT).area).toBeCloseTo(300 * 250_000, 3);
  });
});

describe("PointSourcePolygon", () => {
  const sight = sightOf(upright("a", 400));

  it("knows its bounds, its points and what limits it", () => {
    const polygon = PointSourcePolygon.create(LEFT, { ...SIGHT, sight });
    expect(polygon.bounds).toEqual({ x: 0, y: 0, width: 400, height: 1000 });
    expect([polygon.contains(399, 1), polygon.contains(401, 1), polygon.isConstrained]).toEqual([
      true,
      false,
      false,
    ]);
    expect(polygon.visualize()).toMatch(/^M(\d+ ){7}\d+Z$/);
    polygon.points = [0, 0, 10, 0, 10, 10];
    expect(polygon.bounds.width).toBe(10);
  });

  it("is cut by shapes without changing the original", () => {
    const polygon = sight.polygon(LEFT, SIGHT);
    const rect = { x: 300.25, y: 0, width: 500, height: 100 };
    const cut = polygon.applyConstraint(rect);
    expect(cut).toBeInstanceOf(PointSourcePolygon);
    expect([cut.area, cut.isConstrained, polygon.area, polygon.isConstrained]).toEqual([
      9975,
      true,
      400_000,
      false,
    ]);
    expect(cut.clone().compute().area).toBe(9975);
    expect(sight.polygon(LEFT, { ...SIGHT, radius: 0, boundaryShapes: [rect] }).points).toEqual([]);
    const halfDisc = sight.polygon(LEFT, {
      ...SIGHT,
      boundaryShapes: [{ x: 400, y: 500, radius: 100 }],
      density: 720,
    });
    expect(halfDisc.area).toBeCloseTo(Math.PI * 5000, -1);
    expect(polygon.applyConstraint({ points: [500, 0, 600, 0, 600, 100] }).points).toEqual([]);
  });

  it("tells a complete circle", () => {
    const isCircle = (config) =>
      sight.polygon({ x: 250, y: 500 }, { ...SIGHT, ...config }).isCompleteCircle();
    expect([{ radius: 149 }, { radius: 155 }, { radius: 100, angle: 350 }, {}].map(isCircle)).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  it("offers collisions, attenuation and a benchmark as statics", async () => {
    expect(PointSourcePolygon.testCollision(LEFT, RIGHT, { type: "move", mode: "any", sight })).toBe(true);
    const window = sightOf(upright("w", 200, { sight: 30, threshold: { sight: 200, attenuation: true } }));
    const open = window.polygon(LEFT, { ...SIGHT, attenuation: false });
    expect([open.bounds.width, PointSourcePolygon.applyThresholdAttenuation(open).bounds.width]).toEqual([
      1000, 300,
    ]);
    const { iterations, meanMs, totalMs } = await PointSourcePolygon.benchmark(4, LEFT, { ...SIGHT, sight });
    expect([iterations, meanMs * 4]).toEqual([4, totalMs]);
    expect(() => PointSourcePolygon.create(LEFT, SIGHT)).toThrow(/config.sight/);
  });
});
