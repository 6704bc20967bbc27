import type { Edges, SweepClass, SweepPolygon } from "../generations.js";

type Methods = Record<string, unknown>;

/** What a collision test skips. */
export const GATHERING_STEPS = ["_identifyEdges"];
/** What a polygon skips: the three steps that Sightgate replaces, and those that only they call. */
export const SWEEP_STEPS = [
  ...GATHERING_STEPS,
  "_identifyVertices",
  "_identifyIntersections",
  "_executeSweep",
  "_initializeActiveEdges",
  "_sortVertices",
  "_isVertexBehindActiveEdges",
  "_determineSweepResult",
  "_switchEdge",
  "addPoint",
];

const REPLACED = Symbol("replaced");

/**
 * A method as Foundry defined it. The source of a class's method starts with its name, which tells it from what a
 * script that loaded earlier has put there.
 */
function original(prototype: object | undefined, name: string): unknown {
  const method = (prototype as Methods | undefined)?.[name];
  return typeof method !== "function" || String(method).startsWith(name) ? method : REPLACED;
}

// Read as this script loads, before any package's `init`. An unknown generation may lack these classes.
const geometry = foundry.canvas?.geometry;
const CORE_STEPS: Methods = Object.fromEntries(
  SWEEP_STEPS.map((name) => [name, original(geometry?.ClockwiseSweepPolygon?.prototype, name)]),
);
const CORE_GET_EDGES = original(geometry?.edges?.CanvasEdges?.prototype, "getEdges");

/** Finds the steps that another package has overridden or wrapped: below Sightgate's class, on it or above it. */
export class StepWatcher {
  readonly #inherited: Methods;
  readonly #expected: Methods = { ...CORE_STEPS };

  /** Call before anyone else can have seen `subclass`. */
  constructor(subclass: SweepClass) {
    const own = subclass.prototype as unknown as Methods;
    this.#inherited = Object.getPrototypeOf(own);
    for (const name of SWEEP_STEPS) if (Object.hasOwn(own, name)) this.#expected[name] = own[name];
  }

  /** The first of `steps` that is not core's for this polygon. It is asked each time, as wrappers come at any time. */
  changedStep(polygon: SweepPolygon, edges: Edges, steps: readonly string[]): string | undefined {
    if (edges.getEdges !== CORE_GET_EDGES) return "getEdges";
    const methods = polygon as unknown as Methods;
    return steps.find(
      (name) => methods[name] !== this.#expected[name] || this.#inherited[name] !== CORE_STEPS[name],
    );
  }
}
