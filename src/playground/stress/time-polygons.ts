import { Sight } from "../../geometry/sight.js";
import type { PolygonQuery } from "../../geometry/types.js";
import { Random } from "../../scene/generate/random.js";
import type { SceneData } from "../../scene/types.js";

const BATCH = 500;
const ROUNDS = 7;

export interface Spread {
  median: number;
  min: number;
  max: number;
}

export interface KernelTimes {
  indexBuildMs: number;
  polygonMicroseconds: Spread;
}

export function spreadOf(values: readonly number[]): Spread {
  const sorted = values.map((value) => Number(value.toPrecision(3))).sort((a, b) => a - b);
  return { median: sorted[sorted.length >> 1], min: sorted[0], max: sorted[sorted.length - 1] };
}

function timed(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Times sight polygons of unlimited radius, from fresh origins in the cells where the tokens stand. */
export function timePolygons(scene: SceneData): KernelTimes {
  const random = new Random(1);
  const sight = new Sight(scene);
  const indexBuildMs = timed(() => sight.prepare());
  const query = (): PolygonQuery => {
    const { x, y } = random.pick(scene.tokens);
    const origin = { x: x + random.next() * scene.grid.size, y: y + random.next() * scene.grid.size };
    return { origin, config: { type: "sight" } };
  };
  const rounds = Array.from({ length: ROUNDS + 1 }, () => {
    const queries = Array.from({ length: BATCH }, query);
    return (1000 * timed(() => sight.polygons(queries))) / BATCH;
  });
  // The first round only warms the compiler up.
  return { indexBuildMs: Math.round(indexBuildMs), polygonMicroseconds: spreadOf(rounds.slice(1)) };
}
