import {
  WALL_DIRECTIONS,
  WALL_DOOR_STATES,
  WALL_DOOR_TYPES,
  WALL_SENSE_TYPES,
} from "../../geometry/types.js";
import { completeScene } from "../complete-scene.js";
import { withIds } from "../ids.js";
import type { PlainData } from "../plain-data.js";
import type { SceneData } from "../types.js";
import * as layout from "./built-in-layout.js";
import { floorPicture, roofPicture } from "./built-in-picture.js";
import { CELL, DOOR, Plan, TERRAIN, WINDOW } from "./plan.js";

const BUILT_IN_ID = "lanternKeep00001";

const FLICKER = { type: "torch", speed: 4, intensity: 4 };
const PULSE = { type: "pulse", speed: 2, intensity: 4 };

function drawWalls(): Plan {
  const plan = new Plan(layout.COLUMNS, layout.ROWS);
  for (const chain of [...layout.MASONRY, layout.CAVERN]) plan.chain(chain);
  for (const solid of [...layout.PILLARS, ...layout.SHELVES]) plan.loop(solid);
  for (const terrain of [...layout.TREES, ...layout.BOULDERS]) plan.loop(terrain, TERRAIN);
  for (const door of layout.DOORS) {
    plan.chain(door, door === layout.GATE ? { ...DOOR, ds: WALL_DOOR_STATES.OPEN } : DOOR);
  }
  for (const pane of layout.WINDOWS) plan.chain(pane, WINDOW);
  plan.chain(layout.SECRET_DOOR, { door: WALL_DOOR_TYPES.SECRET });
  // From the top of the ledge one looks down, but not up from below.
  plan.chain(layout.LEDGE, { dir: WALL_DIRECTIONS.RIGHT, move: WALL_SENSE_TYPES.NONE });
  return plan;
}

function light([x, y]: number[], dim: number, color: string | null, more: PlainData = {}): PlainData {
  return {
    x: Math.round(x * CELL),
    y: Math.round(y * CELL),
    config: { dim, bright: dim / 2, color, alpha: 0.45, ...more },
  };
}

function token(name: string, column: number, row: number, more: PlainData): PlainData {
  return { name, x: column * CELL, y: row * CELL, ...more };
}

function hero(range: number, more: PlainData = {}): PlainData {
  return { disposition: 1, sight: { enabled: true, range }, ...more };
}

/** The scene that the playground opens on: a small keep with one of everything. */
export function builtInDungeon(): SceneData {
  const [left, top, right, , , bottom] = layout.LODGE.map((cells) => cells * CELL);
  const roof = {
    ...{ x: left, y: top, width: right - left, height: bottom - top, elevation: 20 },
    texture: { src: roofPicture() },
    restrictions: { light: true, weather: true },
    occlusion: { mode: 1, alpha: 0 },
  };
  return completeScene({
    _id: BUILT_IN_ID,
    name: "Lantern Keep",
    width: layout.COLUMNS * CELL,
    height: layout.ROWS * CELL,
    padding: 0,
    grid: { size: CELL, alpha: 0.12 },
    background: { src: floorPicture() },
    backgroundColor: "#26232a",
    environment: { darknessLevel: 0.75 },
    walls: withIds("wall", drawWalls().walls),
    lights: withIds("light", [
      ...layout.TORCHES.map((torch) => light(torch, 30, "#ffa347", { animation: FLICKER })),
      ...layout.MUSHROOMS.map((patch) => light(patch, 20, "#4dffb0", { bright: 5 })),
      light(layout.CAMPFIRE, 30, "#ff8a3d", { animation: FLICKER }),
      light(layout.POOL, 24, "#4aa8ff", { animation: PULSE }),
      light([14.5, 4.6], 22, "#ffd98a"),
      light([4.6, 6.2], 18, "#ffc266"),
      light([26.8, 2.2], 22, "#ffd24d"),
      light([24.3, 4.2], 7, null, { negative: true, bright: 5 }),
    ]),
    tokens: withIds("token", [
      token(
        "Ranger",
        10,
        11,
        hero(15, { rotation: 270, light: { dim: 20, bright: 10, color: "#ffd9a0", alpha: 0.2 } }),
      ),
      token("Mage", 6, 13, hero(30)),
      token("Goblin", 18, 13, {}),
      token("Ghoul", 27, 10, {}),
      token("Spider", 17, 18, { width: 2, height: 2 }),
    ]),
    tiles: withIds("tile", [roof]),
  });
}
