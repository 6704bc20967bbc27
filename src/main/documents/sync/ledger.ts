import { dataEquals } from "../../../scene/plain-data.js";
import { isWholeRecord, type Batch, type Edit, type Write } from "../writes.js";

/** Orders all changes the same way in every window. */
export interface Stamp {
  time: number;
  window: string;
}

export interface StampedBatch {
  stamp: Stamp;
  batch: Batch;
}

/** A batch without its edits. All the writes of a batch share one. */
interface Origin {
  stamp: Stamp;
  header: Omit<Batch, "edits">;
}

interface Entry {
  id: string;
  /** Oldest first. */
  writes: { write: Write; origin: Origin }[];
}

const TOP_LEVEL = "";

function compare(a: Stamp, b: Stamp): number {
  return a.time - b.time || Number(a.window > b.window) - Number(a.window < b.window);
}

function covers(outer: Write, inner: Write): boolean {
  return outer.path.every((step, i) => dataEquals(step, inner.path[i]));
}

/**
 * The latest write to each field since this window opened. A change that arrives late is applied beneath
 * the newer ones, so every window ends as if it had applied all changes in the order of their stamps.
 */
export class Ledger {
  /** By scene, then by document. */
  readonly #entries = new Map<string, Map<string, Entry>>();

  /** Notes a batch, and returns the batches to apply for it. */
  admit({ stamp, batch }: StampedBatch): Batch[] {
    const { edits, ...header } = batch;
    if (header.sceneId !== null && this.#sceneReplacedAfter(header.sceneId, stamp)) return [];
    const origin = { stamp, header };
    const effective = edits.flatMap((edit) => this.#admitEdit(edit, origin));
    const replaced =
      header.documentName === "Scene" ? effective.filter((edit) => edit.writes.some(isWholeRecord)) : [];
    const replays = replaced.flatMap(({ id }) => this.#restartScene(id, stamp));
    return [{ ...header, edits: effective }, ...replays];
  }

  /** The writes that still count and pass the test, as batches in order. */
  batches(wanted: (stamp: Stamp) => boolean, scopes = [...this.#entries.keys()]): StampedBatch[] {
    const editsByOrigin = new Map<Origin, Edit[]>();
    for (const { id, writes } of scopes.flatMap((scope) => [...(this.#entries.get(scope)?.values() ?? [])])) {
      for (const { write, origin } of writes.filter(({ origin }) => wanted(origin.stamp))) {
        const edits = editsByOrigin.get(origin) ?? [];
        if (edits.at(-1)?.id !== id) edits.push({ id, writes: [] });
        edits.at(-1)?.writes.push(write);
        editsByOrigin.set(origin, edits);
      }
    }
    return [...editsByOrigin]
      .map(([{ stamp, header }, edits]) => ({ stamp, batch: { ...header, edits } }))
      .sort((a, b) => compare(a.stamp, b.stamp));
  }

  #admitEdit({ id, writes }: Edit, origin: Origin): Edit[] {
    const scope = origin.header.sceneId ?? TOP_LEVEL;
    const entries = this.#entries.get(scope) ?? new Map<string, Entry>();
    const key = `${origin.header.documentName}.${id}`;
    const known = entries.get(key)?.writes ?? [];
    const newer = known.filter((other) => compare(other.origin.stamp, origin.stamp) >= 0);
    const fresh = writes.filter((write) => !newer.some((other) => covers(other.write, write)));
    if (fresh.length === 0) return [];
    const older = known
      .slice(0, known.length - newer.length)
      .filter((other) => !fresh.some((write) => covers(write, other.write)));
    entries.set(key, { id, writes: [...older, ...fresh.map((write) => ({ write, origin })), ...newer] });
    this.#entries.set(scope, entries);
    return [{ id, writes: [...fresh, ...newer.map(({ write }) => write)] }];
  }

  #sceneReplacedAfter(sceneId: string, stamp: Stamp): boolean {
    const first = this.#entries.get(TOP_LEVEL)?.get(`Scene.${sceneId}`)?.writes[0];
    return first !== undefined && isWholeRecord(first.write) && compare(first.origin.stamp, stamp) > 0;
  }

  /** A scene was created or deleted: forgets earlier changes within it, and returns the later ones. */
  #restartScene(sceneId: string, stamp: Stamp): Batch[] {
    const later = this.batches((other) => compare(other, stamp) > 0, [sceneId]);
    this.#entries.delete(sceneId);
    return later.flatMap((stamped) => this.admit(stamped));
  }
}
