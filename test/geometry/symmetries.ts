import { Sight } from "../../src/geometry/sight.js";
import { BOUNDS } from "./lattice.js";

/** The areas of one polygon in a 1000 px scene of 20 px a unit, in all eight rotations and mirrorings. */
export function areasInEverySymmetry({ walls, origin, config = {} }) {
  return [false, true].flatMap((mirrored) =>
    [0, 1, 2, 3].map((quarters) => {
      const move = (x, y) => {
        let point = [mirrored ? 1000 - x : x, y];
        for (let i = 0; i < quarters; i++) point = [1000 - point[1], point[0]];
        return point;
      };
      const moved = walls.map((wall) => ({
        ...wall,
        c: [...move(wall.c[0], wall.c[1]), ...move(wall.c[2], wall.c[3])],
        dir: mirrored && wall.dir ? 3 - wall.dir : wall.dir,
      }));
      const [x, y] = move(origin.x, origin.y);
      const rotation = (mirrored ? -1 : 1) * (config.rotation ?? 0) + 90 * quarters;
      const sight = new Sight({ bounds: BOUNDS, grid: { size: 100, distance: 5 }, walls: moved });
      return sight.polygon({ x, y }, { type: "sight", ...config, rotation }).area;
    }),
  );
}
