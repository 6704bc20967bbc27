import type { Round } from "../../pipeline/scene-session.js";

/** What one picture cost. Times are by the clock, in milliseconds. */
export interface SightStatistics {
  /** On the page's thread. With `mainThread` on, that is all of the work. */
  mainThreadMs: number;
  /** In all workers together. It leaves out the graphics card's time. */
  workerMs: number;
  /** From the oldest change that the picture answers to its arrival. */
  latencyMs: number;
  /** Fog, textures, polygons, and an estimate for the walls' index. */
  memoryBytes: number;
  fogBytes: number;
  textureBytes: number;
  /** The number of sources whose polygon was computed. */
  computedSources: number;
}

export class StatisticsMeter {
  /** Sight workers report only when they have had work. */
  #indexBytes = 0;

  measure(
    { drawn, askedAt, mainThreadMs }: Round,
    showingMs: number,
    isOnMainThread: boolean,
  ): SightStatistics {
    const { reports, fogBytes, textureBytes } = drawn;
    const total = (field: "workMs" | "memoryBytes" | "computed"): number =>
      reports.reduce((sum, report) => sum + report[field], 0);
    const workMs = total("workMs") + drawn.workMs;
    if (reports.length > 0) this.#indexBytes = total("memoryBytes");
    return {
      mainThreadMs: mainThreadMs + showingMs + (isOnMainThread ? workMs : 0),
      workerMs: isOnMainThread ? 0 : workMs,
      latencyMs: performance.now() - askedAt,
      memoryBytes: this.#indexBytes + fogBytes + textureBytes,
      fogBytes,
      textureBytes,
      computedSources: total("computed"),
    };
  }
}
