// The Foundry module in the stand-in, against the stand-in's own sweep. No figure here is one of Foundry itself.
import { Random } from "../src/scene/generate/random.js";
import { launchStandIn } from "../test/foundry-stand-in/launch.js";
import type { BenchMap } from "./maps.js";
import { figure, median, ratioRow, type Row } from "./measure.js";

const ROUNDS = 5;
const LIGHTS = 100;
const TOKENS = 20;
const ENCOUNTER_CELLS = 12;
const TARGET_SHARE = 0.1;
const COMPARISONS = "the comparisons with core that follow, in idle time";

/** Torches beside walls all over the map, and tokens with sight beside the walls of one encounter. */
function populate({ scene }: BenchMap) {
  const { width, height, padding, grid, walls } = scene;
  const random = new Random(15);
  const middleOf = ({ c }) => ({ x: (c[0] + c[2]) / 2, y: (c[1] + c[3]) / 2 });
  const pick = (list) => middleOf(list[random.integer(0, list.length - 1)]);
  const beside = (list) => {
    const { x, y } = pick(list);
    const offset = () => random.integer(-grid.size, grid.size);
    return { x: Math.round(x) + offset(), y: Math.round(y) + offset() };
  };
  const centre = pick(walls);
  const near = walls.filter((wall) => {
    const { x, y } = middleOf(wall);
    return Math.hypot(x - centre.x, y - centre.y) < ENCOUNTER_CELLS * grid.size;
  });
  const sight = { enabled: true, range: 12 * grid.distance };
  return {
    ...{ name: "Map", width, height, padding, grid, walls },
    lights: Array.from({ length: LIGHTS }, () => ({ ...beside(walls), config: { dim: 8 * grid.distance } })),
    tokens: Array.from({ length: TOKENS }, () => ({ ...beside(near), sight })),
  };
}

/** Runs in the page. Each piece of work has an untimed `prepare`, which holds the stand-in's slow documents. */
function defineWork() {
  const { prototype } = foundry.canvas.geometry.ClockwiseSweepPolygon;
  const test = prototype._testEdgeInclusion;
  window.tested = 0;
  prototype._testEdgeInclusion = function (edge, types) {
    window.tested++;
    return test.call(this, edge, types);
  };
  window.requestIdleCallback = canvas.applyPerception = () => {};
  canvas.app.render = () => {};

  const scene = game.scenes.getName("Map");
  const all = () => canvas.visibility.initializeSources();
  const { sight, sound } = CONFIG.Canvas.polygonBackends;
  const [walls, tokens] = [scene.walls.contents, scene.tokens.contents];
  const door = walls.find(({ _source }) => _source.door) ?? walls[0];
  const move = { movement: { [tokens[0].id]: { constrainOptions: { ignoreWalls: true } } } };
  let points;
  const listen = () => {
    for (const ear of points)
      for (const { x, y } of points)
        sound.testCollision(ear, { x: x + 2, y }, { type: "sound", mode: "any" });
  };
  window.work = {
    load: { prepare: () => canvas.draw(scene), run: all },
    "a step": {
      prepare: () => tokens[0].update({ x: tokens[0].x + scene.grid.size }, move),
      run: () => canvas.visibility.initializeToken(tokens[0]),
    },
    "a door": { prepare: () => door.update({ door: 1, ds: door.ds === 1 ? 0 : 1 }), run: all },
    "a wall edit": { prepare: () => walls[1].update({ c: walls[1].c.map((at) => at + 7) }), run: all },
    "400 hearing rays within an encounter": {
      prepare: () => (points = tokens.map(({ object }) => object.center)),
      run: listen,
    },
    "400 hearing rays across the map": {
      prepare: () => (points = scene.lights.contents.slice(0, tokens.length).map(({ x, y }) => ({ x, y }))),
      run: listen,
    },
    "20 cones of 90°": {
      prepare: () => (points = tokens.map(({ object }) => object.center)),
      run: () => points.forEach((at, i) => sight.create(at, { type: "sight", angle: 90, rotation: 45 * i })),
    },
  };
  return Object.keys(window.work);
}

/** By work: edges tested, and CPU milliseconds of the page's thread. The page is new, so nothing is compiled yet. */
async function measure(standIn, scene, modules: string[]): Promise<Record<string, number[]>> {
  const world = await standIn.start({ generation: 13, scenes: [{}, scene], modules });
  const page = await world.join("gm");
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const scriptSeconds = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "ScriptDuration")
      .value;
  // From a timer, because script that the debugger runs is not counted.
  const timed = async (call: string) => {
    const before = await scriptSeconds();
    const tested = await page.evaluate(
      `new Promise((done) => setTimeout(() => { tested = 0; ${call}; done(tested); }))`,
    );
    return [tested, 1000 * ((await scriptSeconds()) - before)];
  };
  const results = {};
  // As source, because tsx wraps functions in a helper that the page lacks.
  for (const name of await page.evaluate(`window.__name = (f) => f; (${defineWork})()`)) {
    await page.evaluate(async (name) => void (await work[name].prepare()), name);
    results[name] = await timed(`work[${JSON.stringify(name)}].run()`);
  }
  if (modules.length > 0) {
    results[COMPARISONS] = await timed(`game.modules.get("sightgate").api.settled()`);
    const { steppedAside } = await page.evaluate(() => game.modules.get("sightgate").api.status());
    if (steppedAside) throw new Error(`The module stepped aside: ${steppedAside.detail}`);
  }
  await world.close();
  return results;
}

export async function foundryRows(maps: BenchMap[]): Promise<Row[]> {
  const largest = maps.reduce((a, b) => (b.scene.walls.length > a.scene.walls.length ? b : a));
  const scene = populate(largest);
  const standIn = await launchStandIn();
  const rounds = [];
  try {
    while (rounds.length < ROUNDS)
      rounds.push([await measure(standIn, scene, ["sightgate"]), await measure(standIn, scene, [])]);
  } finally {
    await standIn.close();
  }
  return Object.keys(rounds[0][0]).flatMap((name) => {
    const work = `Foundry stand-in, ${largest.name}: ${name}`;
    const [edges, times] = [0, 1].map((i) => rounds.map((sides) => sides.map((side) => side[name]?.[i])));
    if (name === COMPARISONS) {
      const [tested, time] = [edges, times].map((pairs) => figure(median(pairs.map(([ours]) => ours))));
      return [{ work, result: `${tested} edges, ${time} ms` }];
    }
    return [
      ratioRow(`${work}, edges tested with the module and without`, edges, "edges", { atMost: TARGET_SHARE }),
      ratioRow(`${work}, CPU time`, times, "ms"),
    ];
  });
}
