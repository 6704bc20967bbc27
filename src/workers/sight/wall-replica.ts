import { SightLimitError } from "../../geometry/limits.js";
import { Sight } from "../../geometry/sight.js";
import type { Wall } from "../../geometry/types.js";
import type { Storey } from "../../scene/storeys.js";
import type { SceneSetup, WallStep } from "../contracts.js";

/** Beyond this many changes at once, one new mesh is quicker than local updates. */
const MANY_CHANGES = 500;

/** A worker's copy of the walls. It outlives a kernel that refuses them, so that an edit can mend the scene. */
export class WallReplica {
  readonly #scene: SceneSetup;
  readonly #walls = new Map<string, Wall>();
  readonly #idsWithHeight = new Set<string>();
  #sight: Sight | undefined;

  constructor(scene: SceneSetup) {
    this.#scene = scene;
  }

  get sight(): Sight {
    return (this.#sight ??= new Sight({ ...this.#scene, walls: [...this.#walls.values()] }));
  }

  get storeys(): readonly Storey[] {
    return this.#scene.storeys ?? [];
  }

  get levels(): NonNullable<SceneSetup["levels"]> {
    return this.#scene.levels ?? [];
  }

  get hasHeights(): boolean {
    return this.#idsWithHeight.size > 0 || Boolean(this.#scene.surfaces?.length);
  }

  get size(): number {
    return this.#walls.size;
  }

  /** Returns the changed walls as they were and as they are, or null if they are too many to look at. */
  apply({ set, removed }: WallStep): Wall[] | null {
    const isMany = set.length + removed.length > MANY_CHANGES;
    const gone = removed.flatMap((id) => this.#walls.get(id) ?? []);
    const replaced = set.flatMap(({ _id }) => this.#walls.get(_id) ?? []);
    for (const id of removed) this.#walls.delete(id);
    for (const wall of set) this.#walls.set(wall._id, wall);
    for (const { _id } of [...gone, ...replaced]) this.#idsWithHeight.delete(_id);
    for (const { _id, heightRange } of set) if (heightRange) this.#idsWithHeight.add(_id);
    if (isMany) this.#sight = undefined;
    else this.#edit(set, gone);
    return isMany ? null : [...gone, ...replaced, ...set];
  }

  #edit(set: readonly Wall[], gone: readonly Wall[]): void {
    const sight = this.#sight;
    if (!sight) return;
    try {
      for (const { _id } of gone) sight.removeWall(_id);
      for (const wall of set) {
        if (sight.getWall(wall._id)) sight.updateWall(wall._id, wall);
        else sight.addWall(wall);
      }
    } catch (error) {
      if (!(error instanceof SightLimitError)) throw error;
      this.#sight = undefined;
    }
  }
}
