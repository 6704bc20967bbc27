import { rectCorners } from "../rect.js";
import type { Point, Rect } from "../types.js";

/** Ground is hidden where the opacities of its shadows add up to this. */
export const OPAQUE = 2;

/** An area, by the even-odd rule. Edges that point at the eye may be left out. */
export interface Shadow {
  opacity: number;
  /** Five numbers an edge: two ends relative to the eye, and a share that both are divided by, which may be 0. */
  edges: number[];
}

/** What an eye sees of a rectangle lies within the outline, and out of the shadows of low walls and surfaces. */
export interface View {
  eye: Point;
  rect: Rect;
  outline: number[];
  shadows: Shadow[];
}

/**
 * An edge within a quarter turn. In the direction (1, slope) it is `nearness + gain × slope` near, which is one
 * over its depth. Being linear, that turns the sweep round the eye into an ordinary one over straight lines.
 */
interface Edge {
  start: number;
  end: number;
  nearness: number;
  gain: number;
  shadow: number;
}

const EDGE_SIZE = 5;
/** A narrower range of slopes is a trace of rounding. */
const HAIRLINE = 1e-12;
/** The cosine and sine of each quarter turn. */
const QUARTERS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** The area that a clockwise outline shares with a rectangle: the integral of its clamped height along x. */
export function clippedArea(points: readonly number[], { x, y, width, height }: Rect): number {
  let area = 0;
  for (let i = 0, j = points.length - 2; i < points.length; j = i, i += 2) {
    const x0 = points[j] - x;
    const x1 = points[i] - x;
    const start = x0 < 0 ? 0 : x0 > width ? width : x0;
    const end = x1 < 0 ? 0 : x1 > width ? width : x1;
    if (start === end) continue;
    const y0 = points[j + 1] - y;
    const rise = points[i + 1] - points[j + 1];
    const atStart = y0 + rise * ((start - x0) / (x1 - x0));
    const atEnd = y0 + rise * ((end - x0) / (x1 - x0));
    area += (start - end) * meanClamped(Math.min(atStart, atEnd), Math.max(atStart, atEnd), height);
  }
  return area;
}

/** The mean of the values from `low` to `high`, each held between 0 and `limit`. */
function meanClamped(low: number, high: number, limit: number): number {
  if (high <= 0) return 0;
  if (low >= limit) return limit;
  if (low === high) return low;
  const first = Math.max(low, 0);
  const last = Math.min(high, limit);
  return (((last - first) * (first + last)) / 2 + (high - last) * limit) / (high - low);
}

/** It counts only what lies within all of `masks`. */
export function visibleArea(view: View, masks: readonly number[][] = []): number {
  const area = clippedArea(view.outline, view.rect);
  if (area === 0 || view.shadows.length + masks.length === 0) return area;
  const quads = visibleQuads(view, masks);
  let doubled = 0;
  for (let i = 0; i < quads.length; i += 8) {
    doubled += (quads[i + 4] - quads[i]) * (quads[i + 7] - quads[i + 3]);
    doubled -= (quads[i + 5] - quads[i + 1]) * (quads[i + 6] - quads[i + 2]);
  }
  return doubled / 2;
}

/** A closed outline as a shadow's edges, for an eye at (x, y). */
export function ringEdges(ring: readonly number[], x: number, y: number, share: number): number[] {
  const edges: number[] = [];
  for (let i = 0, j = ring.length - 2; i < ring.length; j = i, i += 2)
    edges.push(ring[j] - x, ring[j + 1] - y, ring[i] - x, ring[i + 1] - y, share);
  return edges;
}

