import { expect, test } from "vitest";
import { PolygonMesher } from "../../src/geometry/mesher/polygon-mesher.js";
import { outlineContains, Polygon } from "../../src/geometry/polygon.js";
import { distanceToSegmentSquared } from "../../src/geometry/segment.js";
import { Sight } from "../../src/geometry/sight.js";
import { generateScene } from "../../src/scene/generate/stress.js";

const square = (low, high) => [low, low, high, low, high, high, low, high];

function trianglesOf({ vertices, indices }) {
  return Array.from({ length: indices.length / 3 }, (_, i) =>
    [...indices.subarray(3 * i, 3 * i + 3)].flatMap((vertex) => [
      vertices[2 * vertex],
      vertices[2 * vertex + 1],
    ]),
  );
}

const areaOf = (mesh) => trianglesOf(mesh).reduce((sum, points) => sum + new Polygon(points).area, 0);

function distanceToOutline(points, x, y) {
  const sides = points.flatMap((value, i) =>
    i % 2 ? [] : distanceToSegmentSquared(x, y, value, points[i + 1], points.at(i - 2), points.at(i - 1)),
  );
  return Math.sqrt(Math.min(...sides));
}

test.each([0, -6, -30, -500])(
  "holes are left out, whichever way they wind, with an offset of %d",
  (offset) => {
    const holes = [square(10, 30), [60, 60, 60, 90, 90, 90, 90, 60], square(20, 40)];
    expect(
      areaOf(new PolygonMesher({ points: square(0, 100) }, { holes, offset }).triangulate()),
    ).toBeCloseTo(10_000 - 700 - 900, 3);
  },
);

test("depth grows in passes from the outline inward", () => {
  const { vertices, depths } = new PolygonMesher(square(0, 100), {
    offset: -20,
    passes: 2,
    depthOuter: 0.5,
    depthInner: 1.5,
  }).triangulate();
  const insets = [...depths].map(
    (depth, i) => `${distanceToOutline(square(0, 100), vertices[2 * i], vertices[2 * i + 1])}: ${depth}`,
  );
  expect(new Set(insets)).toEqual(new Set(["0: 0.5", "10: 1", "20: 1.5"]));
});

test("normalised vertices are relative to a centre and a radius", () => {
  const { vertices } = new PolygonMesher([100, 50, 300, 50, 300, 250, 100, 250], {
    normalize: true,
    x: 200,
    y: 150,
    radius: 100,
  }).triangulate();
  expect([...vertices].map(Math.abs)).toEqual(Array(8).fill(1));
});

test.each(["dungeon", "cave", "forest", "town", "pillars", "tangle"])(
  "soft edges fill a light's polygon in a %s and never leave it",
  (kind) => {
    const scene = generateScene({ kind, walls: 800, lights: 25 });
    const sight = new Sight(scene);
    for (const light of scene.lights) {
      const polygon = sight.polygon(light, { type: "light", radius: 600 });
      const mesh = new PolygonMesher(polygon, { offset: -10, passes: 2 }).triangulate();
      expect(Math.abs(areaOf(mesh) - polygon.area)).toBeLessThan(5);
      const middles = trianglesOf(mesh).map(([ax, ay, bx, by, cx, cy]) => [
        (ax + bx + cx) / 3,
        (ay + by + cy) / 3,
      ]);
      const outside = middles.filter(
        ([x, y]) => !outlineContains(polygon.points, x, y) && distanceToOutline(polygon.points, x, y) > 0.01,
      );
      expect(outside).toEqual([]);
    }
  },
);

test("an empty polygon gives an empty mesh, and bad arguments throw", () => {
  expect(new PolygonMesher([], { offset: -5 }).triangulate().indices).toHaveLength(0);
  expect(() => new PolygonMesher([0, 0, NaN, 1, 2, 2])).toThrow(/finite/);
  expect(() => new PolygonMesher([0, 0, 1])).toThrow(/pairs/);
  expect(() => new PolygonMesher(square(0, 9), { offset: 1 })).toThrow(/inward/);
  expect(() => new PolygonMesher(square(0, 9), { passes: 0 })).toThrow(/passes/);
});
