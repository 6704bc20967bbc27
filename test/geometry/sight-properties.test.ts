import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Sight } from "../../src/geometry/sight.js";
import { Random } from "../../src/scene/generate/random.js";
import { mismatches, shapeFault } from "../support/exactness.js";
import { rayCaster } from "../support/ray-caster.js";
import * as lattice from "./lattice.js";

function expectExact(sight, scene, origin, config, options = {}) {
  const ends = scene.walls.flatMap((wall) => wall.c);
  expect(
    mismatches(scene, origin, config, sight.polygon(origin, config).points, { ends, ...options }),
  ).toEqual([]);
}

describe("polygons against the brute-force caster", () => {
  it("match on lattice scenes with every kind of wall and query", () => {
    const queries = fc.array(fc.tuple(lattice.origin, lattice.config), { minLength: 1, maxLength: 4 });
    const property = fc.property(lattice.scene, queries, (scene, list) => {
      const sight = new Sight(scene);
      for (const [origin, config] of list) expectExact(sight, scene, origin, config);
    });
    fc.assert(property, lattice.runs(600));
  });

  it("match from the crossings of walls, which no double names exactly", () => {
    const property = fc.property(lattice.scene, (scene) => {
      const sight = new Sight(scene);
      const from = { x: 3.3, y: 4.4 };
      const corners = sight.polygon(from, {
        type: "sound",
        useThreshold: false,
        wallDirectionMode: 2,
      }).points;
      for (let i = 0; i < Math.min(corners.length, 16); i += 2) {
        expectExact(sight, scene, { x: corners[i], y: corners[i + 1] }, { type: "sight" });
      }
    });
    fc.assert(property, lattice.runs(100));
  });

  it("match after walls are added, moved, changed and removed in place", () => {
    const edit = fc.tuple(fc.constantFrom("add", "update", "remove"), fc.nat(), lattice.wall);
    const edits = fc.array(fc.tuple(edit, lattice.origin, lattice.config), { maxLength: 12, size: "max" });
    const property = fc.property(lattice.scene, edits, (start, steps) => {
      const scene = structuredClone(start);
      const sight = new Sight(scene).prepare();
      steps.forEach(([[kind, pick, data], origin, config], step) => {
        const index = pick % scene.walls.length;
        if (kind === "add" || scene.walls.length === 0)
          scene.walls.push({ ...data, _id: sight.addWall({ ...data, _id: `n${step}` })._id });
        else if (kind === "update")
          scene.walls[index] = { ...data, _id: sight.updateWall(scene.walls[index]._id, data)._id };
        else sight.removeWall(scene.walls.splice(index, 1)[0]._id);
        expectExact(sight, scene, origin, config);
      });
      expect(sight.stats.builds).toBe(1);
    });
    fc.assert(property, lattice.runs(200));
  });

  it.each([1e-12, 1e-9, 1e-7, 1e-6, 1e-5, 1e-3])("match when lattice walls are shaken by %s px", (shake) => {
    const property = fc.property(lattice.scene, fc.nat(), lattice.freePoint, (start, seed, origin) => {
      const random = new Random(seed);
      const shaken = [...start.walls, ...start.walls].map((wall, i) => ({
        ...wall,
        _id: `w${i}`,
        c: wall.c.map((value) => value + (random.next() - 0.5) * shake),
      }));
      const scene = { ...start, walls: shaken };
      expectExact(new Sight(scene), scene, origin, { type: "sight" }, { minimumWidth: 1e-4 });
    });
    fc.assert(property, lattice.runs(25));
  });

  it.each([0, 1e-10, 1e-6, 1e-5, 1e-4])("match when 80 walls pass within %s px of one point", (spread) => {
    const random = new Random(5);
    const walls = Array.from({ length: 80 }, () => {
      const [x, y, angle] = [
        500.1 + random.next() * spread,
        499.7 + random.next() * spread,
        random.next() * Math.PI,
      ];
      const [dx, dy] = [400 * Math.cos(angle), 400 * Math.sin(angle)];
      return { c: [x - dx, y - dy, x + dx, y + dy], sight: 10 };
    });
    const scene = lattice.sceneOf(walls);
    const sight = new Sight(scene);
    for (let i = 0; i < 10; i++) {
      expectExact(
        sight,
        scene,
        { x: random.next() * 1000, y: random.next() * 1000 },
        { type: "sight" },
        { minimumWidth: 1e-3 },
      );
    }
    expect(
      shapeFault(sight.polygon({ x: 500.1, y: 499.7 }, { type: "sight" }).points, { x: 500.1, y: 499.7 }),
    ).toBeNull();
  });

  it("the comparison notices a wall that the polygon lacks, and one too many", () => {
    const open = lattice.sceneOf([]);
    const closed = lattice.sceneOf([{ c: [700, 500, 700, 501] }]);
    const origin = { x: 100, y: 100 };
    const config = { type: "sight" } as const;
    const compare = (truth, drawn) =>
      mismatches(truth, origin, config, new Sight(drawn).polygon(origin, config).points, {
        ends: closed.walls[0].c,
      });
    expect(compare(closed, open)[0]).toMatch(/^leak/);
    expect(compare(open, closed)[0]).toMatch(/^missing/);
  });
});

