import type { Point } from "../../geometry/types.js";
import { framesOf, type SweepClass, viewedLevel } from "../generations.js";
import { text } from "../text.js";
import type { SightEngine } from "./engine.js";

export interface Benchmark {
  origins: number;
  /** Milliseconds a polygon. */
  core: number;
  sightgate: number;
}

export interface Contenders {
  engine: SightEngine;
  core: SweepClass;
  sightgate: SweepClass;
}

const ORIGINS_PER_SIDE = 6;
/** Long enough for a browser's coarse timer. */
const LEAST_MILLISECONDS = 250;

/** Times whole `create` calls with unlimited sight, from the same origins across the viewed scene. */
export async function benchmarkScene({ engine, core, sightgate }: Contenders): Promise<Benchmark> {
  await engine.settled();
  if (!canvas.ready || !canvas.scene) throw new Error(text("benchmark.noScene"));
  const origins = spreadOver(canvas.scene);
  const level = viewedLevel();
  const computeAll = (backend: SweepClass): void => {
    for (const origin of origins)
      backend.create(origin, { type: "sight", useThreshold: true, ...(level && { level }) });
  };
  const time = (backend: SweepClass): number => {
    const start = performance.now();
    let rounds = 0;
    for (; performance.now() - start < LEAST_MILLISECONDS; rounds++) computeAll(backend);
    return (performance.now() - start) / (rounds * origins.length);
  };

  // This warms up both, and a time is only worth showing if the polygons agree.
  engine.guard.startChecking(origins.length);
  computeAll(sightgate);
  if (engine.guard.incident) throw new Error(text("benchmark.inactive"));
  return { origins: origins.length, core: time(core), sightgate: time(sightgate) };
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
