import { dataEquals } from "../../../scene/plain-data.js";
import type { Batch, Step } from "../writes.js";

/** Orders all changes the same way in every window, and in storage. */
export interface Stamp {
  time: number;
  window: string;
}

export interface StampedBatch {
  stamp: Stamp;
  batch: Batch;
}

/** When a field was last written. The empty path says when the document was created or deleted. */
export interface FieldStamp {
  path: Step[];
  stamp: Stamp;
}

/** For each window, the time up to which all its changes are had: a version vector. */
export type VersionVector = Record<string, number>;

export function compareStamps(a: Stamp, b: Stamp): number {
  return a.time - b.time || Number(a.window > b.window) - Number(a.window < b.window);
}

export function includesStamp(vector: VersionVector, { time, window }: Stamp): boolean {
  return time <= (vector[window] ?? 0);
}

/** Whether a write to the first path leaves nothing of an earlier one to the second. */
export function covers(outer: { path: Step[] }, inner: { path: Step[] }): boolean {
  return outer.path.every((step, i) => dataEquals(step, inner.path[i]));
}
