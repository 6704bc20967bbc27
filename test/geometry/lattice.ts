import fc from "fast-check";

// Few places for ends, so that walls overlap, touch and cross all the time.
export const BOUNDS = { x: 0, y: 0, width: 1000, height: 1000 };
const SCENE_RECT = { x: 100, y: 200, width: 700, height: 600 };
const coordinate = fc.integer({ min: -1, max: 11 }).map((step) => step * 100);
const restriction = fc.constantFrom(20, 10, 10, 10, 30, 30, 40, 0);
const distance = fc.constantFrom(null, 7.31, 13.7, 23.3, 41.9);
const rarely = (usual, ...others) => fc.constantFrom(usual, usual, usual, usual, ...others);

export const wall = fc.record({
  c: fc.oneof(
    fc.tuple(coordinate, coordinate, coordinate, coordinate),
    fc.tuple(coordinate, coordinate, coordinate).map(([a, b, c]) => [a, b, a, c]),
    fc.tuple(coordinate, coordinate, coordinate).map(([a, b, c]) => [a, b, c, b]),
  ),
  sight: restriction,
  light: restriction,
  sound: restriction,
  move: fc.constantFrom(20, 0),
  dir: rarely(0, 1, 2),
  door: rarely(0, 1, 2),
  ds: fc.constantFrom(0, 1, 2),
  threshold: fc.record({
    sight: distance,
    light: distance,
    sound: distance,
    attenuation: rarely(true, false),
  }),
  levels: rarely([], ["cellar"], ["attic"], ["attic", "cellar"]),
  flags: fc.constantFrom(
    {},
    {},
    { "wall-height": { bottom: null, top: 5 } },
    { "wall-height": { bottom: 5, top: 15 } },
    { wallHeight: { wallHeightBottom: 12 } },
  ),
});

export function sceneOf(walls) {
  const named = walls.map((data, i) => ({ _id: `w${i}`, ...data }));
  return { bounds: BOUNDS, sceneRect: SCENE_RECT, grid: { size: 100, distance: 5 }, walls: named };
}

export const scene = fc.array(wall, { maxLength: 30, size: "max" }).map(sceneOf);

const pointOf = (value) => fc.record({ x: value, y: value });
/** On walls, ends, crossings and the border as often as not. */
export const latticePoint = pointOf(fc.integer({ min: 0, max: 20 }).map((step) => step * 50));
export const freePoint = fc
  .tuple(fc.integer({ min: 0, max: 998 }), fc.integer({ min: 0, max: 998 }))
  .map(([x, y]) => ({ x: x + Math.SQRT1_2, y: y + Math.LOG10E }));
export const origin = fc.oneof(latticePoint, freePoint);

const LEVELS = [
  { _id: "cellar", elevation: { bottom: null, top: 10 } },
  { _id: "attic", elevation: { bottom: 10, top: 20 } },
  { _id: "tower", elevation: { bottom: 14, top: null } },
];
const surface = fc.record({
  elevation: fc.constantFrom(4, 10, 10, 16),
  rings: fc.array(
    fc.array(latticePoint, { minLength: 3, maxLength: 5 }).map((ring) => ring.flatMap(({ x, y }) => [x, y])),
    { maxLength: 2 },
  ),
  sight: rarely(true, false),
  move: rarely(undefined, false),
  levels: rarely([], ["cellar"], ["attic"]),
});
/** With few walls, so that much is half hidden. */
export const sceneWithLevels = fc
  .tuple(fc.array(wall, { maxLength: 12, size: "max" }), fc.array(surface, { maxLength: 2 }))
  .map(([walls, surfaces]) => ({ ...sceneOf(walls), levels: LEVELS, surfaces }));
export const height = fc.record({
  elevation: fc.constantFrom(1.3, 1.3, 7.7, 12.9, 18.1, 31, undefined),
  level: fc.constantFrom("cellar", "attic", "tower", undefined),
});

const everyThirdWallIsLow = (data) => Number(data._id.slice(1)) % 3 !== 0;

const queryFields = {
  type: fc.constantFrom("sight", "sight", "light", "sound", "move"),
  externalRadius: fc.constantFrom(0, 50, 130),
  level: fc.constantFrom(undefined, "cellar", "attic"),
  elevation: rarely(undefined, 0, 5, 13, { bottom: 3, top: 8 }, { bottom: 5, top: 15 }),
  attenuation: rarely(true, "shared", "shared", false),
  attenuationMultiplier: rarely(1, 0.5, 0),
  useThreshold: rarely(true, false),
  useInnerBounds: rarely(false, true),
  wallDirectionMode: rarely(0, 1, 2),
  wallFilter: rarely(undefined, everyThirdWallIsLow),
};

export const query = fc.record(queryFields);

const sidesOf = (ring) => ring.flatMap(({ x, y }, i) => [ring.at(i - 1).x, ring.at(i - 1).y, x, y]);
const circle = ([{ x, y }, radius, turn]) =>
  Array.from({ length: 12 }, (_, i) => ({
    x: x + radius * Math.cos((turn * i * Math.PI) / 6),
    y: y + radius * Math.sin((turn * i * Math.PI) / 6),
  }));
/** Closed, wound either way, and round or of any shape. */
const outline = fc
  .oneof(
    fc.tuple(latticePoint, fc.constantFrom(50, 200), fc.constantFrom(1, -1)).map(circle),
    fc.array(latticePoint, { minLength: 2, maxLength: 5 }),
  )
  .map(sidesOf);

export const config = fc.record({
  ...queryFields,
  radius: fc.constantFrom(undefined, undefined, 100, 250, 500, 733),
  angle: rarely(360, 0, 1, 90, 180, 270, 359),
  rotation: fc.constantFrom(0, 45, 90, 133, 270, -30),
  blockers: fc.option(
    fc
      .array(
        fc.oneof(
          wall.map(({ c }) => c),
          outline,
        ),
        { maxLength: 6 },
      )
      .map((chains) => chains.flat()),
    { nil: undefined, freq: 2 },
  ),
});

/** A longer hunt: `SIGHTGATE_RUNS=100 SIGHTGATE_SEED=7 npx vitest run test/geometry`. */
export function runs(count) {
  return {
    seed: Number(process.env.SIGHTGATE_SEED ?? 2026),
    numRuns: count * Number(process.env.SIGHTGATE_RUNS ?? 1),
  };
}
