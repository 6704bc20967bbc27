// The built-in dungeon's shapes, in cells, as flat [x0, y0, x1, …]. Its walls and its picture both follow them.
import { box, ring } from "./plan.js";

export const COLUMNS = 30;
export const ROWS = 22;

export const COURTYARD = box(1, 4, 9, 20);
export const LODGE = box(2, 5, 6, 9);
export const HALL = box(9, 8, 20, 15);
export const LIBRARY = box(11, 1, 18, 6);
export const VAULT = box(22, 1, 28, 6);
export const SHRINE = [24, 8, 27, 8, 29, 10, 29, 13, 27, 15, 24, 15, 22, 13, 22, 10];
/** It starts and ends at its mouth, under the shrine. */
export const CAVERN = [
  26, 16.5, 27.4, 16.8, 28.6, 17.9, 28.8, 19.4, 27.6, 20.7, 25.2, 21.1, 23.1, 20.5, 21, 20.9, 18.6, 21.2,
  16.2, 20.6, 14.1, 20.9, 12.3, 20.1, 11.6, 18.6, 12.5, 17.1, 14.4, 16.5, 16.6, 17.1, 18.6, 16.6, 21, 17.2,
  23.2, 16.7, 25, 16.5,
];
export const LEDGE = [21, 17.2, 20.5, 19, 21, 20.9];
export const PASSAGES = [box(14, 6, 15, 8), box(20, 11, 22, 12), box(18, 3, 22, 4), box(25, 15, 26, 16.5)];

/** Over the hall's north-east corner. Its stairs are its westmost cell. */
export const GALLERY = [15, 8, 20, 8, 20, 11, 18, 11, 18, 9, 15, 9];
export const RAILING = [15, 8, 15, 9, 18, 9, 18, 11, 20, 11];
export const STAIRS = box(15, 8, 16, 9);
export const LOW_WALL = [1, 11, 3, 11];

export const PILLARS = [12, 14.5, 17].flatMap((x) => [10, 13].map((y) => ring(x, y, 8, () => 0.36)));
export const SHELVES = [box(12, 2.8, 13.6, 3.2), box(15.4, 2.8, 17, 3.2)];
export const TREES = [
  [2.8, 17.9, 1.1],
  [6.9, 18.2, 0.9],
  [7.6, 5.6, 0.8],
  [2.5, 13.2, 0.8],
].map(([x, y, radius]) => ring(x, y, 10, (corner) => radius * (corner % 2 ? 1 : 0.88)));
export const BOULDERS = [
  [15.4, 18.9, 0.55],
  [24.4, 19.2, 0.45],
].map(([x, y, radius]) => ring(x, y, 6, (corner) => radius * (corner % 3 ? 1 : 0.75)));

/** The door that starts open. */
export const GATE = [9, 11, 9, 12];
export const DOORS = [[4, 9, 5, 9], GATE, [14, 8, 15, 8], [20, 11, 20, 12], [25, 15, 26, 15]];
export const SECRET_DOOR = [18, 3, 18, 4];
export const WINDOWS = [
  [6, 6.5, 6, 7.5],
  [9, 9, 9, 10],
  [9, 13, 9, 14],
];
/** Every plain wall that is no closed shape of its own: the rooms, less their openings. */
export const MASONRY = [
  [9, 8, 9, 4, 1, 4, 1, 20, 9, 20, 9, 15],
  [4, 9, 2, 9, 2, 5, 6, 5, 6, 6.5],
  [6, 7.5, 6, 9, 5, 9],
  [9, 9, 9, 8, 14, 8, 14, 6, 11, 6, 11, 1, 18, 1, 18, 3, 22, 3, 22, 1, 28, 1, 28, 6, 22, 6, 22, 4, 18, 4],
  [
    18, 4, 18, 6, 15, 6, 15, 8, 20, 8, 20, 11, 22, 11, 22, 10, 24, 8, 27, 8, 29, 10, 29, 13, 27, 15, 26, 15,
    26, 16.5,
  ],
  [25, 16.5, 25, 15, 24, 15, 22, 13, 22, 12, 20, 12, 20, 15, 9, 15, 9, 14],
  [9, 10, 9, 11],
  [9, 12, 9, 13],
];

export const TORCHES = [
  [10.7, 8.3],
  [18.3, 8.3],
  [14.5, 14.7],
];
export const CAMPFIRE = [5.5, 15];
export const POOL = [25.5, 11.5];
export const MUSHROOMS = [
  [13.2, 18.8],
  [27.4, 19],
];
