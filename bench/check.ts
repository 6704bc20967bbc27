import { checkScene, generateScene, type SightScene } from "../src/api/core.js";
import { microseconds, ratioRow, rounds, type Row } from "./measure.js";

const SIZES = [20_000, 2_000];
/** One wall in this many is drawn 4 px short. */
const SLIP_EVERY = 50;

function leakyDungeon(walls: number): SightScene {
  const scene = generateScene({ kind: "dungeon", walls });
  for (let i = 0; i < walls; i += SLIP_EVERY) {
    const [x0, y0, x1, y1] = scene.walls[i].c;
    const share = 4 / Math.hypot(x1 - x0, y1 - y0);
    scene.walls[i].c = [x0 + share * (x1 - x0), y0 + share * (y1 - y0), x1, y1];
  }
  return scene;
}

export function checkRows(): Row[] {
  const scenes = SIZES.map(leakyDungeon);
  const pairs = rounds(() =>
    scenes.map((scene) => microseconds(() => checkScene(scene)) / scene.walls.length),
  );
  return [ratioRow("Map check for each wall, 20,000 walls against 2,000", pairs, "µs", { atMost: 2 })];
}
