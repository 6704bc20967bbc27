import { describe } from "../geometry/arguments.js";

export interface PipelineOptions {
  /**
   * The address of `sightgate-worker.js`, for a bundler that does not find workers by itself.
   * Default: beside the script that imports it.
   * @example { workerUrl: "/vendor/sightgate-worker.js" }
   */
  workerUrl?: string | URL;
  /** What the compositor draws with. `"webgpu"` falls back to WebGL2 where it is not available. Default `"webgl"`. */
  backend?: "webgl" | "webgpu";
  /** The number of sight workers, up to 16. Default: two fewer than the processor's cores, from 1 to 4. */
  workers?: number;
  /** The IndexedDB database that keeps explored fog, under the scene's `_id`. Default `null`: fog stays in memory. */
  fogDatabase?: string | null;
}

export type ResolvedOptions = Readonly<
  Required<Omit<PipelineOptions, "workerUrl">> & Pick<PipelineOptions, "workerUrl"> & { mainThread: boolean }
>;

const MAX_WORKERS = 16;

export function defaultOptions(): ResolvedOptions {
  const workers = Math.max(1, Math.min(4, (globalThis.navigator?.hardwareConcurrency || 1) - 2));
  return { backend: "webgl", mainThread: false, workers, fogDatabase: null };
}

export function resolveOptions(options: Partial<ResolvedOptions>, base = defaultOptions()): ResolvedOptions {
  const { backend = base.backend, mainThread = base.mainThread, workerUrl = base.workerUrl } = options;
  const { workers = base.workers, fogDatabase = base.fogDatabase } = options;
  if (backend !== "webgl" && backend !== "webgpu")
    throw new TypeError(`backend must be "webgl" or "webgpu", not ${describe(backend)}.`);
  if (typeof mainThread !== "boolean")
    throw new TypeError(`mainThread must be true or false, not ${describe(mainThread)}.`);
  if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS)
    throw new RangeError(
      `workers must be a whole number from 1 to ${MAX_WORKERS}, not ${describe(workers)}.`,
    );
  if (fogDatabase !== null && typeof fogDatabase !== "string")
    throw new TypeError(`fogDatabase must be a name or null, not ${describe(fogDatabase)}.`);
  if (workerUrl !== undefined && typeof workerUrl !== "string" && !(workerUrl instanceof URL))
    throw new TypeError(`workerUrl must be a string or a URL, not ${describe(workerUrl)}.`);
  return Object.freeze({ backend, mainThread, workers, fogDatabase, ...(workerUrl && { workerUrl }) });
}
