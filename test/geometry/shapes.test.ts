import { describe, expect, it } from "vitest";
import { LimitedAnglePolygon, Ray, SightRay } from "../../src/api/core.js";
import { Polygon } from "../../src/geometry/polygon.js";

const ZERO = { x: 0, y: 0 };
const near = (x, y) => ({ x: expect.closeTo(x, 9), y: expect.closeTo(y, 9) });

describe("Ray", () => {
  const ray = Ray.fromArrays([10, 10], [7, 14]);

  it("measures itself", () => {
    expect([ray.x0, ray.y0, ray.dx, ray.dy, ray.slope, ray.distance]).toEqual([10, 10, -3, 4, -4 / 3, 5]);
    expect(ray.angle).toBe(Math.atan2(4, -3));
    expect(ray.bounds).toEqual({ x: 7, y: 10, width: 3, height: 4 });
    expect(ray.project(2)).toEqual({ x: 4, y: 18 });
  });

  it("makes other rays", () => {
    expect(ray.reverse().B).toEqual({ x: 10, y: 10 });
    expect(ray.shiftAngle(Math.PI / 2, 10).B).toEqual(near(2, 4));
    expect(Ray.fromAngle(1, 1, Math.PI, 3).B).toEqual(near(-2, 1));
    expect(Ray.towardsPoint(ZERO, { x: 3, y: 4 }, 10).B).toEqual({ x: 6, y: 8 });
    expect(Ray.towardsPointSquared(ZERO, { x: 3, y: 4 }, 100).B).toEqual({ x: 6, y: 8 });
    expect(() => Ray.towardsPoint(ZERO, ZERO, 1)).toThrow(/own origin/);
    expect(() => new Ray(ZERO, { x: NaN, y: 0 })).toThrow(/finite/);
  });

  it("meets segments, ends included", () => {
    const level = new Ray(ZERO, { x: 10, y: 0 });
    expect(level.intersectSegment([4, -1, 4, 3])).toEqual({ x: 4, y: 0, t0: 0.4, t1: 0.25 });
    expect(level.intersectSegment([10, 5, 10, 0])).toMatchObject({ t0: 1, t1: 1 });
    const misses = [
      [11, -1, 11, 1],
      [4, 1, 4, 3],
      [0, 0, 5, 0],
    ];
    expect(misses.map((segment) => level.intersectSegment(segment))).toEqual([false, false, false]);
  });

  it("a SightRay stays one, and knows its last collision", () => {
    const sightRay = SightRay.fromAngle(0, 0, 0, 5).reverse();
    expect(sightRay.lastCollision).toBeNull();
    sightRay.collisions.push({ x: 1 }, { x: 2 });
    expect(sightRay.lastCollision).toEqual({ x: 2 });
  });
});

describe("Polygon", () => {
  const square = (x) => new Polygon([x, 0, x + 10, 0, x + 10, 10, x, 10]);

  it("converts to Clipper's points and back", () => {
    const points = new Polygon([0.26, 1, 2, 3]).toClipperPoints({ scalingFactor: 10 });
    expect(points).toEqual([
      { X: 3, Y: 10 },
      { X: 20, Y: 30 },
    ]);
    expect(Polygon.fromClipperPoints(points, { scalingFactor: 10 }).points).toEqual([0.3, 1, 2, 3]);
  });

  it("clips by ClipperLib's numbers", () => {
    expect([0, 1, 2].map((clipType) => square(0).intersectPolygon(square(6.5), { clipType }).area)).toEqual([
      35, 165, 65,
    ]);
    expect(square(0).intersectClipper(square(5).toClipperPoints(), { clipType: 3 })).toHaveLength(2);
  });

  it("takes shapes that enclose nothing, on either side", () => {
    for (const points of [[], [1, 1], [1, 1, 2, 2], [1, 1, 1, 1, 1, 1]]) {
      expect(new Polygon(points).intersectCircle({ ...ZERO, radius: 5 }).points).toEqual([]);
      expect(new Polygon(points).intersectPolygon(new Polygon(points)).points).toEqual([]);
      expect([0, 1].map((clipType) => square(0).intersectPolygon({ points }, { clipType }).area)).toEqual([
        0, 100,
      ]);
    }
    expect(square(0).intersectCircle({ x: 5, y: 5, radius: 0 }).points).toEqual([]);
  });

  it("clips far from zero", () => {
    expect(square(9_000_000).intersectRectangle({ x: 0, y: -9e6, width: 9_000_004, height: 18e6 }).area).toBe(
      40,
    );
  });
});

describe("LimitedAnglePolygon", () => {
  it("faces down at rotation 0 and turns clockwise", () => {
    const cone = (rotation) => new LimitedAnglePolygon(ZERO, { radius: 100, angle: 90, rotation });
    expect([cone(0).contains(0, 90), cone(0).contains(0, -5), cone(90).contains(-90, 0)]).toEqual([
      true,
      false,
      true,
    ]);
    expect([cone(0).aMin, cone(0).aMax]).toEqual([
      expect.closeTo(Math.PI / 4),
      expect.closeTo((3 * Math.PI) / 4),
    ]);
  });

  it.each([0, 40, 180, 300, 360])("at %s degrees has the area of its two sectors", (angle) => {
    const cone = new LimitedAnglePolygon(ZERO, {
      radius: 100,
      angle,
      rotation: 77,
      externalRadius: 20,
      density: 2000,
    });
    expect(cone.clone().area).toBeCloseTo((Math.PI * (angle * 100 ** 2 + (360 - angle) * 20 ** 2)) / 360, 0);
    expect(cone.externalBounds).toEqual({ x: -20, y: -20, width: 40, height: 40 });
  });

  it("keeps the edges that can matter", () => {
    const cone = new LimitedAnglePolygon(ZERO, { radius: 100, angle: 60, externalRadius: 10 });
    const keeps = (y) => cone._includeEdge({ x: -90, y }, { x: 90, y });
    expect([50, -5, -50].map(keeps)).toEqual([true, true, false]);
  });

  it("tells points between rays, on either side of 180 degrees", () => {
    const [east, south] = [Ray.fromAngle(0, 0, 0, 1), Ray.fromAngle(0, 0, Math.PI / 2, 1)];
    const between = (x, y, ...rest) => LimitedAnglePolygon.pointBetweenRays({ x, y }, ...rest);
    expect([between(1, 1, east, south, 90), between(-1, 1, east, south, 90)]).toEqual([true, false]);
    expect([between(1, 1, south, east, 270), between(-1, 1, south, east, 270)]).toEqual([false, true]);
  });
});
