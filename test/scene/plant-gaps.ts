// Cuts gaps into a map where they must be leaks. What lies between rooms is judged on a raster, not as the check does.
import { wallHeight } from "../../src/geometry/walls/wall-fields.js";

const PIXELS_PER_CELL = 24;
/** A way round of ten cells stays within five of its gap. */
const REACH = 6 * PIXELS_PER_CELL;
const SIDE = 2 * REACH + 1;

function rasterOf(walls, centre, cell) {
  const raster = new Uint8Array(SIDE * SIDE);
  const scale = PIXELS_PER_CELL / cell;
  for (const { c } of walls) {
    const [x0, y0, x1, y1] = c.map((value, i) => (value - (i % 2 ? centre.y : centre.x)) * scale + REACH);
    if (Math.max(x0, x1) < 0 || Math.max(y0, y1) < 0 || Math.min(x0, x1) > SIDE || Math.min(y0, y1) > SIDE)
      continue;
    const steps = Math.ceil(Math.hypot(x1 - x0, y1 - y0)) + 1;
    for (let i = 0; i <= steps; i++) {
      const [x, y] = [Math.round(x0 + ((x1 - x0) * i) / steps), Math.round(y0 + ((y1 - y0) * i) / steps)];
      if (x >= 0 && y >= 0 && x < SIDE && y < SIDE) raster[y * SIDE + x] = 1;
    }
  }
  return raster;
}

/** Fills the free pixels round a start that lie within a radius of the middle, and counts them. */
function fill(raster, start, radius) {
  const stack = [start];
  let count = 0;
  while (stack.length > 0) {
    const at = stack.pop();
    if (raster[at] || ((at % SIDE) - REACH) ** 2 + (Math.floor(at / SIDE) - REACH) ** 2 >= radius ** 2)
      continue;
    raster[at] = 1;
    count++;
    stack.push(at - 1, at + 1, at - SIDE, at + SIDE);
  }
  return count;
}

function partsTwoRooms(walls, centre, direction, cell) {
  const raster = rasterOf(walls, centre, cell);
  const sides = [2, -2].map(
    (step) => (REACH + Math.round(step * direction.x)) * SIDE + REACH - Math.round(step * direction.y),
  );
  if (sides.some((side) => fill(raster.slice(), side, 2 * PIXELS_PER_CELL) < 1.2 * PIXELS_PER_CELL ** 2))
    return false;
  fill(raster, sides[0], REACH);
  return raster[sides[1]] === 0;
}

function distanceTo([x0, y0, x1, y1], { x, y }) {
  const share = Math.min(
    1,
    Math.max(0, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0),
  );
  return Math.hypot(x0 + share * (x1 - x0) - x, y0 + share * (y1 - y0) - y);
}

/** Shortens walls and doors at one end, or cuts them in two, by 2 px to an eighth of a cell. */
export function plantGaps(scene, count) {
  const { size: cell } = scene.grid;
  const { x, y, width, height } = scene.sceneRect;
  const border = [
    [x, y, x + width, y],
    [x, y, x, y + height],
    [x + width, y, x + width, y + height],
    [x, y + height, x + width, y + height],
  ];
  const solidAnywhere = scene.walls.filter(({ sight }) => sight >= 20).concat(border.map((c) => ({ c })));
  const walls = [...scene.walls];
  const planted = [];
  const stride = Math.ceil(scene.walls.length / (8 * count));
  for (let index = 0; index < scene.walls.length && planted.length < count; index += stride) {
    const wall = scene.walls[index];
    const [x0, y0, x1, y1] = wall.c;
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (wall.sight !== 20 || length < cell / 2) continue;
    const { bottom, top } = wallHeight(wall);
    const solid = solidAnywhere.filter(
      (other) => wallHeight(other).bottom <= bottom && wallHeight(other).top >= top,
    );
    const direction = { x: (x1 - x0) / length, y: (y1 - y0) / length };
    const along = (distance) => ({ x: x0 + direction.x * distance, y: y0 + direction.y * distance });
    const gap = cell / 8 - ((planted.length % 5) / 4) * (cell / 8 - 2);
    const start = planted.length % 2 ? 0 : length / 2;
    const [from, to] = [along(start), along(start + gap)];
    // Another wall may cover the cut, or run so close beside it that only a hairline opens.
    const covering = solidAnywhere.filter((other) => other !== wall && distanceTo(other.c, to) < 1);
    const isAlone = planted.every(({ at }) => Math.hypot(at.x - to.x, at.y - to.y) > cell);
    const isOnMap = to.x > x && to.y > y && to.x < x + width && to.y < y + height;
    const isJoined =
      start > 0 ||
      solid.some((other) => other !== wall && other.sight === 20 && distanceTo(other.c, from) < 1e-6);
    if (covering.length > 0 || !isAlone || !isOnMap || !isJoined) continue;
    if (!partsTwoRooms(solid, along(Math.max(start, cell / 6)), direction, cell)) continue;
    walls[index] = { ...wall, c: [to.x, to.y, x1, y1] };
    if (start > 0) walls.push({ ...wall, _id: `${wall._id}-cut`, c: [x0, y0, from.x, from.y] });
    planted.push({ at: along(start + gap / 2), width: gap });
  }
  return { scene: { ...scene, walls }, planted };
}
