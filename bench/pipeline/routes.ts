import { type Point, Sight, type SightScene } from "../../src/api/core.js";
import { Random } from "../../src/scene/generate/random.js";

const SIDES = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
const MAX_TRIES = 2000;

/** Shortest ways between cell centres that share no cell, each starting by a door or a light, and so indoors. */
export function routesOn(scene: SightScene & { lights?: Point[] }, count: number, steps: number): Point[][] {
  const { size } = scene.grid!;
  const sight = new Sight({ ...scene, walls: scene.walls.filter(({ door }) => !door) });
  const doors = scene.walls.filter(({ door }) => door).map(({ c }) => ({ x: c[0], y: c[1] }));
  const marks = [...doors, ...(scene.lights ?? [])];
  if (marks.length === 0) marks.push(...scene.walls.map(({ c }) => ({ x: c[0], y: c[1] })));
  // A token whose centre is on a wall looks from beside it, and commits differ in how far.
  const all = new Sight(scene);
  const isOnWall = ({ x, y }: Point): boolean =>
    all.wallsIn({ x: x - 1, y: y - 1, width: 2, height: 2 }).length > 0;
  const random = new Random(1);
  const taken = new Set<string>();
  const routes: Point[][] = [];
  for (let tries = 0; routes.length < count && tries < MAX_TRIES; tries++) {
    const mark = random.pick(marks);
    const [x, y] = [mark.x, mark.y].map((value) => (Math.floor(value / size) + 0.5) * size);
    const reached = new Set([...taken, `${x},${y}`]);
    let ways = isOnWall({ x, y }) ? [] : [[{ x, y }]];
    for (let step = 0; step < steps; step++) {
      ways = ways.flatMap((way) =>
        SIDES.flatMap(([dx, dy]) => {
          const to = { x: way[step].x + dx * size, y: way[step].y + dy * size };
          const isOpen =
            !reached.has(`${to.x},${to.y}`) &&
            !isOnWall(to) &&
            !sight.testCollision(way[step], to, { type: "move", mode: "any", useInnerBounds: true });
          return isOpen && reached.add(`${to.x},${to.y}`) ? [[...way, to]] : [];
        }),
      );
    }
    if (ways.length === 0) continue;
    routes.push(random.pick(ways));
    for (const cell of routes.at(-1)!) taken.add(`${cell.x},${cell.y}`);
  }
  return routes;
}

/** The walls, with the doors open that the routes lead through. */
export function withDoorsOpen(scene: SightScene, routes: Point[][]): SightScene["walls"] {
  const sight = new Sight(scene);
  const crossed = routes.flatMap((route) =>
    route.slice(1).flatMap((to, i) => sight.testCollision(route[i], to, { type: "move" })),
  );
  const ids = new Set(crossed.flatMap(({ walls }) => walls));
  return scene.walls.map((wall) => (wall.door && ids.has(wall._id!) ? { ...wall, ds: 1 } : wall));
}
