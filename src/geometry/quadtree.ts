import { assertNonNegative, assertRect } from "./arguments.js";
import type { Rect } from "./types.js";

export interface QuadtreeObject<T = unknown> {
  /** Its bounds. After changing them, call `update`. */
  r: Rect;
  /** What it stands for. */
  t: T;
}

export interface QuadtreeOptions<T = unknown> {
  /** How many objects a node holds before it splits. Default 20. */
  maxObjects?: number;
  /** How deep the tree may grow. Default 4. */
  maxDepth?: number;
  /** @internal */
  _depth?: number;
  /** @internal */
  _root?: Quadtree<T>;
}

export interface QuadtreeQuery<T> {
  /** Narrows the objects whose bounds overlap the rectangle. */
  collisionTest?: (object: QuadtreeObject<T>, rect: Rect) => boolean;
}

/**
 * Nodes copy their lists and bounds where a literal would do. V8 learns to put a long-lived literal straight into
 * the old generation, where a discarded tree keeps its contents alive and building takes three times as long.
 */
const EMPTY = [null].slice(1) as never[];

/**
 * Finds rectangles by place. An object lies in every leaf it touches. The outer leaves also take what lies
 * beyond the tree's bounds, so nothing inserted is ever lost.
 */
export class Quadtree<T = unknown> {
  static readonly INDICES = { tl: 0, tr: 1, bl: 2, br: 3 } as const;

  readonly bounds: Rect;
  readonly maxObjects: number;
  readonly maxDepth: number;
  readonly depth: number;
  readonly root: Quadtree<T>;
  objects: QuadtreeObject<T>[] = EMPTY.slice();
  nodes: Quadtree<T>[] = EMPTY.slice();
  readonly #midX: number;
  readonly #midY: number;
  /** The objects' left, top, right and bottom in a row, made by a query: reading each `r` is several times slower. */
  #boxes: number[] | undefined;
  /** On the root: the leaves that hold each target. Made by the first removal, as many trees see none. */
  #leavesByTarget: Map<T, Quadtree<T>[]> | undefined;

  constructor(bounds: Rect, options: QuadtreeOptions<T> = {}) {
    const { maxObjects = 20, maxDepth = 4, _depth = 0, _root } = options;
    assertRect(bounds, "A quadtree's bounds");
    assertNonNegative(maxObjects, "maxObjects");
    assertNonNegative(maxDepth, "maxDepth");
    this.bounds = bounds;
    this.maxObjects = maxObjects;
    this.maxDepth = maxDepth;
    this.depth = _depth;
    this.root = _root ?? this;
    this.#midX = bounds.x + bounds.width / 2;
    this.#midY = bounds.y + bounds.height / 2;
  }

