import { rectContains } from "../rect.js";
import type { Point } from "../types.js";
import type { WallMesh } from "./wall-mesh.js";

export interface WallVisitor {
  /** Returns true to end the walk. */
  meet(slot: number): boolean;
}

/** Times the mesh's snap: well over how far a wall's chain of edges strays from the wall. */
const CLEARANCE = 64;

/**
 * Shows a visitor the walls on the edges that the line from a to b crosses, nearest first. Returns true if the
 * visitor ended the walk, and false if it has seen every wall that meets the line. Where the line leaves the mesh,
 * grazes a vertex or ends on an edge, it may have missed one, and the result is undefined.
 */
export function walkLine(mesh: WallMesh, a: Point, b: Point, visitor: WallVisitor): boolean | undefined {
  const { x, y } = a;
  if (!rectContains(mesh.bounds, x, y)) return undefined;
  const { triangulation, lists } = mesh;
  const { xy, from, next, apex, walls, edgeCount } = triangulation;
  const dx = b.x - x;
  const dy = b.y - y;
  const clearance = CLEARANCE * mesh.snap;
  const grazing = clearance * (Math.abs(dx) + Math.abs(dy));

  // The line leaves a triangle by the half-edge that runs from its one side to its other, clockwise.
  const first = mesh.locate(x, y);
  let half = -1;
  let leastOffset = Infinity;
  for (let i = 0, side = first; i < 3; i++, side = next[side]) {
    const start = dx * (xy[2 * from[side] + 1] - y) - dy * (xy[2 * from[side]] - x);
    const end = dx * (xy[2 * from[side ^ 1] + 1] - y) - dy * (xy[2 * from[side ^ 1]] - x);
    if (start <= 0 && end > 0) half = side;
    leastOffset = Math.min(leastOffset, Math.abs(start));
  }
  if (half < 0) return undefined;

  for (let steps = 0; steps < edgeCount; steps++) {
    const p = 2 * from[half];
    const q = 2 * from[half ^ 1];
    if ((xy[q] - xy[p]) * (b.y - xy[p + 1]) > (xy[q + 1] - xy[p + 1]) * (b.x - xy[p])) {
      const isSure =
        leastOffset > grazing &&
        isWellInside(mesh, first, a, clearance) &&
        isWellInside(mesh, half, b, clearance);
      return isSure ? false : undefined;
    }
    for (let list = walls[half >> 1]; list !== 0; list = lists.rest(list))
      if (visitor.meet(lists.first(list))) return true;
    const toApex = next[half ^ 1];
    if (toApex < 0) break;
    const corner = 2 * apex[half ^ 1];
    const offset = dx * (xy[corner + 1] - y) - dy * (xy[corner] - x);
    leastOffset = Math.min(leastOffset, Math.abs(offset));
    half = offset > 0 ? toApex : next[toApex];
  }
  return undefined;
}

/** Whether a point is clear of all three sides of a half-edge's triangle. */
function isWellInside(
  { triangulation }: WallMesh,
  half: number,
  { x, y }: Point,
  clearance: number,
): boolean {
  const { xy, from, next } = triangulation;
  for (let i = 0; i < 3; i++, half = next[half]) {
    const p = 2 * from[half];
    const dx = xy[2 * from[half ^ 1]] - xy[p];
    const dy = xy[2 * from[half ^ 1] + 1] - xy[p + 1];
    if (dx * (y - xy[p + 1]) - dy * (x - xy[p]) <= clearance * (Math.abs(dx) + Math.abs(dy))) return false;
  }
  return true;
}
