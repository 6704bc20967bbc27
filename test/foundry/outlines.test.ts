import { expect, test } from "vitest";
import { outlinesDiffer } from "../../src/foundry/safety/outlines.js";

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
  expect(outlinesDiffer(ROOM, other)).toBe(false);
});

test.each([
  ["a leak of 6 by 6 px from a huge room", withBay(6, 6)],
  ["as small a part missing", withBay(6, -6)],
  ["a long beam 4 px wide", withBay(4, 3000)],
  ["no points", []],
  ["a coordinate that is no number", [NaN, ...ROOM.slice(1)]],
])("outlines differ by %s", (_, other) => {
  expect(outlinesDiffer(ROOM, other)).toBe(true);
  expect(outlinesDiffer(other, ROOM)).toBe(true);
});
