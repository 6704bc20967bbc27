import { encodeFog } from "../workers/fog/fog-codec.js";
import { type FogChanges, FogSet, isSnapshot } from "../workers/fog/fog-set.js";
import type { UnsavedFog } from "../workers/fog/fog-store.js";
import { FIRST_RECORD, RECORD } from "../workers/fog/fog-layout.js";
import { keyOfBlock } from "../workers/fog/fog-tiles.js";

/** Chromium stores a value of over 64 KB by way of a blob, which a closing page may not live to hand over. */
const TILES_PER_PART = 7;

/** This thread's copy of the compositor's fog, which outlives the workers, and what of it is not stored yet. */
export class FogReplica {
  readonly fog: FogSet;
  /** The keys of tiles, by user. */
  readonly #unsaved = new Map<string, Set<number>>();

  constructor(cellSize: number) {
    this.fog = new FogSet(cellSize);
  }

  get hasUnsaved(): boolean {
    return this.#unsaved.size > 0;
  }

  /** `isStored` says that storage holds all of the fog, these changes included. */
  follow(changes: FogChanges, isStored: boolean): void {
    this.fog.follow(changes);
    if (isStored) this.#unsaved.clear();
    else this.noteUnsaved(changes);
  }

  noteUnsaved(changes: FogChanges): void {
    if (isSnapshot(changes)) this.#unsaved.clear();
    for (const [userId, patch] of changes.patches) {
      const keys = this.#unsaved.get(userId) ?? new Set();
      this.#unsaved.set(userId, keys);
      for (let at = FIRST_RECORD; at < patch[0]; at += RECORD.size)
        keys.add(keyOfBlock(patch[at + RECORD.column], patch[at + RECORD.row]));
    }
  }

  clear(): void {
    this.fog.clear();
    this.#unsaved.clear();
  }

  encodeUnsaved(): UnsavedFog[] {
    const { stamp } = this.fog;
    return [...this.#unsaved].flatMap(([userId, keys]) => {
      const fog = this.fog.of(userId);
      const tiles = fog.keys.filter((key) => keys.has(key));
      const parts: UnsavedFog[] = [];
      while (tiles.length > 0) {
        const cells = encodeFog(fog, tiles.splice(0, TILES_PER_PART));
        parts.push({ version: 1, stamp, userId, cells });
      }
      return parts;
    });
  }
}
