// Moves the fields of earlier (and later) Foundry generations to where v13 has them. Each function changes
// the record it is given. A field is judged by its presence, since files mix generations and state none.
import { WALL_SENSE_TYPES } from "../../geometry/types.js";
import { isBlank, toBoolean, toNumber } from "../fields.js";
import { asRecord, getProperty, isRecord, type PlainData } from "../plain-data.js";

const { LIMITED, NORMAL } = WALL_SENSE_TYPES;
const OLD_ROOF_MODE = 2;
const FADE_MODE = 1;

type Moves = Record<string, string>;

const SCENE_MOVES: Moves = {
  gridType: "grid.type",
  gridDistance: "grid.distance",
  gridUnits: "grid.units",
  gridColor: "grid.color",
  gridAlpha: "grid.alpha",
  img: "background.src",
  shiftX: "background.offsetX",
  shiftY: "background.offsetY",
  fogExploration: "fog.exploration",
  fogReset: "fog.reset",
  fogOverlay: "fog.overlay",
  fogExploredColor: "fog.colors.explored",
  fogUnexploredColor: "fog.colors.unexplored",
  darkness: "environment.darknessLevel",
  globalLight: "environment.globalLight.enabled",
  globalLightThreshold: "environment.globalLight.darkness.max",
};
const LIGHT_MOVES: Moves = {
  dim: "config.dim",
  bright: "config.bright",
  angle: "config.angle",
  tintColor: "config.color",
  tintAlpha: "config.alpha",
  lightAnimation: "config.animation",
  darkness: "config.darkness",
  darknessThreshold: "config.darkness.min",
};
const TEXTURE_MOVES: Moves = { img: "texture.src", tint: "texture.tint" };
const TOKEN_MOVES: Moves = {
  ...TEXTURE_MOVES,
  vision: "sight.enabled",
  sightAngle: "sight.angle",
  dimLight: "light.dim",
  brightLight: "light.bright",
  lightAngle: "light.angle",
  lightColor: "light.color",
  lightAlpha: "light.alpha",
  lightAnimation: "light.animation",
  actorData: "delta",
};

/** Sets a dotted path unless it has a value: a field of the newer generation wins. */
function offer(record: PlainData, path: string, value: unknown): void {
  const keys = path.split(".");
  const last = keys.pop()!;
  const parent = keys.reduce((outer, key) => (outer[key] = asRecord(outer[key])), record);
  if (parent[last] === undefined) parent[last] = value;
}

function take(record: PlainData, key: string): unknown {
  const value = record[key];
  if (value !== undefined) delete record[key];
  return value;
}

function move(record: PlainData, moves: Moves): void {
  for (const [key, path] of Object.entries(moves)) {
    if (key in record) offer(record, path, take(record, key));
  }
}

export function migrateScene(scene: PlainData): void {
  if (!isRecord(scene.grid) && !isBlank(scene.grid)) {
    scene.grid = { size: scene.grid };
    if ((toNumber(scene.gridType) ?? 1) > 1) offer(scene, "flags.core.legacyHex", true);
  }
  move(scene, SCENE_MOVES);
  const fogMode = toNumber(getProperty(scene, "fog.mode"));
  if (fogMode !== undefined) offer(scene, "fog.exploration", fogMode !== 0);
  if (!Array.isArray(scene.levels) || scene.levels.length === 0) return;
  const first = scene.levels.find((level) => asRecord(level)._id === scene.initialLevel) ?? scene.levels[0];
  offer(scene, "background.src", getProperty(first, "background.src"));
  offer(scene, "backgroundColor", getProperty(first, "background.color"));
}

/** Up to 0.8, 1 was normal and 2 was limited. */
function restriction(value: unknown): unknown {
  const number = toNumber(value);
  return number === 1 ? NORMAL : number === 2 ? LIMITED : value;
}

