import { GRID_TYPES } from "../../../geometry/grid/index.js";
import { WALL_DOOR_STATES, WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../../../geometry/types.js";
import { OWNERSHIP_LEVELS, USER_ROLES } from "../../../main/documents/index.js";
import { DISPLAY_MODES, DISPOSITIONS } from "../../../main/layers/tokens/display-modes.js";
import { GRID_SNAPPING_MODES } from "./grid.js";

export const CONST = Object.freeze({
  ACTIVE_EFFECT_MODES: { CUSTOM: 0, MULTIPLY: 1, ADD: 2, DOWNGRADE: 3, UPGRADE: 4, OVERRIDE: 5 },
  DOCUMENT_OWNERSHIP_LEVELS: OWNERSHIP_LEVELS,
  DOCUMENT_PERMISSION_LEVELS: OWNERSHIP_LEVELS,
  GRID_SNAPPING_MODES,
  GRID_TYPES,
  TOKEN_DISPLAY_MODES: DISPLAY_MODES,
  TOKEN_DISPOSITIONS: DISPOSITIONS,
  USER_ROLES,
  WALL_DOOR_STATES,
  WALL_DOOR_TYPES,
  WALL_SENSE_TYPES,
});

/** With what Foundry adds to it. */
export const MACRO_MATH: object = Object.assign(Object.create(Math), {
  clamp: (value: number, min: number, max: number) => Math.min(max, Math.max(min, value)),
  toRadians: (degrees: number) => (degrees * Math.PI) / 180,
  toDegrees: (radians: number) => (radians * 180) / Math.PI,
  normalizeDegrees: (degrees: number) => ((degrees % 360) + 360) % 360,
});
