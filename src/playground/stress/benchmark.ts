import type { Tabletop } from "../../main/tabletop.js";
import type { StressOptions } from "../../scene/generate/stress.js";
import type { Playground } from "../playground.js";
import { serialize } from "../scenes/serialized-scene.js";
import { runJob } from "../scenes/run-job.js";
import { type KernelTimes, type Spread, spreadOf } from "./time-polygons.js";
import { Wanderers } from "./wanderers.js";

const WARM_UP_STEPS = 2;
const STEPS = 20;

/** Each is for one step of every token. */
interface PipelineTimes {
  mainThreadMs: Spread;
  workerMs: Spread;
  latencyMs: Spread;
  memoryBytes: number;
}

export interface BenchmarkResult {
  version: 1;
  date: string;
  browser: { userAgent: string; cores: number };
  canvas: { width: number; height: number };
  scene: Required<StressOptions>;
  kernel: KernelTimes;
  inWorkers: PipelineTimes;
  onMainThread: PipelineTimes;
}

async function timeWalk(
  tabletop: Tabletop,
  seed: number,
  report: (fraction: number) => void,
): Promise<PipelineTimes> {
  const { scene } = tabletop;
  const wanderers = new Wanderers(tabletop, seed);
  const steps: { mainThreadMs: number; workerMs: number; latencyMs: number }[] = [];
  let memoryBytes = 0;
  await tabletop.settled();
  while (steps.length < WARM_UP_STEPS + STEPS) {
    if (tabletop.scene !== scene) throw new Error("The benchmark stopped, because another scene was opened.");
    if (tabletop.tokens.controlled.length !== scene?.tokens.size) {
      throw new Error("The benchmark stopped, because a token was released and no longer sees.");
    }
    const step = { mainThreadMs: 0, workerMs: 0, latencyMs: 0 };
    const listening = tabletop.sight.statistics$.subscribe((picture) => {
      step.mainThreadMs += picture.mainThreadMs;
      step.workerMs += picture.workerMs;
      step.latencyMs = Math.max(step.latencyMs, picture.latencyMs);
      memoryBytes = picture.memoryBytes;
    });
    await wanderers
      .step({ animate: false })
      .then(() => tabletop.settled())
      .finally(() => listening.unsubscribe());
    report(steps.push(step) / (WARM_UP_STEPS + STEPS));
  }
  const over = (measure: keyof (typeof steps)[number]): Spread =>
    spreadOf(steps.slice(WARM_UP_STEPS).map((step) => step[measure]));
  return {
    mainThreadMs: over("mainThreadMs"),
    workerMs: over("workerMs"),
    latencyMs: over("latencyMs"),
    memoryBytes,
  };
}

/** Walks the same steps on the same fresh scene twice: with sight in workers, and on the main thread. */
export async function runBenchmark(
  { tabletop, library }: Playground,
  options: Required<StressOptions>,
  report: (fraction: number) => void,
): Promise<BenchmarkResult> {
  const scene = { ...options, tokens: Math.max(options.tokens, 1) };
  const walk = async (mainThread: boolean, share: number): Promise<PipelineTimes> => {
    await tabletop.sight.configure({ mainThread });
    await library.generate(scene);
    await tabletop.sight.resetFog();
    return timeWalk(tabletop, scene.seed, (fraction) => report(share + 0.45 * fraction));
  };
  const { mainThread = false } = tabletop.sight.options;
  try {
    const inWorkers = await walk(false, 0);
    const kernel = await runJob(async (jobs) =>
      jobs.timePolygons(await serialize(tabletop.scene!.snapshot())),
    );
    const onMainThread = await walk(true, 0.55);
    const browser = { userAgent: navigator.userAgent, cores: navigator.hardwareConcurrency };
    const canvas = { width: tabletop.canvas.width, height: tabletop.canvas.height };
    return {
      version: 1,
      date: new Date().toISOString(),
      browser,
      canvas,
      scene,
      kernel,
      inWorkers,
      onMainThread,
    };
  } finally {
    await tabletop.sight.configure({ mainThread });
  }
}
