import type { Remote } from "comlink";
import { workerAt, WorkerClient } from "../../workers/worker-client.js";
import type { Jobs } from "./worker.js";

const SCRIPT = "worker.js";

/** A worker that starts with its first job, and again with the first job after it has failed. */
export class JobWorker {
  #client: WorkerClient<Jobs> | undefined;

  async run<Result>(job: (jobs: Remote<Jobs>) => Promise<Result>): Promise<Result> {
    if (!this.#client || this.#client.signal.aborted) {
      // Beside this bundle, wherever a route prefix or an asset host has put it.
      const url = new URL(SCRIPT, import.meta.url);
      this.#client = new WorkerClient(() => workerAt(url), { label: `The worker ${url.href}` });
    }
    return this.#client.call(job);
  }
}
