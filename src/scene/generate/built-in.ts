import { rectAround } from "../../geometry/rect.js";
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
import { floorPicture, galleryPicture, roofPicture } from "./built-in-picture.js";
import { CELL, DOOR, Plan, TERRAIN, WINDOW } from "./plan.js";

const BUILT_IN_ID = "lanternKeep00001";

const [GROUND, GALLERY] = ["groundLevel00001", "galleryLevel0001"];
const GALLERY_HEIGHT = 10;
const LOW = { levels: [GROUND] };

const FLICKER = { type: "torch", speed: 4, intensity: 4 };
const INVISIBLE = { _id: "invisible0000001", name: "Invisible", statuses: ["invisible"] };
const PULSE = { type: "pulse", speed: 2, intensity: 4 };

function drawWalls(): Plan {
  const plan = new Plan(layout.COLUMNS, layout.ROWS);
  for (const chain of [...layout.MASONRY, layout.CAVERN]) plan.chain(chain);
  for (const pillar of layout.PILLARS) plan.loop(pillar);
  for (const shelf of layout.SHELVES) plan.loop(shelf, LOW);
  for (const terrain of [...layout.TREES, ...layout.BOULDERS]) plan.loop(terrain, TERRAIN);
  for (const door of layout.DOORS) {
    plan.chain(door, door === layout.GATE ? { ...DOOR, ds: WALL_DOOR_STATES.OPEN } : DOOR);
  }
  for (const pane of layout.WINDOWS) plan.chain(pane, WINDOW);
  plan.chain(layout.SECRET_DOOR, { door: WALL_DOOR_TYPES.SECRET });
  // From the top of the ledge one looks down, but not up from below.
  plan.chain(layout.LEDGE, { dir: WALL_DIRECTIONS.RIGHT, move: WALL_SENSE_TYPES.NONE });
  const { NONE } = WALL_SENSE_TYPES;
  plan.chain(layout.RAILING, { sight: NONE, light: NONE, sound: NONE, levels: [GALLERY] });
  // Just under a hero's eyes, and well over a rat's.
  const lowWall = { ...LOW, flags: { "wall-height": { bottom: null, top: 4 } } };
  plan.chain(layout.LOW_WALL, lowWall);
  return plan;
}

const toPixels = (cells: number[]): number[] => cells.map((value) => value * CELL);

function level(_id: string, name: string, bottom: number, other: string): PlainData {
  return { _id, name, elevation: { bottom, top: bottom + GALLERY_HEIGHT }, visibility: { levels: [other] } };
}

function region(name: string, color: string, outline: number[], bottom: number, type: string): PlainData {
  const shapes = [{ type: "polygon", points: toPixels(outline), hole: false }];
  return { name, color, shapes, elevation: { bottom, top: 2 * GALLERY_HEIGHT }, behaviors: [{ type }] };
}

function light([x, y]: number[], dim: number, color: string | null, more: PlainData = {}): PlainData {
  return {
    x: Math.round(x * CELL),
    y: Math.round(y * CELL),
    ...LOW,
    config: { dim, bright: dim / 2, color, alpha: 0.45, ...more },
  };
}

function token(name: string, column: number, row: number, more: PlainData): PlainData {
  return { name, x: column * CELL, y: row * CELL, level: GROUND, ...more };
}

function hero(range: number, more: PlainData = {}): PlainData {
  return { disposition: 1, sight: { enabled: true, range }, ...more };
}

/** The scene that the playground opens on: a small keep with one of everything. */
export function builtInDungeon(): SceneData {
  const gallery = {
    ...rectAround(toPixels(layout.GALLERY)),
    ...{ elevation: GALLERY_HEIGHT, levels: [GALLERY], texture: { src: galleryPicture() } },
  };
  const roof = {
    ...rectAround(toPixels(layout.LODGE)),
    elevation: 20,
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
    levels: [level(GROUND, "Ground", 0, GALLERY), level(GALLERY, "Gallery", GALLERY_HEIGHT, GROUND)],
    regions: withIds("region", [
      region("Gallery floor", "#c99a2c", layout.GALLERY, GALLERY_HEIGHT, "defineSurface"),
      region("Stairs", "#4fc3f7", layout.STAIRS, 0, "changeLevel"),
    ]),
    walls: withIds("wall", drawWalls().walls),
    lights: withIds("light", [
      ...layout.TORCHES.map((torch) => light(torch, 30, "#ffa347", { animation: FLICKER })),
      ...layout.MUSHROOMS.map((patch) => light(patch, 20, "#4dffb0", { bright: 5 })),
      light(layout.CAMPFIRE, 30, "#ff8a3d", { animation: FLICKER }),
      light(layout.POOL, 24, "#4aa8ff", { animation: PULSE }),
      { ...light([19.4, 8.6], 20, "#ffc266"), elevation: GALLERY_HEIGHT, levels: [GALLERY] },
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
      token(
        "Mage",
        6,
        13,
        hero(30, { detectionModes: [{ id: "seeInvisibility", enabled: true, range: 60 }] }),
      ),
      token("Goblin", 18, 13, {}),
      token("Ghoul", 27, 10, {}),
      token("Spider", 17, 18, { width: 2, height: 2 }),
      token("Wraith", 14, 11, { delta: { effects: [INVISIBLE] } }),
      token("Rat", 1.25, 10.25, { width: 0.5, height: 0.5 }),
      token("Archer", 18, 10, { level: GALLERY, elevation: GALLERY_HEIGHT }),
    ]),
    tiles: withIds("tile", [roof, gallery]),
  });
}
