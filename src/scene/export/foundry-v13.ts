import { levelOf } from "../levels.js";
import { asRecord, isRecord, type PlainData } from "../plain-data.js";
import { regionArea } from "../regions/shapes.js";
import type {
  GridData,
  LevelData,
  RegionBehavior,
  RegionData,
  SceneData,
  TileData,
  TokenData,
} from "../types.js";
import { convertRecords, pick, without } from "./records.js";

const SHAPE_TYPES = ["polygon", "rectangle", "ellipse", "circle"];
const V14_BEHAVIORS = ["changeLevel", "defineSurface"];
const V14_REGION_FIELDS = [
  "levels",
  "_shapeConstraints",
  "attachment",
  "displayMeasurements",
  "hidden",
  "highlightMode",
  "ownership",
  "restriction",
];
/** By v14's `visibility` of a region, the nearest in v13 that shows it to no more people. */
const REGION_VISIBILITY = [0, 1, 2, 1, 0];

/** In v13 a level's pictures are the scene's own. */
function picturesOf(scene: SceneData, level: LevelData): PlainData {
  return {
    background: {
      ...scene.background,
      ...pick(level.textures, "fit", "scaleX", "scaleY", "rotation"),
      ...pick(level.background, "src", "tint"),
    },
    foreground: level.foreground?.src ?? null,
    // Foundry allows only a whole number above zero.
    foregroundElevation: (level.elevation.top ?? 0) >= 1 ? Math.round(level.elevation.top!) : null,
    backgroundColor: asRecord(level.background).color ?? scene.backgroundColor,
  };
}

function token(record: TokenData): PlainData {
  const { detectionModes } = record;
  const modes =
    isRecord(detectionModes) &&
    Object.entries(detectionModes).map(([id, mode]) => ({ id, ...asRecord(mode) }));
  return { ...without(record, "level", "depth"), ...(modes && { detectionModes: modes }) };
}

function signedArea(ring: readonly number[]): number {
  let area = 0;
  for (let i = 0; i < ring.length; i += 2) {
    area += ring[i] * ring[(i + 3) % ring.length] - ring[i + 1] * ring[(i + 2) % ring.length];
  }
  return area / 2;
}

/** A region with a shape that v13 cannot state becomes the polygons that it covers, each before those within it. */
function shapesOf(region: RegionData, grid: GridData): PlainData[] {
  const fits = ({ type, anchorX, anchorY, rotation }: PlainData): boolean =>
    SHAPE_TYPES.includes(String(type)) && (anchorX === undefined || !(anchorX || anchorY || rotation));
  if (region.shapes.every(fits))
    return region.shapes.map((shape) => without(shape, "anchorX", "anchorY", "origin", "gridBased"));
  const rings = regionArea(region, grid).map((points) => ({ points, area: signedArea(points) }));
  rings.sort((a, b) => Math.abs(b.area) - Math.abs(a.area));
  return rings.map(({ points, area }) => ({ type: "polygon", points, hole: area * rings[0].area < 0 }));
}

function behavior(record: RegionBehavior): PlainData {
  const { destinations } = record.system;
  if (record.type !== "teleportToken" || !Array.isArray(destinations)) return record;
  return { ...record, system: { destination: destinations[0] ?? null, ...pick(record.system, "choice") } };
}

function region(record: RegionData, grid: GridData): PlainData {
  return {
    ...without(record, ...V14_REGION_FIELDS),
    ...("visibility" in record && { visibility: REGION_VISIBILITY[Number(record.visibility)] ?? 0 }),
    shapes: shapesOf(record, grid),
    elevation: without(record.elevation, "topInclusive"),
    behaviors: record.behaviors.filter(({ type }) => !V14_BEHAVIORS.includes(type)).map(behavior),
  };
}

/** Leaves out or restates what came with v14. The scene's own shape is v13's already. */
export function toV13(scene: SceneData): PlainData {
  const level = levelOf(scene, scene.initialLevel);
  const dropping =
    (...keys: string[]) =>
    (record: PlainData) =>
      without(record, "levels", ...keys);
  const settings = {
    ...without(scene, "levels", "initialLevel", "transition"),
    ...(level && picturesOf(scene, level)),
    fog: without(scene.fog, "mode"),
  };
  return convertRecords(settings, {
    walls: dropping(),
    lights: dropping("name", "locked"),
    sounds: dropping("name", "locked"),
    notes: dropping("author", "locked"),
    drawings: dropping("name"),
    tiles: (tile: TileData) => ({ ...dropping("name")(tile), occlusion: without(tile.occlusion, "modes") }),
    tokens: token,
    regions: (record: RegionData) => region(record, scene.grid),
  });
}
