import { assertFinite, assertNonNegative, assertPoint, assertRect } from "../../geometry/arguments.js";
import { circlePoints } from "../../geometry/circle.js";
import { MAX_COORDINATE } from "../../geometry/limits.js";
import { rectCorners } from "../../geometry/rect.js";
import type { BoundaryShape } from "../../geometry/types.js";
import type { FogEdit } from "../../workers/fog/fog-edits.js";

const MAX_STEPS = 100;

export function outlineOf(shape: BoundaryShape): number[] {
  if (typeof shape !== "object" || !shape)
    throw new TypeError("A shape must be a rectangle, a circle or { points }.");
  if ("points" in shape) {
    const points = Array.from(shape.points ?? []);
    if (points.length % 2 !== 0) throw new TypeError("A shape's points must be flat pairs of x and y.");
    for (const value of points) assertFinite(value, "Each coordinate of a shape's points");
    return points;
  }
  if (!("radius" in shape)) {
    assertRect(shape, "A rectangle");
    return rectCorners(shape);
  }
  assertPoint(shape, "A circle");
  assertNonNegative(shape.radius, "A circle's radius");
  return circlePoints({ x: shape.x, y: shape.y, radius: Math.min(shape.radius, MAX_COORDINATE) });
}

type RunEdit = (edit: FogEdit) => Promise<FogEdit | null>;

/** A game master's changes of one level's fog, each kept as the edit that takes it back. */
export class FogHistory {
  readonly #steps = { undo: [] as Promise<FogEdit | null>[], redo: [] as Promise<FogEdit | null>[] };

  constructor(readonly place: string) {}

  async edit(edit: FogEdit, run: RunEdit): Promise<void> {
    this.#steps.redo.length = 0;
    await this.#keep("undo", run(edit));
  }

  /** Resolves to whether there was a step. */
  async step(direction: "undo" | "redo", run: RunEdit): Promise<boolean> {
    const step = this.#steps[direction].pop();
    if (!step) return false;
    await this.#keep(
      direction === "undo" ? "redo" : "undo",
      step.then((edit) => edit && run(edit)),
    );
    return true;
  }

  /** A step has its place at once, so that quick calls stay in order. */
  async #keep(list: "undo" | "redo", inverse: Promise<FogEdit | null>): Promise<void> {
    if (this.#steps[list].push(inverse.catch(() => null)) > MAX_STEPS) this.#steps[list].shift();
    await inverse;
  }
}
