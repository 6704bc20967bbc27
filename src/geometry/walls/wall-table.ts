import { assertNonNegative, assertRect, describe } from "../arguments.js";
import { MAX_COORDINATE, MAX_WALLS, SightLimitError } from "../limits.js";
import { OUTER_SLOTS, type Segments } from "../mesh/wall-mesh.js";
import { rectCorners } from "../rect.js";
import { withRoom } from "../typed-arrays.js";
import type { Rect, Sense, SightScene, Wall, WallInput } from "../types.js";
import { WALL_DIRECTIONS, WALL_DOOR_STATES, WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../types.js";

/** After the outer bounds come the four sides of the inner bounds, and then the walls. */
export const FIRST_INNER_SLOT = OUTER_SLOTS.length + 1;
export const FIRST_WALL_SLOT = FIRST_INNER_SLOT + 4;

/** Bits of `WallTable.flags`: the wall stops this sense from everywhere. */
export const OPAQUE_TO: Readonly<Record<Sense, number>> = { sight: 1, light: 2, sound: 4, move: 8 };
export const ON_SOME_LEVELS = 16;
const OPAQUE_TO_ALL = 15;

type Fields = Record<string, unknown>;

const SENSES = Object.keys(OPAQUE_TO) as Sense[];
const RESTRICTIONS: readonly number[] = Object.values(WALL_SENSE_TYPES);

/** A scene's walls by slot, the integer under which the mesh and the quadtree know them. */
export class WallTable {
  readonly bounds: Rect;
  readonly sceneRect: Rect;
  readonly pixelsPerUnit: number;
  /** Holes are the bounds' slots and removed walls. */
  walls: (Wall | undefined)[] = [];
  flags: Uint8Array = new Uint8Array(0);
  /** The slots of walls that can attenuate. */
  readonly attenuating = new Set<number>();
  readonly #slots = new Map<string, number>();
  #unnamed = 0;

  constructor(scene: SightScene) {
    if (!Array.isArray(scene?.walls)) throw new TypeError("A scene needs a list of walls.");
    this.bounds = checkedBounds(scene.bounds, "A scene's bounds");
    this.sceneRect = scene.sceneRect ? checkedBounds(scene.sceneRect, "A scene's sceneRect") : this.bounds;
    this.pixelsPerUnit = scene.grid ? scene.grid.size / scene.grid.distance : 1;
    assertNonNegative(this.pixelsPerUnit, "A grid's size divided by its distance");
    assertWallCount(scene.walls.length);
    this.#fill(scene.walls);
  }

  /** How many slots removed walls have left empty. */
  get holes(): number {
    return this.walls.length - FIRST_WALL_SLOT - this.#slots.size;
  }

  find(id: string): number | undefined {
    return this.#slots.get(id);
  }

  slotOf(id: string): number {
    const slot = this.#slots.get(id);
    if (slot === undefined) throw new RangeError(`There is no wall with the id ${describe(id)}.`);
    return slot;
  }

  at(slot: number): Wall {
    return this.walls[slot] as Wall;
  }

  add(input: WallInput): number {
    assertWallCount(this.#slots.size + 1);
    const wall = completeWall(input, input?._id ?? this.#unusedId());
    if (this.#slots.has(wall._id)) throw new RangeError(`Two walls have the id ${describe(wall._id)}.`);
    const slot = this.walls.length;
    this.#slots.set(wall._id, slot);
    this.#set(slot, wall);
    return slot;
  }

  update(slot: number, changes: Partial<WallInput>): void {
    const wall = this.at(slot);
    const threshold = changes.threshold === null ? null : { ...wall.threshold, ...changes.threshold };
    this.#set(slot, completeWall({ ...wall, ...changes, threshold }, wall._id));
  }

  remove(slot: number): void {
    this.#slots.delete(this.at(slot)._id);
    this.attenuating.delete(slot);
    this.walls[slot] = undefined;
  }

  /** Closes the holes, which gives walls new slots. */
  compact(): void {
    this.#fill(this.walls.filter((wall) => wall !== undefined));
  }

  segments(): Segments {
    const segments: (readonly number[] | undefined)[] = this.walls.map((wall) => wall?.c);
    const corners = rectCorners(this.sceneRect);
    corners.push(corners[0], corners[1]);
    for (let side = 0; side < 4; side++)
      segments[FIRST_INNER_SLOT + side] = corners.slice(2 * side, 2 * side + 4);
    return segments;
  }

  #fill(inputs: readonly WallInput[]): void {
    this.walls = Array.from({ length: FIRST_WALL_SLOT });
    this.flags = new Uint8Array(FIRST_WALL_SLOT + inputs.length);
    for (const slot of OUTER_SLOTS) this.flags[slot] = OPAQUE_TO_ALL;
    this.#slots.clear();
    this.attenuating.clear();
    for (const input of inputs) this.add(input);
  }

  #set(slot: number, wall: Wall): void {
    this.walls[slot] = wall;
    this.flags = withRoom(this.flags, slot + 1);
    this.flags[slot] = flagsOf(wall);
    const isWindow = Math.max(wall.sight, wall.light, wall.sound) >= WALL_SENSE_TYPES.PROXIMITY;
    if (isWindow && wall.threshold.attenuation) this.attenuating.add(slot);
    else this.attenuating.delete(slot);
  }

  #unusedId(): string {
    let id: string;
    do id = `#${this.#unnamed++}`;
    while (this.#slots.has(id));
    return id;
  }
}

export function isOpenDoor(wall: Wall): boolean {
  return wall.door !== WALL_DOOR_TYPES.NONE && wall.ds === WALL_DOOR_STATES.OPEN;
}

function flagsOf(wall: Wall): number {
  let flags = wall.levels?.length ? ON_SOME_LEVELS : 0;
  if (wall.dir !== WALL_DIRECTIONS.BOTH || isOpenDoor(wall)) return flags;
  for (const sense of SENSES) if (wall[sense] === WALL_SENSE_TYPES.NORMAL) flags |= OPAQUE_TO[sense];
  return flags;
}

/** A checked copy, so that the caller's later changes cannot put the wall and the mesh at odds. */
function completeWall(input: WallInput, id: string): Wall {
  const c = input?.c;
  if (c?.length !== 4 || !c.every(isCoordinate)) {
    const needed = `four finite numbers within ±${MAX_COORDINATE.toLocaleString("en")}`;
    throw new TypeError(`Wall ${describe(id)}: c must be ${needed}, not [${describe(c)}].`);
  }
  const { light = null, sight = null, sound = null, attenuation = false } = input.threshold ?? {};
  const wall: Wall = {
    _id: id,
    c: [c[0], c[1], c[2], c[3]],
    sight: input.sight ?? WALL_SENSE_TYPES.NORMAL,
    light: input.light ?? WALL_SENSE_TYPES.NORMAL,
    sound: input.sound ?? WALL_SENSE_TYPES.NORMAL,
    move: input.move ?? WALL_SENSE_TYPES.NORMAL,
    dir: input.dir ?? WALL_DIRECTIONS.BOTH,
    door: input.door ?? WALL_DOOR_TYPES.NONE,
    ds: input.ds ?? WALL_DOOR_STATES.CLOSED,
    threshold: { light, sight, sound, attenuation },
  };
  if (input.levels) wall.levels = [...input.levels];
  // Spreading the input into the literal above would take most of the time of a build.
  for (const field in input)
    if (!(field in wall)) (wall as unknown as Fields)[field] = (input as unknown as Fields)[field];
  for (const sense of SENSES) assertOneOf(wall, sense, RESTRICTIONS);
  for (const field of ["dir", "door", "ds"] as const) assertOneOf(wall, field, [0, 1, 2]);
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

function isCoordinate(value: number): boolean {
  return typeof value === "number" && Math.abs(value) <= MAX_COORDINATE;
}

function assertWallCount(count: number): void {
  if (count > MAX_WALLS)
    throw new SightLimitError(`A scene may have ${MAX_WALLS.toLocaleString("en")} walls at most.`);
}

function checkedBounds(rect: Rect, name: string): Rect {
  assertRect(rect, name);
  const { x, y, width, height } = rect;
  if (Math.min(width, height) < 1) throw new RangeError(`${name} must be at least 1 px wide and high.`);
  if (!rectCorners(rect).every(isCoordinate)) {
    throw new SightLimitError(`${name} must lie within ±${MAX_COORDINATE.toLocaleString("en")} px.`);
  }
  return { x, y, width, height };
}
