import type { Sightline } from "./heights/sightline.js";
import { TOUCH_DISTANCE } from "./limits.js";
import { walkLine, type WallVisitor } from "./mesh/line-walk.js";
import type { ResolvedConfig } from "./query.js";
import { rectContains } from "./rect.js";
import { segmentSpanInRect, turn } from "./segment.js";
import { MovingPoint } from "./trace/frames.js";
import { withRoom } from "./typed-arrays.js";
import type { Collision, Point, Rect } from "./types.js";
import type { WallIndex } from "./walls/wall-index.js";
import { BLOCKS, LIMITED, type WallJudge } from "./walls/wall-judge.js";
import { FIRST_WALL_SLOT } from "./walls/wall-table.js";

interface Hit {
  t: number;
  /** Absent at the scene's bounds and at a surface. */
  slot?: number;
  /** For a limited wall: whether it reaches to each side of the ray. */
  limited?: { left: boolean; right: boolean };
}

/**
 * Tests one ray at a time. The mesh or the quadtree only proposes walls: each is tested here by its own ends, so
 * the answer does not depend on which index was built.
 */
export class RayTest implements WallVisitor {
  readonly #a = new MovingPoint();
  readonly #b = new MovingPoint();
  #length = NaN;
  #sightline: Sightline | undefined;
  #endsAtFirstStop = false;
  #hits: Hit[] = [];
  #limitedCrossed = 0;
  #ray = 0;
  /** By slot: the last ray that crossed the wall. */
  #crossedBy: Float64Array = new Float64Array(0);

  constructor(
    private readonly index: WallIndex,
    private readonly judge: WallJudge,
  ) {}

  begin(a: Point, b: Point, config: ResolvedConfig, sightline: Sightline | undefined): this {
    this.#a.x = a.x;
    this.#a.y = a.y;
    this.#b.x = b.x;
    this.#b.y = b.y;
    this.#length = Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
    this.#sightline = sightline;
    this.#limitedCrossed = 0;
    this.#ray++;
    if (this.#hits.length > 0) this.#hits = [];
    this.judge.begin(this.#a, config);
    return this;
  }

  isStopped(): boolean {
    this.#endsAtFirstStop = true;
    return this.#gatherHits() || (this.#hits.length > 1 && this.#stops().length > 0);
  }

  /** Where the ray is stopped, and every wall it would meet after that, nearest first. */
  collisions(): Collision[] {
    this.#endsAtFirstStop = false;
    this.#gatherHits();
    const [a, b] = [this.#a, this.#b];
    return this.#stops().map((place) => {
      const { t } = place[0];
      const slots = place.flatMap((hit) => hit.slot ?? []).sort((first, second) => first - second);
      const walls = slots.map((slot) => this.index.table.at(slot)._id);
      return { x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y), t, walls };
    });
  }

  meet(slot: number): boolean {
    if (slot < FIRST_WALL_SLOT) return false;
    const { ends } = this.index.table;
    const a = this.#a;
    const b = this.#b;
    const px = ends[4 * slot];
    const py = ends[4 * slot + 1];
    const qx = ends[4 * slot + 2];
    const qy = ends[4 * slot + 3];
    const first = turn(a.x, a.y, b.x, b.y, px, py);
    const second = turn(a.x, a.y, b.x, b.y, qx, qy);
    if (Math.sign(first) === Math.sign(second)) return false;
    const fromA = turn(px, py, qx, qy, a.x, a.y);
    const fromB = turn(px, py, qx, qy, b.x, b.y);
    if (fromA === 0 || Math.sign(fromA) === Math.sign(fromB)) return false;
    const t = fromA / (fromA - fromB);
    if (this.#sightline && !this.#sightline.meetsWallAt(slot, t)) return false;

    const verdict = this.judge.verdict(slot);
    if (verdict >= this.#length) return false;
    if (verdict !== LIMITED && this.#endsAtFirstStop) return true;
    if (slot >= this.#crossedBy.length)
      this.#crossedBy = withRoom(this.#crossedBy, this.index.table.walls.length);
    if (this.#crossedBy[slot] === this.#ray) return false;
    this.#crossedBy[slot] = this.#ray;
    if (verdict !== LIMITED)
      return this.#stopAt(verdict === BLOCKS ? t : Math.max(t, verdict / this.#length), slot);
    const limited = { left: first < 0 || second < 0, right: first > 0 || second > 0 };
    this.#hits.push({ t, slot, limited });
    return limited.left && limited.right && ++this.#limitedCrossed > 1 && this.#endsAtFirstStop;
  }

  get #bounds(): Rect {
    return this.judge.isConfined ? this.index.table.sceneRect : this.index.table.bounds;
  }

  /** Says whether it ended early, at a stop. */
  #gatherHits(): boolean {
    const a = this.#a;
    const b = this.#b;
    const bounds = this.#bounds;
    if (rectContains(bounds, a.x, a.y) && !rectContains(bounds, b.x, b.y)) {
      if (this.#endsAtFirstStop) return true;
      this.#stopAt(segmentSpanInRect([a.x, a.y, b.x, b.y], bounds)?.[1] ?? 0);
    }
    if (this.#sightline?.surfacesMet(a, b).some((t) => this.#stopAt(t))) return true;
    if (this.#length === 0) return false;
    const { mesh } = this.index;
    return (mesh && walkLine(mesh, a, b, this)) ?? this.index.builtTree().walk(a, b, this);
  }

  #stopAt(t: number, slot?: number): boolean {
    this.#hits.push({ t, slot });
    return this.#endsAtFirstStop;
  }

  #stops(): Hit[][] {
    const places = groupByPlace(this.#hits, this.#length && TOUCH_DISTANCE / this.#length);
    return fromFirstStop(places, runsAlongBorder(this.#a, this.#b, this.#bounds));
  }
}

function runsAlongBorder(a: Point, b: Point, { x, y, width, height }: Rect): boolean {
  return (a.x === b.x && [x, x + width].includes(a.x)) || (a.y === b.y && [y, y + height].includes(a.y));
}

function groupByPlace(hits: Hit[], tolerance: number): Hit[][] {
  const places: Hit[][] = [];
  for (const hit of hits.sort((first, second) => first.t - second.t)) {
    const place = places.at(-1);
    if (place && hit.t - place[0].t <= tolerance) place.push(hit);
    else places.push([hit]);
  }
  return places;
}

/** Limited walls are counted on each side of the ray apart, so that a joint between two counts once. */
function fromFirstStop(places: Hit[][], hasOneSide: boolean): Hit[][] {
  let left = 0;
  let right = 0;
  const stop = places.findIndex((place, index) => {
    for (const { limited } of place) {
      if (!limited) return true;
      if (limited.left) left++;
      if (limited.right) right++;
    }
    // Grazing the tip of a V is still only one joint.
    return (index === 0 && !hasOneSide ? Math.min(left, right) : Math.max(left, right)) >= 2;
  });
  return stop < 0 ? [] : places.slice(stop);
}
