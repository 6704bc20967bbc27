import type { ResolvedConfig } from "../query.js";
import type { Tracer } from "../tracer.js";
import type { Cover, CoverLine, Elevated, Point, Rect } from "../types.js";
import { INSET, MIN_AREA, OwnSpace } from "./own-space.js";
import { clippedArea, type View, visibleArea } from "./visible-area.js";

type Space = Rect & Elevated;
type Corner = Point & Elevated;

/** Each way. It bounds the work for a target of absurd size, whose cells then grow. */
const MAX_CELLS = 64;
const MAX_BLOCKED_FOR_HALF = 2;

/** Draws lines from each corner of the attacker to the corners of each cell of the target, and takes the clearest set. */
export function findCover(
  tracer: Tracer,
  attackerRect: Space,
  targetRect: Space,
  cellSize: number,
  config: ResolvedConfig,
): Cover {
  const is3D = attackerRect.elevation != null && targetRect.elevation != null;
  const attacker = new CoverSpace(tracer, attackerRect, is3D, attackerRect.level, Infinity, config);
  const target = new CoverSpace(
    tracer,
    targetRect,
    is3D,
    targetRect.level ?? attackerRect.level,
    cellSize,
    config,
  );
  const origins = attacker.anyCorners();
  const views: View[] = [];
  let best: CoverLine[] | undefined;
  for (const from of origins) {
    const view = tracer.view(from, target.inner, config);
    if (visibleArea(view) < MIN_AREA) continue;
    views.push(view);
    for (let cell = 0; cell < target.cells.length; cell++) {
      if (clippedArea(view.outline, target.cells[cell]) < MIN_AREA) continue;
      const lines = linesTo(tracer, from, target.cornersOf(cell), config);
      const blocked = countBlocked(lines);
      if (blocked === lines.length) continue;
      if (blocked === 0) return { grade: "none", lines };
      if (!best || blocked < countBlocked(best)) best = lines;
    }
  }
  if (best)
    return { grade: countBlocked(best) > MAX_BLOCKED_FOR_HALF ? "three-quarters" : "half", lines: best };

  // No line is clear, and all that is seen may be a part of the target's space that pokes through a wall.
  const masks = views.length > 0 ? target.own.masksOf(target.inner) : [];
  const view = views.find((candidate) => visibleArea(candidate, masks) >= MIN_AREA);
  const lines = linesTo(tracer, view?.eye ?? origins[0], target.anyCorners(), config);
  return { grade: view ? "three-quarters" : "total", lines };
}

function linesTo(
  tracer: Tracer,
  from: Corner,
  corners: readonly Corner[],
  config: ResolvedConfig,
): CoverLine[] {
  return corners.map((to) => ({
    from: { x: from.x, y: from.y },
    to: { x: to.x, y: to.y },
    blocked: tracer.isBlocked(from, to, config),
  }));
}

function countBlocked(lines: readonly CoverLine[]): number {
  return lines.reduce((count, line) => count + +line.blocked, 0);
}

/** A token's space and its cells, all inset. Which corners are its own is found only as they are needed. */
class CoverSpace {
  readonly centre: Corner;
  readonly inner: Space;
  readonly cells: Space[] = [];
  readonly own: OwnSpace;
  /** By cell. */
  readonly #corners: Corner[][] = [];

  constructor(
    tracer: Tracer,
    given: Space,
    is3D: boolean,
    level: Elevated["level"],
    cellSize: number,
    config: ResolvedConfig,
  ) {
    const { x, y, width, height } = given;
    const elevation = is3D ? given.elevation : undefined;
    this.centre = { x: x + width / 2, y: y + height / 2, elevation, level };
    this.inner = inset(x, y, width, height, this.centre);
    this.own = new OwnSpace(tracer, this.centre, config);
    const columns = Math.min(Math.max(1, Math.round(width / cellSize)), MAX_CELLS);
    const rows = Math.min(Math.max(1, Math.round(height / cellSize)), MAX_CELLS);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++)
        this.cells.push(
          inset(
            x + (column * width) / columns,
            y + (row * height) / rows,
            width / columns,
            height / rows,
            this.centre,
          ),
        );
    }
  }

  /** A token that walls hem in on all sides has only its centre. */
  cornersOf(cell: number): Corner[] {
    const corners = this.#ownCorners(cell);
    return corners.length > 0 ? corners : this.#firstCorners() ? [] : [this.centre];
  }

  /** Those of the first cell that has any. */
  anyCorners(): Corner[] {
    return this.#firstCorners() ?? [this.centre];
  }

  #firstCorners(): Corner[] | undefined {
    return this.#corners[this.cells.findIndex((_, cell) => this.#ownCorners(cell).length > 0)];
  }

  #ownCorners(cell: number): Corner[] {
    return (this.#corners[cell] ??= cornersOf(this.cells[cell]).filter((corner) => this.own.holds(corner)));
  }
}

/** A space too small for the whole inset keeps half of its width and height. */
function inset(x: number, y: number, width: number, height: number, { elevation, level }: Elevated): Space {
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
