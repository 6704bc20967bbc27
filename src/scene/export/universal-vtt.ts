import { type Point, WALL_SENSE_TYPES } from "../../geometry/types.js";
import { levelOf } from "../levels.js";
import { getProperty, type PlainData } from "../plain-data.js";
import { UNIVERSAL_VTT_FLAG, tintOf } from "../read/universal-vtt.js";
import type { SceneData, WallData } from "../types.js";

const { NONE, LIMITED, PROXIMITY } = WALL_SENSE_TYPES;
const FORMAT = 0.3;
/** Below half brightness, the reader turns global light off. */
const BRIGHTEST_UNLIT = 0.49;

/** Undefined for a wall that stops neither sight nor movement. */
function roleOf(wall: WallData): "door" | "window" | "object" | "wall" | undefined {
  if (wall.door) return "door";
  if (wall.sight === NONE) return wall.move === NONE ? undefined : "window";
  if (wall.sight === PROXIMITY && wall.threshold.sight) return "window";
  return wall.sight === LIMITED || getProperty(wall, UNIVERSAL_VTT_FLAG) === "object" ? "object" : "wall";
}

/** Walls that follow on from each other share a line. */
function toLines(walls: readonly WallData[], toCells: (x: number, y: number) => Point): Point[][] {
  const lines: Point[][] = [];
  walls.forEach(({ c: [x0, y0, x1, y1] }, index) => {
    const before = walls[index - 1]?.c;
    if (before?.[2] !== x0 || before[3] !== y0) lines.push([toCells(x0, y0)]);
    lines.at(-1)!.push(toCells(x1, y1));
  });
  return lines;
}

function ambientLight({ darknessLevel, globalLight }: SceneData["environment"]): string {
  const isLit = globalLight.enabled && darknessLevel <= globalLight.darkness.max;
  const brightness = Math.min(1 - darknessLevel, isLit ? 1 : BRIGHTEST_UNLIT);
  return `ff${Math.round(255 * brightness)
    .toString(16)
    .padStart(2, "0")
    .repeat(3)}`;
}

/** The walls, lights and map of a scene with one level at most. */
export function toUniversalVtt(scene: SceneData): PlainData {
  const { sceneRect, grid } = scene;
  const toCells = (x: number, y: number): Point => ({
    x: (x - sceneRect.x) / grid.size,
    y: (y - sceneRect.y) / grid.size,
  });
  const wallsAs = (...roles: ReturnType<typeof roleOf>[]): WallData[] =>
    scene.walls.filter((wall) => roles.includes(roleOf(wall)));
  const isBaked = getProperty(scene, UNIVERSAL_VTT_FLAG) === "baked";
  const src = (levelOf(scene, scene.initialLevel) ?? scene).background.src ?? "";
  return {
    format: FORMAT,
    resolution: {
      map_origin: { x: 0, y: 0 },
      map_size: { x: sceneRect.width / grid.size, y: sceneRect.height / grid.size },
      pixels_per_grid: grid.size,
    },
    line_of_sight: toLines(wallsAs("wall"), toCells),
    objects_line_of_sight: toLines(wallsAs("object"), toCells),
    // A door is written shut even if it stands open: most tabletops take an open portal for a window.
    portals: wallsAs("door", "window").map(({ c: [x0, y0, x1, y1], door }) => ({
      position: toCells((x0 + x1) / 2, (y0 + y1) / 2),
      bounds: [toCells(x0, y0), toCells(x1, y1)],
      rotation: Math.atan2(y1 - y0, x1 - x0),
      closed: door > 0,
      freestanding: false,
    })),
    environment: { baked_lighting: isBaked, ambient_light: ambientLight(scene.environment) },
    lights: scene.lights
      .filter(({ hidden, config }) => !hidden && !config.negative)
      .map(({ x, y, walls, config }) => ({
        position: toCells(x, y),
        range: Math.max(config.dim, config.bright) / grid.distance,
        intensity: config.alpha / tintOf(isBaked),
        color: `ff${config.color?.slice(1) ?? "ffffff"}`,
        shadows: walls,
      })),
    image: /^data:image\/[^,]*;base64,/.test(src) ? src.slice(src.indexOf(",") + 1) : "",
  };
}
