import fc from "fast-check";
import { expect, test } from "vitest";
import { createGrid } from "../../src/geometry/grid/index.js";
import { alignmentOf, alignToDrag, realign } from "../../src/playground/grid/alignment.js";
import { findLines } from "../../src/playground/grid/find-lines.js";
import { guessCellSize } from "../../src/playground/pictures/picture-scene.js";
import { completeScene } from "../../src/scene/complete-scene.js";
import { sceneDimensions } from "../../src/scene/dimensions.js";

const point = fc.record({ x: fc.integer({ min: 0, max: 900 }), y: fc.integer({ min: 0, max: 700 }) });
const cellSize = fc.integer({ min: 200, max: 1500 }).map((tenths) => tenths / 10);
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

test("a drag lays any grid on the map, and all that stands on the map stays in its place there", () => {
  const types = fc.integer({ min: 1, max: 5 });
  const property = fc.property(
    types,
    cellSize,
    point,
    fc.constantFrom(0, 0.25),
    (type, size, from, padding) => {
      const before = completeScene({
        ...{ width: 1000, height: 800, padding },
        walls: [{ c: [300, 300, 500, 340] }],
        lights: [{ x: 410, y: 420 }],
        tokens: [{ x: 400, y: 300, flags: { sightgate: { origin: { x: 449.875, y: 350 } } } }],
        notes: [{ x: 350, y: 360 }],
        regions: [{ shapes: [{ type: "polygon", points: [300, 300, 400, 300, 400, 400] }] }],
      });
      const [dx, dy] = type === 1 ? [3, 2] : type < 4 ? [3, 0] : [0, 3];
      const to = { x: from.x + dx * size, y: from.y + dy * size };
      const after = realign(before, alignToDrag(type, from, to, 3));
      const grid = createGrid(after.grid);
      for (const end of [from, to]) {
        const onCanvas = { x: end.x + after.sceneRect.x, y: end.y + after.sceneRect.y };
        const mark = type === 1 ? grid.snap(onCanvas, 1) : grid.centerOf(grid.cellAt(onCanvas));
        expect(distance(mark, onCanvas)).toBeLessThan(1);
      }
      const onMap = ({ sceneRect, walls, lights, notes, regions, tokens: [token], grid }) => {
        const { width, height } = createGrid(grid).tokenSize(1, 1);
        const pairs = [
          ...walls[0].c,
          ...regions[0].shapes[0].points,
          lights[0].x,
          lights[0].y,
          notes[0].x,
          notes[0].y,
        ];
        pairs.push(token.x + width / 2, token.y + height / 2, ...Object.values(token.flags.sightgate.origin));
        return pairs.map((value, i) => Math.round(1000 * (value - (i % 2 ? sceneRect.y : sceneRect.x))));
      };
      expect(onMap(after)).toEqual(onMap(before));
      // An export states only padding and offset, and Foundry finds the map's place from those.
      expect(distance(sceneDimensions(after).sceneRect, after.sceneRect)).toBeLessThan(1e-6);
      expect(Math.min(after.sceneRect.x, after.sceneRect.y)).toBeGreaterThanOrEqual(0);
      expect(after.sceneRect.x + 1000).toBeLessThanOrEqual(after.bounds.width + 1);
      expect(realign(after, alignmentOf(after)).sceneRect).toEqual(after.sceneRect);
    },
  );
  fc.assert(property, { seed: 14, numRuns: 150 });
});

/** Grainy ground, with faint lines two pixels wide if `size` is given. */
function profile(length, seed, size?, start?) {
  const grain = fc.sample(fc.noBias(fc.integer({ min: 0, max: 20 })), { seed, numRuns: length });
  return grain.map((value, i) => {
    const offLine = size ? Math.abs(i + 0.5 - start - Math.round((i + 0.5 - start) / size) * size) : Infinity;
    return 100 + value - 30 * Math.min(1, Math.max(0, 1.5 - offLine));
  });
}

test.each([
  [70, 3],
  [50, 5],
  [93.4, 2],
  [140, 1],
])("a rough drag finds lines %d px apart, and that it ran over %i cells", (size, cells) => {
  const profiles = { x: profile(2400, 1, size, 17), y: profile(1800, 2, size, 9) };
  const from = { x: 17 + 4 * size + 3, y: 9 + 2 * size - 2 };
  const found = findLines(profiles, from, { x: from.x + cells * size - 6, y: from.y + cells * size - 5 });
  expect(found.cells).toBe(cells);
  expect(Math.abs(found.alignment.size - size)).toBeLessThan(Number.isInteger(size) ? 1e-9 : 0.04);
  expect(distance({ x: found.alignment.offsetX, y: found.alignment.offsetY }, { x: 17, y: 9 })).toBeLessThan(
    1,
  );
});

test("no lines are found where there are none", () => {
  const profiles = { x: profile(2400, 1), y: profile(1800, 2) };
  expect(findLines(profiles, { x: 300, y: 300 }, { x: 510, y: 510 })).toBeNull();
});

test("the first guess at a cell comes from the file's name, or else from the picture's size", () => {
  expect(guessCellSize("Inn [25x20].jpg", 2000, 1600)).toBe(80);
  expect(guessCellSize("Inn 2000x1600.jpg", 2000, 1600)).toBe(100);
  expect(guessCellSize("Inn 20x20.jpg", 4200, 2800)).toBe(140);
  expect(guessCellSize("photo.jpg", 3001, 1999)).toBe(100);
});
