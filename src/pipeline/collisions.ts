import { assertPoint, describe } from "../geometry/arguments.js";
import { resolveConfig } from "../geometry/query.js";
import type { CollisionConfig, CollisionMode, CollisionResult, Point } from "../geometry/types.js";
import type { SceneSession } from "./scene-session.js";

export type BatchConfig<Mode extends CollisionMode> = Omit<CollisionConfig<Mode>, "wallFilter" | "level">;

/** Shares the rays among the sight workers, once those have every wall edit so far. */
export async function testCollisions<Mode extends CollisionMode>(
  session: SceneSession,
  rays: readonly { A: Point; B: Point }[],
  config: BatchConfig<Mode>,
): Promise<CollisionResult<Mode>[]> {
  const { mode = "all" } = config ?? {};
  const { wallFilter, level, ...resolved } = resolveConfig(config);
  if (wallFilter || level)
    throw new TypeError("testCollisions takes no wallFilter and no level: it uses the walls on show.");
  if (!["any", "closest", "all"].includes(mode))
    throw new TypeError(`There is no collision mode ${describe(mode)}.`);
  const ends = new Float64Array(4 * rays.length);
  rays.forEach(({ A, B }, i) => {
    for (const end of [A, B]) assertPoint(end, "Each end of a ray");
    ends.set([A.x, A.y, B.x, B.y], 4 * i);
  });
  const viewedLevel = session.setup.place.level || null;
  const results = await session.afterRound((pool) => {
    const share = 4 * Math.ceil(rays.length / pool.sight.length);
    const parts = pool.sight.map((worker, i) =>
      worker.call((sight) =>
        sight.testCollisions(ends.slice(i * share, (i + 1) * share), {
          ...resolved,
          mode,
          level: viewedLevel,
        }),
      ),
    );
    return Promise.all(parts);
  });
  return results.flat() as CollisionResult<Mode>[];
}
