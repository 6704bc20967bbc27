import type { WallMesh } from "../mesh/wall-mesh.js";
import type { ResolvedConfig } from "../query.js";
import { turn } from "../segment.js";
import type { Point, Rect } from "../types.js";
import type { WallJudge } from "../walls/wall-judge.js";
import type { WallTable } from "../walls/wall-table.js";
import { BlockerClipper } from "./blockers.js";
import { followPlainFrames, Need, type Trace, Walls } from "./fast-path.js";
import { Frames, MovingPoint } from "./frames.js";
import { Outline } from "./outline.js";
import { startFrames } from "./rim.js";
import { meetWalls } from "./wall-meeting.js";

/**
 * Triangular expansion (Bungiu et al. 2014). A wedge of directions moves from triangle to triangle; a vertex
 * inside it splits it in two; a wall ends it. The work follows what is seen, not the size of the map.
 * An instance holds the scratch memory of one query at a time.
 */
export class Expansion {
  readonly #frames = new Frames();
  readonly #outline = new Outline();
  readonly #blockers = new BlockerClipper();
  readonly #origin = new MovingPoint();

  constructor(
    private readonly table: WallTable,
    private readonly judge: WallJudge,
  ) {}

  /** The flat points of the polygon round an origin within the mesh's bounds. */
  run(mesh: WallMesh, { x, y }: Point, config: ResolvedConfig, measured?: Rect): number[] {
    const origin = this.#origin;
    origin.x = x;
    origin.y = y;
    const frames = this.#frames;
    const outline = this.#outline;
    const blocked = config.blockers?.length ? this.#blockers.begin(origin, config.blockers) : null;
    const trace: Trace = {
      mesh,
      origin,
      config,
      flags: this.table.flags,
      judge: this.judge,
      frames,
      outline,
      blocked,
    };
    this.judge.begin(origin, config);
    outline.begin(origin, config.density, measured);
    startFrames(frames, mesh, origin, config);

    for (let known = Walls.Unjudged; frames.length > 0;) {
      const need = frames.topIsStopped ? Need.CarefulOutline : followPlainFrames(trace, known);
      known = Walls.Unjudged;
      if (need === Need.ExactStep) stepExactly(trace);
      else if (need === Need.Judging) known = meetWalls(trace);
      else if (need === Need.CarefulOutline) finishFrame(trace);
      else if (need === Need.OutlineReady) {
        if (blocked) this.#blockers.clip(outline.waiting);
        outline.catchUp();
        known = Walls.Stop;
      }
    }
    if (blocked) this.#blockers.clip(outline.waiting);
    return outline.finish();
  }
}

/** Takes the top frame across one triangle, whose far corner is too nearly on a limit for plain arithmetic. */
function stepExactly({ mesh, origin: { x, y }, frames }: Trace): void {
  const { xy, from, next } = mesh.triangulation;
  const { low } = frames;
  const { high, half, reach, passedLimited } = frames.pop();
  const toApex = next[half ^ 1];
  const fromApex = next[toApex];
  const apex = { x: xy[2 * from[fromApex]], y: xy[2 * from[fromApex] + 1] };
  const isPastLow = turn(x, y, low.x, low.y, apex.x, apex.y) > 0;
  const isBeforeHigh = turn(x, y, apex.x, apex.y, high.x, high.y) > 0;
  frames.push(high, isPastLow && !isBeforeHigh ? toApex : fromApex, reach, passedLimited);
  if (isPastLow && isBeforeHigh) frames.push(apex, toApex, reach, passedLimited);
}

function finishFrame({ mesh, frames, outline }: Trace): void {
  const { xy, from, walls } = mesh.triangulation;
  const { high, half, reach } = frames.pop();
  const a = { x: xy[2 * from[half]], y: xy[2 * from[half] + 1] };
  const b = { x: xy[2 * from[half ^ 1]], y: xy[2 * from[half ^ 1] + 1] };
  outline.waiting.append(frames.low, high, reach, a, b, walls[half >> 1]);
  frames.advanceTo(high);
}
