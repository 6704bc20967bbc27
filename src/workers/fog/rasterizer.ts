import type { Rect } from "../../geometry/types.js";
import type { CellSpans } from "./cell-spans.js";

/** In cells. An outline that runs along a cell's border does not cut the cell for a rounding error. */
const SLACK = 1e-6;
/**
 * A cut is the cells that one edge passes through in one row, packed so that cuts sort from left to right:
 * the first column, the one after the last, and whether the edge crosses the row's middle.
 */
const FROM_SHIFT = 16;
const TO_MASK = 0x7fff;
const MAX_INSERTION_SORT = 32;

function clamp(value: number, limit: number): number {
  return value < 0 ? 0 : value > limit ? limit : value;
}

/** Turns outlines into spans of cells, by the even-odd rule. */
export class Rasterizer {
  /** By row: first how many cuts it has, and then where its next one goes. */
  #cursors = new Int32Array(0);
  #cuts = new Int32Array(0);
  /** Flat `[x0, y0, x1, y1, …]` in cells from the clip's corner, with y0 above y1. */
  #edges = new Float64Array(0);

  /**
   * "inside" gives the cells that lie wholly within the rings, so that fog never lifts beyond a wall.
   * "touched" adds those that their outlines pass through. The clip may be 32,767 cells wide at most.
   */
  rasterize(
    rings: readonly ArrayLike<number>[],
    clip: Rect,
    cellSize: number,
    spans: CellSpans,
    coverage: "inside" | "touched" = "inside",
  ): CellSpans {
    const left = Math.floor(clip.x / cellSize);
    const top = Math.floor(clip.y / cellSize);
    const width = Math.max(0, Math.ceil((clip.x + clip.width) / cellSize) - left);
    const height = Math.max(0, Math.ceil((clip.y + clip.height) / cellSize) - top);
    const edgeEnd = this.#collectEdges(rings, left, top, height, 1 / cellSize);
    const cutCount = this.#allotRows(height);
    for (let at = 0; at < edgeEnd; at += 4) this.#cutRows(at, width, height);
    spans.reset(top, top + height, 2 * cutCount);
    this.#sweep(spans, left, coverage === "touched");
    return spans;
  }

  #collectEdges(
    rings: readonly ArrayLike<number>[],
    left: number,
    top: number,
    height: number,
    scale: number,
  ): number {
    const room = 2 * rings.reduce((sum, { length }) => sum + length, 0);
    if (this.#edges.length < room) this.#edges = new Float64Array(2 * room);
    if (this.#cursors.length <= height) this.#cursors = new Int32Array(2 * height + 1);
    const edges = this.#edges;
    const countChanges = this.#cursors.fill(0, 0, height + 1);
    let at = 0;
    for (const points of rings) {
      for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
        const upper = points[j + 1] < points[i + 1] ? j : i;
        const lower = i + j - upper;
        const y0 = points[upper + 1] * scale - top;
        const y1 = points[lower + 1] * scale - top;
        const first = Math.floor(clamp(y0 + SLACK, height));
        const end = Math.ceil(clamp(y1 - SLACK, height));
        if (first >= end) continue;
        countChanges[first]++;
        countChanges[end]--;
        edges[at++] = points[upper] * scale - left;
        edges[at++] = y0;
        edges[at++] = points[lower] * scale - left;
        edges[at++] = y1;
      }
    }
    return at;
  }

  #allotRows(height: number): number {
    const cursors = this.#cursors;
    let total = 0;
    for (let row = 0, count = 0; row < height; row++) {
      count += cursors[row];
      cursors[row] = total;
      total += count;
    }
    if (this.#cuts.length < total) this.#cuts = new Int32Array(2 * total);
    return total;
  }

  #cutRows(at: number, width: number, height: number): void {
    const cursors = this.#cursors;
    const cuts = this.#cuts;
    const x0 = this.#edges[at];
    const y0 = this.#edges[at + 1];
    const x1 = this.#edges[at + 2];
    const y1 = this.#edges[at + 3];
    const slope = (x1 - x0) / (y1 - y0);
    const first = Math.floor(clamp(y0 + SLACK, height)) | 0;
    const end = Math.ceil(clamp(y1 - SLACK, height)) | 0;
    const firstCrossed = Math.ceil(clamp(y0 - 0.5, height)) | 0;
    const endCrossed = Math.ceil(clamp(y1 - 0.5, height)) | 0;
    const isRightward = x0 <= x1;
    let enter = clamp(first <= y0 ? x0 : x0 + slope * (first - y0), width);
    for (let row = first; row < end; row++) {
      const leave = clamp(row + 1 >= y1 ? x1 : x0 + slope * (row + 1 - y0), width);
      // Both are not negative, so truncating rounds down.
      const from = ((isRightward ? enter : leave) + SLACK) | 0;
      const to = ((isRightward ? leave : enter) + (1 - SLACK)) | 0;
      cuts[cursors[row]++] =
        (from << FROM_SHIFT) | (to << 1) | (row >= firstCrossed && row < endCrossed ? 1 : 0);
      enter = leave;
    }
  }

  /** No edge enters the gap between cuts, so it is inside if an odd number of edges cross to its left. */
  #sweep(spans: CellSpans, left: number, withCuts: boolean): void {
    const { rowStarts, columns } = spans;
    const height = spans.bottom - spans.top;
    const cursors = this.#cursors;
    const cuts = this.#cuts;
    let count = 0;
    for (let row = 0, at = 0; row < height; row++) {
      rowStarts[row] = count;
      const end = cursors[row];
      sortRange(cuts, at, end);
      for (let reached = 0, isInside = 0; at < end; at++) {
        const from = cuts[at] >> FROM_SHIFT;
        const to = (cuts[at] >> 1) & TO_MASK;
        const spanFrom = isInside || from < reached ? reached : from;
        const spanTo = withCuts ? to : from;
        if (spanFrom < spanTo) {
          columns[count++] = left + spanFrom;
          columns[count++] = left + spanTo;
        }
        if (to > reached) reached = to;
        isInside ^= cuts[at] & 1;
      }
    }
    rowStarts[height] = count;
  }
}

function sortRange(values: Int32Array, start: number, end: number): void {
  if (end - start > MAX_INSERTION_SORT) return void values.subarray(start, end).sort();
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let j = i;
    for (; j > start && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
}
