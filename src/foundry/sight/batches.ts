import type { Remote } from "comlink";
import type { CollisionMode, CollisionResult, PolygonQuery, WallQuery } from "../../geometry/types.js";
import { isRecord } from "../../scene/plain-data.js";
import { type Edges, edgesOf, framesOf, hasLevels, levelById, viewedLevel } from "../generations.js";
import { JobWorker } from "../workers/job-worker.js";
import type { CollisionQuery, Jobs, WallUpdate } from "../workers/worker.js";
import { EdgeChanges } from "./edge-changes.js";
import { isWall, wallOf } from "./edge-walls.js";

export interface BatchOptions {
  /** The id of a v14 level. Default: the viewed one. */
  level?: string;
}

/** Batches of queries, answered in a worker for the walls as they are at the call. */
export class Batches {
  readonly #worker = new JobWorker();
  /** What has changed since the worker last heard. Nothing if it needs the whole scene. */
  #unsent: EdgeChanges | undefined;

  async polygons(queries: PolygonQuery[], options: BatchOptions = {}): Promise<Float64Array[]> {
    const plain = withDefaults(queries);
    const { points, offsets } = await this.#run(options, (jobs, update) => jobs.polygons(update, plain));
    return plain.map((_, i) => points.subarray(offsets[i], offsets[i + 1]));
  }

  async collisions(
    queries: CollisionQuery[],
    options: BatchOptions = {},
  ): Promise<CollisionResult<CollisionMode>[]> {
    const plain = withDefaults(queries);
    return this.#run(options, (jobs, update) => jobs.collisions(update, plain));
  }

  forgetWalls(): void {
    this.#unsent?.stop();
    this.#unsent = undefined;
  }

  async #run<Result>(
    { level }: BatchOptions,
    job: (jobs: Remote<Jobs>, update: WallUpdate) => Promise<Result>,
  ): Promise<Result> {
    if (!canvas.scene) throw new Error("No scene is being viewed.");
    const edges = edgesOf(level == null ? viewedLevel() : levelById(level));
    if (!edges || (level != null && !hasLevels())) throw new RangeError(`The scene has no level "${level}".`);
    const update = this.#updateFor(edges, canvas.scene);
    try {
      return await this.#worker.run((jobs) => job(jobs, update));
    } catch (error) {
      // The update may not have been applied.
      this.forgetWalls();
      throw error;
    }
  }

  #updateFor(edges: Edges, scene: Scene): WallUpdate {
    const wallAt = (key: string): ReturnType<typeof wallOf> | null => {
      const edge = edges.get(key);
      return isWall(edge) ? wallOf(key, edge) : null;
    };
    if (this.#unsent?.edges === edges)
      return { changes: this.#unsent.take().map((key) => [key, wallAt(key)]) };
    this.forgetWalls();
    this.#unsent = new EdgeChanges(edges);
    return { scene: { ...framesOf(scene), walls: this.#unsent.take().flatMap((key) => wallAt(key) ?? []) } };
  }
}

/** Copies the queries as plain data, which also refuses what cannot go to a worker before any update is spent. */
function withDefaults<Query extends { config: WallQuery }>(queries: Query[]): Query[] {
  if (!Array.isArray(queries)) throw new TypeError("The queries must be an array.");
  const defaults = {
    attenuation: game.settings.get("sightgate", "independentWindows") || "shared",
    attenuationMultiplier: CONFIG.Wall.thresholdAttenuationMultiplier,
  };
  return queries.map((query, i) => {
    if (!isRecord(query?.config)) throw new TypeError(`Query ${i} needs a config with a type.`);
    if (query.config.wallFilter) throw new TypeError(`Query ${i}: a wallFilter cannot be sent to a worker.`);
    const { origin, destination } = query as Partial<CollisionQuery>;
    // PIXI's observable points keep their coordinates in accessors, which a structured clone leaves behind.
    const [from, to] = [origin, destination].map((point) => point && { x: point.x, y: point.y });
    const config = { ...defaults, ...query.config };
    return structuredClone({ origin: from, destination: to, config }) as unknown as Query;
  });
}
