import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { generateScene, Sight } from "../../src/api/core.js";
import { rectContains, rectCorners } from "../../src/geometry/rect.js";
import { completeSource } from "../../src/pipeline/source-input.js";
import { Random } from "../../src/scene/generate/random.js";
import { Explorer } from "../../src/workers/fog/explorer.js";
import { encodeFog } from "../../src/workers/fog/fog-codec.js";
import { fillOutline } from "../../src/workers/fog/fog-edits.js";
import { FogSet } from "../../src/workers/fog/fog-set.js";
import { newlySeenRects } from "../../src/workers/fog/newly-seen.js";
import { packSamples } from "../../src/workers/path-samples.js";
import { createSourcePolygon, groundRings, packPolygons } from "../../src/workers/sources.js";
import { VisibilityState } from "../../src/workers/visibility-state.js";

const BOUNDS = { x: 0, y: 0, width: 1000, height: 1000 };
const ROUNDS = 240 * Number(process.env.SIGHTGATE_RUNS ?? 1);

/** An explorer in daylight, beside a fog to which all of every polygon is added. */
function createWalker(bounds, cellSize = 2) {
  const [fog, expected] = [new FogSet(cellSize), new FogSet(cellSize)];
  const sources = new Map();
  const visibility = new VisibilityState(fog, sources);
  const explorer = new Explorer(fog, visibility, bounds);
  return {
    /** The source passes the polygons' places, and stands at the last. */
    walk(polygons) {
      const end = polygons.at(-1);
      sources.set(end.source.id, end.source);
      const changed = visibility.apply({ ids: [end.source.id], set: packPolygons([end]), removed: [] });
      const samples = polygons.slice(0, -1).map((polygon) => ({ polygon, carried: polygon.source }));
      const batch = { pathSamples: packSamples(samples), outdatedSamples: 0 };
      explorer.explore(changed, [batch], { globalLight: "bright" });
      for (const polygon of polygons)
        for (const userId of polygon.source.explorers)
          for (const ring of groundRings(polygon)) fillOutline(expected.of(userId), ring, bounds, "inside");
    },
    reset() {
      fog.clear();
      expected.clear();
      explorer.invalidate();
    },
    isRight: () =>
      [...expected.users].every(([userId, tiles]) =>
        isDeepStrictEqual(encodeFog(fog.of(userId)), encodeFog(tiles)),
      ),
  };
}

function look(sight, { x, y }, config = {}, explorers = ["ada"]) {
  const source = completeSource({ id: "eye", kind: "vision", x, y, radius: 0 }, explorers, true);
  const { points } = sight.polygon({ x, y }, { type: "sight", ...config });
  return createSourcePolygon(source, new Float64Array(points));
}

/** Of every kind, and crossing. On a lattice many are in line with one another and with the walk. */
function randomWalls(random, place) {
  return Array.from({ length: random.integer(1, 40) }, (_, i) => {
    const [x, y] = [place(0, 1000), place(0, 1000)];
    const length = random.pick([4, 50, 300]);
    const c = [x, y, x + place(-length, length), y + place(-length, length)];
    const kind = { sight: random.pick([20, 20, 20, 10, 30]), dir: random.pick([0, 0, 0, 1]) };
    return { _id: `w${i}`, c, ...kind, threshold: { sight: 10, attenuation: true } };
  });
}

