import { rectContains } from "../../geometry/rect.js";
import { type Point, type SightScene, WALL_SENSE_TYPES } from "../../geometry/types.js";
import type { WallData } from "../types.js";
import type { Finding } from "./finding.js";
import {
  distanceTo,
  endsOf,
  liesOn,
  meet,
  nearestPointOn,
  Neighbourhood,
  shareLevel,
} from "./neighbourhood.js";

/** A corner is often set near a wall on purpose, as furniture is. Only a hair's breadth there is a slip. */
const WIDEST_GAP_AT_CORNER = 2;
/** Walls that join up within this many gap widths of an end close it off. */
const JOIN_REACH = 2;
/** What one test of two walls costs, in the neighbourhood's comparisons. */
const MEETING_COST = 4;

/** Anything wider is taken to be meant: a doorway or an arrow slit. */
export function widestGap(scene: SightScene): number {
  return Math.min(Math.max(0.08 * (scene.grid?.size ?? 100), 5), 12);
}

export const blocksSight = (wall: WallData): boolean => wall.sight !== WALL_SENSE_TYPES.NONE;

/** Judges wall ends one by one. A gap that is reported counts as closed from then on, so each comes once. */
class GapFinder {
  readonly findings: Finding[] = [];
  readonly #reported = new Map<WallData, { other: WallData; at: Point }[]>();

  constructor(
    private readonly neighbourhood: Neighbourhood,
    private readonly widest: number,
  ) {}

  inspect(wall: WallData, end: Point): void {
    const near = this.neighbourhood
      .around(end, JOIN_REACH * this.widest)
      .filter((other) => shareLevel(wall, other));
    const apart = new Set(near.filter((other) => !liesOn(other.c, end)));
    if (apart.size === 0) return;
    const touching = near.filter((other) => !apart.has(other));
    const widest = touching.length > 1 ? WIDEST_GAP_AT_CORNER : this.widest;
    const candidates = [...apart]
      .map((other) => ({ other, width: distanceTo(other.c, end) }))
      .filter(({ width }) => width <= widest)
      .sort((a, b) => a.width - b.width);
    if (candidates.length > 0) this.#strikeJoined(touching, apart, end);
    for (const { other, width } of candidates) {
      if (!apart.delete(other)) continue;
      this.#report(wall, other, end, width);
      this.#strikeJoined([other], apart, end);
    }
  }

  /** Takes out of `apart` whatever the given walls lead to. Between those lies a sliver at most, and no way out. */
  #strikeJoined(joined: WallData[], apart: Set<WallData>, end: Point): void {
    const queue = [...joined];
    for (const wall of queue) {
      this.neighbourhood.spend(MEETING_COST * apart.size);
      for (const other of apart) {
        if (meet(wall.c, other.c) && apart.delete(other)) queue.push(other);
      }
      for (const { other, at } of this.#reported.get(wall) ?? []) {
        const isHere = Math.hypot(at.x - end.x, at.y - end.y) <= JOIN_REACH * this.widest;
        if (isHere && apart.delete(other)) queue.push(other);
      }
    }
  }

  #report(wall: WallData, other: WallData, end: Point, width: number): void {
    const across = nearestPointOn(other.c, end);
    const at = { x: (end.x + across.x) / 2, y: (end.y + across.y) / 2 };
    const message = `Sight leaks through a gap of ${Number(width.toPrecision(2))} px.`;
    this.findings.push({ kind: "gap", at, walls: [wall._id, other._id], message });
    for (const [from, to] of [
      [wall, other],
      [other, wall],
    ]) {
      if (!this.#reported.has(from)) this.#reported.set(from, []);
      this.#reported.get(from)!.push({ other: to, at });
    }
  }
}

/** `walls` must hold no duplicates: a wall's copy would make its loose end look like a corner. */
export function findGaps(scene: SightScene, walls: readonly WallData[]): Finding[] {
  const blocking = walls.filter(blocksSight);
  const finder = new GapFinder(new Neighbourhood(scene.bounds, blocking), widestGap(scene));
  const inspected = new Set<string>();
  for (const wall of blocking) {
    for (const end of endsOf(wall.c)) {
      const place = `${end.x} ${end.y} ${wall.levels ?? ""}`;
      if (!inspected.has(place) && rectContains(scene.bounds, end.x, end.y)) finder.inspect(wall, end);
      inspected.add(place);
    }
  }
  return finder.findings;
}
