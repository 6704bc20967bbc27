import { MAX_WALLS } from "../../geometry/limits.js";
import { rectAround, rectFromCorners } from "../../geometry/rect.js";
import { assertCrossingLimit } from "../../geometry/wall-crossings.js";
import { completeScene, initialLevelOf } from "../complete-scene.js";
import {
  completeLevel,
  completeLight,
  completeRegion,
  completeTile,
  completeToken,
  completeWall,
} from "../defaults.js";
import { hasLegacyHexes, HEX_STRIDE, sceneDimensions } from "../dimensions.js";
import { applyExportFlags } from "../export/export-flags.js";
import { isBlank, quote, type Report, toCoordinate, toNumber, toText } from "../fields.js";
import { contentId, IdSource } from "../ids.js";
import {
  formatCount,
  MAX_LEVELS,
  MAX_LIGHTS,
  MAX_REGIONS,
  MAX_SCENE_SIZE,
  MAX_TILES,
  MAX_TOKENS,
} from "../limits.js";
import { asRecord, DataError, isRecord, type PlainData } from "../plain-data.js";
import { regionArea } from "../regions/shapes.js";
import type { GridData, SceneData } from "../types.js";
import { migrateLight, migrateScene, migrateTile, migrateToken, migrateWall } from "./migrate.js";
import type { Warn } from "./scene-file-error.js";

const MAX_COUNTS = {
  wall: MAX_WALLS,
  light: MAX_LIGHTS,
  token: MAX_TOKENS,
  tile: MAX_TILES,
  level: MAX_LEVELS,
  region: MAX_REGIONS,
};
type Kind = keyof typeof MAX_COUNTS;

export function assertCount(kind: Kind, count: number): void {
  if (count <= MAX_COUNTS[kind]) return;
  throw new DataError(
    `it has ${formatCount(count)} ${kind}s, and the limit is ${formatCount(MAX_COUNTS[kind])}.`,
  );
}

export function listOf(record: PlainData, key: string): unknown[] {
  const list = isBlank(record[key]) ? [] : record[key];
  if (!Array.isArray(list)) throw new DataError(`${key} must be a list, not ${quote(list)}.`);
  return list;
}

/** Reads one collection. An entry for which `read` throws a DataError is skipped, with a warning. */
function readAll<Data>(
  kind: Kind,
  entries: unknown[],
  warn: Warn,
  read: (entry: PlainData, report: Report) => Data,
): Data[] {
  assertCount(kind, entries.length);
  const statedIds = entries.map((entry) => toText(asRecord(entry)._id));
  const ids = new IdSource(kind, statedIds);
  const records: Data[] = [];
  entries.forEach((entry, index) => {
    const stated = statedIds[index];
    const tell = (text: string): void =>
      warn(`${kind} ${index + 1}${stated ? ` (${quote(stated)})` : ""}${text}`, kind + text);
    if (!isRecord(entry)) return tell(` was skipped: it must be an object, not ${quote(entry)}.`);
    entry._id = ids.take(stated);
    if (stated && entry._id !== stated) tell(` repeats an id, and is now ${quote(entry._id)}.`);
    try {
      records.push(read(entry, (problem) => tell(`: ${problem}. The default is used.`)));
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      tell(` was skipped: ${error.message}`);
    }
  });
  return records;
}

function assertPlaced({ x, y }: PlainData): void {
  if (toCoordinate(x) !== undefined && toCoordinate(y) !== undefined) return;
  throw new DataError(`x and y must be numbers, not ${quote(x)} and ${quote(y)}.`);
}

function readContents(data: PlainData, grid: GridData, warn: Warn): Pick<SceneData, `${Kind}s`> {
  const lights = listOf(data, "lights");
  assertCount("light", lights.length);
  const splitOff = lights.flatMap((light) => migrateLight(asRecord(light)) ?? []);
  const overheadElevation = toNumber(data.foregroundElevation) ?? 20;
  return {
    levels: readAll("level", listOf(data, "levels"), warn, completeLevel),
    walls: readAll("wall", listOf(data, "walls"), warn, (wall, report) => {
      migrateWall(wall);
      return completeWall(wall, report);
    }),
    lights: readAll("light", [...lights, ...splitOff], warn, (light, report) => {
      assertPlaced(light);
      return completeLight(light, report);
    }),
    tokens: readAll("token", listOf(data, "tokens"), warn, (token, report) => {
      assertPlaced(token);
      if (migrateToken(token))
        warn(
          `token ${quote(token._id)} sheds light and darkness. It keeps the darkness.`,
          "light and darkness",
        );
      return completeToken(token, report);
    }),
    tiles: readAll("tile", listOf(data, "tiles"), warn, (tile, report) => {
      assertPlaced(tile);
      migrateTile(tile, overheadElevation);
      return completeTile(tile, report);
    }),
    ...(Array.isArray(data.regions) && {
      regions: readAll("region", data.regions, warn, (entry, report) => {
        const region = completeRegion(entry, report);
        // Shapes are kept as they are, so tracing them is what finds their faults.
        regionArea(region, grid, report);
        return region;
      }),
    }),
  };
}

