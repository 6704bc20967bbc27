import { type FogPatch, FogTiles, FULL_TILE, type Tile } from "./fog-tiles.js";

/** In place of a user's id: the ground that a game master has revealed to everyone. */
export const REVEALED = "";

/** How far a fog has followed the stored log of erasures. Another `logId` means that the fog was reset since. */
export interface FogStamp {
  logId: string;
  erasureCount: number;
}

export interface FogSnapshot {
  cellSize: number;
  stamp: FogStamp | null;
  /** By user, then by key. Null is a tile that is explored all over. */
  users: Map<string, Map<number, Tile | null>>;
}

export type FogChanges = FogSnapshot | { stamp: FogStamp | null; patches: [userId: string, FogPatch][] };

export function isChanged(changes: FogChanges): boolean {
  return "users" in changes || changes.patches.length > 0;
}

export function buffersOf(changes: FogChanges): ArrayBufferLike[] {
  return "users" in changes ? [] : changes.patches.map(([, patch]) => patch.buffer);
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
    const flipped = new FogTiles(this.#cellSize);
    this.of(userId).combine(action, cells.coarsened(this.#cellSize), flipped);
    return flipped;
  }

  clear(): void {
    this.users.clear();
    this.stamp = null;
    this.#cellSize = this.minCellSize;
    this.#needsSnapshot = true;
  }

  /** It shares the set's tiles, so it is for sending or restoring at once. */
  snapshot(): FogSnapshot {
    const users: FogSnapshot["users"] = new Map();
    for (const [userId, { tiles }] of this.users)
      users.set(userId, new Map([...tiles].map(([key, tile]) => [key, tile === FULL_TILE ? null : tile])));
    return { cellSize: this.#cellSize, stamp: this.stamp, users };
  }

  takeChanges(): FogChanges {
    if (this.#needsSnapshot) {
      this.#needsSnapshot = false;
      for (const fog of this.users.values()) fog.dropPatch();
      return this.snapshot();
    }
    const patches: [string, FogPatch][] = [];
    for (const [userId, fog] of this.users) {
      const patch = fog.takePatch();
      if (patch) patches.push([userId, patch]);
    }
    return { stamp: this.stamp, patches };
  }

  /** Follows the `takeChanges` of another set, and takes a snapshot's tiles over. */
  follow(changes: FogChanges): void {
    if ("users" in changes) {
      this.clear();
      this.#cellSize = changes.cellSize;
      for (const [userId, tiles] of changes.users)
        for (const [key, tile] of tiles) this.of(userId).tiles.set(key, tile ?? FULL_TILE);
      this.#coarsen(this.minCellSize);
    } else for (const [userId, patch] of changes.patches) this.of(userId).applyPatch(patch);
    this.stamp = changes.stamp;
  }

  #coarsen(cellSize: number): void {
    if (cellSize <= this.#cellSize) return;
    this.#cellSize = cellSize;
    this.#needsSnapshot = true;
    for (const [userId, fog] of this.users) this.users.set(userId, fog.coarsened(cellSize));
  }
}
