import { assertRect } from "../../geometry/arguments.js";
import { segmentSpanInRect } from "../../geometry/segment.js";
import { type SightScene, WALL_DIRECTIONS, WALL_SENSE_TYPES } from "../../geometry/types.js";
import { formatCount } from "../limits.js";
import type { WallData } from "../types.js";
import { type Finding, type FindingKind, wallsOf } from "./finding.js";
import { extentKey, extentOf } from "./floors.js";
import { judgeGaps } from "./judge-gaps.js";
import { middleOf } from "./neighbourhood.js";

export type { Finding } from "./finding.js";

const { LIMITED, PROXIMITY, DISTANCE } = WALL_SENSE_TYPES;
const KIND_ORDER: FindingKind[] = ["window-without-distance", "duplicate", "zero-length"];

export function sensesWithoutDistance(wall: WallData): ("sight" | "light" | "sound")[] {
  return (["sight", "light", "sound"] as const).filter(
    (sense) => (wall[sense] === PROXIMITY || wall[sense] === DISTANCE) && !wall.threshold[sense],
  );
}

function finding(kind: FindingKind, message: string, walls: WallData[]): Finding {
  return { kind, severity: "minor", at: middleOf(walls[0].c), walls: walls.map((wall) => wall._id), message };
}

/** The same for walls that lie in the same place and block the same, whichever way they were drawn. */
function likeness(wall: WallData): string {
  const { dir, sight, light, sound, move, threshold } = wall;
  const [x0, y0, x1, y1] = wall.c;
  const isReversed = x0 > x1 || (x0 === x1 && y0 > y1);
  const side =
    isReversed && dir !== WALL_DIRECTIONS.BOTH ? WALL_DIRECTIONS.LEFT + WALL_DIRECTIONS.RIGHT - dir : dir;
  const isWindow = Math.max(sight, light, sound) >= PROXIMITY;
  const reach = isWindow ? [threshold.sight, threshold.light, threshold.sound, threshold.attenuation] : "";
  const ends = isReversed ? [x1, y1, x0, y0] : [x0, y0, x1, y1];
  return [ends, side, sight, light, sound, move, reach, extentKey(extentOf(wall))].join();
}

function duplicateMessage(copy: WallData, original: WallData): string {
  if (original.door) return "A door has a copy or a wall on top of it, so opening it shows nothing.";
  if (copy.sight === LIMITED) return "A terrain wall is there twice, so it blocks like a normal wall.";
  return "A wall is there twice.";
}

/** Finds what spoils a game on this map, leaks first and the worst at the top. */
export function checkScene(scene: SightScene): Finding[] {
  const walls = wallsOf(scene);
  assertRect(scene.bounds, "bounds");
  const findings: Finding[] = [];
  const offCanvas: WallData[] = [];
  const originals = new Map<string, WallData>();
  // Doors go first, so that of a door and a wall on one line the wall is the copy.
  for (const wall of walls.toSorted((a, b) => Math.sign(b.door) - Math.sign(a.door))) {
    const key = likeness(wall);
    const original = originals.get(key);
    if (wall.c[0] === wall.c[2] && wall.c[1] === wall.c[3]) {
      findings.push(finding("zero-length", "A wall has no length.", [wall]));
    } else if (!segmentSpanInRect(wall.c, scene.bounds)) {
      offCanvas.push(wall);
    } else if (original) {
      findings.push(finding("duplicate", duplicateMessage(wall, original), [wall, original]));
    } else {
      originals.set(key, wall);
      const [sense] = sensesWithoutDistance(wall);
      const message = `A window has no distance for ${sense}, so it blocks like a normal wall.`;
      if (sense) findings.push(finding("window-without-distance", message, [wall]));
    }
  }
  findings.sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind));
  if (offCanvas.length > 0) {
    const subject = offCanvas.length > 1 ? `${formatCount(offCanvas.length)} walls lie` : "A wall lies";
    findings.push(finding("off-canvas", `${subject} off the canvas.`, offCanvas));
  }
  return judgeGaps(scene, [...originals.values()]).concat(findings);
}
