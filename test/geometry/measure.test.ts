import { expect, test } from "vitest";
import { createGrid } from "../../src/geometry/grid/index.js";
import { measurePath } from "../../src/geometry/grid/measure.js";

const path = [
  { x: 50, y: 50 },
  { x: 350, y: 250 },
];

test("3 by 2 cells is 3 cells on squares, and the straight line without a grid", () => {
  expect(measurePath(createGrid({ type: 1, size: 100 }), path)).toBe(3);
  expect(measurePath(createGrid({ type: 1, size: 100 }), [...path, { x: 350, y: 50 }])).toBe(5);
  expect(measurePath(createGrid({ type: 0, size: 100 }), path)).toBeCloseTo(Math.sqrt(13));
});

test.each([1, 2, 3, 4, 5])("on grid type %i, a distance is the least number of steps", (type) => {
  const grid = createGrid({ type, size: 70 });
  const start = { i: 6, j: 7 };
  const steps = new Map([["6,7", { cell: start, count: 0 }]]);
  for (const { cell, count } of steps.values()) {
    expect(measurePath(grid, [grid.centerOf(start), grid.centerOf(cell)])).toBeCloseTo(count);
    for (const next of count < 5 ? grid.neighborsOf(cell) : []) {
      if (!steps.has(`${next.i},${next.j}`))
        steps.set(`${next.i},${next.j}`, { cell: next, count: count + 1 });
    }
  }
  expect(steps.size).toBe(type === 1 ? 121 : 91);
});
