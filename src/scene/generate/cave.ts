import { Plan } from "./plan.js";
import type { Random } from "./random.js";

const WALLS_PER_CELL = 0.3;
/** Cells between the random heights that give the cave its large shapes. */
const WAVELENGTH = 4;
const ROCK_LEVEL = 0.55;

/** How far above the rock's level each corner of the grid is. The border is always rock. */
function heights(size: number, random: Random): number[][] {
  const knotCount = Math.ceil(size / WAVELENGTH) + 2;
  const knots = Array.from({ length: knotCount }, () =>
    Array.from({ length: knotCount }, () => random.next()),
  );
  const blend = (a: number, b: number, share: number): number =>
    a + (b - a) * share * share * (3 - 2 * share);
  return Array.from({ length: size + 1 }, (_, y) =>
    Array.from({ length: size + 1 }, (_, x) => {
      if (x === 0 || y === 0 || x === size || y === size) return 0.3;
      // The middle is always open, so that even the smallest cave has room for a token.
      if (Math.max(Math.abs(x - size / 2), Math.abs(y - size / 2)) <= 1) return -0.3;
      const [i, j] = [Math.floor(y / WAVELENGTH), Math.floor(x / WAVELENGTH)];
      const [above, below] = [knots[i], knots[i + 1]].map((row) =>
        blend(row[j], row[j + 1], x / WAVELENGTH - j),
      );
      return blend(above, below, y / WAVELENGTH - i) + random.between(-0.06, 0.06) - ROCK_LEVEL;
    }),
  );
}

/** Closed outlines of rock, traced by marching squares. */
export function cave(walls: number, random: Random): Plan {
  const size = Math.max(4, Math.floor(Math.sqrt(walls / WALLS_PER_CELL)));
  const plan = new Plan(size, size);
  const height = heights(size, random);
  // Always from the upper or left corner, so that two cells agree exactly on the point they share.
  const crossing = (x: number, y: number, dx: number, dy: number): number[] => {
    const [from, to] = [height[y][x], height[y + dy][x + dx]];
    if (from > 0 === to > 0) return [];
    const share = Math.min(Math.max(from / (from - to), 0.15), 0.85);
    return [x + dx * share, y + dy * share];
  };
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const sides = [
        crossing(x, y, 1, 0),
        crossing(x + 1, y, 0, 1),
        crossing(x, y + 1, 1, 0),
        crossing(x, y, 0, 1),
      ];
      const points = sides.flat();
      plan.chain(points.slice(0, 4));
      plan.chain(points.slice(4));
      if (points.length === 0 && height[y][x] <= 0) plan.spot(x, y);
    }
  }
  return plan;
}
