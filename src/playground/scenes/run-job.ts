import { type Remote, wrap } from "comlink";
import type { SceneJobs } from "./scene-worker.js";

/** Runs a job in a worker of its own, which ends with it and so gives back all the memory it took. */
export async function runJob<Result>(job: (jobs: Remote<SceneJobs>) => Promise<Result>): Promise<Result> {
  const worker = new Worker(new URL("./scene-worker.ts", import.meta.url), {
    type: "module",
    name: "scene files",
  });
  const failure = new Promise<never>((_, reject) => {
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(`The worker for scene files stopped: ${event.message ?? "it could not be loaded"}.`));
    };
  });
  return Promise.race([job(wrap<SceneJobs>(worker)), failure]).finally(() => worker.terminate());
}
