import type { FogSetup } from "../contracts.js";
import { hashBytes } from "../hash.js";
import { decodeFog, encodeFog } from "./fog-codec.js";
import type { FogStore } from "./fog-store.js";
import { cellSizeFor, FogTiles } from "./fog-tiles.js";

/** The fog of one scene, level and user, and its way to and from storage. */
export class FogKeeper {
  fog: FogTiles;
  /** Of the record last read or written: one that still has it holds nothing new. */
  #knownHash: number | null = null;

  constructor(
    private readonly setup: FogSetup,
    private readonly store: FogStore | null,
  ) {
    this.fog = this.#emptyFog();
    this.fog.merge(setup.kept);
  }

  async load(mode: "merge" | "replace"): Promise<void> {
    if (!this.store) return;
    const stored = await this.store.read(this.setup.key);
    const fog = mode === "merge" ? this.fog : this.#emptyFog();
    if (stored !== undefined) fog.merge(decodeFog(stored).whole);
    this.#knownHash = stored instanceof Uint8Array ? hashBytes(stored) : null;
    this.fog = fog;
  }

  /** Adds to what is stored. A record that cannot be read makes this throw, and so is never overwritten. */
  async save(): Promise<void> {
    const { fog } = this;
    await this.store?.update(this.setup.key, (stored) => {
      const isKnown = stored instanceof Uint8Array && hashBytes(stored) === this.#knownHash;
      if (stored !== undefined && !isKnown) fog.merge(decodeFog(stored).whole);
      const bytes = encodeFog(fog);
      this.#knownHash = hashBytes(bytes);
      return bytes;
    });
  }

  async reset(scope: "scene" | "view"): Promise<void> {
    const { key } = this.setup;
    this.fog = this.#emptyFog();
    await (scope === "scene" ? this.store?.deleteScene(key[0]) : this.store?.delete(key));
    this.#knownHash = null;
  }

  #emptyFog(): FogTiles {
    return new FogTiles(cellSizeFor(this.setup.bounds));
  }
}
