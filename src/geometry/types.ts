export interface Point {
  x: number;
  y: number;
}

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Circle {
  x: number;
  y: number;
  radius: number;
}

/** Where something stands in height. Elevations are in scene units, such as feet. */
export interface Elevated {
  elevation?: number | null;
  /** The id of its level. It counts only beside an elevation. Default: the query's `level`. */
  level?: string | null;
}

/** A range of elevations, ends included. An end that is null or left out is endless. */
export interface HeightRange {
  bottom?: number | null;
  top?: number | null;
}

/** What a wall can restrict. */
export type Sense = "sight" | "light" | "sound" | "move";

/** Values of a wall's `sight`, `light`, `sound` and `move`. `DISTANCE` is reverse proximity. */
export const WALL_SENSE_TYPES = { NONE: 0, LIMITED: 10, NORMAL: 20, PROXIMITY: 30, DISTANCE: 40 } as const;
/** Values of `dir`: the side, looking from a wall's first end to its second, from which it blocks. */
export const WALL_DIRECTIONS = { BOTH: 0, LEFT: 1, RIGHT: 2 } as const;
export const WALL_DIRECTION_MODES = { NORMAL: 0, REVERSED: 1, BOTH: 2 } as const;
export const WALL_DOOR_TYPES = { NONE: 0, DOOR: 1, SECRET: 2 } as const;
export const WALL_DOOR_STATES = { CLOSED: 0, OPEN: 1, LOCKED: 2 } as const;

/** Distances are in scene units, such as feet. */
export interface WallThreshold {
  light: number | null;
  sight: number | null;
  sound: number | null;
  attenuation: boolean;
}

/** A wall with Foundry v13's fields, and v14's `levels`. */
export interface Wall {
  _id: string;
  c: [number, number, number, number];
  sight: number;
  light: number;
  sound: number;
  move: number;
  dir: number;
  door: number;
  ds: number;
  threshold: WallThreshold;
  /** Absent or empty means every level. */
  levels?: string[];
  /** Default: what the Wall Height module's `flags` say, or else endless. */
  heightRange?: HeightRange | null;
}

/** Only `c` is needed: the rest defaults to a normal wall that blocks every sense from both sides. */
export interface WallInput extends Partial<Omit<Wall, "c" | "threshold">> {
  c: readonly number[];
  threshold?: Partial<WallThreshold> | null;
  /** Only the Wall Height module's are read. */
  flags?: unknown;
}

/** A floor or a ceiling. It stops a line of each sense that is not `false` here. */
export interface Surface extends Partial<Record<Sense, boolean>> {
  elevation: number;
  /** Flat outlines. A point within an odd number of them is on the surface. */
  rings: readonly (readonly number[])[];
  /** Absent or empty means every level. */
  levels?: readonly string[];
}

/** What a line between two elevations meets besides walls. */
export interface SightLevels {
  /** They decide where a line passes from one level's walls to another's. Default none. */
  levels?: readonly { _id: string; elevation?: HeightRange }[];
  /** Default none. */
  surfaces?: readonly Surface[];
}

/** The part of a scene that sight depends on. */
export interface SightScene extends SightLevels {
  /** The padded canvas. */
  bounds: Rect;
  /** The map without its padding, for `useInnerBounds`. */
  sceneRect?: Rect;
  /** Converts threshold distances to pixels, and gives cover its cells. Without it distances are pixels already. */
  grid?: { size: number; distance: number };
  walls: readonly WallInput[];
}

export type BoundaryShape = Circle | Rect | { points: readonly number[] };

/** Which walls count for a query. */
export interface WallQuery {
  type: Sense;
  /** Leaves out the walls of other levels. Without it every wall counts. */
  level?: string | null;
  /** Leaves out walls whose height does not hold this elevation, or all of this range. Without it every wall counts. */
  elevation?: number | HeightRange | null;
  /** The source's own radius: what it sees outside its cone, and how much nearer it is to windows. Default 0. */
  externalRadius?: number;
  /** `false` makes threshold walls block like normal ones. Default `true`. */
  useThreshold?: boolean;
  /** `true` (the default) limits each ray by its own windows; `"shared"` lets the widest reach serve all. */
  attenuation?: boolean | "shared";
  /** Scales how far attenuated sight goes past a window. Default 1. */
  attenuationMultiplier?: number;
  /** One of `WALL_DIRECTION_MODES`. Default `NORMAL`. */
  wallDirectionMode?: number;
  /** Stops at `sceneRect` when the origin is inside it. Default `false`. */
  useInnerBounds?: boolean;
  /** Return `false` to ignore a wall. Asked at most once a query, and only about walls that are reached. */
  wallFilter?: (wall: Wall) => boolean;
}

export interface PolygonConfig extends WallQuery {
  /** In pixels. Leave it out for unlimited sight. */
  radius?: number;
  /** The cone's width in degrees. Default 360. */
  angle?: number;
  /** The cone's direction in degrees: 0, the default, faces down, and it grows clockwise. */
  rotation?: number;
  /** The least number of vertices on a full circle. Arcs are within 1 px of the circle whatever it is. Default 0. */
  density?: number;
  /** `false` ignores every wall. Default `true`. */
  walls?: boolean;
  /** More opaque segments for this query alone, as flat `[x0, y0, x1, y1, …]`: outlines that move often. */
  blockers?: ArrayLike<number>;
  /** Shapes that the finished polygon is cut to. */
  boundaryShapes?: BoundaryShape[];
}

export type ExposureConfig = Omit<PolygonConfig, "boundaryShapes" | "density">;

export type CollisionMode = "any" | "closest" | "all";

export interface CollisionConfig<Mode extends CollisionMode = CollisionMode> extends WallQuery {
  /** Default `"all"`. */
  mode?: Mode;
}

/** A place where a ray is stopped. */
export interface Collision extends Point {
  /** How far along the ray it lies, from 0 to 1. */
  t: number;
  /** The ids of the walls that meet the ray there. The bounds and surfaces have none. */
  walls: string[];
}

export type CollisionResult<Mode extends CollisionMode> = {
  any: boolean;
  closest: Collision | null;
  all: Collision[];
}[Mode];

export type CoverGrade = "none" | "half" | "three-quarters" | "total";

export interface CoverLine {
  from: Point;
  to: Point;
  blocked: boolean;
}

export interface Cover {
  grade: CoverGrade;
  /** The lines that decided it: from the attacker's best corner to the corners of the target's best cell. */
  lines: CoverLine[];
}

export interface PolygonQuery {
  origin: Point;
  config: PolygonConfig;
}

/** Many polygons in one buffer: polygon `i` is `points.subarray(offsets[i], offsets[i + 1])`. */
export interface PolygonBatch {
  points: Float64Array;
  offsets: Uint32Array;
}