describe("a walk explores just what all of its polygons would", () => {
  test("among walls of every kind, with cones, limited reach and walls that go", () => {
    const random = new Random(Number(process.env.SIGHTGATE_SEED ?? 11));
    for (let round = 0; round < ROUNDS; round++) {
      const place = (low, high) =>
        round % 2 ? random.between(low, high) : 25 * Math.round(random.between(low, high) / 25);
      const walls = randomWalls(random, place);
      const sight = new Sight({ bounds: BOUNDS, grid: { size: 100, distance: 5 }, walls });
      const walker = createWalker(BOUNDS, random.pick([2, 2, 8]));
      const config = random.pick([
        {},
        {},
        {},
        { radius: 400 },
        { angle: 200, externalRadius: 40 },
        { angle: 90 },
      ]);
      const at = { x: place(100, 900), y: place(100, 900) };
      for (let step = 0; step < 4; step++) {
        const stride = random.pick([2, 25, 25, 60]);
        const [dx, dy] = [place(-stride, stride), place(-stride, stride)];
        const polygons = Array.from({ length: random.integer(1, 7) }, () => {
          if (walls.length > 0 && random.chance(0.05)) sight.removeWall(walls.pop()._id);
          return look(sight, { x: (at.x += dx), y: (at.y += dy) }, config);
        });
        walker.walk(polygons);
        expect(walker.isRight(), `round ${round}, step ${step}`).toBe(true);
      }
    }
  });

  test.each(["town", "forest", "pillars"])("in the generated %s", (kind) => {
    const scene = generateScene({ kind, walls: 400, tokens: 3 });
    const sight = new Sight(scene);
    for (const { x, y } of scene.tokens) {
      const walker = createWalker({ x: 0, y: 0, width: scene.width, height: scene.height });
      for (let step = 0; step < 12; step += 4)
        walker.walk([0, 1, 2, 3].map((i) => look(sight, { x: x + 25 * (step + i), y: y + 50 })));
      expect(walker.isRight()).toBe(true);
    }
  });

  describe("though what was seen before is not in the fog", () => {
    // The ground behind the wall passes out of view, so only the first two places see some of it.
    const sight = new Sight({ bounds: BOUNDS, walls: [{ c: [500, 300, 1000, 300] }] });
    const lookFrom = (xs, explorers) => xs.map((x) => look(sight, { x, y: 500 }, {}, explorers));

    test("after a reset", () => {
      const walker = createWalker(BOUNDS);
      walker.walk(lookFrom([400]));
      walker.reset();
      walker.walk(lookFrom([450, 500]));
      expect(walker.isRight()).toBe(true);
    });

    test("of a new owner", () => {
      const walker = createWalker(BOUNDS);
      walker.walk(lookFrom([400]));
      walker.walk(lookFrom([450, 500], ["ada", "bo"]));
      expect(walker.isRight()).toBe(true);
    });

    test("since it was of another level", () => {
      const walker = createWalker(BOUNDS);
      const grounds = [{ level: "roof", area: [[300, 400, 500, 400, 500, 600]] }];
      walker.walk([{ ...lookFrom([400])[0], grounds }]);
      walker.walk(lookFrom([450, 500]));
      expect(walker.isRight()).toBe(true);
    });
  });
});

describe("what a place adds to those before and after it", () => {
  function rectsAt(walls, xs) {
    const sight = new Sight({ bounds: BOUNDS, walls: walls.map((c) => ({ c })) });
    const [before, { source, points }, after] = xs.map((x) => look(sight, { x, y: 500 }));
    return newlySeenRects(source, points, before.points, after.points, 2);
  }

  test("is nothing where shadows only grow or shrink", () => {
    expect(rectsAt([[400, 300, 600, 300]], [470, 500, 530])).toEqual([]);
  });

  test("is the beam that sweeps through a slit", () => {
    const slit = [
      [0, 400, 495, 400],
      [505, 400, 1000, 400],
    ];
    const rects = rectsAt(slit, [470, 500, 530]);
    expect(rects).toHaveLength(1);
    // From the eye 100 px before the slit, the beam is five times as wide at the top.
    const beam = { x: 470, y: -5, width: 60, height: 410 };
    const [left, top, right, , , bottom] = rectCorners(rects[0]);
    expect([rectContains(beam, left, top), rectContains(beam, right, bottom)]).toEqual([true, true]);
    expect([rectContains(rects[0], 476, 1), rectContains(rects[0], 524, 1)]).toEqual([true, true]);
  });

  test("is unknown for an outline that folds back", () => {
    const square = new Float64Array(rectCorners(BOUNDS));
    const notched = new Float64Array([0, 0, 1000, 0, 1000, 100, 200, 200, 1000, 300, 1000, 1000, 0, 1000]);
    expect(newlySeenRects({ x: 500, y: 500 }, notched, square, square, 2)).toBe(null);
  });

  test("is unknown behind a wall that was jumped", () => {
    expect(rectsAt([[480, 0, 480, 1000]], [470, 500, 530])).toBe(null);
  });
});
