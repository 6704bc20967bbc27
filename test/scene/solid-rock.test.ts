import { expect, test } from "vitest";
import { checkScene } from "../../src/scene/check/check-scene.js";
import { completeScene } from "../../src/scene/complete-scene.js";
import { mended } from "./support.js";

/** Walls from each point to the next. */
const chain = (...xy) =>
  Array.from({ length: xy.length / 2 - 1 }, (_, i) => ({ c: xy.slice(2 * i, 2 * i + 4) }));

/** A hall with a gap at its corner to the outside, and a door to a second room. */
const OUTLINE = chain(508, 500, 1500, 500, 1500, 1500, 500, 1500, 500, 500);
const DOOR = { c: [1000, 900, 1000, 1000], door: 1 };
const PARTITION = [...chain(1000, 500, 1000, 900), ...chain(1000, 1000, 1000, 1500)];
const HOUSE = [...OUTLINE, ...PARTITION, DOOR];
/** Enough walls to make a map more than a sketch. */
const STUBS = Array.from({ length: 50 }, (_, i) => ({ c: [100 + 30 * i, 1800, 100 + 30 * i, 1820] }));

const mapOf = (walls, fields) => completeScene({ width: 2000, height: 2000, padding: 0, walls, ...fields });
const verdicts = (scene) =>
  checkScene(scene).map(({ severity, message }) => (/rock/.test(message) ? `${severity} to rock` : severity));
const withBackWall = (fields) => HOUSE.with(2, { ...HOUSE[2], ...fields });

test("a gap to a space with no passage and no token is a leak that may open on rock", () => {
  const scene = mapOf([...HOUSE, ...STUBS], { lights: [{ x: 100, y: 100 }], tokens: [{ x: -500, y: 100 }] });
  expect(checkScene(scene)).toMatchObject([
    { severity: "leak", message: expect.stringContaining("solid rock") },
  ]);
  expect(checkScene(mended(scene))).toEqual([]);
});

test.each([
  ["a door", withBackWall({ door: 1 })],
  ["a secret door", withBackWall({ door: 2 })],
  ["a window", withBackWall({ sight: 30, threshold: { sight: 5 } })],
  ["a one-way wall", withBackWall({ dir: 1 })],
  ["a curtain", withBackWall({ move: 0 })],
  ["a hedge", [...HOUSE, { c: [1700, 100, 1900, 100], sight: 10 }]],
  ["a railing", [...HOUSE, { c: [1700, 100, 1900, 100], sight: 0 }]],
  ["a token", HOUSE, { tokens: [{ x: 1700, y: 100 }] }],
])("a gap to ground with %s is a plain leak", (_, walls, fields) => {
  expect(verdicts(mapOf([...walls, ...STUBS], fields))).toEqual(["leak"]);
});

test("nothing is rock in a sketch, or on a map of plain walls", () => {
  expect(verdicts(mapOf(HOUSE))).toEqual(["leak"]);
  expect(verdicts(mapOf([...OUTLINE, ...STUBS], { tokens: [{ x: 700, y: 700 }] }))).toEqual(["leak"]);
});

test("a gap between two parts of a cave without doors is a plain leak", () => {
  const cave = chain(500, 500, 1500, 500, 1500, 1500, 500, 1500, 500, 500);
  const hedge = { c: [1700, 100, 1900, 100], sight: 10 };
  expect(verdicts(mapOf([...cave, { c: [1000, 508, 1000, 1400] }, hedge, ...STUBS]))).toEqual(["leak"]);
});

test("a corner that comes near a wall within rock is no leak, unless a side is a room or the end is loose", () => {
  const rock = chain(100, 100, 1900, 100, 1900, 1900, 100, 1900, 100, 100);
  const spur = chain(700, 1900, 1000, 108, 1300, 1900);
  const hedge = { c: [1920, 100, 1980, 100], sight: 10 };
  const walls = [...rock, hedge, ...STUBS.map(({ c: [x] }) => ({ c: [x, 1950, x, 1970] }))];
  expect(verdicts(mapOf([...walls, ...spur]))).toEqual([]);
  expect(verdicts(mapOf([...walls, ...spur], { tokens: [{ x: 200, y: 200 }] }))).toEqual(["leak to rock"]);
  expect(verdicts(mapOf([...walls, spur[0]]))).toEqual(["leak to rock"]);
});

test("a door counts on its own level, and one level with rooms on both sides makes a plain leak", () => {
  const onLevels = (house, gate) =>
    mapOf([
      ...[...HOUSE, ...STUBS].map((wall) => ({ ...wall, levels: house })),
      { c: [1700, 100, 1900, 100], door: 1, levels: gate },
    ]);
  expect(verdicts(onLevels(["cellar"], ["yard"]))).toEqual(["leak to rock"]);
  expect(verdicts(onLevels(["cellar", "yard"], ["yard"]))).toEqual(["leak"]);
});

test("a gap to rock comes after the other leaks, however wide it is, and before minor findings", () => {
  const narrow = HOUSE.with(OUTLINE.length, { c: [1000, 502, 1000, 900] });
  const pillar = chain(712, 700, 750, 700, 750, 750, 700, 750, 700, 700);
  expect(checkScene(mapOf([...pillar, ...narrow, ...STUBS])).map(({ at }) => at.x)).toEqual([1000, 504, 706]);
});
