import type { Rect } from "../geometry/types.js";
import {
  completeLevel,
  completeLight,
  completeRegion,
  completeTile,
  completeToken,
  completeWall,
  darknessRange,
} from "./defaults.js";
import { sceneDimensions } from "./dimensions.js";
import { Fields, lenient, quote, refuse, type Report } from "./fields.js";
import { formatCount, MAX_SCENE_SIZE } from "./limits.js";
import { asRecord, DataError, isRecord, type PlainData, randomId } from "./plain-data.js";
import type { GridData, LevelData, SceneData } from "./types.js";

function completeGrid(grid: Fields): GridData {
  return {
    ...grid.data,
    type: grid.oneOf("type", [0, 1, 2, 3, 4, 5], 1),
    size: Math.max(grid.positive("size", 100), 1),
    distance: grid.positive("distance", 5),
    units: grid.data.units === "" ? "" : grid.text("units", "ft"),
    color: grid.color("color", "#000000"),
    alpha: grid.fraction("alpha", 0.2),
  };
}

/** A wrong size would misplace everything, so it never falls back on a default. */
function sideLength(data: PlainData, key: string, fallback: number): number {
  const length = new Fields(data, refuse).number(key, fallback);
  if (length >= 1 && length <= MAX_SCENE_SIZE) return length;
  throw new DataError(`${key} must be from 1 to ${formatCount(MAX_SCENE_SIZE)} px, not ${quote(data[key])}.`);
}

function statedRect(scene: Fields, key: string): Rect | undefined {
  if (!isRecord(scene.data[key])) return undefined;
  const rect = scene.child(key);
  // Padding may double a canvas, and round up beyond that.
  const side = (name: string): number => rect.number(name, 1, 1, 4 * MAX_SCENE_SIZE);
  const start = (name: string): number => rect.number(name, 0, -4 * MAX_SCENE_SIZE, 4 * MAX_SCENE_SIZE);
  return { x: start("x"), y: start("y"), width: side("width"), height: side("height") };
}

function completeLighting(scene: Fields): Pick<SceneData, "fog" | "environment"> {
  const fog = scene.child("fog");
  const colors = fog.child("colors");
  const environment = scene.child("environment");
  const globalLight = environment.child("globalLight");
  return {
    fog: {
      ...fog.data,
      exploration: fog.boolean("exploration", true),
      colors: {
        ...colors.data,
        explored: colors.color("explored", null),
        unexplored: colors.color("unexplored", null),
      },
    },
    environment: {
      ...environment.data,
      darknessLevel: environment.fraction("darknessLevel", 0),
      globalLight: {
        ...globalLight.data,
        enabled: globalLight.boolean("enabled", false),
        bright: globalLight.boolean("bright", false),
        darkness: darknessRange(globalLight.child("darkness")),
      },
    },
  };
}

/** Each is left out if the data lacks it. */
function completeOptional(data: PlainData, report: Report): Partial<SceneData> {
  const scene = new Fields(data, report);
  const regions = scene.list("regions").filter(isRecord);
  return {
    ...("foreground" in data && { foreground: scene.text("foreground", null) }),
    ...("foregroundElevation" in data && { foregroundElevation: scene.number("foregroundElevation", null) }),
    ...("regions" in data && { regions: regions.map((region) => completeRegion(region, report)) }),
  };
}

export function initialLevelOf(levels: LevelData[], wanted: unknown): string | null {
  return (levels.find((level) => level._id === wanted) ?? levels[0])?._id ?? null;
}

/**
 * Completes partial scene data of the current generation, and the walls, lights, tokens and tiles in it.
 * `bounds` and `sceneRect` are kept if they are there, and otherwise follow from size, grid and padding.
 */
export function completeScene(data: object, report: Report = refuse): SceneData {
  const scene = new Fields(data as PlainData, report);
  const background = scene.child("background");
  const bounds = statedRect(scene, "bounds");
  const sized = {
    flags: scene.data.flags,
    width: sideLength(scene.data, "width", Math.min(bounds?.width ?? 4000, MAX_SCENE_SIZE)),
    height: sideLength(scene.data, "height", Math.min(bounds?.height ?? 3000, MAX_SCENE_SIZE)),
    padding: scene.number("padding", bounds ? 0 : 0.25, 0, 1),
    grid: completeGrid(scene.child("grid")),
    background: {
      ...background.data,
      src: background.text("src", null),
      offsetX: background.number("offsetX", 0, -MAX_SCENE_SIZE, MAX_SCENE_SIZE),
      offsetY: background.number("offsetY", 0, -MAX_SCENE_SIZE, MAX_SCENE_SIZE),
    },
  };
  if (sized.grid.size > MAX_SCENE_SIZE) refuse(`grid.size must be at most ${formatCount(MAX_SCENE_SIZE)} px`);
  const each = <Data>(key: string, complete: (data: object, report: Report) => Data): Data[] =>
    scene.list(key).map((entry) => complete(asRecord(entry), report));
  const levels = each("levels", completeLevel);
  const derived = sceneDimensions(sized);
  const { flags, ...size } = sized;
  return {
    ...data,
    _id: scene.text("_id", null) ?? randomId(),
    name: scene.text("name", "Untitled scene"),
    ...size,
    bounds: bounds ?? derived.bounds,
    sceneRect: statedRect(scene, "sceneRect") ?? { ...(bounds ?? derived.sceneRect) },
    backgroundColor: scene.color("backgroundColor", "#999999"),
    tokenVision: scene.boolean("tokenVision", true),
    ...completeLighting(scene),
    ...completeOptional(scene.data, lenient(report)),
    levels,
    initialLevel: initialLevelOf(levels, scene.text("initialLevel", null)),
    walls: each("walls", completeWall),
    lights: each("lights", completeLight),
    tokens: each("tokens", completeToken),
    tiles: each("tiles", completeTile),
  };
}
