import type { Triangulation } from "../mesh/triangulation.js";

/** Stands in a rim for the directions that lead off the mesh. */
export const OFF_MESH = -1;

/**
 * The half-edges that surround a point, clockwise, given one of the triangle that holds it. Edges through the
 * point are left out: no ray from it crosses them.
 */
export function rimAround(mesh: Triangulation, x: number, y: number, first: number): number[] {
  const { next } = mesh;
  const second = next[first];
  const third = next[second];
  const sides = [first, second, third];
  if (mesh.sideOf(first, x, y) > 0 && mesh.sideOf(second, x, y) > 0 && mesh.sideOf(third, x, y) > 0)
    return sides;

  const leaving = sides.find(
    (half) => mesh.xy[2 * mesh.from[half]] === x && mesh.xy[2 * mesh.from[half] + 1] === y,
  );
  if (leaving !== undefined) {
    const rim: number[] = [];
    let half = leaving;
    do {
      rim.push(next[half] < 0 ? OFF_MESH : next[half]);
      half = mesh.around(half);
    } while (half !== leaving);
    return rim.reverse();
  }
  const through = sides.find((half) => mesh.sideOf(half, x, y) === 0) as number;
  return [through, through ^ 1].flatMap((half) =>
    next[half] < 0 ? [OFF_MESH] : [next[half], next[next[half]]],
  );
}
