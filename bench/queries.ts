import { generateScene, type Point, type PolygonConfig, Sight, type SightScene } from "../src/api/core.js";
import { circlePoints } from "../src/geometry/circle.js";
import { softEdgeMesh } from "../src/geometry/mesher/soft-edge.js";
import { Random } from "../src/scene/generate/random.js";
import { originsNearWalls } from "../test/support/origins.js";
import type { BenchMap } from "./maps.js";
import { microsecondsAfterCollecting, ratioRow, rounds, type Row } from "./measure.js";

const SIGHT = { type: "sight" } as const;
const ANY = { type: "sight", mode: "any" } as const;
const QUERIES = 2000;
const TORCH_CELLS = 8;
const SOFT_EDGE = 10;
const random = new Random(3);

/** Makes what a query from this origin needs, off the clock, and returns the query. */
type Query = (origin: Point) => () => unknown;

/** Both run from the same new origins, take turns to go first, and do not pay for collecting their inputs. */
function compare(work: string, scene: SightScene, query: Query, base: Query, atMost?: number): Row {
  let round = 0;
  const pairs = rounds(() => {
    const origins = originsNearWalls(scene, QUERIES, random);
    const sides = [query, base].map((side) => origins.map(side));
    const times = [0, 0];
    for (const side of round++ % 2 ? [0, 1] : [1, 0])
      times[side] = microsecondsAfterCollecting("minor", () => sides[side].forEach((run) => run())) / QUERIES;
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

function spaceAt({ x, y }: Point, size: number, elevation?: number) {
  return { x: x - size / 2, y: y - size / 2, width: size, height: size, elevation };
}

function rowsOf({ name, scene }: BenchMap): Row[] {
  const sight = new Sight(scene).prepare();
  const cell = scene.grid?.size ?? 100;
  const plain = polygonQuery(sight, SIGHT);
  const row = (work: string, query: Query, atMost?: number): Row =>
    compare(`${name}: ${work}, to a plain polygon`, scene, query, plain, atMost);

  const longRay =
    (index: Sight): Query =>
    (origin) => {
      const [target] = originsNearWalls(scene, 1, random);
      return () => index.testCollision(origin, target, ANY);
    };
  const clearRay: Query = (origin) => {
    const { points } = sight.polygon(origin, SIGHT);
    const offsets = points.flatMap((x, i) => (i % 2 ? [] : [[x - origin.x, points[i + 1] - origin.y]]));
    const [dx, dy] = offsets.reduce((a, b) => (Math.hypot(...a) > Math.hypot(...b) ? a : b));
    // A polygon's corner often lies just behind the end of a wall, so the ray is turned a little.
    const aside = { x: origin.x + dx - dy / 1000, y: origin.y + dy + dx / 1000 };
    const share = 0.99 * (sight.testCollision(origin, aside, { ...SIGHT, mode: "closest" })?.t ?? 1);
    const target = { x: origin.x + share * (aside.x - origin.x), y: origin.y + share * (aside.y - origin.y) };
    return () => sight.testCollision(origin, target, ANY);
  };
  const withDarkness: Query = (origin) => {
    const outline = circlePoints({ ...pointNear(origin, 1.2 * cell, 3 * cell), radius: cell }, 64);
    const blockers: number[] = [];
    for (let i = 0, j = outline.length - 2; i < outline.length; j = i, i += 2)
      blockers.push(outline[j], outline[j + 1], outline[i], outline[i + 1]);
    return polygonQuery(sight, { type: "sight", blockers })(origin);
  };
  const exposure: Query = (origin) => {
    const target = spaceAt(pointNear(origin, cell, 6 * cell), cell);
    return () => sight.exposure(origin, target, SIGHT);
  };
  const cover =
    (cells: number): Query =>
    (origin) => {
      const [attacker, target] = [
        spaceAt(origin, cell),
        spaceAt(pointNear(origin, cells * cell, 6 * cell), cells * cell),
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
    row("the longest ray that is not stopped", clearRay),
    row("a ray across the map where no mesh is built", longRay(new Sight(scene))),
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

/** A flier at 30 looks at the ground, and one wall in ten is 10 high. */
function heightRows({ name, scene }: BenchMap): Row[] {
  const walls = scene.walls.map((wall) =>
    random.next() < 0.1 ? { ...wall, heightRange: { top: 10 } } : wall,
  );
  const sight = new Sight({ ...scene, walls }).prepare();
  const cell = scene.grid?.size ?? 100;
  const exposure: Query = (origin) => {
    const [eye, target] = [
      { x: origin.x, y: origin.y, elevation: 30 },
      spaceAt(pointNear(origin, cell, 6 * cell), cell, 0),
    ];
    return () => sight.exposure(eye, target, SIGHT);
  };
  const cover: Query = (origin) => {
    const [attacker, target] = [
      spaceAt(origin, cell, 30),
      spaceAt(pointNear(origin, cell, 6 * cell), cell, 0),
    ];
    return () => sight.cover(attacker, target, SIGHT);
  };
  const polygon = polygonQuery(sight, { type: "sight", elevation: 30 });
  return [
    compare(`${name}: exposure in 3D over low walls, to the flier's polygon`, scene, exposure, polygon, 3),
    compare(`${name}: cover in 3D over low walls, to the flier's polygon`, scene, cover, polygon, 20),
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
  return [...maps.flatMap((map) => [...rowsOf(map), ...heightRows(map)]), sharedAttenuationRow()];
}
