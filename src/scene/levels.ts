import type { LevelData, SceneData } from "./types.js";

export { isOnLevel } from "../geometry/walls/wall-table.js";

type Levelled = Pick<SceneData, "levels">;

export function levelOf({ levels }: Levelled, id: string | null | undefined): LevelData | undefined {
  return levels.find(({ _id }) => _id === id);
}

/** Where a level's background lies, and where a token stands that arrives there. */
export function groundElevation(level: LevelData | undefined): number {
  return level?.elevation.bottom ?? Math.min(0, level?.elevation.top ?? 0);
}

/** A level and those that it lists as visible. Empty on a scene without levels. */
export function shownLevels(scene: Levelled, id: string | null): string[] {
  const viewed = levelOf(scene, id);
  const listed = viewed?.visibility?.levels.filter((other) => levelOf(scene, other)) ?? [];
  return viewed ? [...new Set([viewed._id, ...listed])] : [];
}

/** The shown levels whose ground lies under that of the viewed one, the highest first. */
export function levelsBelow(scene: Levelled, id: string | null): LevelData[] {
  const ground = groundElevation(levelOf(scene, id));
  return shownLevels(scene, id)
    .flatMap((shown) => levelOf(scene, shown) ?? [])
    .filter((level) => groundElevation(level) < ground)
    .sort((a, b) => groundElevation(b) - groundElevation(a));
}
