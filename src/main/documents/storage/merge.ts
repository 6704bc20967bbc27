import type { DocumentData } from "../document.js";
import { compareStamps, covers, includesStamp } from "../sync/stamps.js";
import type { FieldStamp, Stamp, VersionVector } from "../sync/stamps.js";
import { applyWrites, isWholeRecord, valueAt } from "../writes.js";
import type { Entry, Order } from "./format.js";

/** A document as this window has it. */
export interface LocalCopy {
  /** None if it is deleted. */
  data: DocumentData | undefined;
  /** Of the writes since this window opened, oldest first. */
  stamps: FieldStamp[];
  /** Given if it has joined its collection since the last save. */
  order?: Order;
  /** Storage holds a replacement of its scene that this window has not heard of. */
  isOutdated?: boolean;
}

/** Stamps only settle writes that cross, so those of a document's long past can go. */
const MAX_STAMPS = 100;

export const creationOf = (copy: { stamps: FieldStamp[] } | undefined): Stamp | undefined =>
  copy?.stamps.find(isWholeRecord)?.stamp;

export const isLater = (a: Stamp | undefined, b: Stamp | undefined): boolean =>
  a !== undefined && (b === undefined || compareStamps(a, b) > 0);

export function recentStamps(stamps: FieldStamp[]): FieldStamp[] {
  return stamps.filter((field, i) => isWholeRecord(field) || i >= stamps.length - MAX_STAMPS);
}

/** Decides what storage holds of a document next. Each field comes from whichever side wrote it last. */
export class Merger {
  /** Storage holds changes that this window has not heard of. What it lacks may then have been deleted. */
  readonly #isBehind: boolean;

  constructor(
    private readonly stored: VersionVector,
    seen: VersionVector,
  ) {
    this.#isBehind = Object.entries(stored).some(([window, time]) => !includesStamp(seen, { window, time }));
  }

  /** Returns `stored` itself if this window has nothing to add, and nothing if the document is gone. */
  merge(stored: Entry | undefined, local: LocalCopy, mustExist = false): Entry | undefined {
    const stamps = this.#offered(local.stamps);
    const isNewer = isLater(creationOf({ stamps }), creationOf(stored));
    if (!local.data) return isNewer ? undefined : stored;
    if (!stored) {
      if (!isNewer && (this.#isBehind || local.isOutdated) && !mustExist) return undefined;
      const order = local.order ?? [creationOf(local)?.time ?? 0, 0];
      return { order, data: local.data, stamps: recentStamps(local.stamps) };
    }
    const isKnown = (field: FieldStamp): boolean =>
      stored.stamps.some((other) => compareStamps(other.stamp, field.stamp) >= 0 && covers(other, field));
    if (stamps.every(isKnown)) return stored;

    const base = isNewer ? { stamps, data: local.data } : stored;
    const created = creationOf(base);
    const fields = [
      ...stored.stamps.map((field) => ({ field, from: stored.data })),
      ...stamps.map((field) => ({ field, from: local.data })),
    ]
      .filter(({ field }) => isLater(field.stamp, created))
      .sort((a, b) => compareStamps(a.field.stamp, b.field.stamp));
    const writes = fields.map(({ field: { path }, from }) => ({ path, value: valueAt(from, path) }));
    const latest = recentStamps(fields.map(({ field }) => field)).filter(
      (field, i, all) => !all.some((later, j) => j > i && covers(later, field)),
    );
    return {
      order: (isNewer && local.order) || stored.order,
      data: applyWrites(base.data, writes) as DocumentData,
      stamps: [...base.stamps.filter(isWholeRecord), ...latest],
    };
  }

  /** A write that storage has had is offered again only by a window that knows all that came after it. */
  #offered(stamps: FieldStamp[]): FieldStamp[] {
    const repeatable = this.#isBehind ? [] : recentStamps(stamps);
    return stamps.filter((field) => !includesStamp(this.stored, field.stamp) || repeatable.includes(field));
  }
}
