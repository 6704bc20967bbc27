import { createGrid, type Footprint } from "../../geometry/grid/index.js";
import type { Point, Rect } from "../../geometry/types.js";
import { groundElevation } from "../../scene/levels.js";
import type { PlainData } from "../../scene/plain-data.js";
import type { LevelData } from "../../scene/types.js";
import type { HostDocument, HostScene } from "./host.js";

/** The fields that say where a document is. They are read directly, because copying a token is slow. */
interface Placed {
  x?: number;
  y?: number;
  width?: number;
  height?: number;
  c?: number[];
  shape?: { width?: number; height?: number };
  parent: HostScene;
  /** The tabletop's stored data. */
  source?: PlainData;
}

/** In the pixels of its scene, which need not be the viewed one. */
export function boundsOf(document: HostDocument): Rect {
  const { x = 0, y = 0, width = 0, height = 0, c, shape, parent } = document as unknown as Placed;
  switch (document.documentName) {
    case "Token":
      return { x, y, ...createGrid(parent.grid).tokenSize(width, height) };
    case "Tile":
    case "Drawing":
      return { x, y, width: shape?.width ?? width, height: shape?.height ?? height };
    case "Wall": {
      const [x0, y0, x1, y1] = c ?? [];
      return {
        x: Math.min(x0, x1),
        y: Math.min(y0, y1),
        width: Math.abs(x1 - x0),
        height: Math.abs(y1 - y0),
      };
    }
    default:
      return { x, y, width: 0, height: 0 };
  }
}

export function middleOf({ x, y, width, height }: Rect): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

/** A large token on hexes has its centre off the middle of its bounds. */
function footprintOf(scene: HostScene, { width = 1, height = 1, shape }: PlainData): Footprint {
  return createGrid(scene.grid).footprint(Number(width), Number(height), shape as number | undefined);
}

export function centerOf(document: HostDocument): Point {
  const bounds = boundsOf(document);
  if (document.documentName !== "Token") return middleOf(bounds);
  const { width, height, shape, parent, source } = document as unknown as Placed;
  const { center } = footprintOf(parent, { width, height, shape: shape ?? source?.shape });
  return { x: bounds.x + center.x, y: bounds.y + center.y };
}

/** The bounds of a token whose centre is at a point. */
export function tokenBoundsAround(scene: HostScene, tokenData: PlainData, { x, y }: Point): Rect {
  const { center, width, height } = footprintOf(scene, tokenData);
  return { x: x - center.x, y: y - center.y, width, height };
}

export function baseElevationOf(scene: HostScene, levelId: string): number {
  const level = [...(scene.levels ?? [])].find(({ _id }) => _id === levelId);
  if (!level) throw new RangeError(`"${scene.name}" has no level with the id "${levelId}".`);
  return level.elevation.base ?? groundElevation(level as LevelData);
}

/** A token names one level, and other documents a list or set. What names none is on all. */
export function isOnLevel(document: HostDocument, levelId: string | null | undefined): boolean {
  const { level, levels = [] } = document as { level?: string | null; levels?: Iterable<string> };
  const named = level ? [level] : [...levels];
  return !levelId || named.length === 0 || named.includes(levelId);
}
