import { Quadtree as PeerQuadtree, Rectangle } from "@timohausmann/quadtree-ts";
import Flatbush from "flatbush";
import { Quadtree, type Rect } from "../src/api/core.js";
import { Random } from "../src/scene/generate/random.js";
import { microsecondsAfterCollecting, ratioRow, rounds, type Row } from "./measure.js";

const BOUNDS = { x: 0, y: 0, width: 20_000, height: 20_000 };
const OBJECTS = 10_000;
/** Enough trees, and below enough queries, that each side pays for collecting what it allocates. */
const TREES = 30;
const UPDATES = 2000;
const QUERIES = 25_000;
const MAX_OBJECTS = 20;
const MAX_DEPTH = 6;
const random = new Random(3);

function rects(count: number, largest: number): Rect[] {
  return Array.from({ length: count }, () => ({
    x: random.between(0, BOUNDS.width - largest),
    y: random.between(0, BOUNDS.height - largest),
    width: random.between(1, largest),
    height: random.between(1, largest),
  }));
}

/** Nanoseconds for an insert, an update and a query. */
function ourTimes(placed: Rect[], moved: Rect[], queries: Rect[]): number[] {
  let tree!: Quadtree<number>;
  const objects = placed.map((r, t) => ({ r: { ...r }, t }));
  return [
    insertTime(() => {
      tree = new Quadtree(BOUNDS, { maxObjects: MAX_OBJECTS, maxDepth: MAX_DEPTH });
      for (const object of objects) tree.insert(object);
    }),
    each(moved, (rect, i) => {
      Object.assign(objects[i].r, rect);
      return tree.update(objects[i]);
    }),
    each(queries, (rect) => tree.getObjects(rect)),
  ];
}

function peerTimes(placed: Rect[], moved: Rect[], queries: Rect[]): number[] {
  let tree!: PeerQuadtree<Rectangle>;
  const objects = placed.map((rect) => new Rectangle(rect));
  const areas = queries.map((rect) => new Rectangle(rect));
  return [
    insertTime(() => {
      tree = new PeerQuadtree({ ...BOUNDS, maxObjects: MAX_OBJECTS, maxLevels: MAX_DEPTH });
      for (const object of objects) tree.insert(object);
    }),
    // Its faster kind of update, which leaves empty nodes in place as ours does.
    each(moved, (rect, i) => tree.update(Object.assign(objects[i], rect), true)),
    each(areas, (area) => tree.retrieve(area)),
  ];
}

function flatbushQueryTime(placed: Rect[], queries: Rect[]): number {
  const index = new Flatbush(placed.length);
  for (const { x, y, width, height } of placed) index.add(x, y, x + width, y + height);
  index.finish();
  return each(queries, ({ x, y, width, height }) => index.search(x, y, x + width, y + height));
}

function insertTime(fillTree: () => void): number {
  return each(Array.from({ length: TREES }), fillTree) / OBJECTS;
}

function each<T>(items: T[], work: (item: T, index: number) => unknown): number {
  return (1000 * microsecondsAfterCollecting("minor", () => items.forEach(work))) / items.length;
}

export function quadtreeRows(): Row[] {
  const results = rounds(() => {
    const input = [rects(OBJECTS, 200), rects(UPDATES, 200), rects(QUERIES, 1000)] as const;
    return {
      peer: peerTimes(...input),
      ours: ourTimes(...input),
      flatbush: flatbushQueryTime(input[0], input[2]),
    };
  });
  return [
    ...["insert", "update", "query"].map((operation, i) => {
      const pairs = results.map(({ peer, ours }) => [peer[i], ours[i]]);
      return ratioRow(`quadtree ${operation}: quadtree-ts's time to ours`, pairs, "ns", { atLeast: 2 });
    }),
    ratioRow(
      "quadtree query: flatbush's time to ours",
      results.map(({ flatbush, ours }) => [flatbush, ours[2]]),
      "ns",
    ),
  ];
}
