// Each function completes partial data of the current generation, and keeps the fields it does not know.
// An unfit value throws a DataError, unless a `report` is given that lets it take its default.
import { MAX_COORDINATE } from "../geometry/limits.js";
import { WALL_SENSE_TYPES } from "../geometry/types.js";
import { Fields, lenient, quote, refuse, type Report, toCoordinate } from "./fields.js";
import { formatCount } from "./limits.js";
import { DataError, isRecord, type PlainData, randomId } from "./plain-data.js";
import { convertV14Tile } from "./tiles.js";
import type {
  LevelData,
  LightConfig,
  LightData,
  RegionData,
  TileData,
  TokenData,
  WallData,
} from "./types.js";

const { NONE, LIMITED, NORMAL } = WALL_SENSE_TYPES;
const RESTRICTIONS = Object.values(WALL_SENSE_TYPES);
const MOVE_RESTRICTIONS = [NONE, LIMITED, NORMAL];
const THREE_CHOICES = [0, 1, 2];

const fieldsOf = (data: object, report: Report): Fields => new Fields(data as PlainData, report);
const idOf = (fields: Fields): string => fields.text("_id", null) ?? randomId();

function wallEnds(c: unknown): WallData["c"] {
  const ends = Array.isArray(c) && c.length === 4 ? c.map(toCoordinate) : [undefined];
  if (!ends.includes(undefined)) return ends as WallData["c"];
  throw new DataError(`c must be four numbers within ±${formatCount(MAX_COORDINATE)}, not ${quote(c)}.`);
}

/** Wall Height's old flags under today's names too, so that an edit of one end keeps the other. */
function renamedHeightFlags(flags: unknown): PlainData | undefined {
  if (!isRecord(flags) || !isRecord(flags.wallHeight) || flags["wall-height"] != null) return undefined;
  const { wallHeightBottom: bottom = null, wallHeightTop: top = null } = flags.wallHeight;
  return { flags: { ...flags, "wall-height": { bottom, top } } };
}

/** A wall without usable ends always throws: there is no default for where it stands. */
export function completeWall(data: object, report: Report = refuse): WallData {
  const wall = fieldsOf(data, report);
  const c = wallEnds(wall.data.c);
  const threshold = wall.child("threshold");
  return {
    ...data,
    _id: idOf(wall),
    c,
    sight: wall.oneOf("sight", RESTRICTIONS, NORMAL),
    light: wall.oneOf("light", RESTRICTIONS, NORMAL),
    sound: wall.oneOf("sound", RESTRICTIONS, NORMAL),
    move: wall.oneOf("move", MOVE_RESTRICTIONS, NORMAL),
    dir: wall.oneOf("dir", THREE_CHOICES, 0),
    door: wall.oneOf("door", THREE_CHOICES, 0),
    ds: wall.oneOf("ds", THREE_CHOICES, 0),
    threshold: {
      ...threshold.data,
      light: threshold.number("light", null, 0),
      sight: threshold.number("sight", null, 0),
      sound: threshold.number("sound", null, 0),
      attenuation: threshold.boolean("attenuation", false),
    },
    ...wall.levels(),
    ...renamedHeightFlags(wall.data.flags),
  };
}

export function darknessRange(range: Fields): { min: number; max: number } {
  return { ...range.data, min: range.fraction("min", 0), max: range.fraction("max", 1) };
}

function lightConfig(config: Fields): LightConfig {
  const animation = config.child("animation");
  return {
    ...config.data,
    dim: config.number("dim", 0, 0),
    bright: config.number("bright", 0, 0),
    angle: config.angle("angle"),
    color: config.color("color", null),
    alpha: config.fraction("alpha", 0.5),
    attenuation: config.fraction("attenuation", 0.5),
    luminosity: config.fraction("luminosity", 0.5),
    negative: config.boolean("negative", false),
    priority: config.number("priority", 0),
    animation: {
      ...animation.data,
      type: animation.text("type", null),
      speed: animation.number("speed", 5, 0, 10),
      intensity: animation.number("intensity", 5, 0, 10),
      reverse: animation.boolean("reverse", false),
    },
    darkness: darknessRange(config.child("darkness")),
  };
}

