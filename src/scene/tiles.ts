import { toRadians } from "../geometry/circle.js";
import { Fields, ignore, toNumber } from "./fields.js";
import type { TileData } from "./types.js";

/** How an overhead tile opens: the values of v14's `occlusion.modes`. */
export const OCCLUSION_MODES = { FADE: 1, SURFACE: 2, RADIAL: 4, VISION: 8 } as const;

const { FADE, SURFACE, RADIAL, VISION } = OCCLUSION_MODES;
/** By v13's `occlusion.mode`. Its 2 was the roof of earlier generations. */
const MODES_OF_V13 = [[], [FADE], [FADE], [RADIAL], [VISION]];
/** The nearest v13 mode for each of v14's, the one that opens most first. */
const V13_MODES = [
  [FADE, 1],
  [SURFACE, 1],
  [VISION, 4],
  [RADIAL, 3],
];

export function occlusionModesOf({ occlusion }: Pick<TileData, "occlusion">): number[] {
  if (!Array.isArray(occlusion.modes)) return MODES_OF_V13[occlusion.mode] ?? [];
  const stated = occlusion.modes.map(toNumber);
  return Object.values(OCCLUSION_MODES).filter((mode) => stated.includes(mode));
}

/**
 * A v14 tile, known by its `occlusion.modes`, stands and turns on its anchor. This gives it the top left corner
 * that earlier tiles have, and removes the anchor, so that it is converted only once.
 */
export function convertV14Tile(tile: TileData): TileData {
  if (!Array.isArray(tile.occlusion.modes)) return tile;
  const modes = occlusionModesOf(tile);
  const mode = V13_MODES.find(([v14Mode]) => modes.includes(v14Mode))?.[1] ?? 0;
  const occlusion = { ...tile.occlusion, mode };
  const { anchorX, anchorY, ...texture } = tile.texture;
  if (anchorX === undefined && anchorY === undefined) return { ...tile, occlusion };
  const anchor = new Fields({ anchorX, anchorY }, ignore);
  const { width, height } = tile;
  const [dx, dy] = [
    (0.5 - anchor.number("anchorX", 0.5)) * width,
    (0.5 - anchor.number("anchorY", 0.5)) * height,
  ];
  const [cos, sin] = [Math.cos(toRadians(tile.rotation)), Math.sin(toRadians(tile.rotation))];
  const x = tile.x + (dx * cos - dy * sin - width / 2);
  const y = tile.y + (dx * sin + dy * cos - height / 2);
  return { ...tile, x, y, texture, occlusion };
}
