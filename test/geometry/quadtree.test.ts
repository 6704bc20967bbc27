import fc from "fast-check";
import { expect, it } from "vitest";
import { Quadtree } from "../../src/api/core.js";
import { runs } from "./lattice.js";

const BOUNDS = { x: 0, y: 0, width: 100, height: 100 };
const box = (x, y, width = 1, height = 1) => ({ x, y, width, height });

it("finds what a plain list finds, through inserts, updates and removals", () => {
  const place = fc.integer({ min: -4, max: 24 }).map((step) => step * 5);
  const size = fc.constantFrom(0, 5, 25, 80);
  const rect = fc.tuple(place, place, size, size).map((parts) => box(...parts));
  const step = fc.tuple(fc.constantFrom("insert", "insert", "update", "remove"), fc.nat(15), rect, rect);
  const property = fc.property(fc.array(step, { maxLength: 80, size: "max" }), (steps) => {
    const tree = new Quadtree(BOUNDS, { maxObjects: 2 });
    let list = [];
    for (const [action, t, r, query] of steps) {
      if (action !== "insert") list = list.filter((object) => object.t !== t);
      if (action !== "remove") list.push({ r, t });
      tree[action](action === "remove" ? t : { r, t });
      const apart = (a, b) => a.x > b.x + b.width || a.y > b.y + b.height;
      const expected = list.filter((object) => !apart(object.r, query) && !apart(query, object.r));
      expect(tree.getObjects(query)).toEqual(new Set(expected.map((object) => object.t)));
      expect(tree.all).toHaveLength(list.length);
    }
  });
  fc.assert(property, runs(100));
});

it("splits when full, as far as its depth allows", () => {
  const tree = new Quadtree(BOUNDS, { maxObjects: 1, maxDepth: 1 });
  expect(tree.insert({ r: box(10, 10), t: "a" })).toEqual([tree]);
  const { tl, tr, bl } = Quadtree.INDICES;
  expect(tree.insert({ r: box(40, 10, 20), t: "b" }).map((node) => tree.nodes.indexOf(node))).toEqual([
    tl,
    tr,
  ]);
  expect(tree.nodes[tl].objects.map((object) => object.t)).toEqual(["a", "b"]);
  expect([tree.nodes[bl].bounds, tree.nodes[bl].depth, tree.nodes[bl].root === tree]).toEqual([
    box(0, 50, 50, 50),
    1,
    true,
  ]);
  expect(tree.visualize(true)).toHaveLength(4 + 2);
  expect(tree.clear().all).toEqual([]);
});

it("knows children, leaves and neighbours", () => {
  const tree = new Quadtree(BOUNDS).split();
  const corner = tree.nodes[0].split().nodes[0];
  expect(tree.getChildNodes(box(1, 1)).map((node) => node.depth)).toEqual([1]);
  expect(tree.getLeafNodes(box(1, 1)).map((node) => node.bounds)).toEqual([corner.bounds]);
  expect(corner.getAdjacentNodes()).toHaveLength(3);
  expect(tree.nodes[0].nodes[3].getAdjacentNodes()).toHaveLength(6);
});

it("narrows by collisionTest, and refuses bounds that are not finite", () => {
  const tree = new Quadtree(BOUNDS);
  for (const t of [1, 2, 3]) tree.insert({ r: box(t, t), t });
  expect([
    ...tree.getObjects(BOUNDS, { collisionTest: (object, rect) => object.t * 50 >= rect.width }),
  ]).toEqual([2, 3]);
  expect(() => tree.update({ r: box(NaN, 0), t: 1 })).toThrow(/finite/);
  expect(tree.getObjects(BOUNDS).size).toBe(3);
});
