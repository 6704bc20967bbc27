import { WALL_DOOR_STATES } from "../../geometry/types.js";
import { DOOR, type Plan, planLots } from "./plan.js";
import type { Random } from "./random.js";

const LOT = 10;
const WALLS_PER_ROOM = 10.5;

/** Pairs hold x, then y, so that one piece of code serves both directions. */
interface Room {
  low: number[];
  high: number[];
  /** For each axis, where corridors leave the low and the high side. */
  exits: (number | undefined)[][];
}

/** A wall at `at` on `axis`, running from `from` to `to` on the other one. */
function line(axis: number, at: number, from: number, to: number): number[] {
  return axis === 0 ? [at, from, at, to] : [from, at, to, at];
}

function connect(plan: Plan, first: Room, second: Room, axis: number, random: Random): void {
  const other = 1 - axis;
  const low = Math.max(first.low[other], second.low[other]);
  const lane = random.integer(low + 1, Math.min(first.high[other], second.high[other]) - 2);
  first.exits[axis][1] = second.exits[axis][0] = lane;
  for (const side of [lane, lane + 1]) plan.chain(line(other, side, first.high[axis], second.low[axis]));
  const ds = random.chance(0.6) ? WALL_DOOR_STATES.OPEN : WALL_DOOR_STATES.CLOSED;
  plan.chain(line(axis, first.high[axis], lane, lane + 1), { ...DOOR, ds });
}

function enclose(plan: Plan, { low, high, exits }: Room): void {
  for (const axis of [0, 1]) {
    const [from, to] = [low[1 - axis], high[1 - axis]];
    [low[axis], high[axis]].forEach((at, side) => {
      const exit = exits[axis][side];
      plan.chain(line(axis, at, from, exit ?? to));
      if (exit !== undefined) plan.chain(line(axis, at, exit + 1, to));
    });
  }
}

/** Rooms joined by corridors with doors. It is sealed: no ray from inside gets out, with every door open. */
export function dungeon(walls: number, random: Random): Plan {
  const { plan, lots, across } = planLots(walls / WALLS_PER_ROOM, LOT);
  const rooms: Room[] = lots.map(({ x, y }) => ({
    low: [x + random.integer(1, 3), y + random.integer(1, 3)],
    high: [x + random.integer(7, 9), y + random.integer(7, 9)],
    exits: [[], []],
  }));
  lots.forEach(({ column, row }, index) => {
    // One way west or north from every room joins them all. A second way makes loops.
    const goesWest = column > 0 && (row === 0 || random.chance(0.5));
    const goesBoth = random.chance(0.25);
    if (column > 0 && (goesWest || goesBoth)) connect(plan, rooms[index - 1], rooms[index], 0, random);
    if (row > 0 && (!goesWest || goesBoth)) connect(plan, rooms[index - across], rooms[index], 1, random);
  });
  for (const room of rooms) {
    enclose(plan, room);
    const inside = (axis: number): number => random.integer(room.low[axis], room.high[axis] - 1);
    for (let i = 0; i < 4; i++) plan.spot(inside(0), inside(1));
  }
  return plan;
}