export function migrateWall(wall: PlainData): void {
  const sense = take(wall, "sense");
  wall.sight = restriction(wall.sight ?? sense);
  // Sight and light were one restriction before v9, and sound was part of it before 0.8.
  wall.light = restriction(wall.light ?? sense);
  wall.sound = restriction(wall.sound ?? sense);
  wall.move = restriction(wall.move);
}

/**
 * Turns negative radii or luminosity into `negative`. A negative dim radius was dark and a negative bright one
 * black. If the other radius is positive, that part is a light of its own, whose radii are returned.
 */
function migrateDarkness(config: PlainData): { dim: number; bright: number } | undefined {
  const luminosity = toNumber(config.luminosity) ?? 0;
  if (luminosity < 0) Object.assign(config, { negative: true, luminosity: -luminosity });
  const [dim, bright] = [toNumber(config.dim) ?? 0, toNumber(config.bright) ?? 0];
  if (dim >= 0 && bright >= 0) return undefined;
  Object.assign(config, { negative: true, dim: Math.max(-dim, 0), bright: Math.max(-bright, 0) });
  return dim > 0 || bright > 0 ? { dim: Math.max(dim, 0), bright: Math.max(bright, 0) } : undefined;
}

/** Returns a second light if this one shed both light and darkness. */
export function migrateLight(light: PlainData): PlainData | undefined {
  move(light, LIGHT_MOVES);
  // Local, global (seen from anywhere) or universal (through walls too).
  const type = take(light, "t");
  if (type === "g" || type === "u") offer(light, "vision", true);
  if (type === "u") offer(light, "walls", false);
  const lit = migrateDarkness(asRecord(light.config));
  if (!lit) return undefined;
  const { _id, ...copy } = structuredClone(light);
  return { ...copy, config: { ...asRecord(copy.config), ...lit, negative: false } };
}

/** Returns whether some light was lost, because a token has one source and this one also shed darkness. */
export function migrateToken(token: PlainData): boolean {
  move(token, TOKEN_MOVES);
  if ("dimSight" in token || "brightSight" in token) {
    const ranges = ["dimSight", "brightSight"].map((key) => toNumber(take(token, key)) ?? 0);
    offer(token, "sight.range", Math.max(...ranges));
  }
  const scale = toNumber(take(token, "scale")) ?? 1;
  for (const axis of "XY") {
    offer(token, `texture.scale${axis}`, toBoolean(take(token, `mirror${axis}`)) ? -scale : scale);
  }
  const delta = asRecord(token.delta);
  move(delta, { data: "system", permission: "ownership" });
  if (isRecord(token.detectionModes)) {
    token.detectionModes = Object.entries(token.detectionModes).map(([id, mode]) => ({
      id,
      ...asRecord(mode),
    }));
  }
  return migrateDarkness(asRecord(token.light)) !== undefined;
}

export function migrateTile(tile: PlainData, overheadElevation: number): void {
  move(tile, { ...TEXTURE_MOVES, z: "sort" });
  // A negative size used to mirror the picture.
  for (const [side, axis] of [
    ["width", "X"],
    ["height", "Y"],
  ]) {
    const length = toNumber(tile[side]) ?? 0;
    if (length >= 0) continue;
    tile[side] = -length;
    offer(tile, `texture.scale${axis}`, -1);
  }
  const occlusion = asRecord(tile.occlusion);
  // New tiles of v14 stand on their centre.
  if (Array.isArray(occlusion.modes) && occlusion.mode === undefined) offer(tile, "texture.anchorX", 0.5);
  const overhead = toBoolean(take(tile, "overhead"));
  const hasRoofMode = overhead !== undefined && toNumber(occlusion.mode) === OLD_ROOF_MODE;
  const roof = toBoolean(take(tile, "roof")) || hasRoofMode;
  if (hasRoofMode) occlusion.mode = FADE_MODE;
  if (overhead === false) occlusion.mode = 0;
  if (overhead) offer(tile, "elevation", overheadElevation);
  if (overhead && roof) offer(tile, "restrictions", { light: true, weather: true });
}
