import { assertHeightRange, describe } from "../arguments.js";
import { MAX_COORDINATE } from "../limits.js";
import type { HeightRange, Sense, Wall, WallInput } from "../types.js";
import { WALL_DIRECTIONS, WALL_DOOR_STATES, WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../types.js";

export const SENSES: readonly Sense[] = ["sight", "light", "sound", "move"];
const RESTRICTIONS = [0, 10, 20, 30, 40];
const THREE_STATES = [0, 1, 2];

type Fields = Record<string, unknown>;

interface WallHeightFlags {
  "wall-height"?: { bottom?: unknown; top?: unknown } | null;
  wallHeight?: { wallHeightBottom?: unknown; wallHeightTop?: unknown } | null;
}

/**
 * The one list of the fields that sight reads, with their defaults. Its type makes it name every field of `Wall`,
 * so that a field which a wall has lost is also cleared by `updateWall`.
 */
function declaredFields(input: WallInput, _id: string): Wall & Record<keyof Wall, unknown> {
  const { c, levels, heightRange } = input;
  const { light = null, sight = null, sound = null, attenuation = false } = input.threshold ?? {};
  return {
    _id,
    c: [c[0], c[1], c[2], c[3]],
    sight: input.sight ?? WALL_SENSE_TYPES.NORMAL,
    light: input.light ?? WALL_SENSE_TYPES.NORMAL,
    sound: input.sound ?? WALL_SENSE_TYPES.NORMAL,
    move: input.move ?? WALL_SENSE_TYPES.NORMAL,
    dir: input.dir ?? WALL_DIRECTIONS.BOTH,
    door: input.door ?? WALL_DOOR_TYPES.NONE,
    ds: input.ds ?? WALL_DOOR_STATES.CLOSED,
    threshold: { light, sight, sound, attenuation },
    levels: levels ? [...levels] : undefined,
    heightRange: heightRange ? { bottom: heightRange.bottom, top: heightRange.top } : undefined,
  };
}

/** A copy for another thread, with only what sight needs: a wall's flags can be far larger than the wall. */
export function sightFields(input: WallInput & { _id: string }): Wall {
  const wall = declaredFields(input, input._id);
  const height = wallHeight(input);
  if (height.bottom > -Infinity || height.top < Infinity) wall.heightRange = height;
  return wall;
}

/** From `heightRange`, or else from the Wall Height module's flags, new or old. An endless end is infinite. */
export function wallHeight({ heightRange, flags }: { heightRange?: HeightRange | null; flags?: unknown }): {
  bottom: number;
  top: number;
} {
  const { "wall-height": current, wallHeight: old } = (flags ?? {}) as WallHeightFlags;
  const range = heightRange ?? current ?? { bottom: old?.wallHeightBottom, top: old?.wallHeightTop };
  return { bottom: toElevation(range.bottom, -Infinity), top: toElevation(range.top, Infinity) };
}

/** Forms store numbers as text. Whatever is no number leaves the wall endless, so that it hides rather than shows. */
function toElevation(value: unknown, endless: number): number {
  const elevation = typeof value === "string" ? parseFloat(value) : value;
  return Number.isFinite(elevation) ? (elevation as number) : endless;
}

/** A checked copy with every other field kept, so that the caller's later changes cannot put it and the mesh at odds. */
export function checkedWall(input: WallInput, id: string): Wall {
  const c = input?.c;
  if (c?.length !== 4 || !c.every(isCoordinate)) {
    const needed = `four finite numbers within ±${MAX_COORDINATE.toLocaleString("en")}`;
    throw new TypeError(`Wall ${describe(id)}: c must be ${needed}, not [${describe(c)}].`);
  }
  if (input.heightRange != null) assertHeightRange(input.heightRange, `Wall ${describe(id)}: heightRange`);
  const wall = declaredFields(input, id);
  // Spreading the input into a literal would take most of the time of a build.
  for (const field in input)
    if (!(field in wall)) (wall as unknown as Fields)[field] = (input as unknown as Fields)[field];
  for (const sense of SENSES) assertOneOf(wall, sense, RESTRICTIONS);
  for (const field of ["dir", "door", "ds"] as const) assertOneOf(wall, field, THREE_STATES);
  const { light, sight, sound } = wall.threshold;
  if (!Number.isFinite((light ?? 0) + (sight ?? 0) + (sound ?? 0))) {
    throw new TypeError(`Wall ${describe(id)}: each threshold distance must be a finite number or null.`);
  }
  return wall;
}

function assertOneOf(wall: Wall, field: Sense | "dir" | "door" | "ds", allowed: readonly number[]): void {
  if (allowed.includes(wall[field])) return;
  throw new RangeError(
    `Wall ${describe(wall._id)}: ${field} must be one of ${allowed.join(", ")}, not ${describe(wall[field])}.`,
  );
}

export function isCoordinate(value: number): boolean {
  return typeof value === "number" && Math.abs(value) <= MAX_COORDINATE;
}
