import fc from "fast-check";
import { expect, test } from "vitest";
import { Route } from "../../src/main/layers/tokens/route.js";
import { runs } from "../geometry/lattice.js";
import { isClear, MODES, ownPoints, sensesFinding } from "../support/sense-caster.js";
import { having, heights, Table } from "./support.js";

const SIDE = 800;
const { array, constant, constantFrom, integer, oneof, record, tuple } = fc;
const between = (min, max) => integer({ min, max });
const place = record({ x: between(20, SIDE - 20), y: between(20, SIDE - 20) });
const size = constantFrom(1, 1, 2, 2, 2, 3, 4, 0.5, 1.5);
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const isInside = ({ x, y }) => Math.min(x, y) > 0 && Math.max(x, y) < SIDE;

/** A table whose walls end on the grid's corners and centres, which is where tokens' centres come to lie. */
function tableOf({ type, walls, tokens, ...parts }) {
  const sized = { width: SIDE, height: SIDE, grid: { type } };
  const { grid } = new Table({ ...sized, grid: { type: type || 1 } }).ground;
  const ends = ({ from, length: [dx, dy], divisions }) =>
    [from, { x: from.x + 100 * dx, y: from.y + 100 * dy }].flatMap((end) =>
      Object.values(grid.snap(end, divisions)),
    );
  const table = new Table({
    ...sized,
    ...parts,
    tokens,
    walls: walls.map((wall) => ({ ...wall.kind, c: ends(wall) })),
  });
  tokens.forEach((token, i) => {
    const space = table.space(i);
    const center = type === 0 ? grid.snap(token, 2) : space.snap(token);
    Object.assign(table.scene.tokens[i], space.cornerFor(isInside(center) ? center : token));
  });
  table.reload();
  return table;
}

const wallOf = (kind) =>
  record({
    from: place,
    length: oneof(
      tuple(between(-5, 5), constant(0)),
      tuple(constant(0), between(-5, 5)),
      tuple(between(-3, 3), between(-3, 3)),
    ),
    divisions: constantFrom(1, 1, 1, 2),
    kind,
  });

function bodyOf(space, eyeHeight = 1) {
  const { origin, center, footprint, token } = space;
  const cells = footprint.cells.map(({ x, y }) => ({ x: center.x + x, y: center.y + y }));
  return { origin, cells, feet: token.elevation, eye: token.elevation + eyeHeight, level: token.level };
}

function drag(table, index, targets) {
  const space = table.space(index);
  const stopOn = (a, b) => space.stopOn(b, a === space.center ? undefined : a);
  const route = new Route(space.center, { stopOn, snap: (point) => space.snap(point), step: 25 });
  for (const target of targets) route.headFor(space.snap(target));
  const waypoints = route.points.slice(1, -1);
  table.update(index, space.cornerFor(route.points.at(-1)), waypoints);
  return space.originsAlong(waypoints);
}

test("no token crosses a closed wall, and none is shown, nor any ground, that walls hide", () => {
  const who = between(0, 2);
  const action = oneof(
    { weight: 6, arbitrary: record({ who, step: tuple(between(-1, 1), between(-1, 1)) }) },
    { weight: 2, arbitrary: record({ who, drag: array(place, { minLength: 1, maxLength: 3 }) }) },
    {
      weight: 2,
      arbitrary: record({ who, resize: record({ width: size, height: size, shape: between(0, 5) }) }),
    },
    { weight: 2, arbitrary: record({ door: between(0, 11), ds: between(0, 2) }) },
    { weight: 1, arbitrary: constant({ reload: true }) },
  );
  const kind = constantFrom(
    {},
    {},
    { door: 1, ds: 1 },
    { door: 1, ds: 1 },
    { door: 1 },
    { move: 0 },
    { sight: 0 },
  );
  const token = tuple(place, size).map(([at, side]) => ({
    ...at,
    width: side,
    height: side,
    sight: { enabled: true },
  }));
  const scene = record({
    type: constantFrom(0, 1, 1, 1, 2, 3, 4, 5),
    walls: array(wallOf(kind), { minLength: 4, maxLength: 12 }),
    tokens: tuple(token, token, token),
  });
  const counts = { onWall: 0, shifted: 0, shown: 0, hidden: 0 };

  const property = fc.property(
    scene,
    array(action, { minLength: 20, maxLength: 30 }),
    array(place, { minLength: 6 }),
    (parts, actions, spots) => {
      const table = tableOf(parts);
      for (const { who, step, drag: targets, resize, door, ds, reload } of actions) {
        const before = table.scene.tokens.map((_, i) => table.space(i));
        const origins = before.map(({ origin }) => origin);
        const passed = targets ? drag(table, who, targets) : [];
        if (step) table.step(who, ...step);
        if (resize) table.update(who, resize);
        if (table.scene.walls[door]?.door) table.setDoor(door, ds);
        if (reload) table.reload();
        origins.forEach((from, i) => {
          const { origin, center, token } = table.space(i);
          if (i !== who) return expect(origin).toEqual(from);
          const path = [from, ...passed, origin];
          const crossed = path.filter(
            (to, k) =>
              k > 0 &&
              distance(path[k - 1], to) > 0 &&
              !isClear(table.scene, path[k - 1], to, { type: "move" }, true),
          );
          expect([crossed, distance(origin, center) < 0.26]).toEqual([[], true]);
          counts.onWall += origin !== center;
          counts.shifted += Boolean(resize) && token.x !== before[i].token.x;
        });
      }

      const { modes, showsGround } = table.look(0);
      const sees = (point, lenient) =>
        isClear(table.scene, table.space(0).origin, point, { type: "sight" }, lenient);
      for (const i of [1, 2]) {
        const mayShow = (lenient) =>
          ownPoints(table.scene, bodyOf(table.space(i)), lenient).some((point) => sees(point, lenient));
        expect(modes[i] ? mayShow(true) : !mayShow(false)).toBe(true);
        counts[modes[i] ? "shown" : "hidden"]++;
      }
      for (const spot of spots)
        expect(showsGround(spot.x, spot.y) ? sees(spot, true) : !sees(spot, false)).toBe(true);
    },
  );
  fc.assert(property, runs(120));
  // The scenes must bring about what the test is for.
  for (const [name, count] of Object.entries(counts)) expect(count, name).toBeGreaterThan(20);
});

