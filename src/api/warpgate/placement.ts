import { createGrid } from "../../geometry/grid/index.js";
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

export function centerOf(document: HostDocument): Point {
  return middleOf(boundsOf(document));
}

/** The bounds of a token whose centre is at a point. */
export function tokenBoundsAround(scene: HostScene, { width, height }: PlainData, center: Point): Rect {
  const size = createGrid(scene.grid).tokenSize(Number(width ?? 1), Number(height ?? 1));
  return { x: center.x - size.width / 2, y: center.y - size.height / 2, ...size };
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
