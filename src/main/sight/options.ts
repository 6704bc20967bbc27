import { describe } from "../../geometry/arguments.js";

export interface SightOptions {
  /** What the compositor draws with. `"webgpu"` falls back to WebGL2 where it is not available. Default `"webgl"`. */
  backend?: "webgl" | "webgpu";
  /** Runs the whole pipeline on the page's own thread, for comparison. Default `false`. */
  mainThread?: boolean;
  /** The number of sight workers. Default: two fewer than the processor's cores, from 1 to 4. */
  workers?: number;
  /** The IndexedDB database that keeps explored fog; null keeps it in memory. Default `"sightgate-fog"`. */
  fogDatabase?: string | null;
}

const MOST_WORKERS = 16;

function defaults(): Required<SightOptions> {
  const workers = Math.max(1, Math.min(4, (navigator.hardwareConcurrency || 1) - 2));
  return { backend: "webgl", mainThread: false, workers, fogDatabase: "sightgate-fog" };
}

export function completeOptions(options: SightOptions, base = defaults()): Readonly<Required<SightOptions>> {
  const { backend = base.backend, mainThread = base.mainThread } = options;
  const { workers = base.workers, fogDatabase = base.fogDatabase } = options;
  if (backend !== "webgl" && backend !== "webgpu")
    throw new TypeError(`backend must be "webgl" or "webgpu", not ${describe(backend)}.`);
  if (typeof mainThread !== "boolean")
    throw new TypeError(`mainThread must be true or false, not ${describe(mainThread)}.`);
  if (!Number.isInteger(workers) || workers < 1 || workers > MOST_WORKERS)
    throw new RangeError(
      `workers must be a whole number from 1 to ${MOST_WORKERS}, not ${describe(workers)}.`,
    );
  if (fogDatabase !== null && typeof fogDatabase !== "string")
    throw new TypeError(`fogDatabase must be a name or null, not ${describe(fogDatabase)}.`);
  return Object.freeze({ backend, mainThread, workers, fogDatabase });
}
