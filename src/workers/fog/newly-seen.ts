import { directionX, directionY, FULL_BEARING } from "../../geometry/bearing.js";
import { padRect, rectAround, rectsOverlap, rectUnion } from "../../geometry/rect.js";
import type { Point, Rect } from "../../geometry/types.js";
import { BLOCK_CELLS } from "./fog-layout.js";
import { type Overreach, PolarRing } from "./polar-ring.js";

const SECTORS_PER_BEARING = 512;
const SECTOR_MASK = FULL_BEARING * SECTORS_PER_BEARING - 1;
/** Each one costs the raster a pass over all edges. */
const MAX_RECTS = 4;
/** In cells: a diagonal, and the 5% by which an angle of up to 30° exceeds its sine. */
const CELL_SPAN = 1.5;

const sight = new PolarRing();
const known = new PolarRing();
/** By sector of the turn: 1 where a cell may reach beyond the first of the two polygons. */
const sectors = new Uint8Array(SECTOR_MASK + 1);
const corners = new Float64Array(8);

function sectorOf(bearing: number): number {
  return Math.floor(bearing * SECTORS_PER_BEARING) | 0;
}

function markSectors({ start, end, near }: Overreach, cellSize: number): void {
  const sine = (CELL_SPAN * cellSize) / known.distanceTo(near);
  const margin = sine < 0.5 ? sine : FULL_BEARING / 2;
  for (let i = sectorOf(start - margin), last = sectorOf(end + margin); i <= last; i++)
    sectors[i & SECTOR_MASK] = 1;
}

/** The bounds of the part that lies in marked sectors. */
function markedPart({ start, end, near, far }: Overreach, { x, y }: Point, cellSize: number): Rect | null {
  let first = sectorOf(start);
  let last = sectorOf(end);
  while (first <= last && sectors[first & SECTOR_MASK] === 0) first++;
  if (first > last) return null;
  while (sectors[last & SECTOR_MASK] === 0) last--;
  for (let i = 0; i < 4; i++) {
    const bearing =
      i < 2 ? Math.max(start, first / SECTORS_PER_BEARING) : Math.min(end, (last + 1) / SECTORS_PER_BEARING);
    const depth = (i & 1 ? sight : known).depthAt(i & 1 ? far : near, bearing);
    corners[2 * i] = x + depth * directionX(bearing);
    corners[2 * i + 1] = y + depth * directionY(bearing);
  }
  return padRect(rectAround(corners), cellSize);
}

/**
 * Rectangles that meet every cell which is wholly in a sight polygon, but in neither of two others. Between two places
 * of a walk that is little: a shadow that has drawn back since the one goes on doing so up to the other.
 * Null where it cannot tell, as when the origin is outside one of the two.
 */
export function newlySeenRects(
  origin: Point,
  points: Float64Array,
  before: Float64Array,
  after: Float64Array,
  cellSize: number,
): Rect[] | null {
  if (!sight.read(points, origin) || !sight.isStarShaped || !known.read(before, origin)) return null;
  sectors.fill(0);
  for (const overreach of sight.overreaches(known)) markSectors(overreach, cellSize);
  if (!known.read(after, origin)) return null;
  const rects: Rect[] = [];
  for (const overreach of sight.overreaches(known)) {
    const part = markedPart(overreach, origin, cellSize);
    if (!part) continue;
    const surroundings = padRect(part, BLOCK_CELLS * cellSize);
    let i = 0;
    while (i < rects.length && i < MAX_RECTS - 1 && !rectsOverlap(rects[i], surroundings)) i++;
    rects[i] = i < rects.length ? rectUnion(rects[i], part) : part;
  }
  return rects;
}
