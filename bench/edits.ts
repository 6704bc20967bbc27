import { Sight } from "../src/api/core.js";
import { Random } from "../src/scene/generate/random.js";
import type { BenchMap } from "./maps.js";
import { microseconds, ratioRow, rounds, type Row } from "./measure.js";

const MOVES = 200;

export function editRows(maps: BenchMap[]): Row[] {
  return [...moveRows(maps), ...maps.flatMap(toggleRows)];
}

function toggleRows({ name, scene }: BenchMap): Row[] {
  const doors = scene.walls.filter((wall) => wall.door);
  if (doors.length === 0) return [];
  const sight = new Sight(scene).prepare();
  for (const { _id, c, ds } of doors) {
    sight.updateWall(_id as string, { ds: ds === 1 ? 0 : 1 });
    sight.polygon({ x: c[0] + 20.5, y: c[1] + 20.5 }, { type: "sight" });
  }
  const changes = sight.stats.builds - 1 + sight.stats.localUpdates;
  const work = `${name}: toggling each of ${doors.length} doors`;
  return [{ work, result: `${changes} changes to the mesh`, target: "none", met: changes === 0 }];
}

/** Any rebuild that the moves bring on is counted in their time. */
function moveRows(maps: BenchMap[]): Row[] {
  const random = new Random(2);
  return maps.map(({ name, scene }) => {
    const sight = new Sight(scene).prepare();
    const moveOne = (): void => {
      const { _id, c } = random.pick(scene.walls);
      const moved = c.map((value) => value + random.integer(-100, 100));
      sight.updateWall(_id as string, { c: moved });
      sight.polygon({ x: moved[0] + 20.5, y: moved[1] + 20.5 }, { type: "sight" });
    };
    const pairs = rounds(() => [
      microseconds(() => Array.from({ length: MOVES }, moveOne)) / MOVES,
      microseconds(() => new Sight(scene).prepare()),
    ]);
    return ratioRow(`${name}: moving a wall and the next polygon, to a full build`, pairs, "µs", {
      atMost: 0.1,
    });
  });
}
