import type { cover, exposure } from "./cover.js";
import type { FogCounts } from "./fog/fog-manager.js";
import type { Incident } from "./safety/guard.js";
import type { Batches } from "./sight/batches.js";
import type { Benchmark } from "./sight/benchmark.js";
import type { SightStatus } from "./sight/engine.js";

export interface Status {
  /** Why the module has stepped aside on this client and scene, if it has. */
  steppedAside: Pick<Incident, "reason" | "detail"> | null;
  /** Nothing while the setting is off. */
  sight: SightStatus | null;
  fog: FogCounts | null;
}

/** `game.modules.get("sightgate").api` */
export interface SightgateApi extends Pick<Batches, "polygons" | "collisions"> {
  cover: typeof cover;
  exposure: typeof exposure;
  /** Makes the comparisons with core that are waiting for idle time. */
  settled(): Promise<void>;
  benchmark(): Promise<Benchmark>;
  status(): Status;
}
