import { assertNonNegative, assertRect } from "./arguments.js";
import { rectsOverlap } from "./rect.js";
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
  objects: QuadtreeObject<T>[] = [];
  nodes: Quadtree<T>[] = [];
  readonly #midX: number;
  readonly #midY: number;
  /** On the root: the leaves that hold each target. Made by the first removal, as many trees see none. */
  #homes: Map<T, Quadtree<T>[]> | undefined;

  constructor(bounds: Rect, { maxObjects = 20, maxDepth = 4, _depth = 0, _root }: QuadtreeOptions<T> = {}) {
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
    const leaves = this.#place(object, undefined);
    const homes = this.root.#homes;
    homes?.set(object.t, leaves.concat(homes.get(object.t) ?? []));
    return leaves;
  }

  /** Removes every object that stands for the target. */
  remove(target: T): this {
    const homes = this.root.#knownHomes();
    for (const home of homes.get(target) ?? []) home.#evict(target);
    homes.delete(target);
    return this;
  }

  /** Moves the object's target to new bounds, or inserts it if it is new. */
  update(object: QuadtreeObject<T>): Quadtree<T>[] {
    assertRect(object?.r, "A quadtree object's r");
    const homes = this.root.#knownHomes();
    for (const home of homes.get(object.t) ?? []) home.#evict(object.t);
    const leaves = this.#place(object, undefined);
    homes.set(object.t, leaves.slice());
    return leaves;
  }

  clear(): this {
    this.objects = [];
    this.nodes = [];
    this.root.#homes = undefined;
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
    const child = (x: number, y: number): Quadtree<T> => new Quadtree({ x, y, width, height }, options);
    const { x, y } = this.bounds;
    this.nodes = [child(x, y), child(this.#midX, y), child(x, this.#midY), child(this.#midX, this.#midY)];
    for (const object of this.objects) {
      for (let quadrants = this.#quadrants(object.r); quadrants !== 0; quadrants &= quadrants - 1) {
        this.nodes[lowestBit(quadrants)].objects.push(object);
      }
    }
    this.objects = [];
    return this;
  }

  /** The targets whose bounds overlap or touch the rectangle. */
  getObjects(rect: Rect, { collisionTest }: QuadtreeQuery<T> = {}): Set<T> {
    assertRect(rect, "A quadtree query");
    const found = new Set<T>();
    this.#collect(rect, collisionTest, found);
    return found;
  }

  /** The children that a rectangle belongs to, or this node if it has none. */
  getChildNodes(rect: Rect): Quadtree<T>[] {
    assertRect(rect, "A quadtree query");
    if (this.nodes.length === 0) return [this];
    const quadrants = this.#quadrants(rect);
    return this.nodes.filter((_, index) => quadrants & (1 << index));
  }

  getLeafNodes(rect: Rect): Quadtree<T>[] {
    const children = this.getChildNodes(rect);
    return this.nodes.length === 0 ? children : children.flatMap((child) => child.getLeafNodes(rect));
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

  /** A bit for each child that the rectangle belongs to, in the order of `INDICES`. */
  #quadrants(rect: Rect): number {
    const columns = (rect.x < this.#midX ? 0b0101 : 0) | (rect.x + rect.width >= this.#midX ? 0b1010 : 0);
    const rows = (rect.y < this.#midY ? 0b0011 : 0) | (rect.y + rect.height >= this.#midY ? 0b1100 : 0);
    return columns & rows;
  }

  #place(object: QuadtreeObject<T>, leaves: Quadtree<T>[] | undefined): Quadtree<T>[] {
    if (this.nodes.length === 0) {
      if (this.objects.length < this.maxObjects || this.depth >= this.maxDepth) {
        this.objects.push(object);
        if (!leaves) return [this];
        leaves.push(this);
        return leaves;
      }
      this.split();
    }
    let quadrants = this.#quadrants(object.r);
    do {
      leaves = this.nodes[lowestBit(quadrants)].#place(object, leaves);
      quadrants &= quadrants - 1;
    } while (quadrants !== 0);
    return leaves;
  }

  #collect(rect: Rect, test: QuadtreeQuery<T>["collisionTest"], found: Set<T>): void {
    if (this.nodes.length > 0) {
      for (let quadrants = this.#quadrants(rect); quadrants !== 0; quadrants &= quadrants - 1) {
        this.nodes[lowestBit(quadrants)].#collect(rect, test, found);
      }
      return;
    }
    for (const object of this.objects) {
      if (!rectsOverlap(object.r, rect)) continue;
      if (!test || (!found.has(object.t) && test(object, rect))) found.add(object.t);
    }
  }

  #evict(target: T): void {
    // A home that has split since holds the target further down.
    for (const child of this.nodes) child.#evict(target);
    const { objects } = this;
    for (let i = objects.length - 1; i >= 0; i--) {
      if (objects[i].t !== target) continue;
      objects[i] = objects[objects.length - 1];
      objects.pop();
    }
  }

  #knownHomes(): Map<T, Quadtree<T>[]> {
    if (this.#homes) return this.#homes;
    const homes = new Map<T, Quadtree<T>[]>();
    for (const leaf of this.#leaves()) {
      for (const { t } of leaf.objects) {
        const known = homes.get(t);
        if (known) known.push(leaf);
        else homes.set(t, [leaf]);
      }
    }
    return (this.#homes = homes);
  }

  #leaves(): Quadtree<T>[] {
    return this.nodes.length === 0 ? [this] : this.nodes.flatMap((child) => child.#leaves());
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
