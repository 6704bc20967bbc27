import { TOUCH_DISTANCE } from "./limits.js";
import { rectContains } from "./rect.js";
import { segmentSpanInRect, turn } from "./segment.js";
import type { Collision, Point, Rect } from "./types.js";
import { BLOCKS, IGNORED, LIMITED, type WallJudge } from "./walls/wall-judge.js";
import type { WallTable } from "./walls/wall-table.js";
import type { WallTree } from "./walls/wall-tree.js";

interface Hit {
  t: number;
  /** Absent at the scene's bounds. */
  wall?: string;
  /** For a limited wall: whether it reaches to each side of the ray. */
  limited?: { left: boolean; right: boolean };
}

/** Where the ray from a to b is stopped, and every wall it would meet after that, nearest first. */
export function findCollisions(
  a: Point,
  b: Point,
  table: WallTable,
  tree: WallTree,
  judge: WallJudge,
): Collision[] {
  const length = Math.hypot(b.x - a.x, b.y - a.y);
  if (length === 0) return [];
  const hits: Hit[] = [];
  for (const slot of tree.along(a.x, a.y, b.x, b.y)) {
    const { c, _id: wall } = table.at(slot);
    const first = turn(a.x, a.y, b.x, b.y, c[0], c[1]);
    const second = turn(a.x, a.y, b.x, b.y, c[2], c[3]);
    if (Math.sign(first) === Math.sign(second)) continue;
    const fromA = turn(c[0], c[1], c[2], c[3], a.x, a.y);
    const fromB = turn(c[0], c[1], c[2], c[3], b.x, b.y);
    if (fromA === 0 || Math.sign(fromA) === Math.sign(fromB)) continue;

    const verdict = judge.verdict(slot);
    const t = fromA / (fromA - fromB);
    if (verdict === LIMITED)
      hits.push({ t, wall, limited: { left: first < 0 || second < 0, right: first > 0 || second > 0 } });
    else if (verdict === BLOCKS) hits.push({ t, wall });
    else if (verdict !== IGNORED && verdict < length) hits.push({ t: Math.max(t, verdict / length), wall });
  }

  const bounds = judge.isConfined ? table.sceneRect : table.bounds;
  if (rectContains(bounds, a.x, a.y) && !rectContains(bounds, b.x, b.y)) {
    hits.push({ t: segmentSpanInRect([a.x, a.y, b.x, b.y], bounds)?.[1] ?? 0 });
  }
  const places = groupByPlace(hits, TOUCH_DISTANCE / length);
  return fromFirstStop(places, runsAlongBorder(a, b, bounds)).map((place) => {
    const { t } = place[0];
    return {
      x: a.x + t * (b.x - a.x),
      y: a.y + t * (b.y - a.y),
      t,
      walls: place.flatMap((hit) => hit.wall ?? []),
    };
  });
}

function runsAlongBorder(a: Point, b: Point, { x, y, width, height }: Rect): boolean {
  return (a.x === b.x && [x, x + width].includes(a.x)) || (a.y === b.y && [y, y + height].includes(a.y));
}

function groupByPlace(hits: Hit[], tolerance: number): Hit[][] {
  const places: Hit[][] = [];
  for (const hit of hits.sort((first, second) => first.t - second.t)) {
    const place = places.at(-1);
    if (place && hit.t - place[0].t <= tolerance) place.push(hit);
    else places.push([hit]);
  }
  return places;
}

/** Limited walls are counted on each side of the ray apart, so that a joint between two counts once. */
function fromFirstStop(places: Hit[][], hasOneSide: boolean): Hit[][] {
  let left = 0;
  let right = 0;
  const stop = places.findIndex((place, index) => {
    for (const { limited } of place) {
      if (!limited) return true;
      if (limited.left) left++;
      if (limited.right) right++;
    }
    // Grazing the tip of a V is still only one joint.
    return (index === 0 && !hasOneSide ? Math.min(left, right) : Math.max(left, right)) >= 2;
  });
  return stop < 0 ? [] : places.slice(stop);
}
