// How much of a view a change of its scene outdates.
import type { Scene, User } from "../documents/index.js";

/** What cannot change without everything being drawn afresh. */
export function foundationOf(scene: Scene, user: User): unknown {
  const { type, size, distance } = scene.grid;
  // Among several levels, even an image may be a floor.
  const levels =
    scene.levels.length > 1 ? scene.levels : scene.levels.map(({ _id, elevation }) => [_id, elevation]);
  const { bounds, sceneRect, regions, flags } = scene;
  return [bounds, sceneRect, type, size, distance, levels, regions, flags["wall-height"], user.role];
}

/** Whether an update of a scene bears on its foregrounds or roofs. */
export function changesImages(changes: object): boolean {
  return Object.keys(changes).some((field) => /foreground|levels|_stats/.test(field));
}
