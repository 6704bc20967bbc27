import { GRID_TYPES } from "../../geometry/grid/index.js";
import type { Point } from "../../geometry/types.js";
import { alignAt, type Alignment, MIN_CELL_SIZE } from "./alignment.js";

/** A picture's mean brightness for each column of pixels (`x`) and each row (`y`). */
export type Profiles = Record<"x" | "y", ArrayLike<number>>;

const AXES = ["x", "y"] as const;
const MAX_CELLS = 12;
/** A line is told from what lies this far to each side: in pixels, or as a share of a large picture. */
const LINE_REACH = { min: 3, share: 1 / 1000 };
/** In standard deviations. The best of all the grids tried on a picture without lines scores about 4. */
const MIN_SCORE = 6;
/** How far a hand may miss a corner, in cells. */
const TOLERANCE = 0.15;

/** How much each place stands out from its surroundings, in standard deviations. */
function ridgesOf(profile: ArrayLike<number>, reach: number): Float64Array {
  const at = (i: number): number => profile[Math.min(profile.length - 1, Math.max(0, i))];
  // The root keeps one bold wall from outvoting many faint lines.
  const ridges = Float64Array.from({ length: profile.length }, (_, i) => {
    const ridge = at(i) - (at(i - reach) + at(i + reach)) / 2;
    return Math.sign(ridge) * Math.sqrt(Math.abs(ridge));
  });
  const deviation = Math.sqrt(ridges.reduce((sum, ridge) => sum + ridge ** 2, 0) / ridges.length) || 1;
  return ridges.map((ridge) => ridge / deviation);
}

/** The evidence for lines at `start` and at every `size` from it. Its sign says whether they are light or dark. */
function combScore(ridges: Float64Array, start: number, size: number): number {
  let [sum, count] = [0, 0];
  // A pixel's value stands for its middle.
  for (let at = (((start - 0.5) % size) + size) % size; at < ridges.length - 1; at += size, count++) {
    const i = Math.floor(at);
    sum += ridges[i] + (ridges[i + 1] - ridges[i]) * (at - i);
  }
  return sum / Math.sqrt(count || 1);
}

interface Fit {
  score: number;
  size: number;
  start: Point;
}

/** The best start within reach of a point, for dark lines or for light ones. */
function fitOfSize(
  ridges: Record<"x" | "y", Float64Array>,
  near: Point,
  size: number,
  reach: number,
  step: number,
): Fit {
  const [dark, light] = [0, 1].map((): Fit => ({ score: 0, size, start: { ...near } }));
  for (const axis of AXES) {
    let [lowest, highest] = [Infinity, -Infinity];
    for (let start = Math.round(near[axis] - reach); start <= near[axis] + reach; start += step) {
      // A wide line scores alike all across it. Looking to both sides finds its middle.
      const score =
        step < 1
          ? (combScore(ridges[axis], start - 0.6, size) + combScore(ridges[axis], start + 0.6, size)) / 2
          : combScore(ridges[axis], start, size);
      if (score < lowest) [lowest, dark.start[axis]] = [score, start];
      if (score > highest) [highest, light.start[axis]] = [score, start];
    }
    dark.score -= lowest / Math.SQRT2;
    light.score += highest / Math.SQRT2;
  }
  return dark.score > light.score ? dark : light;
}

/**
 * The square grid that is drawn on a picture, found from a rough drag over some of its cells. A drag that is one
 * pixel out would be a cell out across a large map. Null if the picture shows no such lines. The number of cells
 * is found too, unless `count` gives it.
 */
export function findLines(
  profiles: Profiles,
  from: Point,
  to: Point,
  count?: number,
): { alignment: Alignment; cells: number } | null {
  const length = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y));
  const extent = Math.max(profiles.x.length, profiles.y.length);
  const lineReach = Math.max(LINE_REACH.min, Math.round(LINE_REACH.share * extent));
  const ridges = { x: ridgesOf(profiles.x, lineReach), y: ridgesOf(profiles.y, lineReach) };
  let best: (Fit & { cells: number }) | null = null;
  for (let cells = count ?? 1; cells <= (count ?? MAX_CELLS) && length / cells >= MIN_CELL_SIZE; cells++) {
    const rough = length / cells;
    const reach = TOLERANCE * rough;
    // From one size to the next, the farthest line moves by a pixel.
    for (
      let size = rough - (2 * reach) / cells;
      size <= rough + (2 * reach) / cells;
      size += rough / extent
    ) {
      const fit = fitOfSize(ridges, from, size, reach, 1);
      if (fit.score > (best?.score ?? 0)) best = { ...fit, cells };
    }
  }
  if (!best) return null;
  const { size: rough, start: near } = best;
  const closely = (size: number): Fit => fitOfSize(ridges, near, size, 2, 0.25);
  const [fine] = [-0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75]
    .map((steps) => closely(rough + (steps * rough) / extent))
    .sort((a, b) => b.score - a.score);
  if (fine.score < MIN_SCORE) return null;
  // Most maps have whole pixels to a cell.
  const whole = closely(Math.round(rough));
  const { size, start } = whole.score >= 0.95 * fine.score ? whole : fine;
  return { alignment: alignAt(GRID_TYPES.SQUARE, size, start), cells: best.cells };
}

/** The profiles of a picture that is drawn at this size. */
export function profilesOf(image: ImageBitmap, width: number, height: number): Profiles {
  const bands = 64;
  const profile = (length: number, isTurned: boolean): Float64Array => {
    const pen = new OffscreenCanvas(length, bands).getContext("2d", { willReadFrequently: true })!;
    pen.imageSmoothingQuality = "high";
    if (isTurned) pen.setTransform(0, 1, 1, 0, 0, 0);
    pen.drawImage(image, 0, 0, isTurned ? bands : length, isTurned ? length : bands);
    const { data } = pen.getImageData(0, 0, length, bands);
    const sums = new Float64Array(length);
    for (let i = 0; i < data.length; i += 4) sums[(i / 4) % length] += data[i] + data[i + 1] + data[i + 2];
    return sums;
  };
  return { x: profile(Math.round(width), false), y: profile(Math.round(height), true) };
}
