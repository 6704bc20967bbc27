import type { Point } from "../../geometry/types.js";
import { framesOf, type SweepClass, viewedLevel } from "../generations.js";
import { text } from "../text.js";
import type { SightEngine } from "./engine.js";

export interface Benchmark {
  origins: number;
  /** Milliseconds a polygon. */
  core: number;
  sightgate: number;
  /** Milliseconds a collision test. */
  collisions: { rays: number; core: number; sightgate: number };
  /** The steps that other packages have changed, so that some or all queries were left to them. */
  changedSteps: string[];
}

export interface Contenders {
  engine: SightEngine;
  core: SweepClass;
  sightgate: SweepClass;
}

const ORIGINS_PER_SIDE = 6;
/** Long enough for a browser's coarse timer. */
const MIN_MILLISECONDS = 250;

/** Times whole `create` and `testCollision` calls for sight, from the same origins across the viewed scene. */
export async function benchmarkScene({ engine, core, sightgate }: Contenders): Promise<Benchmark> {
  if (!canvas.ready || !canvas.scene) throw new Error(text("benchmark.noScene"));
  const origins = spreadOver(canvas.scene);
  // To the next place along a row, down a column and on a diagonal, as between tokens in one encounter.
  const rays = origins.flatMap((origin, i) => {
    const isInLastColumn = (i + 1) % ORIGINS_PER_SIDE === 0;
    const steps = isInLastColumn ? [ORIGINS_PER_SIDE] : [1, ORIGINS_PER_SIDE, ORIGINS_PER_SIDE + 1];
    return steps.filter((step) => origins[i + step]).map((step) => [origin, origins[i + step]]);
  });
  const level = viewedLevel();
  const config = { type: "sight", useThreshold: true, ...(level && { level }) } as const;
  const polygon = (backend: SweepClass) => (origin: Point) => backend.create(origin, { ...config });
  const collision = (backend: SweepClass) => (ray: Point[]) =>
    backend.testCollision(ray[0], ray[1], { ...config, mode: "any" });

  // This warms up both, and a time is only worth showing if the answers agree.
  for (const origin of origins) engine.comparisons.compare(polygon(sightgate)(origin));
  const agree = rays.every((ray) => collision(core)(ray) === collision(sightgate)(ray));
  engine.comparisons.finish();
  if (engine.guard.incident) throw new Error(text("benchmark.inactive"));
  if (!agree) throw new Error(text("benchmark.raysDiffer"));
  return {
    origins: origins.length,
    core: timeEach(origins, polygon(core)),
    sightgate: timeEach(origins, polygon(sightgate)),
    collisions: {
      rays: rays.length,
      core: timeEach(rays, collision(core)),
      sightgate: timeEach(rays, collision(sightgate)),
    },
    changedSteps: [...engine.changedSteps],
  };
}

function timeEach<Query>(queries: Query[], answer: (query: Query) => unknown): number {
  const start = performance.now();
  let rounds = 0;
  for (; performance.now() - start < MIN_MILLISECONDS; rounds++) for (const query of queries) answer(query);
  return (performance.now() - start) / (rounds * queries.length);
}

function spreadOver(scene: Scene): Point[] {
  const { x, y, width, height } = framesOf(scene).sceneRect;
  // Off the middle of each part, where walls tend to lie.
  const along = (step: number, length: number): number =>
    Math.round(((step + 0.43) * length) / ORIGINS_PER_SIDE);
  return Array.from({ length: ORIGINS_PER_SIDE ** 2 }, (_, i) => ({
    x: x + along(i % ORIGINS_PER_SIDE, width),
    y: y + along(Math.floor(i / ORIGINS_PER_SIDE), height),
  }));
}
