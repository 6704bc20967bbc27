import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Sight } from "../../src/api/core.js";
import { softEdgeMesh } from "../../src/geometry/mesher/soft-edge.js";
import * as lattice from "./lattice.js";

const doubledArea = ([a, b, c]) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

function trianglesOf(points, source) {
  const { vertices, depths, indices } = softEdgeMesh(points, source, 10);
  const corners = [...indices].map((i) => ({ x: vertices[2 * i], y: vertices[2 * i + 1], depth: depths[i] }));
  return Array.from({ length: corners.length / 3 }, (_, i) => corners.slice(3 * i, 3 * i + 3));
}

/** As a rasteriser would give it. */
function depthAt(triangles, x, y) {
  for (const triangle of triangles.filter((corners) => doubledArea(corners) > 1e-6)) {
    const weights = triangle.map((_, i) => doubledArea(triangle.with(i, { x, y })) / doubledArea(triangle));
    if (weights.every((weight) => weight >= -1e-9))
      return weights.reduce((sum, weight, i) => sum + weight * triangle[i].depth, 0);
  }
  return null;
}

describe("a light's soft edge", () => {
  const SOURCE = { x: 100, y: 500 };
  const lit = (walls, config = {}) => {
    const sight = new Sight(lattice.sceneOf(walls.map((c) => ({ c }))));
    const triangles = trianglesOf(sight.polygon(SOURCE, { type: "light", ...config }).points, SOURCE);
    return (x, y) => depthAt(triangles, x, y)?.toFixed(1) ?? "outside";
  };

  it("fades over the last pixels before a wall", () => {
    const depth = lit([[300, 400, 300, 600]]);
    expect([200, 289, 295, 299.9, 301].map((x) => depth(x, 510))).toEqual([
      "1.0",
      "1.0",
      "0.5",
      "0.0",
      "outside",
    ]);
  });

  it.each([1, -1])("has a penumbra that widens along a shadow's edge (side %i)", (side) => {
    const depth = lit([[300, 500, 300, 500 - 500 * side]]);
    const across = (x, offsets) => offsets.map((offset) => depth(x, 500 + side * offset));
    expect(across(550, [-1, 0.01, 2.5, 4.9, 11])).toEqual(["outside", "0.0", "0.5", "1.0", "1.0"]);
    expect(across(988, [-1, 0.01, 2, 5, 11])).toEqual(["outside", "0.0", "0.2", "0.5", "1.0"]);
    expect(across(200, [-1, 0.01, 2.5])).toEqual(["1.0", "1.0", "1.0"]);
  });

  it("keeps the middle of a narrow beam lit, and softens the sides of a cone", () => {
    const beam = lit([
      [550, 0, 550, 497],
      [550, 503, 550, 1000],
    ]);
    expect(Number(beam(980, 500))).toBeGreaterThanOrEqual(0.5);
    const cone = lit([], { angle: 90, rotation: 315, radius: 400 });
    expect([cone(300, 500.01), cone(300, 520)]).toEqual(["0.0", "1.0"]);
  });

  it("covers its polygon exactly once, and nothing else", () => {
    const property = fc.property(lattice.scene, lattice.origin, lattice.config, (scene, source, config) => {
      const polygon = new Sight(scene).polygon(source, config);
      const triangles = trianglesOf(polygon.points, source);
      const areas = triangles.map((corners) => doubledArea(corners) / 2);
      expect(Math.min(0, ...areas)).toBeGreaterThan(-1e-4);
      expect(areas.reduce((sum, area) => sum + area, 0)).toBeCloseTo(polygon.area, 3);
      expect(triangles.flat().filter(({ depth }) => !(depth >= 0 && depth <= 1))).toEqual([]);
      const centres = triangles
        .filter((_, i) => areas[i] > 0.1)
        .map(([a, b, c]) => [(a.x + b.x + c.x) / 3, (a.y + b.y + c.y) / 3]);
      expect(centres.filter(([x, y]) => !polygon.contains(x, y))).toEqual([]);
    });
    fc.assert(property, lattice.runs(150));
  });
});
