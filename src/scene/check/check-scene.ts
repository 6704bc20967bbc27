import { assertRect } from "../../geometry/arguments.js";
import { segmentSpanInRect } from "../../geometry/segment.js";
import { type SightScene, WALL_DIRECTIONS, WALL_SENSE_TYPES } from "../../geometry/types.js";
import type { WallData } from "../types.js";
import { type Finding, type FindingKind, wallsOf } from "./finding.js";
import { findGaps } from "./gaps.js";

export type { Finding } from "./finding.js";

const { LIMITED, PROXIMITY, DISTANCE } = WALL_SENSE_TYPES;
const KIND_ORDER: FindingKind[] = [
  "gap",
  "window-without-distance",
  "duplicate",
  "zero-length",
  "off-canvas",
];

export function sensesWithoutDistance(wall: WallData): ("sight" | "light" | "sound")[] {
  return (["sight", "light", "sound"] as const).filter(
    (sense) => (wall[sense] === PROXIMITY || wall[sense] === DISTANCE) && !wall.threshold[sense],
  );
}

function finding(kind: FindingKind, message: string, ...walls: WallData[]): Finding {
  const [x0, y0, x1, y1] = walls[0].c;
  return { kind, at: { x: (x0 + x1) / 2, y: (y0 + y1) / 2 }, walls: walls.map((wall) => wall._id), message };
}

/** The same for walls that lie in the same place and block the same, whichever way they were drawn. */
function likeness({
  c: [x0, y0, x1, y1],
  dir,
  sight,
  light,
  sound,
  move,
  threshold,
  levels,
}: WallData): string {
  const isReversed = x0 > x1 || (x0 === x1 && y0 > y1);
  const side =
    isReversed && dir !== WALL_DIRECTIONS.BOTH ? WALL_DIRECTIONS.LEFT + WALL_DIRECTIONS.RIGHT - dir : dir;
  const isWindow = Math.max(sight, light, sound) >= PROXIMITY;
  const reach = isWindow ? [threshold.sight, threshold.light, threshold.sound, threshold.attenuation] : "";
  const ends = isReversed ? [x1, y1, x0, y0] : [x0, y0, x1, y1];
  return [ends, side, sight, light, sound, move, reach, levels?.toSorted()].join();
}

function duplicateMessage(copy: WallData, original: WallData): string {
  if (original.door) return "A door has a copy or a wall on top of it, so opening it shows nothing.";
  if (copy.sight === LIMITED) return "A terrain wall is there twice, so it blocks like a normal wall.";
  return "A wall is there twice.";
}

/** Finds what spoils a game on this map, gaps first. */
export function checkScene(scene: SightScene): Finding[] {
  const walls = wallsOf(scene);
  assertRect(scene.bounds, "bounds");
  const findings: Finding[] = [];
  const originals = new Map<string, WallData>();
  // Doors go first, so that of a door and a wall on one line the wall is the copy.
  for (const wall of walls.toSorted((a, b) => Math.sign(b.door) - Math.sign(a.door))) {
    const key = likeness(wall);
    const original = originals.get(key);
    if (wall.c[0] === wall.c[2] && wall.c[1] === wall.c[3]) {
      findings.push(finding("zero-length", "A wall has no length.", wall));
    } else if (!segmentSpanInRect(wall.c, scene.bounds)) {
      findings.push(finding("off-canvas", "A wall lies off the canvas.", wall));
    } else if (original) {
      findings.push(finding("duplicate", duplicateMessage(wall, original), wall, original));
    } else {
      originals.set(key, wall);
      const [sense] = sensesWithoutDistance(wall);
      const message = `A window has no distance for ${sense}, so it blocks like a normal wall.`;
      if (sense) findings.push(finding("window-without-distance", message, wall));
    }
  }
  return findGaps(scene, [...originals.values()])
    .concat(findings)
    .sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind));
}
