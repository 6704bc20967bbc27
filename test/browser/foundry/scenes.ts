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
    { sound: 10, move: 0 },
    { sound: 30, threshold: { sound: 20, attenuation: true } },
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

/** Three rooms in a row with a gap in each partition, a wall that is there twice, and a window with no distance. */
export const LEAKY = {
  name: "Leaky",
  ...{ width: 1400, height: 800 },
  walls: [
    { _id: "north", c: [100, 100, 1300, 100] },
    { _id: "east", c: [1300, 100, 1300, 700], sight: 30 },
    { _id: "south", c: [1300, 700, 100, 700] },
    { _id: "west", c: [100, 700, 100, 100] },
    { _id: "twin", c: [100, 100, 1300, 100], flags: { world: { note: "kept" } } },
    ...[600, 900].flatMap((x) => [{ c: [x, 100, x, 400] }, { c: [x, 408, x, 700] }]),
  ],
};

/** An archer in the middle, with a target behind another kind of wall on each side, and two a level above. */
export const SKIRMISH = {
  name: "Skirmish",
  ...{ width: 1500, height: 1500 },
  levels: [
    { _id: "ground", elevation: { bottom: 0, top: 10 } },
    { _id: "loft", elevation: { bottom: 10, top: 20 } },
  ],
  walls: [
    { c: [1150, 750, 1150, 1000] },
    { _id: "door", c: [500, 600, 500, 900], door: 1 },
    { c: [600, 500, 900, 500], sight: 0 },
    { c: [600, 1000, 900, 1000], flags: { "wall-height": { bottom: 20, top: 40 } } },
  ],
  regions: [
    {
      levels: ["ground", "loft"],
      elevation: { bottom: 10, top: 20 },
      shapes: [{ type: "rectangle", x: 0, y: 0, width: 750, height: 1500 }],
      behaviors: [{ type: "defineSurface", system: {} }],
    },
  ],
  tokens: [
    { _id: "archer", x: 700, y: 700 },
    { _id: "near", x: 800, y: 600 },
    { _id: "halfHidden", x: 1200, y: 700 },
    { _id: "behindDoor", x: 300, y: 700 },
    { _id: "behindGlass", x: 700, y: 300 },
    { _id: "behindArch", x: 700, y: 1100 },
    { _id: "upstairs", x: 520, y: 700, level: "loft", elevation: 10 },
    { _id: "overOpening", x: 900, y: 700, level: "loft", elevation: 10 },
  ],
};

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
  /** Runs `work` with a method of core's polygon class wrapped, as by another module. */
  window.whileWrapped = (name, wrapper, work, owner = Core.prototype) => {
    const own = Object.getOwnPropertyDescriptor(owner, name);
    const wrapped = owner[name];
    owner[name] = function (...args) {
      return wrapper.call(this, wrapped.bind(this), ...args);
    };
    try {
      return work();
    } finally {
      if (own) Object.defineProperty(owner, name, own);
      else delete owner[name];
    }
  };
  /** The ids of the edges that `_testEdgeInclusion` is asked about during `work`. */
  window.askedDuring = (work) => {
    const ids = [];
    whileWrapped("_testEdgeInclusion", (test, edge, types) => ids.push(edge.id) && test(edge, types), work);
    return ids;
  };
  /** How the counts of `status().sight` change during `work`. */
  window.countsDuring = async (work) => {
    const before = api().status().sight;
    await work();
    const changes = Object.entries(api().status().sight).map(([key, count]) => [key, count - before[key]]);
    return Object.fromEntries(changes.filter(([, change]) => change));
  };
  window.newEdge = (x0, y0, x1, y1, options) =>
    new foundry.canvas.geometry.edges.Edge({ x: x0, y: y0 }, { x: x1, y: y1 }, { sight: 20, ...options });
  window.wall = (id) => canvas.scene.walls.get(id);
}

/** 400 short upright walls in rows and columns, and a long one near the top left. */
export const FIELD = {
  name: "Field",
  ...{ width: 2100, height: 2100 },
  walls: [
    { _id: "screen", c: [80, 1, 80, 2099] },
    ...Array.from({ length: 400 }, (_, i) => {
      const [x, y] = [100 + 100 * (i % 20), 100 + 100 * Math.floor(i / 20)];
      return { c: [x, y, x, y + 30] };
    }),
  ],
};
