import { type Point, type SightScene, WALL_SENSE_TYPES } from "../../geometry/types.js";
import type { TokenData, WallData } from "../types.js";
import { cellSize } from "./finding.js";
import { EVERY_HEIGHT, type Extent, extentOf, type Floor, type FloorTest, holds } from "./floors.js";
import type { Gap } from "./gaps.js";
import { middleOf } from "./neighbourhood.js";
import type { Rooms } from "./rooms.js";

const { NORMAL } = WALL_SENSE_TYPES;
/** A map with fewer is taken for a sketch, whose rooms may have no doors yet. */
const MIN_WALLS = 50;
/** How far to each side of a passage its rooms are sought, in pixels. */
const PASSAGE_REACH = 2;

/** A door, window, railing or any other wall that something passes. Nobody draws one to face solid rock. */
const isPassage = ({ door, dir, sight, move }: WallData): boolean =>
  Boolean(door || dir) || sight !== NORMAL || move !== NORMAL;

function pointsBeside({ c }: WallData): Point[] {
  const { x, y } = middleOf(c);
  const [dx, dy] = [c[2] - c[0], c[3] - c[1]];
  const share = PASSAGE_REACH / Math.hypot(dx, dy);
  return [share, -share].map((side) => ({ x: x + side * dy, y: y - side * dx }));
}

/** Triangles that no wall parts. Those of a room are known only as far as the first sign of it. */
interface Space {
  isRoom: boolean;
}

/**
 * Tells rooms from the rock, masonry or blank paper round them: a room has a passage or a token.
 * Lights and notes tell nothing, since map makers set them outside windows and in margins.
 */
export class SolidRock {
  /** By triangle: the extents of the passages and tokens in it. */
  readonly #signs = new Map<number, Extent[]>();
  /** By floor, then by triangle, so that no triangle is searched twice on a floor. */
  readonly #spaces = new Map<string, Map<number, Space>>();

  constructor(
    scene: SightScene & { tokens?: readonly TokenData[] },
    walls: readonly WallData[],
    private readonly rooms: Rooms,
  ) {
    const passages = walls.filter(isPassage);
    if (passages.length === 0 || walls.length < MIN_WALLS) return;
    for (const wall of passages) for (const point of pointsBeside(wall)) this.#mark(point, extentOf(wall));
    const half = cellSize(scene) / 2;
    for (const { x, y, width = 1, height = 1 } of Array.isArray(scene.tokens) ? scene.tokens : [])
      this.#mark({ x: x + width * half, y: y + height * half }, EVERY_HEIGHT);
  }

  /** How many of the gap's sides are rooms on this floor. Sides that are joined elsewhere may be parts of one cave. */
  roomsBeside(gap: Gap, floor: Floor): number {
    if (this.#signs.size === 0) return 2;
    const isHere: FloorTest = (extent) => holds(extent, floor);
    const key = `${floor.elevation} ${floor.level}`;
    const known = this.#spaces.get(key) ?? new Map<number, Space>();
    this.#spaces.set(key, known);
    const [front, back] = this.rooms
      .sidesOf(gap, isHere)
      .map((side) => this.#spaceOf(this.rooms.triangleOf(side), known, isHere));
    if (!front) return 0;
    return front === back ? 2 : Number(front.isRoom) + Number(back.isRoom);
  }

  #mark(point: Point, extent: Extent): void {
    const triangle = this.rooms.triangleAt(point);
    if (triangle === undefined) return;
    const extents = this.#signs.get(triangle) ?? [];
    this.#signs.set(triangle, extents);
    extents.push(extent);
  }

  #spaceOf(start: number, known: Map<number, Space>, isHere: FloorTest): Space {
    const reached = new Set([start]);
    let space: Space | undefined;
    for (const triangle of reached) {
      space = known.get(triangle) ?? (this.#signs.get(triangle)?.some(isHere) ? { isRoom: true } : undefined);
      if (space) break;
      for (const next of this.rooms.neighboursOf(triangle, isHere)) reached.add(next);
    }
    space ??= { isRoom: false };
    for (const triangle of reached) known.set(triangle, space);
    return space;
  }
}
