export { DataError } from "../scene/plain-data.js";
export { GRID_TYPES, TOKEN_SHAPES, type Cell, type Footprint, type Grid } from "../geometry/grid/index.js";
export {
  GAMEMASTER_ID,
  OWNERSHIP_LEVELS,
  PermissionError,
  USER_ROLES,
  World,
} from "../main/documents/index.js";
export type {
  ActiveEffect,
  Actor,
  AmbientLightDocument,
  DataInput,
  DocumentChange,
  DocumentCollection,
  ImageStore,
  Item,
  Scene,
  TileDocument,
  TokenDocument,
  User,
  WallDocument,
  WorldOptions,
} from "../main/documents/index.js";
export type { Progress, View, Viewed } from "../main/layers/context.js";
export type { AmbientLight } from "../main/layers/lights/ambient-light.js";
export type { LightsLayer } from "../main/layers/lights/lights-layer.js";
export type { InputHandler } from "../main/layers/stage/input.js";
export { DISPLAY_MODES } from "../main/layers/tokens/display-modes.js";
export { TokenLayer } from "../main/layers/tokens/token-layer.js";
export type { Token } from "../main/layers/tokens/token.js";
export type { DetectionMode, SenseStatus } from "../scene/tokens/detection.js";
export type { HeaderButton, Sheet } from "../main/layers/ui/sheet.js";
export { WALL_KINDS, type WallKind } from "../main/layers/walls/kinds.js";
export type { Wall } from "../main/layers/walls/wall.js";
export { WallsLayer } from "../main/layers/walls/walls-layer.js";
export type { SightLayer, SightOptions, SightStatistics } from "../main/sight/index.js";
export { createTabletop, type Tabletop, type TabletopOptions } from "../main/tabletop.js";
export {
  AdaptiveFXAAFilter,
  type AdaptiveFXAAOptions,
} from "../shaders/adaptive-fxaa/adaptive-fxaa-filter.js";