  /** Every object at or below this node, once each. */
  get all(): QuadtreeObject<T>[] {
    return [...new Set(this.#leaves().flatMap((leaf) => leaf.objects))];
  }

  /** Returns the leaves that now hold the object. */
  insert(object: QuadtreeObject<T>): Quadtree<T>[] {
    assertRect(object?.r, "A quadtree object's r");
    const leaves = this.#leavesAt(object.r, object);
    const index = this.root.#leavesByTarget;
    index?.set(object.t, leaves.concat(index.get(object.t) ?? []));
    return leaves;
  }

  /** Removes every object that stands for the target. */
  remove(target: T): this {
    const index = this.root.#indexedLeaves();
    for (const leaf of index.get(target) ?? []) leaf.#evict(target);
    index.delete(target);
    return this;
  }

  /** Moves the object's target to new bounds, or inserts it if it is new. */
  update(object: QuadtreeObject<T>): Quadtree<T>[] {
    assertRect(object?.r, "A quadtree object's r");
    const index = this.root.#indexedLeaves();
    for (const leaf of index.get(object.t) ?? []) leaf.#evict(object.t);
    const leaves = this.#leavesAt(object.r, object);
    index.set(object.t, leaves.slice());
    return leaves;
  }

  clear(): this {
    this.objects = [];
    this.nodes = [];
    this.#boxes = undefined;
    this.root.#leavesByTarget = undefined;
    return this;
  }

  /** Gives a leaf four children and hands its objects down. */
  split(): this {
    if (this.nodes.length > 0) return this;
    const width = this.bounds.width / 2;
    const height = this.bounds.height / 2;
    const options = {
      maxObjects: this.maxObjects,
      maxDepth: this.maxDepth,
      _depth: this.depth + 1,
      _root: this.root,
    };
    const { x, y } = this.bounds;
    const quarter = { x, y, width, height };
    this.nodes = [0, 1, 2, 3].map(
      (i) => new Quadtree({ ...quarter, x: i & 1 ? this.#midX : x, y: i & 2 ? this.#midY : y }, options),
    );
    for (const object of this.objects) {
      const { r } = object;
      const first = this.#quadrant(r.x, r.y);
      const last = this.#quadrant(r.x + r.width, r.y + r.height);
      for (let i = first; i <= last; i++) if (isSpanned(i, first, last)) this.nodes[i].objects.push(object);
    }
    this.objects = EMPTY.slice();
    this.#boxes = undefined;
    return this;
  }

  /** The targets whose bounds overlap or touch the rectangle. */
  getObjects(rect: Rect, { collisionTest }: QuadtreeQuery<T> = {}): Set<T> {
    assertRect(rect, "A quadtree query");
    const { x: left, y: top } = rect;
    const right = left + rect.width;
    const bottom = top + rect.height;
    const found = new Set<T>();
    for (const leaf of this.#leavesAt(rect)) {
      const { objects } = leaf;
      const boxes = leaf.knownBoxes();
      for (let i = 0, box = 0; i < objects.length; i++, box += 4) {
        const apart =
          +(boxes[box] > right) |
          +(boxes[box + 1] > bottom) |
          +(boxes[box + 2] < left) |
          +(boxes[box + 3] < top);
        if (apart) continue;
        const object = objects[i];
        if (!collisionTest || (!found.has(object.t) && collisionTest(object, rect))) found.add(object.t);
      }
    }
    return found;
  }

  /** The children that a rectangle belongs to, or this node if it has none. */
  getChildNodes(rect: Rect): Quadtree<T>[] {
    assertRect(rect, "A quadtree query");
    if (this.nodes.length === 0) return [this];
    const first = this.#quadrant(rect.x, rect.y);
    const last = this.#quadrant(rect.x + rect.width, rect.y + rect.height);
    return this.nodes.filter((_, index) => isSpanned(index, first, last));
  }

  getLeafNodes(rect: Rect): Quadtree<T>[] {
    assertRect(rect, "A quadtree query");
    return this.#leavesAt(rect);
  }

  /** The leaves outside this node that touch it, corners included. */
  getAdjacentNodes(): Quadtree<T>[] {
    const own = new Set(this.#leaves());
    const { x, y, width, height } = this.bounds;
    const margin = Math.max(width, height) * 1e-9;
    const around = { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
    return this.root.getLeafNodes(around).filter((leaf) => !own.has(leaf));
  }

  /** The rectangles to draw for a picture of the tree: its leaves, then its objects if asked. */
  visualize(options: boolean | { objects?: boolean } = false): Rect[] {
    const rects = this.#leaves().map((leaf) => leaf.bounds);
    const withObjects = typeof options === "boolean" ? options : options.objects;
    return withObjects ? rects.concat(this.all.map((object) => object.r)) : rects;
  }

  /** The child that holds a point, as in `INDICES`. */
  #quadrant(x: number, y: number): number {
    // Arithmetic, because branches on where a point lies cannot be predicted.
    return +(x >= this.#midX) | (+(y >= this.#midY) << 1);
  }

  /** The leaves that a rectangle belongs to. `inserted` is put into each, and full ones are split on the way. */
  #leavesAt(rect: Rect, inserted?: QuadtreeObject<T>): Quadtree<T>[] {
    const { x: left, y: top } = rect;
    const right = left + rect.width;
    const bottom = top + rect.height;
    const found: Quadtree<T>[] = [this];
    for (let i = 0; i < found.length; i++) {
      let node = found[i];
      while (node.nodes.length > 0 || (inserted && node.#isFull() && node.split())) {
        const { nodes } = node;
        const first = node.#quadrant(left, top);
        const last = node.#quadrant(right, bottom);
        // `isSpanned` without a loop over the children: this is the hot path.
        if (last - first === 3) found.push(nodes[1], nodes[2]);
        if (last !== first) found.push(nodes[last]);
        node = nodes[first];
      }
      found[i] = node;
      if (!inserted) continue;
      node.objects.push(inserted);
      node.#boxes = undefined;
    }
    return found;
  }

  #isFull(): boolean {
    return this.objects.length >= this.maxObjects && this.depth < this.maxDepth;
  }

  /** @internal The left, top, right and bottom of each of `objects`. */
  knownBoxes(): number[] {
    if (this.#boxes) return this.#boxes;
    const boxes: number[] = [];
    for (const { r } of this.objects) boxes.push(r.x, r.y, r.x + r.width, r.y + r.height);
    return (this.#boxes = boxes);
  }

  #evict(target: T): void {
    // A leaf that has split since holds the target further down.
    for (const child of this.nodes) child.#evict(target);
    const { objects } = this;
    for (let i = objects.length - 1; i >= 0; i--) {
      if (objects[i].t !== target) continue;
      objects[i] = objects[objects.length - 1];
      objects.pop();
      this.#boxes = undefined;
    }
  }

  #indexedLeaves(): Map<T, Quadtree<T>[]> {
    if (this.#leavesByTarget) return this.#leavesByTarget;
    const index = new Map<T, Quadtree<T>[]>();
    for (const leaf of this.#leaves()) {
      for (const { t } of leaf.objects) {
        const known = index.get(t);
        if (known) known.push(leaf);
        else index.set(t, [leaf]);
      }
    }
    return (this.#leavesByTarget = index);
  }

  #leaves(): Quadtree<T>[] {
    return this.nodes.length === 0 ? [this] : this.nodes.flatMap((child) => child.#leaves());
  }
}

/** Whether a box lies in a quadrant, given the quadrants of its top left and bottom right corners. */
function isSpanned(quadrant: number, first: number, last: number): boolean {
  return quadrant === first || quadrant === last || last - first === 3;
}
