import type { SightScene } from "../../geometry/types.js";
import { completeWall } from "../defaults.js";
import { IdSource } from "../ids.js";
import type { WallData } from "../types.js";
import { checkScene, sensesWithoutDistance } from "./check-scene.js";
import { GapCloser, rounded } from "./close-gaps.js";
import { type Finding, isLeak, wallsOf } from "./finding.js";

/** How near a mended window must be approached to see through it. */
const WINDOW_CELLS = 2;
/** A mend can bring two walls within a gap's width of each other, so the result is checked and patched again. */
const MAX_FOLLOW_UPS = 4;

/** The arguments for a scene's `createEmbeddedDocuments`, `updateEmbeddedDocuments` and `deleteEmbeddedDocuments`. */
export interface WallEdits {
  create: Partial<WallData>[];
  update: (Partial<WallData> & { _id: string })[];
  delete: string[];
}

/** The walls after the edits, the new ones last. */
export function editedWalls(walls: readonly WallData[], edits: WallEdits): WallData[] {
  const deleted = new Set(edits.delete);
  const updates = new Map(edits.update.map((update) => [update._id, update]));
  const ids = new IdSource(
    "mend",
    walls.map(({ _id }) => _id),
  );
  return walls
    .filter(({ _id }) => !deleted.has(_id))
    .map((wall) => ({ ...wall, ...updates.get(wall._id) }))
    .concat(edits.create.map((wall) => completeWall({ ...wall, _id: ids.take() })));
}

const isGap = ({ kind }: Finding): boolean => kind === "gap";
const pairOf = ({ walls }: Finding): string => JSON.stringify(walls.toSorted());

function closeGaps(scene: SightScene, walls: WallData[], gaps: Finding[], mayMove: boolean): GapCloser {
  const byId = new Map(walls.map((wall) => [wall._id, wall]));
  const closer = new GapCloser(scene, walls, mayMove);
  for (const gap of gaps) {
    const [wall, other] = gap.walls.map((id) => byId.get(id));
    if (wall && other) closer.close(wall, other, gap.at);
  }
  return closer;
}

/** Patches the gaps that the edits make or leave, as the walls are and as Foundry will round them. */
function followUp(scene: SightScene, walls: WallData[], edits: WallEdits, mended: Finding[]): void {
  const mendedPairs = new Set(mended.map(pairOf));
  const leftAlone = checkScene(scene).filter(
    (finding) => isGap(finding) && !mendedPairs.has(pairOf(finding)),
  );
  const leftAlonePairs = new Set(leftAlone.map(pairOf));
  const untouched = new Set(walls.map(({ _id }) => _id));
  for (const id of mended.flatMap((gap) => gap.walls)) untouched.delete(id);
  const mendsEveryLeak = !leftAlone.some(isLeak);
  const needsPatch = (finding: Finding): boolean =>
    isGap(finding) &&
    ((mendsEveryLeak && isLeak(finding)) ||
      (!leftAlonePairs.has(pairOf(finding)) && finding.walls.some((id) => !untouched.has(id))));

  for (let round = 0; round < MAX_FOLLOW_UPS; round++) {
    const exact = editedWalls(walls, edits);
    const versions = [exact];
    if (!exact.every(({ c }) => c.every(Number.isInteger)))
      versions.push(exact.map((wall) => ({ ...wall, c: rounded(wall.c) })));
    const gaps = versions.flatMap((version) => checkScene({ ...scene, walls: version }).filter(needsPatch));
    const distinct = [...new Map(gaps.map((gap) => [pairOf(gap), gap])).values()];
    const patches = distinct.length > 0 ? closeGaps(scene, exact, distinct, false).added : [];
    if (patches.length === 0) return;
    edits.create = edits.create.concat(patches);
  }
}

/** The edits that mend some or all findings of `checkScene`. The scene itself is not changed. */
export function mendScene(scene: SightScene, findings: readonly Finding[]): WallEdits {
  const walls = wallsOf(scene);
  const ids = new Set(walls.map(({ _id }) => _id));
  const current = findings.filter(
    (finding) => finding.kind === "off-canvas" || finding.walls.every((id) => ids.has(id)),
  );
  const atFault = (...kinds: Finding["kind"][]): WallData[] => {
    const named = current.filter(({ kind }) => kinds.includes(kind));
    const faulty = new Set(named.flatMap(({ kind, walls }) => (kind === "off-canvas" ? walls : walls[0])));
    return walls.filter(({ _id }) => faulty.has(_id));
  };

  const needless = new Set(atFault("duplicate", "zero-length", "off-canvas"));
  const changes = new Map<WallData, Partial<WallData>>();
  const distance = WINDOW_CELLS * (scene.grid?.distance ?? 100);
  for (const wall of atFault("window-without-distance")) {
    const threshold = { ...wall.threshold };
    for (const sense of sensesWithoutDistance(wall)) threshold[sense] = distance;
    changes.set(wall, { threshold });
  }

  const gaps = current.filter(isGap);
  const closer = closeGaps(
    scene,
    walls.filter((wall) => !needless.has(wall)),
    gaps,
    true,
  );
  for (const [wall, c] of closer.moved) changes.set(wall, { ...changes.get(wall), c });
  const edits = {
    create: closer.added,
    update: [...changes].map(([{ _id }, change]) => ({ ...change, _id })),
    delete: [...needless].map((wall) => wall._id),
  };
  followUp(scene, walls, edits, gaps);
  return edits;
}
