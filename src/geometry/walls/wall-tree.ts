import { TOUCH_DISTANCE } from "../limits.js";
import type { WallVisitor } from "../mesh/line-walk.js";
import type { Segments } from "../mesh/wall-mesh.js";
import { Quadtree, type QuadtreeObject } from "../quadtree.js";
import { rectFromCorners } from "../rect.js";
import type { Point, Rect } from "../types.js";

const WALLS_PER_LEAF = 16;
const MAX_DEPTH = 10;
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
    this.walk({ x: x0, y: y0 }, { x: x1, y: y1 }, { meet: (slot) => !found.add(slot) });
    return found;
  }

  /** Shows a visitor the slots that may meet the line from a to b, nearer leaves first and some more than once. */
  walk(a: Point, b: Point, visitor: WallVisitor): boolean {
    return walkNode(this.quadtree, new Line(a, b, visitor), 0, 1);
  }
}

class Line {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;

  constructor(
    a: Point,
    b: Point,
    readonly visitor: WallVisitor,
  ) {
    this.x = a.x;
    this.y = a.y;
    // Never zero, whose sign would decide which half is the near one.
    this.dx = b.x - a.x || Number.MIN_VALUE;
    this.dy = b.y - a.y || Number.MIN_VALUE;
  }
}

/** `enter` and `leave` are the shares of the line within the node, which may reach beyond the tree's bounds. */
function walkNode(node: Quadtree<number>, line: Line, enter: number, leave: number): boolean {
  const { x, y, dx, dy } = line;
  const { nodes } = node;
  if (nodes.length === 0) return walkLeaf(node, line, enter, leave);
  const middle = nodes[3].bounds;
  // The near half is left a little after the far one is entered, so that rounding loses no wall on their border.
  const toColumn = middle.x - x;
  const toRow = middle.y - y;
  const slackX = dx < 0 ? -TOUCH_DISTANCE : TOUCH_DISTANCE;
  const slackY = dy < 0 ? -TOUCH_DISTANCE : TOUCH_DISTANCE;
  const nearest = +(dx < 0) | (+(dy < 0) << 1);
  for (let i = 0; i < 4; i++) {
    let first = enter;
    let last = leave;
    if (i & 1) first = Math.max(first, (toColumn - slackX) / dx);
    else last = Math.min(last, (toColumn + slackX) / dx);
    if (i & 2) first = Math.max(first, (toRow - slackY) / dy);
    else last = Math.min(last, (toRow + slackY) / dy);
    if (first <= last && walkNode(nodes[i ^ nearest], line, first, last)) return true;
  }
  return false;
}

function walkLeaf(leaf: Quadtree<number>, line: Line, enter: number, leave: number): boolean {
  const { x, y, dx, dy, visitor } = line;
  const left = x + Math.min(enter * dx, leave * dx) - TOUCH_DISTANCE;
  const right = x + Math.max(enter * dx, leave * dx) + TOUCH_DISTANCE;
  const top = y + Math.min(enter * dy, leave * dy) - TOUCH_DISTANCE;
  const bottom = y + Math.max(enter * dy, leave * dy) + TOUCH_DISTANCE;
  const boxes = leaf.knownBoxes();
  for (let box = 0; box < boxes.length; box += 4) {
    const apart =
      +(boxes[box] > right) | +(boxes[box + 1] > bottom) | +(boxes[box + 2] < left) | +(boxes[box + 3] < top);
    if (!apart && visitor.meet(leaf.objects[box >> 2].t)) return true;
  }
  return false;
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
  let depth = MAX_DEPTH;
  while (depth > 1 && area * 4 ** depth + length * 2 ** depth > allowance) depth--;
  return depth;
}
