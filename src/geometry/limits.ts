export const MAX_WALLS = 500_000;
/** Places where walls cross. Each becomes a vertex of the mesh. */
export const MAX_CROSSINGS = 1_000_000;
/** In pixels from zero. Out to here a double still resolves a small part of `TOUCH_DISTANCE`. */
export const MAX_COORDINATE = 10_000_000;
/** Points nearer than this to a wall, in pixels, lie on it. */
export const TOUCH_DISTANCE = 2 ** -20;

/** The walls are too many, or too tangled, to index in bounded time and memory. */
export class SightLimitError extends RangeError {
  override readonly name = "SightLimitError";
}

export function tooManyCrossings(): SightLimitError {
  return new SightLimitError(
    `The walls cross or overlap in more than ${MAX_CROSSINGS.toLocaleString("en")} places, which is the limit.`,
  );
}
