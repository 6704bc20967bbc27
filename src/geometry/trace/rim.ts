import type { Triangulation } from "../mesh/triangulation.js";
import type { WallMesh } from "../mesh/wall-mesh.js";
import type { ResolvedConfig } from "../query.js";
import type { Point } from "../types.js";
import { splitByCone } from "./cone.js";
import { Pinned } from "./fast-path.js";
import type { Frames } from "./frames.js";

/** Stands in a rim for the directions that lead off the mesh. */
const OFF_MESH = -1;

/** Starts a wedge towards each edge that surrounds the origin. */
export function startFrames(frames: Frames, mesh: WallMesh, origin: Point, config: ResolvedConfig): void {
  const { xy, from } = mesh.triangulation;
  const radius = config.radius ?? Infinity;
  const first = mesh.locate(origin.x, origin.y);
  frames.length = 0;
  const isInside = isWithinTriangle(mesh.triangulation, origin, first);
  if (isInside && config.angle >= 360) return pushTriangle(frames, mesh.triangulation, first, radius);
  const { next } = mesh.triangulation;
  const sides = [first, next[first], next[next[first]]];
  const rim = isInside ? sides : rimFromBorder(mesh.triangulation, origin.x, origin.y, sides);
  for (let i = rim.length - 1; i >= 0; i--) {
    const half = rim[i];
    if (half === OFF_MESH) {
      frames.pushStopped(frames.low, 0, 0);
      continue;
    }
    const a = 2 * from[half];
    const b = 2 * from[half ^ 1];
    frames.advanceTo({ x: xy[a], y: xy[a + 1] });
    if (config.angle >= 360) {
      frames.push({ x: xy[b], y: xy[b + 1] }, half, radius, false, Pinned.Both);
      continue;
    }
    const parts = splitByCone(origin, frames.low, { x: xy[b], y: xy[b + 1] }, config.rotation, config.angle);
    for (const { high, isInside } of parts.reverse()) {
      const reach = isInside ? radius : Math.min(radius, config.externalRadius);
      if (reach === 0) frames.pushStopped(high, half, 0);
      else frames.push(high, half, reach, false);
    }
  }
}

function isWithinTriangle(mesh: Triangulation, { x, y }: Point, first: number): boolean {
  for (let i = 0, half = first; i < 3; i++, half = mesh.next[half])
    if (mesh.sideOf(half, x, y) <= 0) return false;
  return true;
}

/** The usual start, kept free of allocations. */
function pushTriangle(
  frames: Frames,
  { xy, from, next }: Triangulation,
  first: number,
  radius: number,
): void {
  const { low } = frames;
  // From the last side back to the first. Each ends where the one before it in this loop began.
  for (let i = 0, half = first; i <= 3; i++, half = next[next[half]]) {
    if (i > 0) frames.push(low, half, radius, false, Pinned.Both);
    low.x = xy[2 * from[half]];
    low.y = xy[2 * from[half] + 1];
  }
}

/** The half-edges that surround a point on a triangle's border, clockwise. No ray from it crosses those through it. */
function rimFromBorder(mesh: Triangulation, x: number, y: number, sides: number[]): number[] {
  const { xy, from, next } = mesh;
  const leaving = sides.find((half) => xy[2 * from[half]] === x && xy[2 * from[half] + 1] === y);
  if (leaving === undefined) {
    const through = sides.find((half) => mesh.sideOf(half, x, y) === 0) as number;
    return [through, through ^ 1].flatMap((half) =>
      next[half] < 0 ? [OFF_MESH] : [next[half], next[next[half]]],
    );
  }
  const rim: number[] = [];
  let half = leaving;
  do {
    rim.push(next[half] < 0 ? OFF_MESH : next[half]);
    half = mesh.around(half);
  } while (half !== leaving);
  return rim.reverse();
}
