// What a view draws over its lowest background: tiles, foregrounds, and the backgrounds of higher levels.
import { toRadians } from "../../../geometry/circle.js";
import type { Point } from "../../../geometry/types.js";
import { Fields, ignore } from "../../../scene/fields.js";
import { generationOf } from "../../../scene/generation.js";
import { groundElevation, isOnLevel, levelOf, levelsBelow } from "../../../scene/levels.js";
import { asRecord } from "../../../scene/plain-data.js";
import { OCCLUSION_MODES, occlusionModesOf } from "../../../scene/tiles.js";
import type { LevelData } from "../../../scene/types.js";
import type { Scene, TileDocument } from "../../documents/index.js";
import type { Viewed } from "../context.js";

/** A rectangle by its centre. A negative side mirrors its picture. */
export interface Placement extends Point {
  width: number;
  height: number;
  rotation: number;
}

export interface MapImage extends Placement {
  id: string;
  src: string | null;
  tint: string | null;
  alpha: number;
  elevation: number;
  /** Orders the pictures of one elevation. */
  sort: number;
  /** Of `OCCLUSION_MODES`. */
  modes: number[];
  /** Its opacity where it is open. */
  openAlpha: number;
  /** Pixels at least this opaque cover what is beneath them. */
  alphaThreshold: number;
  tile: TileDocument | null;
  /** The level whose background it is. */
  groundOf?: LevelData;
}

const LAST_GENERATION_WITH_INTERIOR_WALLS = 11;
const FOREGROUND_HEIGHT_IN_CELLS = 4;
/** A floor lies on the foreground of the level beneath it, and under its own tiles. */
const SORT = { foreground: -3e15, background: -1e15 };
export const FLOOR_SORT = -2e15;

export const isRoof = (tile: TileDocument): boolean => tile.restrictions.light && !tile.hidden;

export function hasInteriorWalls(scene: Scene): boolean {
  return (generationOf(scene.source) ?? 0) <= LAST_GENERATION_WITH_INTERIOR_WALLS;
}

/** A point in pixels from a rectangle's centre, along its own sides. */
export function toLocal({ x, y }: Point, placement: Placement): Point {
  const angle = toRadians(placement.rotation);
  const [dx, dy] = [x - placement.x, y - placement.y];
  return { x: dx * Math.cos(angle) + dy * Math.sin(angle), y: dy * Math.cos(angle) - dx * Math.sin(angle) };
}

export function frameOf({ x, y, width, height, rotation }: TileDocument): Placement {
  return { x: x + width / 2, y: y + height / 2, width, height, rotation };
}

function imageOf(image: Fields): Pick<MapImage, "src" | "tint" | "alphaThreshold"> {
  return {
    src: image.text("src", null),
    tint: image.color("tint", null),
    alphaThreshold: image.fraction("alphaThreshold", 0.75),
  };
}

function tileImage(tile: TileDocument, ground: number, roofsLift: boolean): MapImage {
  const texture = new Fields(tile.texture, ignore);
  const modes = occlusionModesOf(tile);
  // A roof that shuts sight out has to be overhead and to lift, whatever it states.
  const mustLift = roofsLift && isRoof(tile);
  return {
    ...frameOf(tile),
    ...imageOf(texture),
    id: `tile.${tile.id}`,
    width: tile.width * texture.number("scaleX", 1),
    height: tile.height * texture.number("scaleY", 1),
    alpha: tile.alpha * (tile.hidden ? 0.5 : 1),
    elevation: mustLift && tile.elevation === ground ? ground + 1 : tile.elevation,
    sort: new Fields(tile.source, ignore).number("sort", 0, -1e14, 1e14),
    modes: mustLift && modes.length === 0 ? [OCCLUSION_MODES.FADE] : modes,
    openAlpha: tile.occlusion.alpha,
    tile,
  };
}

/** Where a level's images lie: over the map, unless its `textures` move them. */
export function placementOf({ sceneRect }: Scene, level: LevelData | undefined): Placement {
  const textures = new Fields(asRecord(level?.textures), ignore);
  return {
    x: sceneRect.x + sceneRect.width / 2 + textures.number("offsetX", 0),
    y: sceneRect.y + sceneRect.height / 2 + textures.number("offsetY", 0),
    width: sceneRect.width * textures.number("scaleX", 1),
    height: sceneRect.height * textures.number("scaleY", 1),
    rotation: textures.number("rotation", 0),
  };
}

function levelImage(scene: Scene, level: LevelData | undefined, kind: keyof typeof SORT): MapImage {
  const ground = groundElevation(level);
  const top = level ? level.elevation.top : scene.foregroundElevation;
  const isForeground = kind === "foreground";
  return {
    ...placementOf(scene, level),
    ...imageOf(new Fields(level ? asRecord(level[kind]) : { src: scene.foreground }, ignore)),
    id: `${kind}.${level?._id}`,
    alpha: 1,
    elevation: isForeground ? (top ?? ground + FOREGROUND_HEIGHT_IN_CELLS * scene.grid.distance) : ground,
    sort: SORT[kind],
    modes: isForeground ? [OCCLUSION_MODES.SURFACE] : [],
    openAlpha: 0,
    tile: null,
    groundOf: isForeground ? undefined : level,
  };
}

/** The levels whose pictures a view holds, from the viewed one down. Empty on a scene without levels. */
export function drawnLevels({ scene, level }: Viewed): LevelData[] {
  const viewed = levelOf(scene, level);
  return viewed ? [viewed, ...levelsBelow(scene, level)] : [];
}

export function mapImagesOf(viewed: Viewed): MapImage[] {
  const { scene, user } = viewed;
  const levels = drawnLevels(viewed);
  const [ground, roofsLift] = [groundElevation(levels[0]), hasInteriorWalls(scene)];
  const tiles = scene.tiles.filter(
    ({ hidden, source }) =>
      (user.isGM || !hidden) &&
      (levels.length === 0 || levels.some(({ _id }) => isOnLevel(source as { levels?: string[] }, _id))),
  );
  const images = [
    ...levels.slice(0, -1).map((level) => levelImage(scene, level, "background")),
    ...(levels.length > 0 ? levels : [undefined]).map((level) => levelImage(scene, level, "foreground")),
  ];
  return [...images.filter(({ src }) => src), ...tiles.map((tile) => tileImage(tile, ground, roofsLift))];
}
