import * as v from "valibot";
import { type Point, WALL_DOOR_STATES, WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../../geometry/types.js";
import { isBlank, quote, toBoolean, toNumber, toText } from "../fields.js";
import { asRecord, DataError, type PlainData } from "../plain-data.js";
import { assertCount, listOf } from "./foundry-scene.js";
import type { Warn } from "./scene-file-error.js";

/** The format has one kind of portal that is not closed. Dungeondraft means a window by it, and Arkenforge an open door. */
export type OpenPortals = "window" | "door";

/** Marks what a wall or scene was in the file where Foundry has no field for it, so that an export can say the same. */
export const UNIVERSAL_VTT_FLAG = "flags.sightgate.universalVtt";
const marked = (origin: "object" | "window" | "baked"): PlainData => ({
  flags: { sightgate: { universalVtt: origin } },
});

/** How much of a light's intensity becomes tint. Light that is painted into the image needs little more. */
export const tintOf = (isBaked: boolean | undefined): number => (isBaked ? 0.15 : 0.5);

/** The format has no unit but the cell. */
const FEET_PER_CELL = 5;
/** How each kind of image starts in base64. */
const IMAGE_TYPES = { iVBOR: "png", UklGR: "webp", "/9j/": "jpeg", R0lGO: "gif" };

function readResolution(resolution: unknown): { origin: Point; cells: Point; size: number } {
  const number = v.pipe(v.unknown(), v.transform(toNumber), v.number("must be a number"));
  const positive = v.pipe(number, v.gtValue(0, "must be above 0"));
  const fields = {
    map_origin: v.nullish(v.object({ x: number, y: number }, "is missing"), { x: 0, y: 0 }),
    map_size: v.object({ x: positive, y: positive }, "is missing"),
    pixels_per_grid: positive,
  };
  const { success, issues, output } = v.safeParse(v.object(fields, "is missing"), resolution);
  if (success) return { origin: output.map_origin, cells: output.map_size, size: output.pixels_per_grid };
  const [issue] = issues;
  throw new DataError(`${["resolution", v.getDotPath(issue)].filter(Boolean).join(".")} ${issue.message}.`);
}

export function isUniversalVtt(data: PlainData): boolean {
  return "line_of_sight" in data || "pixels_per_grid" in asRecord(data.resolution);
}

/** `aarrggbb` as `#rrggbb`. Anything else is passed on, to be judged with the other colours. */
function withoutAlpha(color: unknown): unknown {
  const digits = /^#?(?:[\da-f]{2})?([\da-f]{6})$/i.exec(toText(color)?.trim() ?? "");
  return digits ? `#${digits[1]}` : color;
}

function imageUrl(image: unknown, warn: Warn): string | null {
  if (isBlank(image)) return null;
  const text = toText(image)?.trim() ?? "";
  if (text.startsWith("data:image/")) return text;
  const type = Object.entries(IMAGE_TYPES).find(([start]) => text.startsWith(start))?.[1];
  if (type) return `data:image/${type};base64,${text}`;
  warn("the image is not a PNG, WebP, JPEG or GIF in base64, so the map has a plain floor.");
  return null;
}

/** White ambient light is full day. Below half of that, only the map's lights let tokens see. */
function environmentOf(ambientLight: unknown): PlainData {
  const channels = /^#(..)(..)(..)$/.exec(String(withoutAlpha(ambientLight)))?.slice(1) ?? ["ff"];
  const brightness = Math.max(...channels.map((channel) => parseInt(channel, 16) || 0)) / 255;
  return {
    darknessLevel: Math.round((1 - brightness) * 100) / 100,
    globalLight: { enabled: true, darkness: { min: 0, max: 0.5 } },
  };
}

function portalFields(isClosed: boolean, openPortals: OpenPortals): PlainData {
  const { NONE } = WALL_SENSE_TYPES;
  if (!isClosed && openPortals === "window") return { sight: NONE, light: NONE, ...marked("window") };
  return { door: WALL_DOOR_TYPES.DOOR, ds: isClosed ? WALL_DOOR_STATES.CLOSED : WALL_DOOR_STATES.OPEN };
}

/** Restates a Universal VTT map as a Foundry scene, in pixels from the top left of its image. */
export function universalVttToFoundry(
  data: PlainData,
  warn: Warn,
  openPortals: OpenPortals = "window",
): PlainData {
  const { origin, cells, size } = readResolution(data.resolution);
  // What is no number stays as it is, so that the warning about its wall or light can quote it.
  const pixels = (point: unknown): unknown[] =>
    (["x", "y"] as const).map((axis) => {
      const value = asRecord(point)[axis] ?? null;
      const inCells = toNumber(value);
      return inCells === undefined ? value : (inCells - origin[axis]) * size;
    });

  const [outlines, objects] = ["line_of_sight", "objects_line_of_sight"].map((key) =>
    listOf(data, key).filter((line, index): line is unknown[] => {
      if (!Array.isArray(line))
        warn(`${key} ${index + 1} was skipped: it must be a list, not ${quote(line)}.`);
      return Array.isArray(line);
    }),
  );
  const portals = listOf(data, "portals");
  assertCount(
    "wall",
    outlines.concat(objects).reduce((count, line) => count + Math.max(line.length - 1, 0), portals.length),
  );
  const wallsAlong = (line: unknown[]): PlainData[] =>
    line.slice(1).map((point, index) => ({ c: [...pixels(line[index]), ...pixels(point)] }));
  const walls = outlines.flatMap(wallsAlong).concat(
    objects.flatMap(wallsAlong).map((wall) => ({ ...wall, ...marked("object") })),
    portals.map(asRecord).map(({ bounds, closed }) => ({
      c: Array.isArray(bounds) ? bounds.flatMap(pixels) : bounds,
      ...portalFields(toBoolean(closed) ?? true, openPortals),
    })),
  );

  const environment = asRecord(data.environment);
  const isBaked = toBoolean(environment.baked_lighting);
  assertCount("light", listOf(data, "lights").length);
  const lights = listOf(data, "lights")
    .map(asRecord)
    .map((light) => {
      const [x, y] = pixels(light.position);
      const range = toNumber(light.range);
      const dim = range === undefined ? light.range : range * FEET_PER_CELL;
      const config = {
        dim,
        bright: ((range ?? 0) * FEET_PER_CELL) / 2,
        color: withoutAlpha(light.color),
        alpha: tintOf(isBaked) * (toNumber(light.intensity) ?? 1),
      };
      return { x, y, walls: light.shadows, config };
    });

  return {
    name: data.name,
    width: cells.x * size,
    height: cells.y * size,
    padding: 0,
    grid: { size, distance: FEET_PER_CELL, units: "ft" },
    background: { src: imageUrl(data.image, warn) },
    environment: environmentOf(environment.ambient_light),
    walls,
    lights,
    ...(isBaked && marked("baked")),
  };
}