/** A canvas of whole cells with a margin round every wall, for a file that states no size. */
function fitToWalls(scene: SceneData, coordinates: number[]): void {
  const { size } = scene.grid;
  const { x, y, width, height } = rectAround(coordinates);
  const before = (value: number): number => (Math.floor(value / size) - 1) * size;
  const after = (value: number): number => (Math.ceil(value / size) + 1) * size;
  const bounds = rectFromCorners(before(x), before(y), after(x + width), after(y + height));
  const right = bounds.x + bounds.width;
  const bottom = bounds.y + bounds.height;
  if (Math.max(-bounds.x, -bounds.y, right, bottom, bounds.width, bounds.height) > MAX_SCENE_SIZE) {
    throw new DataError(`it states no size, and its walls reach past ${formatCount(MAX_SCENE_SIZE)} px.`);
  }
  // Foundry's canvas starts at zero, so the size that an export states runs from there.
  Object.assign(scene, { width: Math.max(right, size), height: Math.max(bottom, size), padding: 0 });
  Object.assign(scene, { bounds, sceneRect: { ...bounds } });
}

/** A wall on a level that does not exist blocks nothing, which must not go unnoticed. */
function warnOfUnknownLevels(scene: SceneData, initialLevel: string | undefined, warn: Warn): void {
  const known = new Set(scene.levels.map((level) => level._id));
  const check = (user: string, level: string | null | undefined): void => {
    if (level && !known.has(level))
      warn(`${user} names the level ${quote(level)}, which the scene lacks.`, level);
  };
  if (known.size === 0) return;
  check("initialLevel", initialLevel);
  for (const kind of ["wall", "light"] as const) {
    for (const { _id, levels = [] } of scene[`${kind}s`]) {
      for (const level of levels) check(`${kind} ${quote(_id)}`, level);
    }
  }
  for (const { _id, level } of scene.tokens) check(`token ${quote(_id)}`, level);
}

/** Reads a scene of any Foundry generation. It changes `file`, and throws a DataError if that is unusable. */
export function readFoundryScene(file: PlainData, warn: Warn): SceneData {
  // Only Sightgate's own data has `bounds`, and its hexes are already converted.
  const isCurrent = isRecord(file.bounds);
  const data = applyExportFlags(file);
  if (data.flags != null && !isRecord(data.flags)) {
    warn(`flags must be an object, not ${quote(data.flags)}. It was left out.`);
    delete data.flags;
  }
  migrateScene(data);
  const statesSize = isRecord(data.bounds) || (!isBlank(data.width) && !isBlank(data.height));
  const settings = { ...data, levels: [], walls: [], lights: [], tokens: [], tiles: [] };
  if (Array.isArray(data.regions)) Object.assign(settings, { regions: [] });
  const scene = completeScene(settings, (problem) => warn(`${problem}. The default is used.`));
  if (!isCurrent && hasLegacyHexes(scene)) {
    scene.grid.size *= HEX_STRIDE;
    if (!data.bounds) Object.assign(scene, sceneDimensions(scene));
  }
  Object.assign(scene, readContents(data, scene.grid, warn));
  const initialLevel = toText(data.initialLevel);
  scene.initialLevel = initialLevelOf(scene.levels, initialLevel);
  warnOfUnknownLevels(scene, initialLevel, warn);

  const coordinates = scene.walls.flatMap((wall) => wall.c);
  if (!statesSize && coordinates.length > 0) fitToWalls(scene, coordinates);
  else if (!statesSize && listOf(data, "walls").length > 0) {
    throw new DataError("it states no size, and none of its walls has a usable c: [x0, y0, x1, y1].");
  }
  assertCrossingLimit(scene.walls);
  scene._id = toText(data._id) || contentId(identityOf(scene), coordinates);
  return scene;
}

/** Maps without a name or walls differ only in their picture, so a sample of that counts too. */
function identityOf({ name, width, height, background }: SceneData): string {
  const image = background.src ?? "";
  return [name, width, height, image.length, image.slice(image.length >> 1).slice(0, 4096)].join("\n");
}
