import { WALL_DIRECTIONS, WALL_DOOR_STATES } from "../../geometry/types.js";
import { CELL, DOOR, type Plan, planLots, TERRAIN, type WallKind, WINDOW } from "./plan.js";
import type { Random } from "./random.js";

const WALLS_PER_KNOT = 20;
const KINDS: WallKind[] = [
  {},
  {},
  TERRAIN,
  TERRAIN,
  WINDOW,
  DOOR,
  { ...DOOR, ds: WALL_DOOR_STATES.OPEN },
  { dir: WALL_DIRECTIONS.LEFT },
  { dir: WALL_DIRECTIONS.RIGHT },
];

/** Knots of walls on a coarse lattice, so that they cross, overlap, repeat, vanish and miss by a pixel. */
export function tangle(walls: number, random: Random): Plan {
  const { plan, lots } = planLots(walls / WALLS_PER_KNOT, 8);
  for (const { x, y } of lots) {
    const latticePoint = (): number[] => [x + random.integer(2, 7), y + random.integer(2, 7)];
    let last = [...latticePoint(), ...latticePoint()];
    for (let i = 0; i < WALLS_PER_KNOT; i++) {
      const [x0, y0, x1, y1] = last;
      const awkward = [
        [x1, y1, x0, y0],
        [x0, y0, x0, y0],
        [(x0 + x1) / 2, (y0 + y1) / 2, x1, y1],
        [x1 + 1 / CELL, y1, ...latticePoint()],
      ];
      last = random.chance(0.45) ? random.pick(awkward) : [...latticePoint(), ...latticePoint()];
      plan.chain(last, random.pick(KINDS));
    }
    plan.spot(x, y + random.integer(0, 7));
    plan.spot(x + random.integer(0, 7), y);
  }
  return plan;
}
