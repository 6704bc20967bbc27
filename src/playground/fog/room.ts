import { type Area, areaAlong, areaWithin, inflate, intersect, subtract } from "../../geometry/area.js";
import { outlineContains, Polygon } from "../../geometry/polygon.js";
import { padRect, rectAround, rectCorners, rectsOverlap } from "../../geometry/rect.js";
import { type Point, type Rect, type Wall, WALL_SENSE_TYPES } from "../../geometry/types.js";
import { formatCount } from "../../scene/limits.js";

const { NONE } = WALL_SENSE_TYPES;
/** In cells. Real maps have gaps between their walls, through which a room must not run into the next. */
const MAX_GAP = 1 / 6;
/** In cells from the point. It doubles until the room fits, so the cost follows the room and not the map. */
const FIRST_REACH = 8;
const MAX_WALLS = 10_000;

type Barrier = Pick<Wall, "c" | "sight" | "move" | "door">;

export interface Room {
  area: Area;
  /** False if it runs out to the map's edge. */
  isEnclosed: boolean;
}

const blocksSight = ({ sight, door }: Barrier): boolean => sight !== NONE || door !== 0;

function outlineAround(area: Area, { x, y }: Point): number[] | undefined {
  const rings = area.filter((ring) => outlineContains(ring, x, y));
  if (rings.length % 2 === 0) return undefined;
  return rings.sort((a, b) => new Polygon(a).area - new Polygon(b).area)[0];
}

/** The one piece of an area that holds a point. */
function pieceAround(area: Area, point: Point): Area {
  const outline = outlineAround(area, point);
  if (!outline) return [];
  const holes = area.filter((ring) => !outlineContains(ring, point.x, point.y));
  return subtract(
    [outline],
    holes.flatMap((ring) => areaWithin(ring)),
  );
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
export function findRoom(walls: readonly Barrier[], map: Rect, cellSize: number, point: Point): Room | null {
  const margin = (MAX_GAP * cellSize) / 2;
  const clearOf = (area: Area, barriers: Barrier[]): Area =>
    subtract(
      area,
      areaAlong(
        barriers.map(({ c }) => c),
        margin,
      ),
    );
  for (let reach = FIRST_REACH * cellSize; ; reach *= 2) {
    const window = padRect({ x: point.x, y: point.y, width: 0, height: 0 }, reach);
    const padded = padRect(window, margin);
    const near = walls.filter(
      (wall) => (blocksSight(wall) || wall.move !== NONE) && rectsOverlap(rectAround(wall.c), padded),
    );
    if (near.length > MAX_WALLS)
      throw new Error(`No room closes here within ${formatCount(MAX_WALLS)} walls.`);
    const outline = outlineAround(clearOf(intersect([rectCorners(window)], [rectCorners(map)]), near), point);
    if (!outline) return null;
    const bounds = padRect(rectAround(outline), margin / 2);
    if (!liesInside(bounds, window)) continue;
    // Furniture that only stops movement hides nothing, so it leaves no hole.
    const floor = pieceAround(clearOf([outline], near.filter(blocksSight)), point);
    return { area: inflate(floor, margin), isEnclosed: liesInside(bounds, map) };
  }
}
