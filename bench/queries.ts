import { generateScene, type Point, type PolygonConfig, Sight, type SightScene } from "../src/api/core.js";
import { circlePoints } from "../src/geometry/circle.js";
import { softEdgeMesh } from "../src/geometry/mesher/soft-edge.js";
import { Random } from "../src/scene/generate/random.js";
import { originsNearWalls } from "../test/support/origins.js";
import type { BenchMap } from "./maps.js";
import { microseconds, ratioRow, rounds, type Row } from "./measure.js";

const SIGHT = { type: "sight" } as const;
const ANY = { type: "sight", mode: "any" } as const;
const QUERIES = 4000;
const TORCH_CELLS = 8;
const SOFT_EDGE = 10;
const random = new Random(3);

/** Makes what a query from this origin needs, off the clock, and returns the query. */
type Query = (origin: Point) => () => unknown;

/** Both queries run from the same new origins in each round, and they take turns to go first. */
function compare(work: string, scene: SightScene, query: Query, base: Query, atMost?: number): Row {
  let round = 0;
  const pairs = rounds(() => {
    const origins = originsNearWalls(scene, QUERIES, random);
    const sides = [query, base].map((side) => origins.map(side));
    const times = [0, 0];
    for (const side of round++ % 2 ? [0, 1] : [1, 0])
      times[side] = microseconds(() => sides[side].forEach((run) => run())) / QUERIES;
    return times;
  });
  return ratioRow(work, pairs, "µs", { atMost });
}

function polygonQuery(sight: Sight, config: PolygonConfig): Query {
  return (origin) => () => sight.polygon(origin, config);
}

function pointNear({ x, y }: Point, least: number, most: number): Point {
  const [angle, distance] = [random.between(0, 2 * Math.PI), random.between(least, most)];
  return { x: x + distance * Math.cos(angle), y: y + distance * Math.sin(angle) };
}

function rowsOf({ name, scene }: BenchMap): Row[] {
  const sight = new Sight(scene).prepare();
  const cell = scene.grid?.size ?? 100;
  const plain = polygonQuery(sight, SIGHT);
  const row = (work: string, query: Query, atMost?: number): Row =>
    compare(`${name}: ${work}, to a plain polygon`, scene, query, plain, atMost);
  const spaceAt = ({ x, y }: Point, cells: number) => ({
    x: x - (cells * cell) / 2,
    y: y - (cells * cell) / 2,
    width: cells * cell,
    height: cells * cell,
  });

  const longRay =
    (index: Sight): Query =>
    (origin) => {
      const [target] = originsNearWalls(scene, 1, random);
      return () => index.testCollision(origin, target, ANY);
    };
  /** Whole, and in view as far as the walls allow: the hardest place for it. */
  const withDarkness: Query = (origin) => {
    const outline = circlePoints({ ...pointNear(origin, 1.2 * cell, 3 * cell), radius: cell }, 64);
    const blockers = outline.flatMap((_, i) =>
      i % 2 ? [] : [0, 1, 2, 3].map((j) => outline[(i + j) % outline.length]),
    );
    return polygonQuery(sight, { ...SIGHT, blockers })(origin);
  };
  const exposure: Query = (origin) => {
    const target = spaceAt(pointNear(origin, cell, 6 * cell), 1);
    return () => sight.exposure(origin, target, SIGHT);
  };
  const cover =
    (cells: number): Query =>
    (origin) => {
      const [attacker, target] = [
        spaceAt(origin, 1),
        spaceAt(pointNear(origin, cells * cell, 6 * cell), cells),
      ];
      return () => sight.cover(attacker, target, SIGHT);
    };
  const torch = { type: "light", radius: TORCH_CELLS * cell } as const;
  const softEdge: Query = (origin) => {
    const { points } = sight.polygon(origin, torch);
    return () => softEdgeMesh(points, origin, SOFT_EDGE);
  };

  return [
    row("a ray across the map in mode any", longRay(sight), 0.5),
    row("the same ray where no mesh is built", longRay(new Sight(scene))),
    row(
      "a polygon with a wallFilter",
      polygonQuery(sight, { ...SIGHT, wallFilter: (wall) => wall._id !== "" }),
      2,
    ),
    row("a polygon beside a darkness outline of 64 sides", withDarkness, 4),
    row("exposure of one cell", exposure, 3),
    row("cover of one cell", cover(1), 20),
    row("cover of 4 × 4 cells", cover(4), 20),
    compare(`${name}: a torch's soft edge, to its polygon`, scene, softEdge, polygonQuery(sight, torch), 10),
  ];
}

function sharedAttenuationRow(): Row {
  const scene = generateScene({ kind: "town", walls: 3000 });
  const sight = new Sight(scene).prepare();
  const shared = polygonQuery(sight, { ...SIGHT, attenuation: "shared" });
  return compare(
    "generated town: shared attenuation, to a plain polygon",
    scene,
    shared,
    polygonQuery(sight, SIGHT),
    2,
  );
}

export function queryRows(maps: BenchMap[]): Row[] {
  return [...maps.flatMap(rowsOf), sharedAttenuationRow()];
}
