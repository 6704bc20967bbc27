import type { Rect, Wall } from "../geometry/types.js";

/** Every record keeps the fields that Sightgate does not understand, so that an export loses nothing. */
interface OpenRecord {
  [field: string]: unknown;
}

export interface WallData extends Wall, OpenRecord {}

/** Radii are in scene units and never negative; `dim` may be below `bright`. */
export interface LightConfig extends OpenRecord {
  dim: number;
  bright: number;
  /** Degrees, above 0 and up to 360. */
  angle: number;
  /** `#rrggbb`. */
  color: string | null;
  alpha: number;
  /** Falloff from 0 (hard rims) to 1. */
  attenuation: number;
  luminosity: number;
  /** A darkness source. */
  negative: boolean;
  priority: number;
  animation: { type: string | null; speed: number; intensity: number; reverse: boolean };
  /** The range of scene darkness in which the source is on. */
  darkness: { min: number; max: number };
}

export interface LightData extends OpenRecord {
  _id: string;
  x: number;
  y: number;
  elevation: number;
  rotation: number;
  walls: boolean;
  vision: boolean;
  hidden: boolean;
  config: LightConfig;
  /** Absent or empty means every level. */
  levels?: string[];
}

export interface TokenData extends OpenRecord {
  _id: string;
  name: string;
  /** The top-left corner, in pixels. */
  x: number;
  y: number;
  /** In cells. */
  width: number;
  height: number;
  elevation: number;
  rotation: number;
  hidden: boolean;
  /** -2 secret, -1 hostile, 0 neutral, 1 friendly. */
  disposition: number;
  texture: { src: string | null; scaleX: number; scaleY: number; tint: string | null };
  /** `range` is in scene units; null is unlimited. */
  sight: { enabled: boolean; range: number | null; angle: number };
  light: LightConfig;
  actorId: string | null;
  actorLink: boolean;
  /** What an unlinked token changes of its actor. */
  delta: Record<string, unknown>;
  level?: string | null;
}

export interface TileData extends OpenRecord {
  _id: string;
  /** The top-left corner before it is turned, which it is about its centre. */
  x: number;
  y: number;
  width: number;
  height: number;
  elevation: number;
  rotation: number;
  alpha: number;
  hidden: boolean;
  texture: { src: string | null; tint: string | null } & OpenRecord;
  /** A tile that restricts light is a roof. */
  restrictions: { light: boolean; weather: boolean };
  /** `mode` is v13's number. A tile from v14 has that generation's `modes` too, and they decide. */
  occlusion: { mode: number; alpha: number; modes?: number[] };
}

export interface LevelData extends OpenRecord {
  _id: string;
  name: string;
  elevation: { bottom: number | null; top: number | null };
  background: { src: string | null };
  /** An image at the level's top. */
  foreground?: { src: string | null };
  /** The other levels that can be seen from this one. */
  visibility?: { levels: string[] };
}

export interface RegionBehavior extends OpenRecord {
  type: string;
  system: Record<string, unknown>;
  disabled: boolean;
}

export interface RegionData extends OpenRecord {
  _id: string;
  name: string;
  color: string | null;
  /** In v13's form or v14's, as the file has them. */
  shapes: Record<string, unknown>[];
  /** Null is endless. The top itself is outside, unless `topInclusive` is set or it equals the bottom. */
  elevation: { bottom: number | null; top: number | null; topInclusive?: boolean };
  behaviors: RegionBehavior[];
  /** Absent or empty means every level. */
  levels?: string[];
}

export interface GridData extends OpenRecord {
  /** 0 gridless, 1 square, 2 and 3 pointy hexes (odd, even rows), 4 and 5 flat hexes (odd, even columns). */
  type: number;
  /** Pixels a cell. */
  size: number;
  /** Scene units a cell. */
  distance: number;
  units: string;
  color: string;
  alpha: number;
}

/** A scene in one current shape, whatever file it came from: Foundry v13's, with v14's levels. */
export interface SceneData extends OpenRecord {
  /** The file's own id, or one derived from its content, so that opening a file again finds its fog. */
  _id: string;
  name: string;
  width: number;
  height: number;
  padding: number;
  /** The padded canvas, in the walls' own pixels. */
  bounds: Rect;
  /** Where the map image lies within `bounds`. */
  sceneRect: Rect;
  grid: GridData;
  /** An embedded image is a `data:` URL. */
  background: { src: string | null; offsetX: number; offsetY: number };
  backgroundColor: string;
  /** An image over the tokens, on a scene without levels. */
  foreground?: string | null;
  /** Default: four cells high. */
  foregroundElevation?: number | null;
  tokenVision: boolean;
  fog: { exploration: boolean; colors: { explored: string | null; unexplored: string | null } };
  environment: {
    darknessLevel: number;
    globalLight: { enabled: boolean; bright: boolean; darkness: { min: number; max: number } };
  };
  levels: LevelData[];
  initialLevel: string | null;
  walls: WallData[];
  lights: LightData[];
  tokens: TokenData[];
  tiles: TileData[];
  regions?: RegionData[];
}
