import { rectContains } from "../../geometry/rect.js";
import type { SightScene } from "../../geometry/types.js";
import type { WallData } from "../types.js";
import { Budget } from "./budget.js";
import { cellSize, type Finding } from "./finding.js";
import { type Floor, Floors, type FloorTest } from "./floors.js";
import { barriersOf, findGaps, type Gap, isBetweenOpaqueWalls } from "./gaps.js";
import { middleOf } from "./neighbourhood.js";
import { Rooms } from "./rooms.js";
import { SolidRock } from "./solid-rock.js";

/** In pixels. */
const NARROWEST_LEAK = 1;
/** A corner is often set near a wall on purpose, as furniture is. Wider than this, only a leak there is a finding. */
const WIDEST_MINOR_GAP_AT_CORNER = 2;
/** A cell of room must lie within this many cells of a gap, or the inside of a long, hollow wall would be a room. */
const ROOM_REACH = 2;
/** In cells. */
const LONGEST_SHORT_WAY = 10;
/** Lets a width or an area that is exactly at its limit pass, however it was rounded. */
const SLACK = 1 - 1e-9;

const ROCK_HINT = ", into a space with no door or token that may be solid rock";

interface Verdict {
  /** Above 0 for a leak: its width times the smaller of the rooms that it joins. */
  harm: number;
  /** Why a gap is no leak. */
  reason?: string;
  floor?: Floor;
  /** Of a leak. It is a guess, so it only puts the leak after the others. */
  opensOnRock?: boolean;
}

const rankOf = ({ reason, opensOnRock }: Verdict): number => (reason ? 0 : opensOnRock ? 1 : 2);

const minor = (reason: string): Verdict => ({ harm: 0, reason });

function judgeOnFloor(gap: Gap, rooms: Rooms, cell: number, isHere: FloorTest): Verdict {
  const sides = rooms.sidesOf(gap, isHere);
  const smallerRoom = (reach: number, enough?: number): number =>
    Math.min(...sides.map((side) => rooms.area(side, middleOf(gap.c), reach * cell, isHere, enough)));
  if (sides.length === 0 || smallerRoom(ROOM_REACH, cell ** 2) < SLACK * cell ** 2)
    return minor("has less than a cell of room on one side");
  if (rooms.hasWayRound(sides[0], LONGEST_SHORT_WAY * cell, isHere)) return minor("has a short way round it");
  return { harm: gap.width * smallerRoom(LONGEST_SHORT_WAY) };
}

function toFinding({ c, wall, other, width }: Gap, { reason, floor, opensOnRock }: Verdict): Finding {
  const size = `gap of ${Number(width.toPrecision(2))} px`;
  return {
    kind: "gap",
    severity: reason ? "minor" : "leak",
    at: middleOf(c),
    walls: [wall.data._id, other.data._id],
    message: reason
      ? `A ${size} ${reason}.`
      : `Sight leaks through a ${size}${opensOnRock ? ROCK_HINT : ""}.`,
    span: c,
    ...floor,
  };
}

/** The gaps between walls that hold no duplicates, each judged by what it joins. The worst comes first. */
export function judgeGaps(scene: SightScene, walls: readonly WallData[]): Finding[] {
  const budget = new Budget(walls.length);
  const barriers = barriersOf(scene, walls);
  const floors = new Floors(
    scene,
    barriers.map(({ extent }) => extent),
    budget,
  );
  const gaps = findGaps(scene, barriers, floors, budget);
  let rooms: Rooms | undefined;
  let rock: SolidRock | undefined;

  function judge(gap: Gap, isHere: FloorTest): Verdict {
    const { x, y } = middleOf(gap.c);
    if (gap.width < SLACK * NARROWEST_LEAK) return minor("is a hairline");
    if (!isBetweenOpaqueWalls(gap)) return minor("is beside a window or terrain");
    if (!rectContains(scene.sceneRect ?? scene.bounds, x, y)) return minor("lies outside the map");
    rooms ??= new Rooms(
      scene,
      [...barriers, ...gaps].filter(({ isTerrain }) => !isTerrain),
      budget,
    );
    return judgeOnFloor(gap, rooms, cellSize(scene), isHere);
  }

  function judgeOnAllFloors(gap: Gap): Verdict {
    const verdict = Array.from(
      floors.ask(gap.extent, (isHere) => judge(gap, isHere)),
      ([floor, verdict]) => ({ ...verdict, floor }),
    ).reduce((worst, next) => (next.harm > worst.harm ? next : worst));
    if (verdict.reason) return verdict;
    rock ??= new SolidRock(scene, walls, rooms!);
    const roomCount = Math.max(0, ...floors.within(gap.extent).map((floor) => rock!.roomsBeside(gap, floor)));
    // Two caves' outlines often pass close by each other. No wall is broken there, and no token can come near.
    if (roomCount === 0 && gap.isAtCorner) return minor("lies within solid rock");
    return { ...verdict, opensOnRock: roomCount < 2 };
  }

  return gaps
    .map((gap) => ({ gap, verdict: judgeOnAllFloors(gap) }))
    .filter(
      ({ gap, verdict }) => verdict.harm > 0 || !gap.isAtCorner || gap.width <= WIDEST_MINOR_GAP_AT_CORNER,
    )
    .sort(
      (a, b) =>
        rankOf(b.verdict) - rankOf(a.verdict) || b.verdict.harm - a.verdict.harm || b.gap.width - a.gap.width,
    )
    .map(({ gap, verdict }) => toFinding(gap, verdict));
}
