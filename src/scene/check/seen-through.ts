import { Sight } from "../../geometry/sight.js";
import { type SightScene, WALL_DOOR_STATES } from "../../geometry/types.js";
import type { Finding } from "./finding.js";

/** For each gap, all that can be seen through it from either side while the doors are shut, as flat points. */
export function seenThrough(scene: SightScene, gaps: readonly Finding[]): number[][] {
  if (gaps.length === 0) return [];
  const sight = new Sight({
    ...scene,
    walls: scene.walls.map((wall) => ({ ...wall, ds: WALL_DOOR_STATES.CLOSED })),
  });
  return gaps.map(
    ({ at, level, elevation }) =>
      sight.polygon(at, { type: "sight", level, elevation, useInnerBounds: true }).points,
  );
}
