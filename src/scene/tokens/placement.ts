import { areaContains } from "../../geometry/area.js";
import type { Point } from "../../geometry/types.js";
import { toNumber } from "../fields.js";
import { isOnLevel } from "../levels.js";
import { combineChanges, REMOVE } from "../merge.js";
import { getProperty, type PlainData } from "../plain-data.js";
import type { RegionSurface } from "../regions/surfaces.js";
import type { TokenData } from "../types.js";
import { isSamePoint, ORIGIN_FLAG, TokenSpace } from "./token-space.js";

const PLACE_FIELDS = ["x", "y", "width", "height", "shape", "hexagonalShape"];
const REMOVE_ORIGIN = ORIGIN_FLAG.replace(/\w+$/, `${REMOVE}$&`);

/** Whether an update changes nothing but `x` and `y`. */
export const isMove = (changes: PlainData): boolean =>
  Object.keys(changes).every((field) => field === "x" || field === "y" || field === "_id");

/** Whether an update can move a token's centre. */
export const movesCenter = (changes: PlainData): boolean => PLACE_FIELDS.some((field) => field in changes);

/** The token's space after an update. An unfit value is left for the update itself to refuse. */
export function spaceAfter({ token, ground }: TokenSpace, changes: PlainData): TokenSpace {
  const next: TokenData = { ...token };
  if (changes.flags) next.flags = changes.flags;
  for (const field of PLACE_FIELDS)
    if (field in changes) next[field] = toNumber(changes[field]) ?? token[field];
  return new TokenSpace(next, ground);
}

/** The nearest place on the grid that a resized token's centre can reach; else just where that was. */
function centerAfterResize(before: TokenSpace, after: TokenSpace): Point {
  const { x, y } = before.center;
  const offsets = [0, -0.5, 0.5].map((cells) => cells * before.ground.grid.size);
  const distance = (place: Point): number => Math.hypot(place.x - x, place.y - y);
  const places = offsets.flatMap((dy) => offsets.map((dx) => after.snap({ x: x + dx, y: y + dy })));
  const reached = places
    .sort((a, b) => distance(a) - distance(b))
    .find((place) => before.stopOn(place) === null);
  return reached ?? before.center;
}

/**
 * Completes an expanded update of a token, so that no change of size carries its centre through a wall, and so
 * that a centre that comes to lie on a wall has its side stored. `waypoints` are the centres passed on the way.
 */
export function withPlacement(
  before: TokenSpace,
  changes: PlainData,
  waypoints: readonly Point[] = [],
): PlainData {
  let after = spaceAfter(before, changes);
  const added: PlainData = {};
  if (isSamePoint(before.center, after.center)) return changes;
  if (isSamePoint(before.token, after.token) && before.stopOn(after.center) !== null) {
    const { x, y } = after.boundsAt(centerAfterResize(before, after));
    after = spaceAfter(after, Object.assign(added, { x, y }));
  }
  if (after.originAt(after.center, after.center) === after.center) {
    if (getProperty(before.token, ORIGIN_FLAG)) added[REMOVE_ORIGIN] = null;
  } else if (getProperty(changes, ORIGIN_FLAG) === undefined || !after.storedOrigin) {
    // Otherwise it is an undo, which brings the side that the token had there.
    added[ORIGIN_FLAG] = before.originsAlong([...waypoints, after.center]).at(-1);
  }
  return Object.keys(added).length > 0 ? combineChanges(changes, added) : changes;
}

/** Whether rising or sinking to an elevation would take its feet or its eyes through a floor. */
export function passesFloor(
  space: TokenSpace,
  elevation: number,
  surfaces: readonly RegionSurface[],
): boolean {
  const { token, origin, eyeElevation } = space;
  const rise = elevation - token.elevation;
  return surfaces.some(
    (surface) =>
      surface.move &&
      isOnLevel(surface, space.level) &&
      [token.elevation, eyeElevation].some(
        (from) => from >= surface.elevation !== from + rise >= surface.elevation,
      ) &&
      areaContains(surface.area, origin.x, origin.y),
  );
}
