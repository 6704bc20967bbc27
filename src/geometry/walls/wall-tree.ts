import { TOUCH_DISTANCE } from "../limits.js";
import type { Segments } from "../mesh/wall-mesh.js";
import { Quadtree, type QuadtreeObject } from "../quadtree.js";
import { rectFromCorners } from "../rect.js";
import type { Rect } from "../types.js";

const WALLS_PER_LEAF = 16;
const DEEPEST = 10;
/** A long wall lies in many leaves. The tree stays shallow enough to keep the average under this. */
const LEAVES_PER_WALL = 16;

/** A quadtree of numbered segments, which can also be searched along a line. */
export class WallTree {
  readonly quadtree: Quadtree<number>;

  constructor(bounds: Rect, segments: Segments) {
    const objects = segments.flatMap((segment, slot) => (segment ? [toObject(slot, segment)] : []));
    this.quadtree = new Quadtree(bounds, {
      maxObjects: WALLS_PER_LEAF,
      maxDepth: affordableDepth(bounds, objects),
    });
    for (const object of objects) this.quadtree.insert(object);
  }

  set(slot: number, segment: readonly number[] | undefined): void {
    if (segment) this.quadtree.update(toObject(slot, segment));
    else this.quadtree.remove(slot);
  }

  /** The slots that may meet the line from (x0, y0) to (x1, y1). */
  along(x0: number, y0: number, x1: number, y1: number): Set<number> {
    const found = new Set<number>();
    const dx = x1 - x0;
    const dy = y1 - y0;
    const left = Math.min(x0, x1);
    const right = Math.max(x0, x1);
    const top = Math.min(y0, y1);
    const bottom = Math.max(y0, y1);
    const slack = TOUCH_DISTANCE * (Math.abs(dx) + Math.abs(dy));

    const meets = (boxLeft: number, boxTop: number, boxRight: number, boxBottom: number): boolean => {
      if (boxLeft > boxRight + TOUCH_DISTANCE || boxTop > boxBottom + TOUCH_DISTANCE) return false;
      const centreOff = dx * (boxTop + boxBottom - 2 * y0) - dy * (boxLeft + boxRight - 2 * x0);
      const spread = Math.abs(dx * (boxBottom - boxTop)) + Math.abs(dy * (boxRight - boxLeft));
      return Math.abs(centreOff) <= spread + slack;
    };
    // The box is the node's share of the line's own bounds, which may reach beyond the tree's.
    const visit = (
      node: Quadtree<number>,
      boxLeft: number,
      boxTop: number,
      boxRight: number,
      boxBottom: number,
    ): void => {
      if (!meets(boxLeft, boxTop, boxRight, boxBottom)) return;
      for (const { r, t } of node.objects) {
        const overlaps = meets(
          Math.max(r.x, left),
          Math.max(r.y, top),
          Math.min(r.x + r.width, right),
          Math.min(r.y + r.height, bottom),
        );
        if (overlaps) found.add(t);
      }
      if (node.nodes.length === 0) return;
      const [topLeft, topRight, bottomLeft, bottomRight] = node.nodes;
      const { x: midX, y: midY } = bottomRight.bounds;
      visit(topLeft, boxLeft, boxTop, Math.min(midX, boxRight), Math.min(midY, boxBottom));
      visit(topRight, Math.max(midX, boxLeft), boxTop, boxRight, Math.min(midY, boxBottom));
      visit(bottomLeft, boxLeft, Math.max(midY, boxTop), Math.min(midX, boxRight), boxBottom);
      visit(bottomRight, Math.max(midX, boxLeft), Math.max(midY, boxTop), boxRight, boxBottom);
    };
    visit(this.quadtree, left, top, right, bottom);
    return found;
  }
}

function toObject(slot: number, [x0, y0, x1, y1]: readonly number[]): QuadtreeObject<number> {
  return { r: rectFromCorners(x0, y0, x1, y1), t: slot };
}

function affordableDepth(bounds: Rect, objects: readonly QuadtreeObject<number>[]): number {
  let area = 0;
  let length = 0;
  for (const { r } of objects) {
    const width = Math.min(1, r.width / bounds.width);
    const height = Math.min(1, r.height / bounds.height);
    area += width * height;
    length += width + height;
  }
  const allowance = LEAVES_PER_WALL * objects.length + 4096;
  let depth = DEEPEST;
  while (depth > 1 && area * 4 ** depth + length * 2 ** depth > allowance) depth--;
  return depth;
}