describe("collisions", () => {
  it("stop where the brute-force caster does, in every mode", () => {
    const property = fc.property(
      lattice.scene,
      lattice.origin,
      lattice.query,
      fc.nat(),
      (scene, origin, query, seed) => {
        const sight = new Sight(scene);
        if (seed % 2) sight.prepare();
        const cast = rayCaster(scene, origin, query);
        const random = new Random(seed);
        for (let i = 0; i < 20; i++) {
          const [angle, length] = [random.next() * 2 * Math.PI, 1 + random.next() * 900];
          const target = { x: origin.x + length * Math.cos(angle), y: origin.y + length * Math.sin(angle) };
          const [any, closest, all] = ["any", "closest", "all"].map((mode) =>
            sight.testCollision(origin, target, { ...query, mode }),
          );
          const { distance } = cast(angle);
          expect(any).toBe(distance < length);
          expect(closest).toEqual(all[0] ?? null);
          expect(all.map((hit) => hit.t)).toEqual(all.map((hit) => hit.t).sort((a, b) => a - b));
          if (any) expect(Math.hypot(closest.x - origin.x, closest.y - origin.y)).toBeCloseTo(distance, 5);
        }
      },
    );
    fc.assert(property, lattice.runs(200));
  });

  it("are the same by the mesh and by the quadtree, also through ends and crossings and off the canvas", () => {
    const end = fc.oneof(lattice.origin, lattice.origin, fc.constant({ x: 1100, y: 300 }));
    const rays = fc.array(fc.tuple(end, end), { minLength: 20, maxLength: 20 });
    const property = fc.property(lattice.scene, lattice.query, rays, (scene, query, list) => {
      const [byTree, byMesh] = [new Sight(scene), new Sight(scene).prepare()];
      for (const [a, b] of list) {
        const all = byTree.testCollision(a, b, query);
        expect(byMesh.testCollision(a, b, query)).toEqual(all);
        for (const sight of [byTree, byMesh])
          expect(sight.testCollision(a, b, { ...query, mode: "any" })).toBe(all.length > 0);
      }
    });
    fc.assert(property, lattice.runs(100));
  });

  it("agree with the polygon on rays through ends and crossings", () => {
    const targets = fc.array(lattice.latticePoint, { minLength: 20, maxLength: 20 });
    const property = fc.property(
      lattice.scene,
      lattice.latticePoint,
      lattice.query,
      targets,
      (scene, origin, query, list) => {
        const sight = new Sight(scene);
        const polygon = sight.polygon(origin, query);
        for (const { x, y } of list) {
          // On the polygon's border, which arcs blur by 1 px, either answer agrees with it.
          const around = [0, 1, 2, 3, 4, 5, 6, 7].map((i) =>
            polygon.contains(x + 2 * Math.cos(i * 0.79 + 0.1), y + 2 * Math.sin(i * 0.79 + 0.1)),
          );
          if (around.includes(!around[0]) || isOnBorder(scene, origin, query, x, y)) continue;
          expect(sight.testCollision(origin, { x, y }, { ...query, mode: "any" })).toBe(!around[0]);
        }
      },
    );
    fc.assert(property, lattice.runs(200));
  });
});

/** Whether the rays just to each side of the one to (x, y) disagree about reaching it, or end right there. */
function isOnBorder(scene, origin, query, x, y) {
  const cast = rayCaster(scene, origin, query);
  const [angle, length] = [Math.atan2(y - origin.y, x - origin.x), Math.hypot(x - origin.x, y - origin.y)];
  const [left, right] = [-1e-7, 1e-7].map((offset) => cast(angle + offset).distance - length);
  return left > 0 !== right > 0 || Math.min(Math.abs(left), Math.abs(right)) < 0.01;
}