test("senses find what the brute-force caster finds, among heights, lights and statuses", () => {
  const statuses = oneof(
    constant([]),
    fc.subarray(["blind", "invisible", "burrow", "fly", "hover"], { maxLength: 2 }),
  );
  const creature = record({
    at: place,
    size,
    statuses,
    elevation: constantFrom(0, 0, 0, 7, 31),
    eyes: constantFrom(2.2, 4.6),
  });
  const range = constantFrom(0, 5, 15, 30, null);
  const scene = record({
    type: constantFrom(0, 1, 1, 2, 5),
    walls: array(wallOf(constantFrom({}, {}, { sight: 10 }, heights(0, 3), heights(0, 10), heights(5, 40))), {
      maxLength: 8,
    }),
    creatures: array(creature, { minLength: 5, maxLength: 5 }),
    listed: fc.dictionary(
      constantFrom(...MODES),
      record({ enabled: constantFrom(true, true, false), range }),
      { maxKeys: 4, noNullPrototype: true },
    ),
    sight: record({ range, angle: constantFrom(360, 360, 100, 250) }),
    rotation: between(0, 359),
    asList: fc.boolean(),
    isDay: fc.boolean(),
    lamps: array(record({ at: place, dim: constantFrom(10, 20) }), { maxLength: 2 }),
  });
  const counts = Object.fromEntries([...MODES, null].map((mode) => [mode, 0]));

  const property = fc.property(
    scene,
    ({ type, walls, creatures, listed, sight, rotation, asList, isDay, lamps }) => {
      const tokens = creatures.map(({ at, size, statuses, elevation, eyes }) => ({
        ...{ ...at, width: size, height: size, elevation, rotation, ...having(...statuses) },
        sight: { ...sight, enabled: true },
        flags: { "wall-height": { tokenHeight: eyes } },
        detectionModes: asList ? Object.entries(listed).map(([id, mode]) => ({ id, ...mode })) : listed,
      }));
      const lights = lamps.map(({ at, dim }) => ({
        x: at.x + 0.3,
        y: at.y + 0.6,
        elevation: 1,
        config: { dim },
      }));
      const table = tableOf({
        type,
        walls,
        tokens,
        lights,
        environment: { globalLight: { enabled: isDay } },
      });
      const bodies = creatures.map(({ statuses, eyes }, i) => ({
        ...bodyOf(table.space(i), eyes),
        statuses,
      }));
      const ranges = { basicSight: sight.range ?? Infinity, lightPerception: Infinity };
      for (const [id, { enabled, range }] of Object.entries(listed))
        ranges[id] = enabled ? (range ?? Infinity) : 0;
      const { width, height } = table.space(0).footprint;
      const viewer = {
        ...bodies[0],
        ranges,
        angle: sight.angle,
        rotation,
        radius: Math.min(width, height) / 2,
      };

      table.look(0).modes.forEach((mode, i) => {
        if (i === 0) return;
        const isLit = (point, lenient) =>
          isDay ||
          lights.some(({ x, y, config: { dim } }) => {
            const config = { type: "light", elevation: 1, radius: 20 * dim + (lenient ? 1.5 : -1.5) };
            return (
              Math.abs(bodies[i].feet - 1) <= dim + 5 &&
              isClear(table.scene, { x, y }, point, config, lenient)
            );
          });
        const [possible, certain] = [true, false].map((lenient) =>
          sensesFinding(table.scene, viewer, bodies[i], isLit, lenient),
        );
        if (mode) expect(possible).toContain(mode);
        // No sense that is tried before it could have found the token.
        expect(certain.filter((other) => !mode || MODES.indexOf(other) < MODES.indexOf(mode))).toEqual([]);
        counts[mode]++;
      });
    },
  );
  fc.assert(property, runs(250));
  for (const [mode, count] of Object.entries(counts)) expect(count, mode).toBeGreaterThan(2);
});
