import { generateScene, Sight, type SightScene } from "../src/api/core.js";
import { rectCorners } from "../src/geometry/rect.js";
import { allOpaque } from "./maps.js";
import { megabytesKept, microseconds, ratioRow, rounds, type Row } from "./measure.js";
import { polygonTime } from "./polygons.js";

const TILES = 11;
const COLUMNS = 4;

/** Copies of a map side by side, each walled in so that it sees what the original does. */
function tiled({ bounds, walls }: SightScene, count: number): SightScene {
  const corners = rectCorners(bounds);
  const seal = [0, 2, 4, 6].map((i) => [
    corners[i],
    corners[i + 1],
    corners[(i + 2) % 8],
    corners[(i + 3) % 8],
  ]);
  const segments = [...walls.map((wall) => wall.c), ...seal];
  const copies = Array.from({ length: count }, (_, tile) => {
    const shift = [(tile % COLUMNS) * bounds.width, Math.floor(tile / COLUMNS) * bounds.height];
    return segments.map((c) => ({ c: c.map((value, i) => value + shift[i % 2]) }));
  });
  const size = {
    width: Math.min(count, COLUMNS) * bounds.width,
    height: Math.ceil(count / COLUMNS) * bounds.height,
  };
  return allOpaque({ bounds: { ...bounds, ...size }, walls: copies.flat() });
}

export function scalingRows(): Row[] {
  const map = generateScene({ kind: "dungeon", walls: 6632 });
  const scenes = [tiled(map, TILES), tiled(map, 1)];
  const sights = scenes.map((scene) => new Sight(scene).prepare());
  const build = (scene: SightScene): Sight => new Sight(scene).prepare();
  const name = `sealed dungeon, ${scenes[0].walls.length} walls to ${scenes[1].walls.length}`;

  const polygons = rounds(() => scenes.map((scene, i) => polygonTime(sights[i], scene, 20_000)));
  // The small map is built as often as it is tiled, so that both sides pay for their garbage alike.
  const builds = rounds(() => [
    microseconds(() => build(scenes[0])) / 1000,
    microseconds(() => Array.from({ length: TILES }, () => build(scenes[1]))) / 1000 / TILES,
  ]);
  const memory = [1, 2, 3].map(() => [
    megabytesKept(() => build(scenes[0]), 1),
    megabytesKept(() => build(scenes[1]), TILES),
  ]);
  return [
    ratioRow(`${name}: polygon`, polygons, "µs", { atMost: 1.5 }),
    ratioRow(`${name}: index build`, builds, "ms", { atMost: 16 }),
    ratioRow(`${name}: memory`, memory, "MB", { atMost: 12 }),
  ];
}
