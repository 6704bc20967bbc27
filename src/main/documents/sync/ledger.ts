import { randomId } from "../../../scene/plain-data.js";
import { isWholeRecord, type Batch, type Edit, type RecordName, type Write } from "../writes.js";
import { compareStamps, covers } from "./stamps.js";
import type { FieldStamp, Stamp, StampedBatch, VersionVector } from "./stamps.js";

/** A batch without its edits. All the writes of a batch share one. */
interface Origin {
  stamp: Stamp;
  header: Omit<Batch, "edits">;
}

interface Entry {
  id: string;
  /** Its first write here created it. Any other may still lie in the data that its scene was created with. */
  isOwnCreation: boolean;
  /** Oldest first. */
  writes: { write: Write; origin: Origin }[];
}

const TOP_LEVEL = "";
/** Long enough for a window that was loading meanwhile to have asked for it. */
const DELETION_MEMORY_MS = 60_000;

/**
 * The latest write to each field since this window opened. A change that arrives late is applied beneath
 * the newer ones, so every window ends as if it had applied all changes in the order of their stamps.
 */
export class Ledger {
  /** By scene, then by document. */
  readonly #entries = new Map<string, Map<string, Entry>>();
  /** Of documents that were created since this window opened, and deleted again. Oldest first. */
  readonly #deletions = new Map<Entry, { scope: string; key: string; at: number }>();
  #time = 0;
  /** This window's id. It sorts by age, so that a user's oldest window leads. */
  readonly window = `${Date.now().toString(36)}-${randomId()}`;
  /** The changes that this window's documents hold. */
  readonly seen: VersionVector = {};

  constructor(private readonly isStored: (stamp: Stamp) => boolean) {}

  /** Notes a batch of this window's own. */
  stamp(batch: Batch): StampedBatch {
    const change = { stamp: { time: Math.max(Date.now(), this.#time + 1), window: this.window }, batch };
    this.admit(change);
    this.markSeen(change.stamp);
    return change;
  }

  /** Says that nothing of that window is missing, up to the stamp. */
  markSeen({ window, time }: Stamp): void {
    this.#time = Math.max(this.#time, time);
    if (time > (this.seen[window] ?? 0)) this.seen[window] = time;
  }

  stampsOf(documentName: RecordName, sceneId: string | null, id: string): FieldStamp[] {
    const entry = this.#entries.get(sceneId ?? TOP_LEVEL)?.get(`${documentName}.${id}`);
    return entry?.writes.map(({ write, origin }) => ({ path: write.path, stamp: origin.stamp })) ?? [];
  }

  /** Keeps memory in step with what exists, however many documents have come and gone. */
  forgetOldDeletions(): void {
    for (const [entry, { scope, key, at }] of this.#deletions) {
      if (Date.now() - at < DELETION_MEMORY_MS || !this.isStored(entry.writes[0].origin.stamp)) return;
      this.#deletions.delete(entry);
      const entries = this.#entries.get(scope);
      if (entries?.get(key) === entry) entries.delete(key);
    }
  }

  /** Notes a batch, and returns the batches to apply for it. */
  admit({ stamp, batch }: StampedBatch): Batch[] {
    const { edits, ...header } = batch;
    this.#time = Math.max(this.#time, stamp.time);
    this.forgetOldDeletions();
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
      .sort((a, b) => compareStamps(a.stamp, b.stamp));
  }

  #admitEdit({ id, writes }: Edit, origin: Origin): Edit[] {
    const scope = origin.header.sceneId ?? TOP_LEVEL;
    const entries = this.#entries.get(scope) ?? new Map<string, Entry>();
    const key = `${origin.header.documentName}.${id}`;
    const known = entries.get(key)?.writes ?? [];
    const newer = known.filter((other) => compareStamps(other.origin.stamp, origin.stamp) >= 0);
    const fresh = writes.filter((write) => !newer.some((other) => covers(other.write, write)));
    if (fresh.length === 0) return [];
    const older = known
      .slice(0, known.length - newer.length)
      .filter((other) => !fresh.some((write) => covers(write, other.write)));
    const entry = {
      id,
      isOwnCreation: entries.get(key)?.isOwnCreation ?? (isWholeRecord(fresh[0]) && "value" in fresh[0]),
      writes: [...older, ...fresh.map((write) => ({ write, origin })), ...newer],
    };
    this.#entries.set(scope, entries.set(key, entry));
    const { write: first } = entry.writes[0];
    const isDeleted = isWholeRecord(first) && !("value" in first);
    if (isDeleted && entry.isOwnCreation) this.#deletions.set(entry, { scope, key, at: Date.now() });
    return [{ id, writes: [...fresh, ...newer.map(({ write }) => write)] }];
  }

  #sceneReplacedAfter(sceneId: string, stamp: Stamp): boolean {
    const first = this.#entries.get(TOP_LEVEL)?.get(`Scene.${sceneId}`)?.writes[0];
    return first !== undefined && isWholeRecord(first.write) && compareStamps(first.origin.stamp, stamp) > 0;
  }

  /** A scene was created or deleted: forgets earlier changes within it, and returns the later ones. */
  #restartScene(sceneId: string, stamp: Stamp): Batch[] {
    const later = this.batches((other) => compareStamps(other, stamp) > 0, [sceneId]);
    this.#entries.delete(sceneId);
    return later.flatMap((stamped) => this.admit(stamped));
  }
}