function placement(fields: Fields): Pick<LightData, "_id" | "x" | "y" | "elevation" | "rotation" | "hidden"> {
  return {
    _id: idOf(fields),
    x: fields.number("x", 0),
    y: fields.number("y", 0),
    elevation: fields.number("elevation", 0),
    rotation: fields.number("rotation", 0),
    hidden: fields.boolean("hidden", false),
  };
}

/** For a document that was complete before it moved. It keeps its parts, so later comparisons end at once. */
export function completeMoved(data: PlainData): PlainData {
  return { ...data, ...placement(fieldsOf(data, refuse)) };
}

export function completeLight(data: object, report: Report = refuse): LightData {
  const light = fieldsOf(data, report);
  return {
    ...data,
    ...placement(light),
    walls: light.boolean("walls", true),
    vision: light.boolean("vision", false),
    config: lightConfig(light.child("config")),
    ...light.levels(),
  };
}

function textureOf(texture: Fields): TileData["texture"] {
  return { ...imageOf(texture), tint: texture.color("tint", null) };
}

export function completeToken(data: object, report: Report = refuse): TokenData {
  const token = fieldsOf(data, report);
  const texture = token.child("texture");
  const sight = token.child("sight");
  const range = sight.data.range === null ? null : sight.number("range", 0, 0);
  return {
    ...data,
    ...placement(token),
    name: token.text("name", ""),
    width: token.positive("width", 1),
    height: token.positive("height", 1),
    disposition: token.oneOf("disposition", [-2, -1, 0, 1], -1),
    texture: {
      ...textureOf(texture),
      scaleX: texture.number("scaleX", 1),
      scaleY: texture.number("scaleY", 1),
    },
    sight: {
      ...sight.data,
      enabled: sight.boolean("enabled", range !== null && range > 0),
      range,
      angle: sight.angle("angle"),
    },
    light: lightConfig(token.child("light")),
    actorId: token.text("actorId", null),
    actorLink: token.boolean("actorLink", false),
    delta: token.child("delta").data,
    ...(token.data.level === undefined ? {} : { level: token.text("level", null) }),
  };
}

export function completeTile(data: object, report: Report = refuse): TileData {
  const tile = fieldsOf(data, report);
  const restrictions = tile.child("restrictions");
  const occlusion = tile.child("occlusion");
  return convertV14Tile({
    ...data,
    ...placement(tile),
    width: tile.number("width", 0, 0),
    height: tile.number("height", 0, 0),
    alpha: tile.fraction("alpha", 1),
    texture: textureOf(tile.child("texture")),
    restrictions: {
      ...restrictions.data,
      light: restrictions.boolean("light", false),
      weather: restrictions.boolean("weather", false),
    },
    occlusion: {
      ...occlusion.data,
      mode: occlusion.number("mode", 0),
      alpha: occlusion.fraction("alpha", 0),
    },
    ...tile.levels(),
  });
}

function elevationRange(range: Fields): LevelData["elevation"] {
  return { ...range.data, bottom: range.number("bottom", null), top: range.number("top", null) };
}

function imageOf(image: Fields): { src: string | null } {
  return { ...image.data, src: image.text("src", null) };
}

export function completeLevel(data: object, report: Report = refuse): LevelData {
  const level = fieldsOf(data, report);
  const optional = fieldsOf(data, lenient(report));
  const [foreground, visibility] = [optional.child("foreground"), optional.child("visibility")];
  return {
    ...data,
    _id: idOf(level),
    name: level.text("name", "Level"),
    elevation: elevationRange(level.child("elevation")),
    background: imageOf(level.child("background")),
    ...("foreground" in data && { foreground: imageOf(foreground) }),
    ...("visibility" in data && { visibility: { ...visibility.data, levels: [], ...visibility.levels() } }),
  };
}

export function completeRegion(data: object, report: Report): RegionData {
  const region = fieldsOf(data, report);
  const records = (key: string): PlainData[] => {
    const list = region.list(key);
    return list.every(isRecord) ? list : list.filter(isRecord);
  };
  return {
    ...data,
    _id: idOf(region),
    name: region.text("name", "Region"),
    color: region.color("color", null),
    shapes: records("shapes"),
    elevation: elevationRange(region.child("elevation")),
    behaviors: records("behaviors").map((record) => {
      const behavior = new Fields(record, report, "behaviors.");
      return {
        ...record,
        type: behavior.text("type", ""),
        system: behavior.child("system").data,
        disabled: behavior.boolean("disabled", false),
      };
    }),
    ...region.levels(),
  };
}
