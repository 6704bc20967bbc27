import type { Sight } from "../sight.js";
import type { CollisionConfig, Cover, CoverLine, Elevated, Point, Rect, WallQuery } from "../types.js";
import { INSET, OwnSpace } from "./own-space.js";

type Space = Rect & Elevated;
type Corner = Point & Elevated;

/** In square pixels. Less is a trace of rounding. */
const MIN_SEEN_AREA = 1e-6;
/** Each way. It bounds the work for a target of absurd size, whose cells then grow. */
const MAX_CELLS = 64;
/** The score of a cell that has three or four lines blocked, or all that it has. */
const MOSTLY_BLOCKED = 3;

/** Draws lines from each corner of the attacker to the corners of each cell of the target, and takes the clearest set. */
export function findCover(
  sight: Sight,
  attacker: Space,
  target: Space,
  cellSize: number,
  config: WallQuery,
): Cover {
  const query: CollisionConfig<"any"> = { ...config, mode: "any" };
  const is3D = attacker.elevation != null && target.elevation != null;
  const ownSpace = (space: Space): OwnSpace => {
    const { x, y, elevation, level } = centreOf(space);
    return new OwnSpace(sight, is3D ? { x, y, elevation, level: level ?? attacker.level } : { x, y }, config);
  };
  const attackerSpace = ownSpace(attacker);
  const targetSpace = ownSpace(target);
  const origins = cornersOf(inset(attacker)).filter((corner) => attackerSpace.holds(corner));
  if (origins.length === 0) origins.push(attackerSpace.centre);
  const inner = inset(target);
  const cells = new TargetCells(target, cellSize, targetSpace);
  const linesTo = (from: Corner, corners: Corner[]): CoverLine[] =>
    corners.map((to) => ({
      from: { x: from.x, y: from.y },
      to: { x: to.x, y: to.y },
      blocked: sight.testCollision(from, to, query),
    }));

  let best: CoverLine[] | undefined;
  let bestScore = Infinity;
  for (const from of origins) {
    if (sight.visibleArea(from, inner, config) < MIN_SEEN_AREA) continue;
    for (const corners of cells.usableCorners()) {
      const lines = linesTo(from, corners);
      const blocked = lines.filter((line) => line.blocked).length;
      if (blocked === 0) return { grade: "none", lines };
      const score = blocked === lines.length ? MOSTLY_BLOCKED + 1 : blocked;
      if (score >= bestScore) continue;
      // With no clear line, all that is seen may be a part of the target's space that pokes through a wall.
      if (
        blocked === lines.length &&
        cells.isCut() &&
        sight.visibleArea(from, inner, config, targetSpace.outlines(inner)) < MIN_SEEN_AREA
      )
        break;
      best = lines;
      bestScore = score;
    }
  }
  if (best) return { grade: bestScore < MOSTLY_BLOCKED ? "half" : "three-quarters", lines: best };
  const [firstCell] = cells.usableCorners();
  return { grade: "total", lines: linesTo(origins[0], firstCell) };
}

/** A target's cells. Which of their corners are its own is found only as they are needed. */
class TargetCells {
  readonly #columns: number;
  readonly #rows: number;
  /** By cell. */
  readonly #corners: Corner[][] = [];

  constructor(
    private readonly target: Space,
    cellSize: number,
    private readonly space: OwnSpace,
  ) {
    const count = (length: number): number => Math.min(Math.max(1, Math.round(length / cellSize)), MAX_CELLS);
    this.#columns = count(target.width);
    this.#rows = count(target.height);
  }

  /** For each cell that has any. A target that walls hem in on all sides has only its centre. */
  *usableCorners(): Generator<Corner[]> {
    let hasAny = false;
    for (let cell = 0; cell < this.#columns * this.#rows; cell++) {
      const corners = this.#cornersOf(cell);
      hasAny ||= corners.length > 0;
      if (corners.length > 0) yield corners;
    }
    if (!hasAny) yield [this.space.centre];
  }

  /** Whether a wall parts any corner from the centre. */
  isCut(): boolean {
    for (let cell = 0; cell < this.#columns * this.#rows; cell++)
      if (this.#cornersOf(cell).length < 4) return true;
    return false;
  }

  #cornersOf(cell: number): Corner[] {
    const { target } = this;
    const width = target.width / this.#columns;
    const height = target.height / this.#rows;
    const x = target.x + (cell % this.#columns) * width;
    const y = target.y + Math.floor(cell / this.#columns) * height;
    const { elevation, level } = target;
    return (this.#corners[cell] ??= cornersOf(inset({ x, y, width, height, elevation, level })).filter(
      (corner) => this.space.holds(corner),
    ));
  }
}

function centreOf({ x, y, width, height, elevation, level }: Space): Corner {
  return { x: x + width / 2, y: y + height / 2, elevation, level };
}

/** A space too small for the whole inset keeps half of its width and height. */
function inset({ x, y, width, height, elevation, level }: Space): Space {
  const margin = Math.min(INSET, width / 4, height / 4);
  return {
    x: x + margin,
    y: y + margin,
    width: width - 2 * margin,
    height: height - 2 * margin,
    elevation,
    level,
  };
}

function cornersOf({ x, y, width, height, elevation, level }: Space): Corner[] {
  return [
    { x, y, elevation, level },
    { x: x + width, y, elevation, level },
    { x: x + width, y: y + height, elevation, level },
    { x, y: y + height, elevation, level },
  ];
}
