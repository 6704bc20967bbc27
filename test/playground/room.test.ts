import { expect, test } from "vitest";
import { areaContains } from "../../src/geometry/area.js";
import { findRoom } from "../../src/playground/fog/room.js";
import { completeWall } from "../../src/scene/defaults.js";

const MAP = { x: 0, y: 0, width: 6000, height: 3000 };
const chain = (points, fields = {}) =>
  points.slice(1).map((end, i) => completeWall({ c: [...points[i], ...end], ...fields }));
const box = (x, y, side, fields?) =>
  chain(
    [
      [x, y],
      [x + side, y],
      [x + side, y + side],
      [x, y + side],
      [x, y],
    ],
    fields,
  );

/** An L-shaped hall, far longer than the first search, with a 12 px gap, an open door and a window. */
const WALLS = [
  ...chain([
    [1000, 1000],
    [5000, 1000],
    [5000, 2500],
    [4000, 2500],
    [4000, 1600],
    [2012, 1600],
  ]),
  ...chain([
    [2000, 1600],
    [1500, 1600],
  ]),
  ...chain(
    [
      [1500, 1600],
      [1000, 1600],
    ],
    { sight: 0, light: 0 },
  ),
  ...chain(
    [
      [1000, 1600],
      [1000, 1000],
    ],
    { door: 1, ds: 1 },
  ),
  ...box(3000, 1200, 200),
  ...box(2200, 1200, 200, { sight: 0, light: 0 }),
];
const roomAt = (x, y, walls = WALLS) => findRoom(walls, MAP, 100, { x, y });

test("a room reaches round corners up to its walls, and not through a gap, a door or a window", () => {
  const { area, isEnclosed, cells } = roomAt(1200, 1300);
  const holds = ([x, y]) => areaContains(area, x, y);
  expect(isEnclosed).toBe(true);
  expect(cells / (40 * 6 + 10 * 9)).toBeCloseTo(1, 1);
  const inside = [
    [4500, 2400],
    [1001, 1300],
    [4999, 1500],
    [1004, 1004],
    [2300, 1300],
    [2999, 1300],
  ];
  expect(inside.filter((point) => !holds(point))).toEqual([]);
  const outside = [
    [999, 1300],
    [1200, 1601],
    [2006, 1610],
    [3100, 1300],
    [3001, 1300],
    [3500, 2000],
  ];
  expect(outside.filter(holds)).toEqual([]);
});

test("a vault within it is a room of its own, and the ground outside is not enclosed", () => {
  const vault = roomAt(3100, 1300);
  expect([areaContains(vault.area, 3190, 1210), areaContains(vault.area, 2900, 1300)]).toEqual([true, false]);
  const outside = roomAt(500, 500);
  expect([
    outside.isEnclosed,
    areaContains(outside.area, 5900, 2900),
    areaContains(outside.area, 3100, 1300),
  ]).toEqual([false, true, false]);
  expect(roomAt(500, 500, []).isEnclosed).toBe(false);
});

test("there is no room on a wall or off the map", () => {
  expect([roomAt(3000, 1000), roomAt(-500, 500)]).toEqual([null, null]);
});
