import { transfer } from "comlink";
import { Sight } from "../../geometry/sight.js";
import type { CollisionConfig, CollisionMode, CollisionResult, Point } from "../../geometry/types.js";
import type { PolygonBatch, PolygonQuery, SightScene, WallInput } from "../../geometry/types.js";
import { checkScene } from "../../scene/check/check-scene.js";
import { mendScene } from "../../scene/check/mend-scene.js";
import { serve } from "../../workers/serve.js";
import { compositePatch, type Patch, type PatchJob } from "../fog/patch.js";

export interface CollisionQuery {
  origin: Point;
  destination: Point;
  config: CollisionConfig;
}

/** Brings the worker's walls up to date: a whole scene, or walls by id with null for a removed one. */
export type WallUpdate = { scene: SightScene } | { changes: [string, WallInput | null][] };

let sight: Sight;

function updated(update: WallUpdate): Sight {
  if ("scene" in update) return (sight = new Sight(update.scene));
  for (const [id, wall] of update.changes) {
    if (!sight.getWall(id)) {
      if (wall) sight.addWall(wall);
    } else if (wall) sight.updateWall(id, wall);
    else sight.removeWall(id);
  }
  return sight;
}

const jobs = {
  checkScene,
  mendScene,

  polygons(update: WallUpdate, queries: PolygonQuery[]): PolygonBatch {
    const batch = updated(update).polygons(queries);
    return transfer(batch, [batch.points.buffer, batch.offsets.buffer]);
  },

  collisions(update: WallUpdate, queries: CollisionQuery[]): CollisionResult<CollisionMode>[] {
    const walls = updated(update);
    return queries.map(({ origin, destination, config }) => walls.testCollision(origin, destination, config));
  },

  compositeFog(job: PatchJob): Patch | null {
    const patch = compositePatch(job);
    return patch && transfer(patch, [patch.bitmap]);
  },
};

export type Jobs = typeof jobs;

serve(() => jobs);
