import { rectContains } from "../../src/geometry/rect.js";

/** Points on the canvas within 100 px of a wall, where tokens stand. `random` is a seeded `Random`. */
export function originsNearWalls({ walls, bounds }, count, random) {
  const origins = [];
  while (origins.length < count) {
    const [x0, y0, x1, y1] = walls.length
      ? random.pick(walls).c
      : [bounds.x, bounds.y, bounds.width, bounds.height];
    const [share, angle, distance] = [
      random.next(),
      random.between(0, 2 * Math.PI),
      100 * Math.sqrt(random.next()),
    ];
    const x = x0 + share * (x1 - x0) + distance * Math.cos(angle);
    const y = y0 + share * (y1 - y0) + distance * Math.sin(angle);
    if (rectContains(bounds, x, y)) origins.push({ x, y });
  }
  return origins;
}
