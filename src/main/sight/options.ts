import {
  defaultOptions,
  type PipelineOptions,
  type ResolvedOptions,
  resolveOptions,
} from "../../pipeline/options.js";
import { inlineWorker, type Spawn, spawnWorker } from "../../pipeline/spawn.js";
import { SightService } from "../../workers/sight/sight-service.js";

export interface SightOptions extends PipelineOptions {
  /** Runs the whole pipeline on the page's own thread, for comparison. Default `false`. */
  mainThread?: boolean;
  /** The IndexedDB database that keeps explored fog; null keeps it in memory. Default `"sightgate-fog"`. */
  fogDatabase?: string | null;
}

export function resolveSightOptions(options: SightOptions): ResolvedOptions {
  return resolveOptions(options, { ...defaultOptions(), fogDatabase: "sightgate-fog" });
}

/** Here and not in the pipeline, which brings no PixiJS to the thread that calls it. */
export const spawnAnywhere: Spawn = (role, options) => {
  if (!options.mainThread) return spawnWorker(role, options);
  return inlineWorker(async () => {
    if (role === "sight") return new SightService();
    const [{ CompositorService }, { PictureRenderer }] = await Promise.all([
      import("../../workers/compositor/compositor-service.js"),
      import("../../workers/compositor/picture-renderer.js"),
    ]);
    return new CompositorService(PictureRenderer.create);
  });
};
