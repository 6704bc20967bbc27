import peer from "visibility-polygon";
import { generateScene, Sight, type SightScene } from "../src/api/core.js";
import { Polygon } from "../src/geometry/polygon.js";
import { rectCorners } from "../src/geometry/rect.js";
import { Random } from "../src/scene/generate/random.js";
import { originsNearWalls } from "../test/support/origins.js";
import { allOpaque, type BenchMap } from "./maps.js";
import { figure, megabytesKept, microseconds, ratioRow, rounds, type Row, spread } from "./measure.js";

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

function race(name: string, scene: SightScene, count?: number): Row[] {
  const sight = new Sight(scene).prepare();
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
    .filter(({ c }) => c[0] !== c[2] || c[1] !== c[3])
    .map(({ c }): peer.Segment => [
      [c[0], c[1]],
      [c[2], c[3]],
    ]);
  const segments = peer.breakIntersections([...border, ...walls]);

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
  const row = ratioRow(`${name}: visibility-polygon's time to ours`, pairs, "µs", { atLeast: TARGETS[name] });
  return [
    {
      ...row,
      result: `${row.result}; ${agreements.filter(Boolean).length} of ${agreements.length} areas agree`,
    },
  ];
}

function ownCosts({ name, scene }: BenchMap): Row[] {
  const builds = rounds(() => microseconds(() => new Sight(scene).prepare()) / 1000);
  const memory = megabytesKept(() => new Sight(scene).prepare());
  const sight = new Sight(scene);
  return [
    {
      work: `${name}: index of ${scene.walls.length} walls`,
      result: `${spread(builds, " ms")}; ${figure(memory)} MB`,
    },
    {
      work: `${name}: polygon with its real wall kinds`,
      result: spread(
        rounds(() => polygonTime(sight, scene)),
        " µs",
      ),
    },
  ];
}

export function polygonRows(maps: BenchMap[]): Row[] {
  return [
    ...maps.flatMap(({ name, scene }) => race(name, allOpaque(scene))),
    ...race(
      "open field of 3,000 pillar walls",
      allOpaque(generateScene({ kind: "pillars", walls: 3000 })),
      200,
    ),
    ...maps.flatMap(ownCosts),
  ];
}
