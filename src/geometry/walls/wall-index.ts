import { SightLimitError } from "../limits.js";
import { UnsettledMeshError } from "../mesh/constraints.js";
import { WallMesh } from "../mesh/wall-mesh.js";
import type { WallTable } from "./wall-table.js";
import { WallTree } from "./wall-tree.js";

/** The mesh and the quadtree of a table of walls. Each is built when it is first needed, and then follows edits. */
export class WallIndex {
  readonly stats = { builds: 0, localUpdates: 0 };
  mesh: WallMesh | undefined;
  #tree: WallTree | undefined;
  /** Kept until the walls change, so that each query does not spend seconds failing again. */
  #refusal: SightLimitError | undefined;

  constructor(readonly table: WallTable) {}

  builtMesh(): WallMesh {
    if (this.mesh) return this.mesh;
    if (this.#refusal) throw this.#refusal;
    try {
      this.mesh = WallMesh.build(this.table.bounds, this.table.segments());
    } catch (error) {
      if (error instanceof SightLimitError) this.#refusal = error;
      throw error;
    }
    this.stats.builds++;
    return this.mesh;
  }

  builtTree(): WallTree {
    const { bounds, walls } = this.table;
    return (this.#tree ??= new WallTree(
      bounds,
      walls.map((wall) => wall?.c),
    ));
  }

  reindex(slot: number, wasIndexed: boolean): void {
    const segment = this.table.walls[slot]?.c;
    this.#tree?.set(slot, segment);
    this.#refusal = undefined;
    const mesh = this.mesh;
    if (!mesh) return;
    // Set aside meanwhile: if the edit gives up halfway, the next polygon builds afresh.
    this.mesh = undefined;
    try {
      if (wasIndexed) mesh.remove(slot);
      if (segment) mesh.insert(slot, segment);
    } catch (error) {
      if (error instanceof SightLimitError || error instanceof UnsettledMeshError) return;
      throw error;
    }
    this.stats.localUpdates++;
    if (!mesh.needsRebuild) this.mesh = mesh;
  }

  compact(): void {
    this.table.compact();
    this.mesh = undefined;
    this.#tree = undefined;
  }
}
