import { join } from "node:path";
import { pathToFileURL } from "node:url";
import peer from "visibility-polygon";
import { generateScene, Sight, type SightScene } from "../src/api/core.js";
import { Polygon } from "../src/geometry/polygon.js";
import { rectCorners } from "../src/geometry/rect.js";
import { Random } from "../src/scene/generate/random.js";
import { originsNearWalls } from "../test/support/origins.js";
import type { Earlier } from "./earlier.js";
import { allOpaque, type BenchMap } from "./maps.js";
import {
  figure,
  median,
  megabytesKept,
  microseconds,
  ratioRow,
  rounds,
  type Row,
  spread,
} from "./measure.js";

const TARGETS: Record<string, number> = {
  "v13-armag-tomb": 250,
  "v11-blingdenstone": 1200,
  "v11-greater-caverns": 1200,
};
const PEER_ORIGINS = 12;
const random = new Random(1);

/** The mean time of a polygon, each from an origin never used before. */
export function polygonTime(sight: Sight, scene: SightScene, count = 30_000): number {
  // Flat, so that the collector does not copy the benchmark's own objects about on the clock.
  const origins = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) origins.set(Object.values(originsNearWalls(scene, 1, random)[0]), 2 * i);
  let points = 0;
  const time = microseconds(() => {
    for (let i = 0; i < origins.length; i += 2) {
      points += sight.polygon({ x: origins[i], y: origins[i + 1] }, { type: "sight" }).points.length;
    }
  });
  if (points < 6 * count) throw new Error("The polygons are empty.");
  return time / count;
}

/** The peer knows only opaque walls. It is given those that restrict sight at all, and the bounds. */
function peerSegments(scene: SightScene): peer.Segment[] {
  const [left, top, right, , , bottom] = rectCorners(scene.bounds);
  const border = peer.convertToSegments([
    [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ],
  ]);
  const walls = scene.walls
    .filter(({ sight, door, ds }) => sight !== 0 && !(door && ds === 1))
    .filter(({ c }) => c[0] !== c[2] || c[1] !== c[3])
    .map(({ c }): peer.Segment => [
      [c[0], c[1]],
      [c[2], c[3]],
    ]);
  return peer.breakIntersections([...border, ...walls]);
}

function race(
  name: string,
  scene: SightScene,
  count?: number,
  atLeast?: number,
): Row & { ratio: number; agreeing: string } {
  const sight = new Sight(scene).prepare();
  const segments = peerSegments(scene);
  const agreements: boolean[] = [];
  const pairs = rounds(() => {
    const origins = originsNearWalls(scene, PEER_ORIGINS, random);
    let outlines: peer.Polygon[] = [];
    const theirs = microseconds(() => (outlines = origins.map(({ x, y }) => peer.compute([x, y], segments))));
    outlines.forEach((outline, i) => {
      const { area } = sight.polygon(origins[i], { type: "sight" });
      agreements.push(Math.abs(new Polygon(outline.flat()).area - area) < area / 1000);
    });
    return [theirs / PEER_ORIGINS, polygonTime(sight, scene, count)];
  });
  return {
    ...ratioRow(`${name}: visibility-polygon's time to ours`, pairs, "µs", { atLeast }),
    ratio: median(pairs.map(([theirs, ours]) => theirs / ours)),
    agreeing: `${agreements.filter(Boolean).length} of ${agreements.length} areas agree`,
  };
}

function opaqueRow({ name, scene }: BenchMap): Row {
  const row = race(`${name}, all walls opaque`, allOpaque(scene), undefined, TARGETS[name]);
  return { ...row, result: `${row.result}; ${row.agreeing}` };
}

/** On open ground most of the map is in view, which is where tracing gains least. */
function realKindRows(maps: BenchMap[]): Row[] {
  const open = (["town", "forest", "pillars"] as const).map((kind) => ({
    name: `generated ${kind} of 3,000 walls`,
    scene: generateScene({ kind, walls: 3000 }),
  }));
  const rows = [
    ...maps.map(({ name, scene }) => race(`${name}, real wall kinds`, scene)),
    ...open.map(({ name, scene }) => race(`${name}, real wall kinds`, scene, 300)),
  ];
  const worst = rows.reduce((a, b) => (b.ratio < a.ratio ? b : a));
  return [...rows, { work: `Worst case: ${worst.work}`, result: worst.result }];
}

function indexRow({ name, scene }: BenchMap): Row {
  const builds = rounds(() => microseconds(() => new Sight(scene).prepare()) / 1000);
  const memory = megabytesKept(() => new Sight(scene).prepare());
  return {
    work: `${name}: index of ${scene.walls.length} walls`,
    result: `${spread(builds, " ms")}; ${figure(memory)} MB`,
  };
}

export function polygonRows(maps: BenchMap[]): Row[] {
  return [...maps.map(opaqueRow), ...realKindRows(maps), ...maps.map(indexRow)];
}

export async function earlierPolygonRows(maps: BenchMap[], { commit, root }: Earlier): Promise<Row[]> {
  const earlier = await import(pathToFileURL(join(root, "src/geometry/sight.ts")).href);
  return maps.flatMap(({ name, scene }) =>
    Object.entries({ "all walls opaque": allOpaque(scene), "real wall kinds": scene }).map(
      ([kinds, walls]) => {
        const sights = [new Sight(walls).prepare(), new earlier.Sight(walls).prepare()];
        // In turns, so that neither gains by its place in the round.
        const pairs = rounds(() => {
          const times = [0, 0];
          for (const side of [0, 1, 1, 0, 1, 0, 0, 1])
            times[side] += polygonTime(sights[side], walls, 2500) / 4;
          return times;
        });
        return ratioRow(`${name}, ${kinds}: a plain polygon, to the same at ${commit}`, pairs, "µs");
      },
    ),
  );
}