/** What of a rectangle lies within every mask and is not hidden, as flat clockwise quadrilaterals that do not overlap. */
export function visibleQuads(
  { eye, rect, outline, shadows }: View,
  masks: readonly number[][] = [],
): number[] {
  // A mask is a hole in a shadow that lies everywhere.
  const holes = [rectCorners(rect), outline, ...masks].map((ring) => ({
    opacity: -OPAQUE,
    edges: ringEdges(ring, eye.x, eye.y, 1),
  }));
  const all = [...holes, ...shadows];
  const isInside = new Uint8Array(all.length);
  const quads: number[] = [];
  for (const [cos, sin] of QUARTERS) {
    const addCorner = (edge: Edge | undefined, slope: number): void => {
      const depth = edge ? 1 / (edge.nearness + edge.gain * slope) : 0;
      quads.push(eye.x + depth * (cos - slope * sin), eye.y + depth * (sin + slope * cos));
    };
    sweep(edgesInQuarter(all, cos, sin), (start, end, edges) => {
      let opacity = OPAQUE * holes.length;
      let far: Edge | undefined;
      for (let i = 0; i <= edges.length; i++) {
        const edge: Edge | undefined = edges[i];
        if (edge) {
          isInside[edge.shadow] ^= 1;
          opacity += (isInside[edge.shadow] ? 1 : -1) * all[edge.shadow].opacity;
        }
        if (edge && opacity < OPAQUE) far ??= edge;
        else if (far) {
          addCorner(edge, start);
          addCorner(far, start);
          addCorner(far, end);
          addCorner(edge, end);
          far = undefined;
        }
      }
      for (const { shadow } of edges) isInside[shadow] = 0;
    });
  }
  return quads;
}

/** The edges within the slopes that the first shadow spans, by their start. */
function edgesInQuarter(shadows: readonly Shadow[], cos: number, sin: number): Edge[] {
  const found: Edge[] = [];
  let least = -1;
  let greatest = 1;
  for (let shadow = 0; shadow < shadows.length; shadow++) {
    const { edges } = shadows[shadow];
    for (let i = 0; i < edges.length; i += EDGE_SIZE) {
      const span = edges[i] * edges[i + 3] - edges[i + 1] * edges[i + 2];
      const p = span > 0 ? i : i + 2;
      const q = span > 0 ? i + 2 : i;
      const px = edges[p] * cos + edges[p + 1] * sin;
      const qx = edges[q] * cos + edges[q + 1] * sin;
      if (span === 0 || (px <= 0 && qx <= 0)) continue;
      const py = edges[p + 1] * cos - edges[p] * sin;
      const qy = edges[q + 1] * cos - edges[q] * sin;
      const start = px > 0 ? Math.max(py / px, least) : least;
      const end = qx > 0 ? Math.min(qy / qx, greatest) : greatest;
      const scale = edges[i + 4] / Math.abs(span);
      if (start < end)
        found.push({ start, end, nearness: scale * (qy - py), gain: scale * (px - qx), shadow });
    }
    if (shadow > 0) continue;
    if (found.length === 0) break;
    least = Math.min(...found.map((edge) => edge.start));
    greatest = Math.max(...found.map((edge) => edge.end));
  }
  return found.sort((a, b) => a.start - b.start);
}

/** Visits each range of slopes within which no edge begins, ends or crosses another, with its edges from far to near. */
function sweep(
  edges: readonly Edge[],
  visit: (start: number, end: number, edges: readonly Edge[]) => void,
): void {
  let active: Edge[] = [];
  let waiting = 0;
  for (let start = edges[0]?.start; waiting < edges.length || active.length > 0;) {
    while (waiting < edges.length && edges[waiting].start <= start) active.push(edges[waiting++]);
    let end = edges[waiting]?.start ?? 1;
    for (const edge of active) end = Math.min(end, edge.end);
    if (end - start > HAIRLINE) {
      end = sortUpToCrossing(active, start, end);
      visit(start, end, active);
    }
    start = end;
    if (active.some((edge) => edge.end <= end)) active = active.filter((edge) => edge.end > end);
  }
}

/** Sorts edges from far to near, and returns the slope up to which that order holds. */
function sortUpToCrossing(edges: Edge[], start: number, end: number): number {
  for (let limit = end; ; end = limit) {
    // By insertion, as the order seldom changes from one range to the next.
    const middle = (start + end) / 2;
    for (let i = 1; i < edges.length; i++) {
      const edge = edges[i];
      const nearness = edge.nearness + edge.gain * middle;
      let place = i;
      for (; place > 0 && edges[place - 1].nearness + edges[place - 1].gain * middle > nearness; place--)
        edges[place] = edges[place - 1];
      edges[place] = edge;
    }
    for (let i = 1; i < edges.length; i++) {
      const crossing = (edges[i].nearness - edges[i - 1].nearness) / (edges[i - 1].gain - edges[i].gain);
      if (crossing > start + HAIRLINE && crossing < limit - HAIRLINE) limit = crossing;
    }
    if (limit === end) return end;
  }
}
