import type { FogCounts } from "./fog/fog-manager.js";
import type { Incident } from "./safety/guard.js";
import type { Batches } from "./sight/batches.js";
import type { Benchmark } from "./sight/benchmark.js";

export interface Status {
  /** Why the module has stepped aside on this client, if it has. */
  steppedAside: Pick<Incident, "reason" | "detail"> | null;
  /** Nothing while the setting is off. */
  sight: { kernel: number; core: number; builds: number; checks: number } | null;
  fog: FogCounts | null;
}

/** `game.modules.get("sightgate").api` */
export interface SightgateApi extends Pick<Batches, "polygons" | "collisions"> {
  settled(): Promise<void>;
  benchmark(): Promise<Benchmark>;
  status(): Status;
}
