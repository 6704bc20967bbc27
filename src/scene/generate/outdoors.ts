import { box, DOOR, type Plan, planLots, ring, TERRAIN, WINDOW } from "./plan.js";
import type { Random } from "./random.js";

/** Trees of limited walls: each can be seen into, but not through. */
export function forest(walls: number, random: Random): Plan {
  const sides = 7;
  const { plan, lots } = planLots(walls / sides, 4);
  for (const { x, y } of lots) {
    const size = random.between(0.45, 0.9);
    const crown = ring(
      x + random.between(2, 3),
      y + random.between(1.1, 2.9),
      sides,
      () => size * random.between(0.8, 1),
    );
    plan.loop(crown, TERRAIN);
    plan.spot(x, y + random.integer(0, 3));
  }
  return plan;
}

/** Thin pillars in the open. Sight runs far in every direction, which is the worst case. */
export function pillars(walls: number, random: Random): Plan {
  const { plan, lots } = planLots(walls / 4, 3);
  for (const { x, y } of lots) {
    const [left, top] = [x + random.between(1.1, 2.6), y + random.between(0.1, 2.6)];
    plan.loop(box(left, top, left + 0.3, top + 0.3));
    plan.spot(x, y + random.integer(0, 2));
  }
  return plan;
}

/** Houses along streets, each with a door and three windows. */
export function town(walls: number, random: Random): Plan {
  const { plan, lots } = planLots(walls / 12, 9);
  for (const { x, y } of lots) {
    const [left, top] = [x + random.integer(1, 2), y + random.integer(1, 2)];
    const corners = box(left, top, x + random.integer(6, 8), y + random.integer(6, 8));
    const doorSide = random.integer(0, 3);
    for (let side = 0; side < 4; side++) {
      const [x0, y0, x1, y1] = [0, 1, 2, 3].map((offset) => corners[(2 * side + offset) % 8]);
      const along = (cells: number): number[] => [
        x0 + Math.sign(x1 - x0) * cells,
        y0 + Math.sign(y1 - y0) * cells,
      ];
      const opening = random.integer(1, Math.abs(x1 - x0 + y1 - y0) - 2);
      plan.chain([x0, y0, ...along(opening)]);
      plan.chain([...along(opening), ...along(opening + 1)], side === doorSide ? DOOR : WINDOW);
      plan.chain([...along(opening + 1), x1, y1]);
    }
    plan.spot(x, y + random.integer(0, 8));
    plan.spot(x + random.integer(0, 8), y);
    plan.spot(left + random.integer(0, 3), top + random.integer(0, 3));
  }
  return plan;
}
