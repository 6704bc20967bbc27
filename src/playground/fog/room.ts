import { type Area, inflate, intersect, subtract } from "../../geometry/area.js";
import { outlineContains, Polygon } from "../../geometry/polygon.js";
import { padRect, rectAround, rectCorners, rectsOverlap } from "../../geometry/rect.js";
import { type Point, type Rect, type Wall, WALL_SENSE_TYPES } from "../../geometry/types.js";
import { formatCount } from "../../scene/limits.js";

const { NONE } = WALL_SENSE_TYPES;
/** In cells. Real maps have gaps between their walls, through which a room must not run into the next. */
const MAX_GAP = 1 / 6;
/** In cells from the point. It grows until the room fits, so the cost follows the room and not the map. */
const FIRST_REACH = 8;
/** Outlining so many takes about two seconds. */
const MAX_WALLS = 10_000;

type Barrier = Pick<Wall, "c" | "sight" | "move" | "door">;

export interface Room {
  area: Area;
  /** False if it runs out to the map's edge. */
  isEnclosed: boolean;
  /** The size of all that its outline holds. */
  cells: number;
}

const blocksSight = ({ sight, door }: Barrier): boolean => sight !== NONE || door !== 0;

/** A box that reaches a margin past a wall on every side. Round ends would cost five times the points. */
function boxAround({ c: [x0, y0, x1, y1] }: Barrier, margin: number): number[] {
  const angle = Math.atan2(y1 - y0, x1 - x0);
  const [u, v] = [margin * Math.cos(angle), margin * Math.sin(angle)];
  return [x0 - u + v, y0 - v - u, x1 + u + v, y1 + v - u, x1 + u - v, y1 + v + u, x0 - u - v, y0 - v + u];
}

/** The one piece of an area that holds a point: its outline, and then its holes. Empty if there is none. */
function pieceAround(area: Area, { x, y }: Point): Area {
  const around = area.filter((ring) => outlineContains(ring, x, y));
  if (around.length % 2 === 0) return [];
  const [outline] = around.sort((a, b) => new Polygon(a).area - new Polygon(b).area);
  const liesIn = (ring: number[], outer: number[]): boolean =>
    ring !== outer && outlineContains(outer, (ring[0] + ring[2]) / 2, (ring[1] + ring[3]) / 2);
  const within = area.filter((ring) => liesIn(ring, outline));
  return [outline, ...within.filter((ring) => !within.some((outer) => liesIn(ring, outer)))];
}

function liesInside({ x, y, width, height }: Rect, outer: Rect): boolean {
  return (
    x > outer.x && y > outer.y && x + width < outer.x + outer.width && y + height < outer.y + outer.height
  );
}

/**
 * The room round a point. Doors bound it, open or shut, and so do windows. What walls hide within it, such as a
 * vault, is left out. Null on a wall or off the map.
 */
export function findRoom(
  walls: readonly Barrier[],
  map: Rect,
  cellSize: number,
  point: Point,
  maxWalls = MAX_WALLS,
): Room | null {
  const margin = (MAX_GAP * cellSize) / 2;
  const floorOf = (area: Area, barriers: Barrier[]): Area =>
    pieceAround(
      subtract(
        area,
        barriers.map((wall) => boxAround(wall, margin)),
      ),
      point,
    );
  for (let reach = FIRST_REACH * cellSize; ; reach *= 3) {
    const window = padRect({ x: point.x, y: point.y, width: 0, height: 0 }, reach);
    const padded = padRect(window, 2 * margin);
    const near = walls.filter(
      (wall) => (blocksSight(wall) || wall.move !== NONE) && rectsOverlap(rectAround(wall.c), padded),
    );
    if (near.length > maxWalls) throw new Error(`No room closes here within ${formatCount(maxWalls)} walls.`);
    const floor = floorOf(intersect([rectCorners(window)], [rectCorners(map)]), near);
    if (floor.length === 0) return null;
    const bounds = padRect(rectAround(floor[0]), margin / 2);
    if (!liesInside(bounds, window)) continue;
    // Furniture that only stops movement hides nothing, so it leaves no hole.
    const isFurnished = floor.length > 1 && !near.every(blocksSight);
    const inside = isFurnished ? floorOf([floor[0]], near.filter(blocksSight)) : floor;
    return {
      area: inflate(inside, margin, margin / 8),
      isEnclosed: liesInside(bounds, map),
      cells: new Polygon(floor[0]).area / cellSize ** 2,
    };
  }
}
