import { arcStep } from "../circle.js";
import { OPAQUE, ringEdges, type Shadow } from "../cover/visible-area.js";
import { MAX_COORDINATE } from "../limits.js";
import type { ResolvedConfig } from "../query.js";
import { shareAlong } from "../trace/wedges.js";
import type { Point, Rect, Wall } from "../types.js";
import { BLOCKS, IGNORED, LIMITED, type WallJudge } from "../walls/wall-judge.js";
import type { WallTable } from "../walls/wall-table.js";
import type { Sightline, Span } from "./sightline.js";

/** How much finer than a polygon's arcs the end of a window's reach is drawn. */
const ARC_REFINEMENT = 16;

/**
 * Finds what is hidden on a level plane from an eye above or below it. A wall that counts for part of the line
 * hides a band behind it, and a surface hides its own outline, enlarged about the eye.
 */
export class ShadowCaster {
  readonly #walls: Shadow[] = [];
  #hasPartialWall = false;

  constructor(
    private readonly table: WallTable,
    private readonly judge: WallJudge,
    private readonly sightline: Sightline,
    private readonly eye: Point,
    private readonly rect: Rect,
    private readonly config: ResolvedConfig,
  ) {
    judge.begin(eye, config);
  }

  /** A polygon's wall filter. It keeps the walls that count all along the line, and notes the shadows of the rest. */
  blocksWholly({ _id, c }: Wall): boolean {
    // A wall out of the way hides nothing of the rectangle, and keeping it ends the trace sooner.
    if (!this.#isInTheWay(c, 0, 1)) return true;
    const slot = this.table.slotOf(_id);
    const span = this.sightline.spanOf(slot);
    const verdict =
      span[0] < span[1] && this.#isInTheWay(c, span[0], span[1]) ? this.judge.verdict(slot) : IGNORED;
    if (verdict >= Number.MAX_VALUE) return false;
    // The polygon would share its reach among only the windows that it keeps.
    const sharesReach = verdict > BLOCKS && this.config.attenuation === "shared";
    const isWhole = span[0] === 0 && span[1] === 1 && !sharesReach;
    this.#hasPartialWall ||= !isWhole;
    // A limited wall that the polygon passed may still be the first of two.
    if (!isWhole || verdict === LIMITED) this.#walls.push(this.#wallShadow(c, span, verdict));
    return isWhole;
  }

  shadows(): Shadow[] {
    const { x, y } = this.eye;
    const shadows = this.#hasPartialWall ? this.#walls : [];
    for (const { surface, share } of this.sightline.surfaces) {
      const { bounds, rings } = surface;
      if (
        !this.#isInTheWay(
          [bounds.x, bounds.y, bounds.x + bounds.width, bounds.y + bounds.height],
          share,
          share,
        )
      )
        continue;
      shadows.push({ opacity: OPAQUE, edges: rings.flatMap((ring) => ringEdges(ring, x, y, share)) });
    }
    return shadows;
  }

  /** False only if no line to the rectangle meets the box between two corners within two shares of its length. */
  #isInTheWay(corners: readonly number[], first: number, last: number): boolean {
    const { eye, rect } = this;
    const left = rect.x - eye.x;
    const top = rect.y - eye.y;
    const right = left + rect.width;
    const bottom = top + rect.height;
    return (
      Math.max(corners[0], corners[2]) - eye.x >= left * (left < 0 ? last : first) &&
      Math.min(corners[0], corners[2]) - eye.x <= right * (right > 0 ? last : first) &&
      Math.max(corners[1], corners[3]) - eye.y >= top * (top < 0 ? last : first) &&
      Math.min(corners[1], corners[3]) - eye.y <= bottom * (bottom > 0 ? last : first)
    );
  }

  #wallShadow(c: readonly number[], [first, last]: Span, verdict: number): Shadow {
    const { x, y } = this.eye;
    const ends = [c[0] - x, c[1] - y, c[2] - x, c[3] - y];
    const near = verdict > BLOCKS ? windowEdges(ends, [first, last], verdict) : [...ends, last];
    return { opacity: verdict === LIMITED ? OPAQUE / 2 : OPAQUE, edges: [...ends, first, ...near] };
  }
}

/** Behind a window the shadow begins no nearer than its reach. */
function windowEdges([ax, ay, bx, by]: number[], [first, last]: Span, reach: number): number[] {
  const start = Math.atan2(ay, ax);
  const sweep = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  const steps = Math.ceil((ARC_REFINEMENT * Math.abs(sweep)) / arcStep(Math.min(reach, MAX_COORDINATE)));
  const edges: number[] = [];
  for (let i = 0, lastX = 0, lastY = 0; i <= steps; i++) {
    const angle = start + (sweep * i) / steps;
    const along = shareAlong(Math.cos(angle), Math.sin(angle), ax, ay, bx, by);
    const x = ax + along * (bx - ax);
    const y = ay + along * (by - ay);
    const share = Math.min(Math.max(Math.hypot(x, y) / reach, first), last);
    if (i > 0) edges.push(lastX, lastY, x / share, y / share, 1);
    lastX = x / share;
    lastY = y / share;
  }
  return edges;
}
