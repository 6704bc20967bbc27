import { type Remote, wrap } from "comlink";
import type { Jobs } from "./worker.js";

const SCRIPT = "worker.js";

/** A worker that starts with its first job. If it fails to load or crashes, its jobs reject. */
export class JobWorker {
  #jobs: Remote<Jobs> | undefined;
  readonly #rejections = new Set<(error: Error) => void>();

  run<Result>(job: (jobs: Remote<Jobs>) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const result = job((this.#jobs ??= this.#start()));
      this.#rejections.add(reject);
      result.then(resolve, reject).finally(() => this.#rejections.delete(reject));
    });
  }

  #start(): Remote<Jobs> {
    // Beside this bundle, wherever a route prefix or an asset host has put it.
    const url = new URL(SCRIPT, import.meta.url);
    const worker = url.origin === location.origin ? new Worker(url) : workerFromOtherOrigin(url);
    worker.addEventListener("error", (event) => {
      worker.terminate();
      this.#jobs = undefined;
      const error = new Error(`The worker ${url.href} failed: ${event.message ?? "it could not be loaded"}.`);
      for (const reject of this.#rejections) reject(error);
      this.#rejections.clear();
    });
    return wrap<Jobs>(worker);
  }
}

/** A worker must start from the page's own origin, but may then import from any. */
function workerFromOtherOrigin(url: URL): Worker {
  const loader = new Blob([`importScripts(${JSON.stringify(url.href)});`], { type: "text/javascript" });
  return new Worker(URL.createObjectURL(loader));
}
