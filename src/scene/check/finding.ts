import type { Point, SightScene } from "../../geometry/types.js";
import { completeWall } from "../defaults.js";
import { countOf } from "../limits.js";
import type { WallData } from "../types.js";

export type FindingKind = "gap" | "duplicate" | "zero-length" | "off-canvas" | "window-without-distance";

export interface Finding {
  kind: FindingKind;
  at: Point;
  /** The ids of the walls. The first is the one at fault: a gap's wall end, or a duplicate's needless copy. */
  walls: string[];
  /** One sentence for a person. */
  message: string;
}

export function summarize(findings: readonly Finding[]): string {
  const gaps = findings.filter(({ kind }) => kind === "gap").length;
  return `${countOf(gaps, "gap")}, ${countOf(findings.length - gaps, "other finding")}`;
}

/** A wall without an id goes by its place in the list. */
export function wallsOf(scene: SightScene): WallData[] {
  if (!Array.isArray(scene?.walls)) throw new TypeError("A scene needs a list of walls.");
  return scene.walls.map((wall, index) => completeWall(wall._id ? wall : { ...wall, _id: String(index) }));
}
