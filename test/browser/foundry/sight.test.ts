import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { outlinesDiffer } from "../../../src/foundry/safety/outlines.js";
import { useStandIn } from "../../foundry-stand-in/harness.js";
import { clutter, defineProbes, twoRooms } from "./scenes.js";

const start = useStandIn();
const HIDDEN = { sees: false, by: "kernel" };
const SEEN = { sees: true, by: "kernel" };

const WINDOWS = {
  name: "Windows",
  // From (500, 400), sight reaches 800 px through the near window and 275 px through the far one.
  walls: [
    { _id: "near", c: [450, 380, 450, 420], sight: 30, threshold: { sight: 15, attenuation: true } },
    { _id: "far", c: [700, 300, 700, 500], sight: 30, threshold: { sight: 15, attenuation: true } },
  ],
};

describe.each([13, 14])("sight in v%i", (generation) => {
  let world;
  let page;
  const view = (name, level?) =>
    page.evaluate(
      async ([name, level]) => {
        await canvas.draw(game.scenes.getName(name), level);
        await api().settled();
      },
      [name, level],
    );

  beforeAll(async () => {
    world = await start({ generation, scenes: [twoRooms(), clutter(), WINDOWS] });
    page = await world.join("gm", defineProbes);
  });
  afterEach(async () => {
    expect(await page.evaluate(() => api().status().steppedAside)).toBeNull();
    expect(world.errors).toEqual([]);
  });
  afterAll(() => world.close());

  test("gives core's polygons among every kind of wall, with radii, cones and boundary shapes", async () => {
    await view("Clutter");
    const pairs = await page.evaluate(() =>
      Array.from({ length: 60 }, (_, i) => {
        const origin = { x: 31 + ((i * 373) % 1340), y: 23 + ((i * 239) % 1150) };
        const box = new PIXI.Rectangle(origin.x - 90, origin.y - 200, 400, 300);
        const limits = [
          {},
          { radius: 300 },
          { radius: 500, angle: 100, rotation: i * 37 },
          { boundaryShapes: [box] },
        ];
        const config = {
          type: i % 3 ? "sight" : "light",
          useThreshold: i % 5 > 0,
          externalRadius: 20,
          ...limits[i % 4],
        };
        const [ours, cores] = [look(origin, config), Core.create(origin, config)];
        const boundsError = Math.max(
          ...["left", "top", "right", "bottom"].map((s) => Math.abs(ours.bounds[s] - ours.getBounds()[s])),
        );
        const coreIds = new Set([...cores.edges].map(({ id }) => id));
        const hasForeignEdge = [...ours.edges].some(({ id }) => !coreIds.has(id));
        return { by: ours.by, ours: ours.points, cores: cores.points, boundsError, hasForeignEdge };
      }),
    );
    for (const { ours, cores, ...rest } of pairs) {
      expect(rest).toEqual({ by: "kernel", boundsError: 0, hasForeignEdge: false });
      expect(ours.length).toBeGreaterThan(5);
      expect(outlinesDiffer(ours, cores)).toBe(false);
    }
  });

  test("is a subclass of core's polygon that lists the edges it ends on, and leaves the other senses alone", async () => {
    await view("Two rooms");
    const facts = await page.evaluate(() => {
      const polygon = look({ x: 250, y: 400 });
      const { sight, sound, move } = CONFIG.Canvas.polygonBackends;
      const walls = [...polygon.edges].filter((edge) => edge.type === "wall").map((edge) => edge.id);
      return [polygon instanceof Core, new sight().points, sound === Core, move === Core, walls.sort()];
    });
    expect(facts).toEqual([true, [], true, true, ["door", "north", "south"]]);
  });

  test("a door shows at once and builds no index", async () => {
    await view("Two rooms");
    const { views, builds } = await page.evaluate(async () => {
      const before = api().status().sight.builds;
      const views = [];
      for (const ds of [1, 0])
        views.push(
          await wall("door")
            .update({ ds })
            .then(() => peek()),
        );
      return { views, builds: api().status().sight.builds - before };
    });
    expect(views).toEqual([SEEN, HIDDEN]);
    expect(builds).toBe(0);
  });

  test("core answers while the index is rebuilt, and an edit during the rebuild is not lost", async () => {
    await view("Two rooms");
    const views = await page.evaluate(async () => {
      const { edges } = canvas.level ?? canvas;
      const { Edge } = foundry.canvas.geometry.edges;
      edges.delete("door");
      const rebuilding = peek();
      // The worker has been sent the walls without this one, and cannot have answered yet.
      edges.set("late", new Edge({ x: 600, y: 0 }, { x: 600, y: 800 }, { sight: 20 }));
      const edited = peek();
      await api().settled();
      return [rebuilding, edited, peek(), look({ x: 250, y: 400 }).contains(550, 400)];
    });
    expect(views).toEqual([{ sees: true, by: "core" }, { sees: false, by: "core" }, HIDDEN, true]);
  });

  test("notices an edge that was altered in place, or added behind the collection's back", async () => {
    await view("Two rooms");
    const views = await page.evaluate(async () => {
      const { edges } = canvas.level ?? canvas;
      const { Edge } = foundry.canvas.geometry.edges;
      edges.get("door").sight = 10;
      const limited = [peek().sees, peek()];
      Object.getPrototypeOf(edges).set.call(
        edges,
        "sly",
        new Edge({ x: 600, y: 0 }, { x: 600, y: 800 }, { sight: 20 }),
      );
      return [...limited, peek().sees];
    });
    expect(views).toEqual([true, SEEN, false]);
  });

  test("a wrapped _testEdgeInclusion decides, both ways", async () => {
    await view("Two rooms");
    const views = await page.evaluate(async () => {
      const wrapped = Core.prototype._testEdgeInclusion;
      Core.prototype._testEdgeInclusion = function (edge, ...rest) {
        if (edge.object?.id !== "door") return wrapped.call(this, edge, ...rest);
        return this.config.source.elevation < 10;
      };
      const atHeights = () => [0, 20].map((elevation) => peek({ source: { elevation } }));
      const shut = atHeights();
      // Open and facing away, it still blocks where the wrapper includes it.
      const { edges } = canvas.level ?? canvas;
      edges.set("door", Object.assign(edges.get("door"), { sight: 0, direction: 1 }));
      const open = atHeights();
      Core.prototype._testEdgeInclusion = wrapped;
      return [shut, open];
    });
    expect(views).toEqual([
      [HIDDEN, SEEN],
      [HIDDEN, SEEN],
    ]);
  });

  test("darkness blocks by priority, and moves without a rebuild", async () => {
    await view("Two rooms");
    const views = await page.evaluate(() => {
      const { edges } = canvas.level ?? canvas;
      const options = { type: canvas.level ? "source" : "darkness", sight: 20, light: 20, priority: 1 };
      const place = (y) => edges.addOutline("gloom", [300, y, 350, y, 350, y + 100, 300, y + 100], options);
      const sees = (priority) => {
        const polygon = look({ x: 250, y: 400 }, { priority });
        return { sees: polygon.contains(450, 400), by: polygon.by };
      };
      place(350);
      const views = [sees(1), sees(2)];
      place(600);
      return [...views, sees(1)];
    });
    expect(views).toEqual([HIDDEN, SEEN, SEEN]);
  });

  test("windows share their reach as in core, until the setting makes them independent", async () => {
    await view("Windows");
    const reach = (isOn) =>
      page.evaluate(async (isOn) => {
        await game.settings.set("sightgate", "independentWindows", isOn);
        const polygon = look({ x: 500, y: 400 });
        const config = { type: "sight" };
        const [batched] = await api().polygons([{ origin: polygon.origin, config }]);
        const shapes = [polygon, new PIXI.Polygon([...batched])];
        return [polygon.by, ...shapes.map((shape) => [20, 770, 780, 990].map((x) => shape.contains(x, 400)))];
      }, isOn);
    const independent = [true, true, false, false];
    expect(await reach(true)).toEqual(["kernel", independent, independent]);
    const shared = [true, true, true, true];
    expect(await reach(false)).toEqual(["kernel", shared, shared]);
  });

  test("independent windows follow a wrapped _testEdgeInclusion too", async () => {
    await view("Windows");
    const views = await page.evaluate(async () => {
      await game.settings.set("sightgate", "independentWindows", true);
      const wrapped = Core.prototype._testEdgeInclusion;
      const views = [true, false].map((verdict) => {
        Core.prototype._testEdgeInclusion = function (edge, ...rest) {
          return edge.id === "far" ? verdict : wrapped.call(this, edge, ...rest);
        };
        const polygon = look({ x: 500, y: 400 });
        return [polygon.by, polygon.contains(710, 400), polygon.contains(990, 400)];
      });
      Core.prototype._testEdgeInclusion = wrapped;
      await game.settings.set("sightgate", "independentWindows", false);
      return views;
    });
    expect(views).toEqual([
      ["kernel", false, false],
      ["kernel", true, true],
    ]);
  });

  test("the api answers batches for the walls as they are at the call", async () => {
    await view("Two rooms");
    const answers = await page.evaluate(async () => {
      const [origin, destination] = [
        { x: 250, y: 400 },
        { x: 700, y: 400 },
      ];
      const ask = () =>
        Promise.all([
          api()
            .polygons([{ origin, config: { type: "sight" } }])
            .then(([points]) => new PIXI.Polygon([...points]).contains(700, 400)),
          api().collisions(
            ["any", "closest"].map((mode) => ({ origin, destination, config: { type: "move", mode } })),
          ),
        ]);
      const shut = ask();
      (canvas.level ?? canvas).edges.delete("door");
      return Promise.all([shut, ask()]);
    });
    expect(answers).toMatchObject([
      [false, [true, { x: 500, y: 400, walls: ["door"] }]],
      [true, [false, null]],
    ]);
  });

  test("the api refuses bad queries by name, and goes on working", async () => {
    await view("Two rooms");
    const [messages, count] = await page.evaluate(async () => {
      const good = { origin: { x: 1, y: 1 }, config: { type: "sight" } };
      const calls = [
        [good],
        [[{ origin: good.origin }]],
        [[{ ...good, origin: { x: NaN, y: 0 } }]],
        [[{ ...good, config: { type: "sight", wallFilter: () => true } }]],
        [[good], { level: "attic" }],
      ];
      const messages = [];
      for (const call of calls)
        messages.push(
          await api()
            .polygons(...call)
            .catch((error) => error.message),
        );
      return [messages, (await api().polygons([good, good])).length];
    });
    const causes = [/array/, /Query 0 needs a config/, /origin/, /wallFilter/, /no level "attic"/];
    expect(messages).toEqual(causes.map((cause) => expect.stringMatching(cause)));
    expect(count).toBe(2);
  });

  if (generation === 14)
    test("each level has walls of its own", async () => {
      await view("Clutter");
      const views = await page.evaluate(async () => {
        const [{ id }] = await canvas.scene.createEmbeddedDocuments("Wall", [
          { c: [0, 20, 1400, 20], levels: ["cellar"] },
        ]);
        const [origin, destination] = [
          { x: 50, y: 10 },
          { x: 50, y: 30 },
        ];
        const views = [];
        for (const level of canvas.scene.levels) {
          while (look(origin, { level }).by === "core") await new Promise(requestAnimationFrame);
          const query = { origin, destination, config: { type: "sight", mode: "any" } };
          views.push([
            look(origin, { level }).contains(50, 30),
            ...(await api().collisions([query], { level: level.id })),
          ]);
        }
        await wall(id).delete();
        return views;
      });
      expect(views).toEqual([
        [true, false],
        [false, true],
      ]);
    });

  test("checks the first polygons of each scene against core, and a sample after that", async () => {
    await view("Windows");
    const checks = await page.evaluate(() =>
      [20, 400, 200].map((count) => {
        const before = api().status().sight.checks;
        for (let i = 0; i < count; i++) look({ x: 100, y: 100 + i }, { useThreshold: false });
        return api().status().sight.checks - before;
      }),
    );
    expect(checks).toEqual([20, 0, 1]);
  });

  test("the settings button shows both times", async () => {
    await view("Clutter");
    await page.evaluate(() => new (game.settings.menus.get("sightgate.benchmark").type)().render(true));
    const dialog = page.getByRole("dialog");
    await dialog.waitFor();
    expect(await dialog.innerText()).toMatch(/Foundry: [\d.]+ ms a polygon\s+Sightgate: [\d.]+ ms a polygon/);
    await dialog.getByText("Close", { exact: true }).click();
  });
});
