import type { WallMesh } from "../mesh/wall-mesh.js";
import type { ResolvedConfig } from "../query.js";
import { rectContains } from "../rect.js";
import type { Point } from "../types.js";
import { WallJudge } from "../walls/wall-judge.js";
import type { WallTable } from "../walls/wall-table.js";
import { clipByBlockers } from "./blockers.js";
import { Expansion } from "./expansion.js";
import { Outline } from "./outline.js";

/** The steps of one polygon query, with the scratch memory that they reuse. */
export class Tracer {
  readonly judge: WallJudge;
  readonly #expansion: Expansion;
  readonly #outline = new Outline();

  constructor(table: WallTable) {
    this.judge = new WallJudge(table);
    this.#expansion = new Expansion(table, this.judge);
  }

  trace(mesh: WallMesh, origin: Point, config: ResolvedConfig): number[] {
    if (config.radius === 0 || !rectContains(mesh.bounds, origin.x, origin.y)) return [];
    this.judge.begin(origin.x, origin.y, config);
    let wedges = this.#expansion.run(mesh, origin, config);
    if (config.blockers) wedges = clipByBlockers(wedges, origin, config.blockers);
    this.#outline.trace(wedges, origin, config.density);

    const { points, length } = this.#outline;
    const copy = new Array<number>(length);
    for (let i = 0; i < length; i++) copy[i] = points[i];
    return copy;
  }
}
