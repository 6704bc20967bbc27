import { assertNonNegative, assertRect, describe } from "../arguments.js";
import { MAX_COORDINATE, MAX_WALLS, SightLimitError } from "../limits.js";
import { OUTER_SLOTS, type Segments } from "../mesh/wall-mesh.js";
import { rectCorners } from "../rect.js";
import { withRoom } from "../typed-arrays.js";
import type { Rect, SightScene, Wall, WallInput } from "../types.js";
import { WALL_DIRECTIONS, WALL_DOOR_STATES, WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../types.js";
import { checkedWall, isCoordinate, SENSES, wallHeight } from "./wall-fields.js";
import { WindowIndex } from "./window-index.js";

/** After the outer bounds come the four sides of the inner bounds, and then the walls. */
export const FIRST_INNER_SLOT = 5;
export const FIRST_WALL_SLOT = 9;

/** Bits of `WallTable.flags`. The lowest four say which of `SENSES` the wall stops from everywhere. */
const OPAQUE_TO_ALL = 15;
export const ON_SOME_LEVELS = 16;
export const HAS_HEIGHT = 32;
export const ONE_WAY = 64;

/** A scene's walls by slot, the integer under which the mesh and the quadtree know them. */
export class WallTable {
  readonly bounds: Rect;
  readonly sceneRect: Rect;
  readonly pixelsPerUnit: number;
  /** Holes are the bounds' slots and removed walls. */
  walls: (Wall | undefined)[] = [];
  flags: Uint8Array = new Uint8Array(0);
  /** By slot: the value for each of `SENSES`, which is none while a door is open. */
  restrictions: Uint8Array = new Uint8Array(0);
  /** By slot: the four numbers of `c`, which are quicker to reach here. */
  ends: Float64Array = new Float64Array(0);
  /** By slot, for walls flagged `HAS_HEIGHT`: the bottom, then the top. Empty until there is such a wall. */
  heights: Float64Array = new Float64Array(0);
  readonly #slots = new Map<string, number>();
  #windows: WindowIndex | undefined;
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

  /** Built by the first query that shares attenuation. */
  get windows(): WindowIndex {
    return (this.#windows ??= new WindowIndex(this.bounds, this.pixelsPerUnit, this.walls));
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
    this.#windows?.set(slot, undefined);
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
    this.restrictions = new Uint8Array(4 * this.flags.length);
    for (const slot of OUTER_SLOTS) this.flags[slot] = OPAQUE_TO_ALL;
    this.#slots.clear();
    this.#windows = undefined;
    for (const input of inputs) this.add(input);
  }

  #set(slot: number, wall: Wall): void {
    this.walls[slot] = wall;
    this.flags = withRoom(this.flags, slot + 1);
    const isOneWay = wall.dir !== WALL_DIRECTIONS.BOTH;
    this.flags[slot] = (wall.levels?.length ? ON_SOME_LEVELS : 0) | (isOneWay ? ONE_WAY : 0);
    this.ends = withRoom(this.ends, 4 * slot + 4);
    this.restrictions = withRoom(this.restrictions, 4 * slot + 4);
    for (let i = 0; i < 4; i++) {
      const restriction = isOpenDoor(wall) ? WALL_SENSE_TYPES.NONE : wall[SENSES[i]];
      this.ends[4 * slot + i] = wall.c[i];
      this.restrictions[4 * slot + i] = restriction;
      if (restriction === WALL_SENSE_TYPES.NORMAL && !isOneWay) this.flags[slot] |= 1 << i;
    }
    const { bottom, top } = wallHeight(wall);
    if (bottom > -Infinity || top < Infinity) {
      this.flags[slot] |= HAS_HEIGHT;
      this.heights = withRoom(this.heights, 2 * slot + 2);
      this.heights.set([bottom, top], 2 * slot);
    }
    this.#windows?.set(slot, wall);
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
