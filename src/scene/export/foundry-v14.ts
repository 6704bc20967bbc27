import { toNumber } from "../fields.js";
import { asRecord, type PlainData } from "../plain-data.js";
import { occlusionModesOf } from "../tiles.js";
import type { RegionBehavior, RegionData, SceneData, TileData, TokenData } from "../types.js";
import { convertRecords, pick, without } from "./records.js";

/** The id that Foundry gives the level of a scene which had none. */
const FIRST_LEVEL = "defaultLevel0000";
const FOG_MODES = { OFF: 0, INDIVIDUAL: 1 };
const FOREGROUND_HEIGHT_IN_CELLS = 4;

/** In v14 a scene's pictures belong to a level. */
function onlyLevel({
  name,
  background,
  backgroundColor,
  foreground,
  foregroundElevation,
  fog,
  grid,
}: SceneData): PlainData {
  return {
    _id: FIRST_LEVEL,
    name,
    elevation: { bottom: 0, top: foregroundElevation ?? FOREGROUND_HEIGHT_IN_CELLS * grid.distance },
    background: { ...pick(background, "src", "tint"), color: backgroundColor },
    foreground: { src: foreground ?? null },
    fog: { src: asRecord(fog).overlay ?? null },
    textures: pick(background, "fit", "scaleX", "scaleY", "rotation"),
  };
}

function token(record: TokenData, level: string): PlainData {
  const { detectionModes, width, height } = record;
  const modes =
    Array.isArray(detectionModes) && detectionModes.map((mode) => [asRecord(mode).id, without(mode, "id")]);
  return {
    depth: Math.min(width, height),
    ...record,
    level: record.level ?? level,
    ...(modes && { detectionModes: Object.fromEntries(modes.filter(([id]) => typeof id === "string")) }),
  };
}

/** In v14 `x` and `y` are the point that a tile or a rectangle turns about. */
function tile(record: TileData): PlainData {
  const { x, y, width, height, texture, occlusion } = record;
  return {
    ...record,
    x: x + width / 2,
    y: y + height / 2,
    texture: { ...texture, anchorX: 0.5, anchorY: 0.5 },
    occlusion: { ...without(occlusion, "mode"), modes: occlusionModesOf(record) },
  };
}

function shape(record: PlainData): PlainData {
  if (record.type !== "rectangle" || record.anchorX !== undefined) return record;
  const [x, y, width, height] = ["x", "y", "width", "height"].map((key) => toNumber(record[key]) ?? 0);
  return { ...record, x: x + width / 2, y: y + height / 2, anchorX: 0.5, anchorY: 0.5 };
}

function behavior(record: RegionBehavior): PlainData {
  const { destination, ...system } = record.system;
  if (record.type !== "teleportToken" || destination === undefined) return record;
  return { ...record, system: { destinations: destination ? [destination] : [], ...system } };
}

export function toV14(scene: SceneData): PlainData {
  const { background, fog, levels } = scene;
  const initialLevel = scene.initialLevel ?? FIRST_LEVEL;
  const settings = {
    ...without(scene, "background", "backgroundColor", "foreground", "foregroundElevation"),
    shiftX: background.offsetX,
    shiftY: background.offsetY,
    levels: levels.length > 0 ? levels : [onlyLevel(scene)],
    initialLevel,
    fog: {
      ...without(fog, "exploration", "overlay"),
      mode: fog.exploration ? toNumber(asRecord(fog).mode) || FOG_MODES.INDIVIDUAL : FOG_MODES.OFF,
    },
  };
  return convertRecords(settings, {
    tokens: (record: TokenData) => token(record, initialLevel),
    tiles: tile,
    regions: (region: RegionData) => ({
      ...region,
      shapes: region.shapes.map(shape),
      behaviors: region.behaviors.map(behavior),
    }),
  });
}
