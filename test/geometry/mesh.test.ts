import fc from "fast-check";
import { expect, it } from "vitest";
import { WallMesh } from "../../src/geometry/mesh/wall-mesh.js";
import { Random } from "../../src/scene/generate/random.js";
import * as lattice from "./lattice.js";

const FIRST_SLOT = 9;

/** Checks that the triangles tile the bounds, and that each wall's edges add up to the wall. */
function expectSound(wallMesh, segments) {
  const { triangulation: mesh, lists, bounds } = wallMesh;
  const lengths = segments.map(() => 0);
  const faults = [];
  let area = 0;
  for (let half = 0; half < 2 * mesh.edgeCount; half++) {
    if (mesh.next[half] < 0) continue;
    const doubled = mesh.turnOf(mesh.from[half], mesh.from[half ^ 1], mesh.apex[half]);
    if (!(doubled > 0)) faults.push(`triangle of ${half} is flat or inside out`);
    if (mesh.next[mesh.next[mesh.next[half]]] !== half) faults.push(`${half} is in no triangle`);
    if (mesh.from[mesh.next[half]] !== mesh.from[half ^ 1]) faults.push(`${half} does not lead to its next`);
    area += doubled / 6;
  }
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    const [a, b] = [2 * mesh.from[2 * edge], 2 * mesh.from[2 * edge + 1]];
    for (let list = mesh.walls[edge]; list !== 0; list = lists.rest(list)) {
      lengths[lists.first(list)] += Math.hypot(mesh.xy[a] - mesh.xy[b], mesh.xy[a + 1] - mesh.xy[b + 1]);
    }
  }
  expect(faults).toEqual([]);
  expect(area).toBeCloseTo(bounds.width * bounds.height, 3);
  for (let slot = FIRST_SLOT; slot < segments.length; slot++) {
    const [x0, y0, x1, y1] = segments[slot] ?? [0, 0, 0, 0];
    expect(lengths[slot]).toBeCloseTo(Math.hypot(x1 - x0, y1 - y0), 3);
  }
}

const withSlots = (segments) => [...Array.from({ length: FIRST_SLOT }), ...segments];
const WIDE = { x: -100, y: -100, width: 1200, height: 1200 };

it("stays sound through building, adding and removing", () => {
  const segments = fc.array(
    lattice.wall.map((wall) => wall.c),
    { maxLength: 25, size: "max" },
  );
  const property = fc.property(segments, segments, (first, later) => {
    const all = withSlots(first);
    const mesh = WallMesh.build(WIDE, all);
    expectSound(mesh, all);
    for (const segment of later) mesh.insert(all.push(segment) - 1, segment);
    for (let slot = FIRST_SLOT; slot < all.length; slot += 2) {
      mesh.remove(slot);
      all[slot] = undefined;
    }
    expectSound(mesh, all);
  });
  fc.assert(property, lattice.runs(100));
});

it("lays a long wall between two dense rows of ends", () => {
  const ticks = Array.from({ length: 4000 }, (_, i) =>
    i % 2 ? [i / 4, 400, i / 4, 499] : [i / 4, 600, i / 4, 501],
  );
  const all = withSlots([...ticks, [-50, 499.9, 1050, 500.2]]);
  expectSound(WallMesh.build(WIDE, all), all);
});

it.each([
  ["takes a shorter diagonal where Delaunay has the longer", 10, false],
  ["keeps the longer diagonal where the shorter would leave a sliver", 0.01, true],
])("%s", (_, bulge, keepsLonger) => {
  // A kite of walls, 100 px across and 120 px long, with its top corner close to the crosswise diagonal.
  const corners = [
    [400, 500],
    [450, 500 - bulge],
    [500, 500],
    [450, 620 - bulge],
  ];
  const all = withSlots(corners.map((corner, i) => [...corner, ...corners[(i + 1) % 4]]));
  const wallMesh = WallMesh.build(WIDE, all);
  expectSound(wallMesh, all);
  const edges = wallMesh.edges();
  const isLengthwise = (x, i) => i % 4 === 0 && x === 450 && edges[i + 2] === 450;
  expect(edges.some(isLengthwise)).toBe(keepsLonger);
});

it("settles walls that nearly coincide", () => {
  const random = new Random(1);
  for (const shake of [1e-7, 1e-6, 1e-5, 1e-4]) {
    const bundle = (c) =>
      Array.from({ length: 12 }, () => c.map((value) => value + random.between(-shake, shake)));
    const all = withSlots(
      [
        [0, 0, 900, 300],
        [300, 100, 600, 200],
        [450, 0, 450, 900],
        [0, 300, 900, 0],
      ].flatMap(bundle),
    );
    expectSound(WallMesh.build(WIDE, all), all);
  }
});
