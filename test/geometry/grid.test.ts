import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createGrid, GRID_TYPES } from "../../src/geometry/grid/index.js";

const coordinate = fc.integer({ min: -200_000, max: 200_000 }).map((value) => value / 97);
const points = fc.record({ x: coordinate, y: coordinate });
const holds = (check) => fc.assert(fc.property(points, check), { seed: 7, numRuns: 300 });
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const gridOf = (type) => createGrid({ type, size: 100 });
const expectAt = (point, x, y) => expect(distance(point, { x, y })).toBeLessThan(0.01);

describe.each(["SQUARE", "HEXODDR", "HEXEVENR", "HEXODDQ", "HEXEVENQ"])("%s", (name) => {
  const grid = gridOf(GRID_TYPES[name]);
  const sides = grid.isHexagonal ? 6 : 4;
  const cellsAround = (point) => [grid.cellAt(point), ...grid.neighborsOf(grid.cellAt(point))];
  const least = (point, others) => Math.min(...others.map((other) => distance(point, other)));

  test("a point lies in the cell with the nearest centre", () => {
    holds((point) => {
      const centers = cellsAround(point).map((cell) => grid.centerOf(cell));
      expect(distance(point, centers[0])).toBeCloseTo(least(point, centers));
      expectAt(grid.snap(point, -1), centers[0].x, centers[0].y);
    });
  });

  test("the neighbours across a side are distinct and one cell away", () => {
    holds((point) => {
      const [center, ...others] = cellsAround(point).map((cell) => grid.centerOf(cell));
      expect(new Set(others.map((other) => JSON.stringify(other))).size).toBe(others.length);
      for (const other of others.slice(0, sides)) expect(distance(center, other)).toBeCloseTo(100);
    });
  });

  test("snapping by 1 finds the nearest corner, and finer snapping keeps corners and centres", () => {
    holds((point) => {
      const corners = cellsAround(point).flatMap((cell) => grid.cornersOf(cell));
      const corner = grid.snap(point, 1);
      expect(least(corner, corners)).toBeCloseTo(0);
      expect(distance(point, corner)).toBeCloseTo(least(point, corners));
      const center = grid.snap(point, -1);
      for (const fixed of [corner, center]) expectAt(grid.snap(fixed, 4), fixed.x, fixed.y);
      expect(distance(point, grid.snap(point, 8))).toBeLessThan(9);
    });
  });

  test("a step in any direction leads that way to a neighbour's centre", () => {
    holds((point) => {
      const [center, ...others] = cellsAround(point).map((cell) => grid.centerOf(cell));
      for (const dx of [-1, 0, 1]) {
        for (const dy of dx ? [-1, 0, 1] : [-1, 1]) {
          const next = grid.step(center, dx, dy);
          expect(least(next, others)).toBeCloseTo(0);
          if (dx) expect(Math.sign(next.x - center.x)).toBe(dx);
          if (dy) expect(Math.sign(next.y - center.y)).toBe(dy);
        }
      }
    });
  });

  test("walking straight does not drift", () => {
    const start = grid.centerOf({ i: 3, j: 3 });
    expect(grid.step(grid.step(start, 0, 1), 0, 1).x).toBeCloseTo(start.x);
    expect(grid.step(grid.step(start, 1, 0), 1, 0).y).toBeCloseTo(start.y);
  });

  test("a token of one cell is centred on it and has its size, and one of two sits on a corner", () => {
    holds((point) => {
      const corners = grid.cornersOf(grid.cellAt(point));
      const span = (axis) =>
        Math.max(...corners.map((c) => c[axis])) - Math.min(...corners.map((c) => c[axis]));
      expect(grid.tokenSize(1, 1).width).toBeCloseTo(span("x"));
      expect(grid.tokenSize(1, 1).height).toBeCloseTo(span("y"));
      expect(distance(grid.snapTokenCenter(point, 1, 1), grid.centerOf(grid.cellAt(point)))).toBeCloseTo(0);
      expect(least(grid.snapTokenCenter(point, 2, 2), corners)).toBeCloseTo(0);
    });
  });
});

test("odd hex grids start with half a cell, and even ones with a whole one", () => {
  expectAt(gridOf(GRID_TYPES.HEXODDR).centerOf({ i: 0, j: 0 }), 0, 57.735);
  expectAt(gridOf(GRID_TYPES.HEXEVENR).centerOf({ i: 0, j: 0 }), 50, 57.735);
  expectAt(gridOf(GRID_TYPES.HEXODDQ).centerOf({ i: 0, j: 1 }), 144.338, 50);
  expectAt(gridOf(GRID_TYPES.HEXEVENQ).centerOf({ i: 0, j: 1 }), 144.338, 0);
});

test("half-size tokens share a square", () => {
  expectAt(gridOf(GRID_TYPES.SQUARE).snapTokenCenter({ x: 80, y: 20 }, 0.5, 0.5), 75, 25);
});

test("a gridless scene snaps nothing and steps by its size", () => {
  const grid = gridOf(GRID_TYPES.GRIDLESS);
  holds((point) => {
    expect(grid.snap(point, 2)).toEqual(point);
    expect(grid.snapTokenCenter(point, 1, 1)).toEqual(point);
    expectAt(grid.step(point, 1, -1), point.x + 100, point.y - 100);
  });
});

test("an unusable grid is refused", () => {
  expect(() => createGrid({ type: 1, size: NaN })).toThrow("size must be above 0");
  expect(() => createGrid({ type: 9, size: 100 })).toThrow("from 0 to 5");
});
