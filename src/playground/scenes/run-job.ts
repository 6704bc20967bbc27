import type { Remote } from "comlink";
import { WorkerClient } from "../../workers/worker-client.js";
import type { SceneJobs } from "./scene-worker.js";

/** Runs a job in a worker of its own, which ends with it and so gives back all the memory it took. */
export async function runJob<Result>(job: (jobs: Remote<SceneJobs>) => Promise<Result>): Promise<Result> {
  const client = new WorkerClient<SceneJobs>(
    () => new Worker(new URL("./scene-worker.ts", import.meta.url), { type: "module", name: "scene files" }),
    { label: "The worker for scene files" },
  );
  return client.call(job).finally(() => client.terminate());
}
