import type { SightScene } from "../../geometry/types.js";
import type { WallData } from "../types.js";
import { sensesWithoutDistance } from "./check-scene.js";
import { GapCloser } from "./close-gaps.js";
import { type Finding, wallsOf } from "./finding.js";

/** How near a mended window must be approached to see through it. */
const WINDOW_CELLS = 2;

/** The arguments for a scene's `createEmbeddedDocuments`, `updateEmbeddedDocuments` and `deleteEmbeddedDocuments`. */
export interface WallEdits {
  create: Partial<WallData>[];
  update: (Partial<WallData> & { _id: string })[];
  delete: string[];
}

/** The edits that mend some or all findings of `checkScene`. The scene itself is not changed. */
export function mendScene(scene: SightScene, findings: readonly Finding[]): WallEdits {
  const walls = new Map(wallsOf(scene).map((wall) => [wall._id, wall]));
  const current = findings.filter((finding) => finding.walls.every((id) => walls.has(id)));
  const wallsWith = (...kinds: Finding["kind"][]): WallData[][] =>
    current
      .filter(({ kind }) => kinds.includes(kind))
      .map((finding) => finding.walls.map((id) => walls.get(id)!));

  const needless = new Set(wallsWith("duplicate", "zero-length", "off-canvas").map(([wall]) => wall));
  const changes = new Map<WallData, Partial<WallData>>();
  const distance = WINDOW_CELLS * (scene.grid?.distance ?? 100);
  for (const [wall] of wallsWith("window-without-distance")) {
    const threshold = { ...wall.threshold };
    for (const sense of sensesWithoutDistance(wall)) threshold[sense] = distance;
    changes.set(wall, { threshold });
  }

  const closer = new GapCloser(
    scene,
    [...walls.values()].filter((wall) => !needless.has(wall)),
  );
  for (const {
    kind,
    at,
    walls: [first, second],
  } of current) {
    if (kind === "gap") closer.close(walls.get(first)!, walls.get(second)!, at);
  }
  for (const [wall, c] of closer.moved) changes.set(wall, { ...changes.get(wall), c });

  return {
    create: closer.added,
    update: [...changes].map(([{ _id }, change]) => ({ ...change, _id })),
    delete: [...needless].map((wall) => wall._id),
  };
}
