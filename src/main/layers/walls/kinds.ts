import { WALL_DOOR_STATES, WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../../../geometry/types.js";
import type { Wall, WallInput } from "../../../geometry/types.js";

const { NONE, LIMITED, NORMAL, PROXIMITY } = WALL_SENSE_TYPES;

export interface WallKindInfo {
  label: string;
  color: string;
  /** The fields that make a wall one of this kind. */
  data: Omit<WallInput, "c">;
}

const SOLID = { move: NORMAL, sight: NORMAL, light: NORMAL, sound: NORMAL, door: WALL_DOOR_TYPES.NONE };

export type WallKind = "normal" | "terrain" | "invisible" | "ethereal" | "window" | "door" | "secret";

export const WALL_KINDS: Readonly<Record<WallKind, WallKindInfo>> = {
  normal: { label: "Wall", color: "#fff3c4", data: SOLID },
  terrain: {
    label: "Terrain",
    color: "#7fd35a",
    data: { ...SOLID, sight: LIMITED, light: LIMITED, sound: LIMITED },
  },
  invisible: {
    label: "Invisible",
    color: "#5fe3dc",
    data: { ...SOLID, sight: NONE, light: NONE, sound: NONE },
  },
  ethereal: { label: "Ethereal", color: "#e79cff", data: { ...SOLID, move: NONE, sound: NONE } },
  window: { label: "Window", color: "#8fc4ff", data: { ...SOLID, sight: PROXIMITY, light: PROXIMITY } },
  door: { label: "Door", color: "#ff9a3c", data: { ...SOLID, door: WALL_DOOR_TYPES.DOOR } },
  secret: { label: "Secret door", color: "#b45cff", data: { ...SOLID, door: WALL_DOOR_TYPES.SECRET } },
};

const OPEN_COLOR = "#3ddc84";
const LOCKED_COLOR = "#ff5252";
export const SELECTION_COLOR = "#ffb020";
export const WALL_COLORS = [...Object.values(WALL_KINDS).map(({ color }) => color), OPEN_COLOR, LOCKED_COLOR];

/** How near a new window must be approached to see through it. */
const WINDOW_CELLS = 2;

export function kindOf({ door, sight, move }: Wall): WallKind {
  if (door !== WALL_DOOR_TYPES.NONE) return door === WALL_DOOR_TYPES.SECRET ? "secret" : "door";
  if (sight === NONE) return "invisible";
  if (sight === LIMITED) return "terrain";
  if (sight !== NORMAL) return "window";
  return move === NONE ? "ethereal" : "normal";
}

export function colorOf(wall: Wall): string {
  if (wall.door === WALL_DOOR_TYPES.NONE || wall.ds === WALL_DOOR_STATES.CLOSED)
    return WALL_KINDS[kindOf(wall)].color;
  return wall.ds === WALL_DOOR_STATES.OPEN ? OPEN_COLOR : LOCKED_COLOR;
}

/** The fields of a kind, for a scene with so many units a cell. */
export function dataOfKind(kind: WallKind, unitsPerCell: number): Omit<WallInput, "c"> {
  const distance = kind === "window" ? WINDOW_CELLS * unitsPerCell : null;
  const threshold = { sight: distance, light: distance, sound: null, attenuation: kind === "window" };
  return { ...WALL_KINDS[kind].data, threshold };
}
