import type { Point, SightScene } from "../../geometry/types.js";
import { completeWall } from "../defaults.js";
import { countOf } from "../limits.js";
import type { WallData } from "../types.js";

export type FindingKind = "gap" | "duplicate" | "zero-length" | "off-canvas" | "window-without-distance";

export interface Finding {
  kind: FindingKind;
  /** A `leak` is a gap that shows one room from another. Everything else is `minor`. */
  severity: "leak" | "minor";
  at: Point;
  /**
   * The ids of the walls. The first is the one at fault: a gap's wall end, or a duplicate's needless copy.
   * All walls that lie off the canvas share one finding.
   */
  walls: string[];
  /** One sentence for a person. */
  message: string;
  /** Of a gap: the line across it, as `[x0, y0, x1, y1]`. */
  span?: [number, number, number, number];
  /** Of a gap in a scene with levels: a level on which it is open. */
  level?: string;
  /** Of a gap in a scene with wall heights: an eye's elevation at which it is open. */
  elevation?: number;
}

export const isLeak = (finding: Finding): boolean => finding.severity === "leak";

export function summarize(findings: readonly Finding[]): string {
  const leaks = findings.filter(isLeak).length;
  return `${countOf(leaks, "leak")}, ${countOf(findings.length - leaks, "minor finding")}`;
}

/** A wall without an id goes by its place in the list. */
export function wallsOf(scene: SightScene): WallData[] {
  if (!Array.isArray(scene?.walls)) throw new TypeError("A scene needs a list of walls.");
  return scene.walls.map((wall, index) => completeWall(wall._id ? wall : { ...wall, _id: String(index) }));
}

/** In pixels. */
export const cellSize = (scene: SightScene): number => scene.grid?.size ?? 100;
