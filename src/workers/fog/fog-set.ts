import { coarsenFog, combineFog } from "./combine-fog.js";
import type { FogPatch } from "./fog-layout.js";
import { FogTiles } from "./fog-tiles.js";

/** In place of a user's id: the ground that a game master has revealed to everyone. */
export const REVEALED = "";

/** How far a fog has followed the stored log of erasures. Another `logId` means that the fog was reset since. */
export interface FogStamp {
  logId: string;
  erasureCount: number;
}

export interface FogChanges {
  stamp: FogStamp | null;
  patches: [userId: string, FogPatch][];
}

/** Its patches hold all of the fog, and replace what there was. */
export interface FogSnapshot extends FogChanges {
  cellSize: number;
}

export function isSnapshot(changes: FogChanges): changes is FogSnapshot {
  return "cellSize" in changes;
}

export function isChanged(changes: FogChanges): boolean {
  return changes.patches.length > 0 || isSnapshot(changes);
}

export function buffersOf({ patches }: FogChanges): ArrayBufferLike[] {
  return patches.map(([, patch]) => patch.buffer);
}

/** Every user's fog of one scene and level, all with one cell size. */
export class FogSet {
  readonly users = new Map<string, FogTiles>();
  stamp: FogStamp | null = null;
  #cellSize: number;
  #needsSnapshot = true;

  constructor(private readonly minCellSize: number) {
    this.#cellSize = minCellSize;
  }

  get cellSize(): number {
    return this.#cellSize;
  }

  get bytes(): number {
    return [...this.users.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  of(userId: string): FogTiles {
    let fog = this.users.get(userId);
    if (!fog) this.users.set(userId, (fog = new FogTiles(this.#cellSize)));
    return fog;
  }

  isExplored(userIds: readonly string[], x: number, y: number): boolean {
    return userIds.some((userId) => this.users.get(userId)?.isExplored(x, y));
  }

  /** Returns the cells that changed. Cells that are larger than the set's make all of its cells larger. */
  combine(action: "add" | "erase", userId: string, cells: FogTiles): FogTiles {
    this.#coarsen(cells.cellSize);
    return combineFog(this.of(userId), action, coarsenFog(cells, this.#cellSize));
  }

  clear(): void {
    this.users.clear();
    this.stamp = null;
    this.#cellSize = this.minCellSize;
    this.#needsSnapshot = true;
  }

  snapshot(): FogSnapshot {
    const patches: FogChanges["patches"] = [];
    for (const [userId, fog] of this.users) if (fog.tileCount > 0) patches.push([userId, fog.toPatch()]);
    return { cellSize: this.#cellSize, stamp: this.stamp, patches };
  }

  takeChanges(): FogChanges {
    if (this.#needsSnapshot) {
      this.#needsSnapshot = false;
      for (const fog of this.users.values()) fog.dropPatch();
      return this.snapshot();
    }
    const patches: FogChanges["patches"] = [];
    for (const [userId, fog] of this.users) {
      const patch = fog.takePatch();
      if (patch) patches.push([userId, patch]);
    }
    return { stamp: this.stamp, patches };
  }

  /** Follows the `takeChanges` of another set. */
  follow(changes: FogChanges): void {
    if (isSnapshot(changes)) {
      this.clear();
      this.#cellSize = changes.cellSize;
    }
    for (const [userId, patch] of changes.patches) this.of(userId).applyPatch(patch);
    this.#coarsen(this.minCellSize);
    this.stamp = changes.stamp;
  }

  #coarsen(cellSize: number): void {
    if (cellSize <= this.#cellSize) return;
    this.#cellSize = cellSize;
    this.#needsSnapshot = true;
    for (const [userId, fog] of this.users) this.users.set(userId, coarsenFog(fog, cellSize));
  }
}
