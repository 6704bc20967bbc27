import { generateScene, Sight, type SightScene } from "../src/api/core.js";
import { rectCorners } from "../src/geometry/rect.js";
import { allOpaque, type BenchMap } from "./maps.js";
import { megabytesKept, microsecondsAfterCollecting, ratioRow, rounds, type Row } from "./measure.js";
import { polygonTime } from "./polygons.js";

/** Tiles along a side: 100 copies against 9 is 11 times the walls. */
const SIDES = [10, 3];
const GROWTH = 11;
/** Tiled, a map of about this many walls comes to 73,000. */
const TILE_WALLS = 730;

/** Copies of a map side by side, each walled in so that it sees what the original does. */
function tiled({ bounds, walls }: SightScene, side: number): SightScene {
  const corners = rectCorners(bounds);
  const seal = [0, 2, 4, 6].map((i) => [
    corners[i],
    corners[i + 1],
    corners[(i + 2) % 8],
    corners[(i + 3) % 8],
  ]);
  const segments = [...walls.map((wall) => wall.c), ...seal];
  const copies = Array.from({ length: side * side }, (_, tile) => {
    const shift = [(tile % side) * bounds.width, Math.floor(tile / side) * bounds.height];
    return segments.map((c) => ({ c: c.map((value, i) => value + shift[i % 2]) }));
  });
  const size = { width: side * bounds.width, height: side * bounds.height };
  return allOpaque({ bounds: { ...bounds, ...size }, walls: copies.flat() });
}

/** For a generated dungeon, and for each of the maps that has about the right size. */
export function scalingRows(maps: BenchMap[]): Row[] {
  const dungeon = { name: "generated dungeon", scene: generateScene({ kind: "dungeon", walls: TILE_WALLS }) };
  const fitting = maps.filter(({ scene }) => Math.abs(scene.walls.length / TILE_WALLS - 1) < 0.2);
  return [...fitting, dungeon].flatMap(tiledRows);
}

function tiledRows(map: BenchMap): Row[] {
  const scenes = SIDES.map((side) => tiled(map.scene, side));
  const sights = scenes.map((scene) => new Sight(scene).prepare());
  const build = (scene: SightScene): Sight => new Sight(scene).prepare();
  const name = `${map.name} tiled, ${scenes[0].walls.length} walls to ${scenes[1].walls.length}`;

  const polygons = rounds(() => scenes.map((scene, i) => polygonTime(sights[i], scene)));
  // The small map is a corner of the large one. From there both read as much memory, which leaves the walls' count.
  const nearby = rounds(() => sights.map((sight) => polygonTime(sight, scenes[1])));
  // The small map is built that many times more often, so that both sides pay for their garbage alike.
  const builds = rounds(() => [
    microsecondsAfterCollecting("major", () => build(scenes[0])) / 1000,
    microsecondsAfterCollecting("major", () => Array.from({ length: GROWTH }, () => build(scenes[1]))) /
      1000 /
      GROWTH,
  ]);
  const memory = [1, 2, 3].map(() => [
    megabytesKept(() => build(scenes[0]), 1),
    megabytesKept(() => build(scenes[1]), GROWTH),
  ]);
  return [
    ratioRow(`${name}: polygon`, polygons, "µs", { atMost: 1.5 }),
    ratioRow(`${name}: polygon, from the same part of both`, nearby, "µs"),
    ratioRow(`${name}: index build`, builds, "ms", { atMost: 16 }),
    ratioRow(`${name}: memory`, memory, "MB", { atMost: 12 }),
  ];
}
