import { assertNonNegative, assertRect, describe } from "../arguments.js";
import { MAX_COORDINATE, MAX_WALLS, SightLimitError } from "../limits.js";
import { OUTER_SLOTS, type Segments } from "../mesh/wall-mesh.js";
import { rectCorners } from "../rect.js";
import { withRoom } from "../typed-arrays.js";
import type { Rect, Sense, SightScene, Wall, WallInput } from "../types.js";
import { WALL_DIRECTIONS, WALL_DOOR_STATES, WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../types.js";
import { checkedWall, isCoordinate, SENSES, wallHeight } from "./wall-fields.js";

/** After the outer bounds come the four sides of the inner bounds, and then the walls. */
export const FIRST_INNER_SLOT = 5;
export const FIRST_WALL_SLOT = 9;

/** Bits of `WallTable.flags`: the wall stops this sense from everywhere. */
export const OPAQUE_TO: Readonly<Record<Sense, number>> = { sight: 1, light: 2, sound: 4, move: 8 };
export const ON_SOME_LEVELS = 16;
export const HAS_HEIGHT = 32;
const OPAQUE_TO_ALL = 15;

/** A scene's walls by slot, the integer under which the mesh and the quadtree know them. */
export class WallTable {
  readonly bounds: Rect;
  readonly sceneRect: Rect;
  readonly pixelsPerUnit: number;
  /** Holes are the bounds' slots and removed walls. */
  walls: (Wall | undefined)[] = [];
  flags: Uint8Array = new Uint8Array(0);
  /** By slot: the four numbers of `c`, which are quicker to reach here. */
  ends: Float64Array = new Float64Array(0);
  /** By slot, for walls flagged `HAS_HEIGHT`: the bottom, then the top. Empty until there is such a wall. */
  heights: Float64Array = new Float64Array(0);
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
    const wall = checkedWall(input, input?._id ?? this.#unusedId());
    if (this.#slots.has(wall._id)) throw new RangeError(`Two walls have the id ${describe(wall._id)}.`);
    const slot = this.walls.length;
    this.#slots.set(wall._id, slot);
    this.#set(slot, wall);
    return slot;
  }

  update(slot: number, changes: Partial<WallInput>): void {
    const wall = this.at(slot);
    const threshold = changes.threshold === null ? null : { ...wall.threshold, ...changes.threshold };
    this.#set(slot, checkedWall({ ...wall, ...changes, threshold }, wall._id));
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
    this.ends = new Float64Array(4 * this.flags.length);
    for (const slot of OUTER_SLOTS) this.flags[slot] = OPAQUE_TO_ALL;
    this.#slots.clear();
    this.attenuating.clear();
    for (const input of inputs) this.add(input);
  }

  #set(slot: number, wall: Wall): void {
    this.walls[slot] = wall;
    this.flags = withRoom(this.flags, slot + 1);
    this.flags[slot] = flagsOf(wall);
    this.ends = withRoom(this.ends, 4 * slot + 4);
    for (let i = 0; i < 4; i++) this.ends[4 * slot + i] = wall.c[i];
    const { bottom, top } = wallHeight(wall);
    if (bottom > -Infinity || top < Infinity) {
      this.flags[slot] |= HAS_HEIGHT;
      this.heights = withRoom(this.heights, 2 * slot + 2);
      this.heights.set([bottom, top], 2 * slot);
    }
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

/** A wall or a surface that names no level is on all of them, and a query that names none sees all. */
export function isOnLevel(
  { levels }: { levels?: readonly string[] },
  level: string | null | undefined,
): boolean {
  return level == null || !levels?.length || levels.includes(level);
}

function flagsOf(wall: Wall): number {
  let flags = wall.levels?.length ? ON_SOME_LEVELS : 0;
  if (wall.dir !== WALL_DIRECTIONS.BOTH || isOpenDoor(wall)) return flags;
  for (const sense of SENSES) if (wall[sense] === WALL_SENSE_TYPES.NORMAL) flags |= OPAQUE_TO[sense];
  return flags;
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
