import type { Point } from "../../geometry/types.js";
import type { Trail } from "../contracts.js";

const SAMPLES_PER_CELL = 4;
/** With more to explore than this in one job, samples are spread out, or a slow frame would cause a slower one. */
const MAX_SAMPLES = 1000;
/** A sample whose polygon has more points than this counts as several. */
const POINTS_PER_SAMPLE = 100;

function lengthOf(path: readonly Point[]): number {
  return path.reduce(
    (sum, { x, y }, i) => (i ? sum + Math.hypot(x - path[i - 1].x, y - path[i - 1].y) : 0),
    0,
  );
}

/** The distance between the places along trails at which polygons are computed. */
export function sampleSpacing(trails: readonly Trail[], cellSize: number, usualPoints: number): number {
  const total = trails.reduce((sum, { path }) => sum + lengthOf(path), 0);
  return Math.max(
    cellSize / SAMPLES_PER_CELL,
    (total * Math.max(1, usualPoints / POINTS_PER_SAMPLE)) / MAX_SAMPLES,
  );
}

/** Points along a path, with its end and without its start, which the stretch before has covered. */
export function samplesAlong(path: readonly Point[], spacing: number): Point[] {
  const samples: Point[] = [];
  let untilNext = spacing;
  for (let i = 1; i < path.length; i++) {
    const [from, to] = [path[i - 1], path[i]];
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    for (; untilNext < length; untilNext += spacing) {
      const share = untilNext / length;
      samples.push({ x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
    }
    untilNext -= length;
  }
  return [...samples, path[path.length - 1]];
}
