import { Random } from "../../../src/scene/generate/random.js";

/** Two rooms side by side, with a shut door between them at y 300 to 500, and a token in the left one. */
export function twoRooms(token = {}) {
  return {
    name: "Two rooms",
    walls: [
      { _id: "north", c: [500, 0, 500, 300] },
      { _id: "door", c: [500, 300, 500, 500], door: 1 },
      { _id: "south", c: [500, 500, 500, 800] },
    ],
    tokens: [{ _id: "scout", x: 200, y: 350, sight: { enabled: true }, ...token }],
  };
}

/** Crossing walls of every kind, some on one level only, in a padded scene. */
export function clutter(count = 60) {
  const random = new Random(6);
  const threshold = { sight: 15, light: 20, attenuation: true };
  const kinds = [
    {},
    { sight: 10, light: 10 },
    { dir: 1 },
    { dir: 2, light: 0 },
    { door: 1, ds: 1 },
    { sight: 30, light: 30, threshold },
    { sight: 40, light: 40, threshold },
    { sight: 30, light: 10, threshold: { sight: 15 } },
    { levels: ["cellar"] },
  ];
  const walls = Array.from({ length: count }, (_, i) => {
    const [x, y] = [random.integer(100, 1300), random.integer(100, 1100)];
    return {
      c: [x, y, x + random.integer(-150, 150), y + random.integer(-150, 150)],
      ...kinds[i % kinds.length],
    };
  });
  return { name: "Clutter", padding: 0.2, walls, levels: [{ _id: "ground" }, { _id: "cellar" }] };
}

/** Runs in the page before the modules, and gives tests short ways to ask. */
export function defineProbes() {
  window.api = () => game.modules.get("sightgate").api;
  window.Core = foundry.canvas.geometry.ClockwiseSweepPolygon;
  /** A polygon from the configured backend, and who computed it. */
  window.look = (origin, config = {}) => {
    const { type = "sight" } = config;
    const before = api().status().sight.core;
    const polygon = CONFIG.Canvas.polygonBackends[type].create(origin, {
      type,
      useThreshold: true,
      ...config,
    });
    return Object.assign(polygon, { by: api().status().sight.core > before ? "core" : "kernel" });
  };
  /** Whether the left room's token would see into the right room. */
  window.peek = (config) => {
    const polygon = look({ x: 250, y: 400 }, config);
    return { sees: polygon.contains(700, 400), by: polygon.by };
  };
  window.wall = (id) => canvas.scene.walls.get(id);
}
