import { rectsOverlap } from "../../geometry/rect.js";
import type { Wall } from "../../geometry/types.js";
import type { ShapeChanges, SourceChanges } from "../contracts.js";
import { type LightSource, packShapes, type Shape, type Source } from "../sources.js";
import { reaches } from "./reach.js";
import { stops, trace } from "./trace.js";
import type { Walls } from "./walls.js";

function byPrecedence(a: LightSource, b: LightSource): number {
  return b.priority - a.priority || Number(b.kind === "darkness") - Number(a.kind === "darkness");
}

/**
 * Keeps polygons up to date, recomputing only those that a change reaches. Every worker knows every source.
 * It computes its own share, and also the blockers, since any source may depend on those.
 */
export class SourceSet {
  /** Darkness, and the lights that outrank some darkness. */
  blockers: Shape<LightSource>[] = [];
  readonly #walls: Walls;
  readonly #owns: (id: string) => boolean;
  readonly #sources = new Map<string, Source>();
  readonly #shapes = new Map<string, Shape>();
  readonly #stale = new Set<string>();
  readonly #unsent = new Set<string>();

  constructor(walls: Walls, owns: (id: string) => boolean) {
    this.#walls = walls;
    this.#owns = owns;
  }

  get pointBytes(): number {
    let bytes = 0;
    for (const { points } of this.#shapes.values()) bytes += points.byteLength;
    return bytes;
  }

  /** The mean number of points in a line of sight. */
  get usualSightPoints(): number {
    const sights = [...this.#shapes.values()].filter(({ source }) => source.kind === "vision");
    return sights.reduce((sum, { points }) => sum + points.length / 2 / sights.length, 0);
  }

  get(id: string): Source | undefined {
    return this.#sources.get(id);
  }

  apply({ set, removed }: SourceChanges): void {
    for (const id of removed) {
      this.#outdateStoppedBy(this.#shapes.get(id));
      for (const collection of [this.#sources, this.#shapes, this.#stale]) collection.delete(id);
      if (this.#owns(id)) this.#unsent.add(id);
    }
    for (const source of set) {
      this.#outdateStoppedBy(this.#shapes.get(source.id));
      this.#sources.set(source.id, source);
      this.#shapes.delete(source.id);
      this.#stale.add(source.id);
    }
  }

  /** Null outdates all. */
  outdateReaching(walls: readonly Wall[] | null): void {
    for (const [id, shape] of this.#shapes)
      if (!walls || walls.some((wall) => reaches(shape, wall))) this.#stale.add(id);
  }

  /** Strongest first, so that each is cut by finished outlines. */
  updateBlockers(): void {
    const emitters = [...this.#sources.values()].filter((source) => source.kind !== "vision");
    const weakest = emitters.reduce(
      (least, { kind, priority }) => (kind === "darkness" ? Math.min(least, priority) : least),
      Infinity,
    );
    const blocking = emitters.filter(({ kind, priority }) => kind === "darkness" || priority > weakest);
    const before = this.blockers;
    this.blockers = [];
    // A light that stops nothing any more is no longer kept fresh by workers that do not own it.
    for (const { source } of before)
      if (!this.#owns(source.id) && !blocking.includes(source)) this.#forget(source);
    for (const source of blocking.sort(byPrecedence)) {
      const old = this.#shapes.get(source.id);
      const shape = old && !this.#stale.has(source.id) ? old : this.#compute(source);
      if (shape !== old) for (const outline of [old, shape]) this.#outdateStoppedBy(outline, true);
      this.blockers.push(shape as Shape<LightSource>);
    }
  }

  /** Brings this worker's share up to date, and returns what has changed of it since the last call. */
  takeChanges(): ShapeChanges {
    this.updateBlockers();
    for (const id of this.#stale) {
      const source = this.#sources.get(id);
      if (source && this.#owns(id)) this.#compute(source);
    }
    this.#stale.clear();
    const ids = [...this.#unsent];
    this.#unsent.clear();
    return {
      set: packShapes(ids.flatMap((id) => this.#shapes.get(id) ?? [])),
      removed: ids.filter((id) => !this.#shapes.has(id)),
    };
  }

  #compute(source: Source): Shape {
    const shape = trace(this.#walls.sight, source, this.blockers);
    this.#shapes.set(source.id, shape);
    this.#stale.delete(source.id);
    if (this.#owns(source.id)) this.#unsent.add(source.id);
    return shape;
  }

  #forget(source: Source): void {
    if (this.#shapes.get(source.id)?.source === source) this.#shapes.delete(source.id);
  }

  #outdateStoppedBy(
    outline: Shape | undefined,
    blocks = this.blockers.some((other) => other === outline),
  ): void {
    if (!outline || !blocks) return;
    for (const [id, { source, bounds }] of this.#shapes)
      if (stops(outline.source as LightSource, source) && rectsOverlap(outline.bounds, bounds))
        this.#stale.add(id);
  }
}
