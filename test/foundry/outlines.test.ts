import { expect, test } from "vitest";
import { agreesWithRays } from "../../src/foundry/safety/arbitration.js";
import { disputedPoints } from "../../src/foundry/safety/outlines.js";

const ROOM = [0, 0, 5000, 0, 5000, 5000, 0, 5000];
const withBay = (width, depth) => [
  0,
  0,
  100,
  0,
  100,
  -depth,
  100 + width,
  -depth,
  100 + width,
  0,
  ...ROOM.slice(2),
];

test.each([
  ["another start and direction", [5000, 5000, 5000, 0, 0, 0, 0, 5000]],
  ["vertices rounded by a pixel", [1, -1, 4999, 1, 5001, 5000, 0, 4999]],
  ["a hairline spike", withBay(1, 3000)],
])("outlines agree despite %s", (_, other) => {
  expect(disputedPoints(ROOM, other)).toEqual([]);
});

test.each([
  ["a leak of 6 by 6 px from a huge room", withBay(6, 6)],
  ["as small a part missing", withBay(6, -6)],
  ["a long beam 4 px wide", withBay(4, 3000)],
  ["no points", []],
  ["a coordinate that is no number", [NaN, ...ROOM.slice(1)]],
])("outlines differ by %s", (_, other) => {
  expect(disputedPoints(ROOM, other)).not.toEqual([]);
  expect(disputedPoints(other, ROOM)).not.toEqual([]);
});

test("disputed points lie in one outline and not in the other", () => {
  for (const { x, y } of disputedPoints(ROOM, withBay(6, 6))) {
    expect(Math.max(Math.abs(x - 103), Math.abs(y + 3))).toBeLessThanOrEqual(1.5);
  }
});

// From (50, 50), the outline holds what is left of x = 100.
test.each([
  ["a wall", [[100, 0, 100, 100]], [], true],
  ["no wall", [], [], false],
  ["one limited wall", [[100, 0, 100, 100, true]], [], false],
  [
    "a joint of limited walls",
    [
      [100, 0, 100, 50, true],
      [100, 50, 100, 100, true],
    ],
    [],
    false,
  ],
  [
    "two limited walls",
    [
      [90, 0, 90, 100, true],
      [100, 0, 100, 100, true],
    ],
    [],
    true,
  ],
  ["a wall nearer than the outline", [[60, 0, 60, 100]], [], false],
  ["a boundary shape", [], [{ contains: (x) => x < 100 }], true],
])("rays judge an outline against %s", (_, walls, boundaryShapes, isRight) => {
  const edges = walls.map(([x0, y0, x1, y1, isLimited = false]) => ({
    a: { x: x0, y: y0 },
    b: { x: x1, y: y1 },
    isLimited: () => isLimited,
  }));
  const core = { origin: { x: 50, y: 50 }, config: { type: "sight", boundaryShapes }, edges };
  const points = [95, 150].map((x) => ({ x, y: 50 }));
  expect(agreesWithRays([0, 0, 100, 0, 100, 100, 0, 100], core, points)).toBe(isRight);
});
