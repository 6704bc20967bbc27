import { describe, expect, test } from "vitest";
import { createGrid, TOKEN_SHAPES } from "../../src/geometry/grid/index.js";
import { outlineContains } from "../../src/geometry/polygon.js";
import { heights, Table } from "./support.js";

const large = (x, y, more) => ({ x, y, width: 2, height: 2, ...more });
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

describe("a centre on a wall", () => {
  const doorway = [{ c: [600, 500, 600, 700], door: 1, ds: 1 }];

  test.each([
    ["west", 400, 1],
    ["east", 600, -1],
  ])("stays %s of a door that is locked on it, after a reload too", (_, x, dx) => {
    const table = new Table({ walls: doorway, tokens: [large(x, 500)] });
    table.step(0, dx, 0);
    table.setDoor(0, 2);
    table.reload();
    expect(table.space().center).toEqual({ x: 600, y: 600 });
    expect(table.space().origin.x).toBe(600 - dx / 8);
    expect(table.space().testPoints.map(({ x }) => x)).toEqual([600 - 50 * dx, 600 - 50 * dx]);
    expect(table.space().step(dx, 0)).toBeNull();
    table.step(0, -dx, 0);
    expect([table.scene.tokens[0].x, table.scene.tokens[0].flags]).toEqual([x, { sightgate: {} }]);
  });

  test("stops at the end of a wall that it walks along", () => {
    const table = new Table({ walls: [{ c: [600, 0, 600, 800] }], tokens: [large(500, 900)] });
    table.step(0, 0, -1, 6);
    expect(table.space().origin).toEqual({ x: 600, y: 800.125 });
  });

  test("has one side if it was put there, and a side stored for another place counts for nothing", () => {
    const flags = { sightgate: { origin: { x: 300.125, y: 600 } } };
    const table = new Table({ walls: [{ c: [600, 0, 600, 1200] }], tokens: [large(500, 500, { flags })] });
    expect(table.space().origin.x).toBeLessThan(600);
    expect([table.space().step(1, 0), table.space().step(-1, 0)]).toEqual([null, { x: 500, y: 600 }]);
  });

  test("takes the side that an undo brings", () => {
    const table = new Table({ walls: doorway, tokens: [large(600, 500)] });
    table.update(0, { x: 500, flags: { sightgate: { origin: { x: 599.875, y: 600 } } } });
    expect(table.space().origin.x).toBe(599.875);
  });
});

describe("a change of size", () => {
  test("keeps the corner if no wall is in the way, and else the centre's side", () => {
    const table = new Table({ walls: [{ c: [0, 500, 1200, 500] }], tokens: [{ x: 200, y: 200 }] });
    table.update(0, { height: 3 });
    expect(table.scene.tokens[0]).toMatchObject({ x: 200, y: 200 });
    table.update(0, { height: 15 });
    expect(table.space().center).toEqual({ x: 250, y: 350 });
  });

  test("leaves the grid in a room too small for it", () => {
    const walls = [200, 300].flatMap((at) => [{ c: [at, 0, at, 1200] }, { c: [0, at, 1200, at] }]);
    const table = new Table({ walls, tokens: [{ x: 200, y: 200 }] });
    table.update(0, { width: 2, height: 2 });
    expect(table.space().center).toEqual({ x: 250, y: 250 });
  });
});

test("a wall stops a token only if it holds all from its feet to its eyes", () => {
  const passes = (wall, token) =>
    new Table({ walls: [{ c: [300, 0, 300, 1200], ...wall }], tokens: [{ x: 200, y: 200, ...token }] })
      .space()
      .step(1, 0) !== null;
  expect(passes(heights(20, 40))).toBe(true);
  expect(passes(heights(20, 40), { elevation: 20 })).toBe(false);
  expect(passes(heights(0, 3))).toBe(true);
  expect(passes(heights(0, 3), { flags: { "wall-height": { tokenHeight: 2 } } })).toBe(false);
  expect(passes(heights(0, 3), { depth: 1 })).toBe(false);
  expect(passes({}, { elevation: 500 })).toBe(false);
});

test("a token of any size has a bounded number of test points", () => {
  const table = new Table({ tokens: [{ width: 1e6, height: 1e6 }], grid: { type: 2 } });
  expect(table.space().footprint.cells).toHaveLength(24 * 24);
});

describe.each([2, 3, 4, 5])("on hex grid %i", (type) => {
  const grid = createGrid({ type, size: 100 });

  test("a 2×2 stands on the corner of its three hexes, and six steps each way bring it back", () => {
    for (const [dx, dy] of [
      [0, 1],
      [1, 0],
    ]) {
      const table = new Table({ grid: { type }, tokens: [large(0, 0)] });
      table.update(0, table.space().cornerFor(table.space().snap({ x: 300, y: 300 })));
      const { center, testPoints } = table.space();
      expect(distance(center, grid.snap(center, 1))).toBeLessThan(0.71);
      expect(testPoints.map((point) => Math.round(distance(point, center)))).toEqual([58, 58, 58]);
      table.step(0, dx, dy, 6);
      expect(Math.abs(table.space().center[dx ? "y" : "x"] - center[dx ? "y" : "x"])).toBeLessThan(1);
      expect(distance(table.space().center, center)).toBeGreaterThan(500);
      table.step(0, -dx, -dy, 6);
      expect(table.space().center).toEqual(center);
    }
  });

  test("every shape is whole hexes, and its border goes round just those", () => {
    for (const shape of Object.values(TOKEN_SHAPES)) {
      for (const size of [1, 2, 3]) {
        const { cells, outline } = grid.footprint(size, size, shape);
        const center = grid.snapTokenCenter({ x: 512, y: 487 }, size, size, shape);
        const places = cells.map(({ x, y }) => ({ x: center.x + x, y: center.y + y }));
        const border = outline.flatMap(({ x, y }) => [center.x + x, center.y + y]);
        for (const place of places) expect(distance(place, grid.snap(place, -1))).toBeCloseTo(0);
        for (const cell of places.flatMap((place) => grid.neighborsOf(grid.cellAt(place)))) {
          const middle = grid.centerOf(cell);
          const isOwn = places.some((place) => distance(place, middle) < 1);
          const isInside = ({ x, y }) =>
            outlineContains(border, 0.95 * x + 0.05 * middle.x, 0.95 * y + 0.05 * middle.y);
          expect(grid.cornersOf(cell).filter(isInside).length).toBe(isOwn ? 6 : 0);
        }
      }
    }
  });
});

test("hex shapes have Foundry's numbers of cells, and its centres", () => {
  const grid = createGrid({ type: 2, size: 100 });
  const counts = (shape) => [1, 2, 3, 4].map((size) => grid.footprint(size, size, shape).cells.length);
  expect([0, 2, 4, 5].map(counts)).toEqual([
    [1, 3, 7, 12],
    [1, 3, 6, 10],
    [1, 3, 8, 14],
    [1, 3, 7, 14],
  ]);
  const centers = [0, 1, 4].map((shape) => Math.round(grid.footprint(2, 2, shape).center.y));
  expect(centers).toEqual([87, 115, 101]);
  // Hexes cannot make a trapezoid that is higher than it is wide.
  expect(grid.footprint(2, 3, TOKEN_SHAPES.TRAPEZOID_1).outline).toHaveLength(4);
});
