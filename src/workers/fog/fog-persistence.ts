import type { Rect } from "../../geometry/types.js";
import { randomId } from "../../scene/plain-data.js";
import type { FogCommand, FogOutcome } from "../contracts.js";
import { hashBytes } from "../hash.js";
import { decodeFog, encodeFog } from "./fog-codec.js";
import { applyMaskEdit, type MaskEdit, toMaskEdit } from "./fog-edits.js";
import { FogError } from "./fog-error.js";
import { FogSet } from "./fog-set.js";
import type { ErasureLog, FogPlace, FogStore, FogWrites, StoredFog } from "./fog-store.js";
import { cellSizeFor, type FogTiles } from "./fog-tiles.js";

/** A window that is further behind than this takes the stored fog in place of its own. */
const MAX_ERASURES = 100;

/** One user's record as it was last read or written, and the fog that matched it. */
interface SyncPoint {
  hash: number;
  fog: FogTiles;
  revision: number;
}

/** Removes from a fog what has been erased or reset since its stamp. */
function catchUp(fog: FogSet, log: ErasureLog): void {
  if (!fog.stamp) return;
  const missed = log.count - fog.stamp.erasureCount;
  if (fog.stamp.logId !== log.id || missed > log.latest.length) fog.clear();
  else if (missed > 0)
    for (const masks of log.latest.slice(-missed)) applyMaskEdit(fog, { action: "erase", masks });
}

/**
 * Keeps a fog in step with storage, which other windows write too. Exploring only adds, so records are merged.
 * Erasures are logged, and each window replays them before it merges, so that no save brings hidden ground back.
 */
export class FogPersistence {
  #syncPoints = new Map<string, SyncPoint>();

  constructor(
    private readonly fog: FogSet,
    private readonly place: FogPlace,
    private readonly bounds: Rect,
    private readonly store: FogStore | null,
  ) {}

  async run(command: FogCommand): Promise<Omit<FogOutcome, "changes">> {
    const outcome: Omit<FogOutcome, "changes"> = { inverse: null, hasWritten: false, error: null };
    const edit = typeof command === "string" ? null : toMaskEdit(command, this.bounds, this.fog.cellSize);
    const applyEdit = (): void => void (outcome.inverse ??= edit && applyMaskEdit(this.fog, edit));
    try {
      if (command === "forget" || command === "reset") this.fog.clear();
      if (command === "reset") await this.store?.deleteScene(this.place.sceneId);
      if (command === "reload") await this.#reload();
      else await this.#sync(edit, applyEdit, () => (outcome.hasWritten = true));
    } catch (error) {
      if (!(error instanceof FogError)) throw error;
      outcome.error = error.message;
    }
    // Without storage, play goes on with the fog in memory.
    applyEdit();
    return outcome;
  }

  async #reload(): Promise<void> {
    if (!this.store) return;
    const stored = new FogSet(cellSizeFor(this.bounds));
    await new FogPersistence(stored, this.place, this.bounds, this.store).#sync();
    this.fog.follow(stored.snapshot());
  }

  /** A record that cannot be read is left as it is, and makes this throw once the others are stored. */
  async #sync(edit?: MaskEdit | null, applyEdit?: () => void, onWritten?: () => void): Promise<void> {
    const { fog } = this;
    const unreadable = new Map<string, unknown>();
    const syncPoints = new Map<string, SyncPoint>();
    const writes = await this.store?.exchange(this.place, (stored): FogWrites => {
      let log = stored.log ?? { version: 1, id: randomId(), count: 0, latest: [] };
      // An erasure that was undone since leaves the records as they were, and they must be merged again.
      if (fog.stamp?.erasureCount !== log.count) this.#syncPoints.clear();
      catchUp(fog, log);
      this.#mergeClosedWindows(stored, log);
      const hashes = this.#mergeRecords(stored, syncPoints, unreadable);
      applyEdit?.();
      if (edit?.action === "erase")
        log = { ...log, count: log.count + 1, latest: [...log.latest, edit.masks].slice(-MAX_ERASURES) };

      const records = new Map<string, Uint8Array>();
      for (const [userId, tiles] of fog.users) {
        const isNeedless = !hashes.has(userId) && tiles.tileCount === 0;
        if (unreadable.has(userId) || isNeedless || isAt(syncPoints.get(userId), tiles)) continue;
        const bytes = encodeFog(tiles);
        const hash = hashBytes(bytes);
        if (hash !== hashes.get(userId)) records.set(userId, bytes);
        syncPoints.set(userId, { hash, fog: tiles, revision: tiles.revision });
      }
      return { records, log };
    });
    if (!writes) return;
    // Only now: what a failed write held must go into the next one.
    this.#syncPoints = syncPoints;
    fog.stamp = { logId: writes.log.id, erasureCount: writes.log.count };
    if (writes.records.size > 0 || edit) onWritten?.();
    for (const error of unreadable.values()) throw error;
  }

  #mergeClosedWindows({ unsaved }: StoredFog, log: ErasureLog): void {
    for (const { stamp, userId, cells } of unsaved) {
      const left = new FogSet(this.fog.cellSize);
      try {
        left.combine("add", userId, decodeFog(cells));
      } catch {
        // A few seconds of exploring are not worth blocking every later save for.
        continue;
      }
      left.stamp = stamp;
      catchUp(left, log);
      for (const tiles of left.users.values()) this.fog.combine("add", userId, tiles);
    }
  }

  /** Returns each record's hash, and notes the users whose fog holds nothing that their record lacks. */
  #mergeRecords(
    { records }: StoredFog,
    syncPoints: Map<string, SyncPoint>,
    unreadable: Map<string, unknown>,
  ): Map<string, number> {
    const hashes = new Map<string, number>();
    for (const [userId, bytes] of records) {
      const [last, before] = [this.#syncPoints.get(userId), this.fog.of(userId)];
      const hash = bytes instanceof Uint8Array ? hashBytes(bytes) : NaN;
      const isMerged = hash === last?.hash && before === last.fog;
      const hasNothingNew = isAt(last, before) || (!isMerged && before.tileCount === 0);
      hashes.set(userId, hash);
      try {
        if (!isMerged) this.fog.combine("add", userId, decodeFog(bytes));
        const fog = this.fog.of(userId);
        if (hasNothingNew) syncPoints.set(userId, { hash, fog, revision: fog.revision });
      } catch (error) {
        unreadable.set(userId, error);
      }
    }
    return hashes;
  }
}

function isAt(point: SyncPoint | undefined, fog: FogTiles): boolean {
  return point?.fog === fog && point.revision === fog.revision;
}
