import type { Triangulation } from "./triangulation.js";

/** Twice a new triangle's least area, to the old diagonal squared. A sliver could hide a vertex from snapping. */
const MIN_ASPECT_RATIO = 1 / 1024;

/**
 * Flips each free edge whose other diagonal is shorter. Fewer rays cross a shorter edge, so a trace visits fewer
 * triangles than in a Delaunay mesh.
 */
export function shortenDiagonals(mesh: Triangulation): void {
  const { xy, from, next, apex, walls } = mesh;
  const lengthSquared = (a: number, b: number): number =>
    (xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2;
  const suspects: number[] = [];
  for (let edge = 0; edge < mesh.edgeCount; edge++) {
    for (let half: number | undefined = 2 * edge; half !== undefined; half = suspects.pop()) {
      if (walls[half >> 1] !== 0) continue;
      const before = lengthSquared(from[half], from[half ^ 1]);
      const c = apex[half];
      const d = apex[half ^ 1];
      if (lengthSquared(c, d) >= before) continue;
      const least = MIN_ASPECT_RATIO * before;
      if (mesh.turnOf(d, c, from[half]) <= least || mesh.turnOf(c, d, from[half ^ 1]) <= least) continue;
      mesh.spend(4);
      mesh.flip(half);
      suspects.push(next[half], next[next[half]], next[half ^ 1], next[next[half ^ 1]]);
    }
  }
}
