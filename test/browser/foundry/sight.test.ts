import { describe, expect, test } from "vitest";
import { disputedPoints } from "../../../src/foundry/safety/outlines.js";
import { useStandIn } from "../../foundry-stand-in/harness.js";
import { useGameMaster } from "./game-master.js";
import { clutter, FIELD, twoRooms } from "./scenes.js";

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

const LAMPS = {
  ...twoRooms(),
  name: "Lamps",
  tokens: [],
  lights: Array.from({ length: 30 }, (_, i) => ({ x: 40 + 31 * i, y: 400, config: { dim: 10 } })),
};

describe.each([13, 14])("sight in v%i", (generation) => {
  let page;
  const scenes = [twoRooms(), clutter(), WINDOWS, LAMPS, FIELD];
  const view = useGameMaster(start, { generation, scenes }, (joined) => (page = joined));

  test("gives core's polygons among every kind of wall, with radii, cones and boundary shapes", async () => {
    await view("Clutter");
    const pairs = await page.evaluate(() =>
      Array.from({ length: 140 }, (_, i) => {
        const origin = { x: 31 + ((i * 373) % 1340), y: 23 + ((i * 239) % 1150) };
        const box = new PIXI.Rectangle(origin.x - 90, origin.y - 200, 400, 300);
        const limits = [
          {},
          { radius: 300 },
          { radius: 500, angle: 20 + ((i * 53) % 330), rotation: i * 37 },
          { boundaryShapes: [box] },
        ];
        const config = {
          type: ["sight", "light", "sight", "darkness", "sound", "move", "sight"][i % 7],
          useThreshold: i % 5 > 0,
          externalRadius: i % 3 ? 20 : 0,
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
      expect(disputedPoints(ours, cores)).toEqual([]);
    }
  });

  test("is a subclass of core's polygon that lists the edges it ends on, as copies", async () => {
    await view("Two rooms");
    const facts = await page.evaluate(() => {
      const polygon = look({ x: 250, y: 400 });
      const { sight } = CONFIG.Canvas.polygonBackends;
      const walls = [...polygon.edges].filter((edge) => edge.type === "wall").map((edge) => edge.id);
      for (const edge of polygon.edges) Object.assign(edge, { sight: 0 }).a.x += 50;
      const { sight: restriction, a } = (canvas.level ?? canvas).edges.get("door");
      return [polygon instanceof Core, new sight().points, walls.sort(), restriction, a.x, peek()];
    });
    expect(facts).toEqual([true, [], ["door", "north", "south"], 20, 500, HIDDEN]);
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

  test("answers from a scene's first polygon, and straight after a wall edit without another build", async () => {
    const counts = await page.evaluate(async () => {
      const edit = (action) => countsDuring(() => action().then(() => canvas.applyPerception()));
      const counts = [await edit(() => canvas.draw(game.scenes.getName("Lamps")))];
      const lit = () => [...canvas.effects.lightSources.values()][0].shape.contains(100, 400);
      const drawn = { _id: "drawn", c: [60, 100, 60, 700] };
      counts.push(
        await edit(() => canvas.scene.createEmbeddedDocuments("Wall", [drawn], { keepId: true })),
        lit(),
      );
      counts.push(await edit(() => wall("drawn").update({ c: [160, 100, 160, 700] })), lit());
      counts.push(await edit(() => wall("drawn").update({ c: [70, 100, 60, 700] })), lit());
      counts.push(await edit(() => wall("drawn").delete()), lit());
      return counts.map((count) => (count.kernel ? [count.kernel, count.core, count.builds] : count));
    });
    const inPlace = [30, undefined, undefined];
    expect(counts).toEqual([
      [30, undefined, 1],
      inPlace,
      false,
      inPlace,
      true,
      inPlace,
      false,
      inPlace,
      true,
    ]);
  });

  test("many edits at once give one new build", async () => {
    await view("Two rooms");
    const facts = await page.evaluate(async () => {
      const blocked = () =>
        CONFIG.Canvas.polygonBackends.sight.testCollision(
          { x: 250, y: 400 },
          { x: 450, y: 400 },
          { type: "sight", mode: "any" },
        );
      const before = blocked();
      for (let y = 0; y < 800; y += 4)
        (canvas.level ?? canvas).edges.set(`part${y}`, newEdge(400, y, 400, y + 4));
      const { builds } = await countsDuring(peek);
      return [before, builds, look({ x: 250, y: 400 }).contains(450, 400), blocked()];
    });
    expect(facts).toEqual([false, 1, false, true]);
  });

  test("a cone asks only about the walls that it reaches", async () => {
    await view("Field");
    const asked = await page.evaluate(() =>
      [0, 50].map((externalRadius) =>
        askedDuring(() => look({ x: 20, y: 1000 }, { angle: 90, rotation: 270, externalRadius })),
      ),
    );
    expect(asked).toEqual([["screen"], ["screen"]]);
  });

  test("a query whose skipped steps another package has changed is left to it, from the first", async () => {
    await view("Two rooms");
    const { views, steps, afterwards } = await page.evaluate(() => {
      const Ours = CONFIG.Canvas.polygonBackends.sight;
      const ask = (backend = Ours) => [
        backend.create({ x: 250, y: 400 }, { type: "sight" }).contains(450, 400),
        backend.testCollision({ x: 250, y: 400 }, { x: 450, y: 400 }, { type: "sight", mode: "any" }),
      ];
      const extra = () => newEdge(400, 350, 400, 450);
      function addWall(wrapped) {
        wrapped();
        this.edges.add(extra());
      }
      class Subclass extends Ours {
        _identifyEdges() {
          addWall.call(this, () => super._identifyEdges());
        }
      }
      const { CanvasEdges } = foundry.canvas.geometry.edges;
      const views = [
        whileWrapped("_identifyEdges", addWall, ask),
        whileWrapped("_identifyEdges", addWall, ask, Ours.prototype),
        ask(Subclass),
        whileWrapped("getEdges", (get, ...args) => get(...args).add(extra()), ask, CanvasEdges.prototype),
        whileWrapped("addPoint", (add, { x, y }) => add({ x: Math.min(x, 400), y }), ask),
      ];
      return { views, steps: api().status().sight.changedSteps, afterwards: peek() };
    });
    expect(views).toEqual([...Array(4).fill([false, true]), [false, false]]);
    expect(steps).toEqual(["_identifyEdges", "getEdges", "addPoint"]);
    expect(afterwards).toEqual(HIDDEN);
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
        const cone = look({ x: 500, y: 400 }, { angle: 300 });
        const shapes = [polygon, cone, new PIXI.Polygon([...batched])];
        return [polygon.by, ...shapes.map((shape) => [20, 770, 780, 990].map((x) => shape.contains(x, 400)))];
      }, isOn);
    const independent = [true, true, false, false];
    expect(await reach(true)).toEqual(["kernel", independent, independent, independent]);
    const shared = [true, true, true, true];
    expect(await reach(false)).toEqual(["kernel", shared, shared, shared]);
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
          const query = { origin, destination, config: { type: "sight", mode: "any" } };
          views.push([
            look(origin, { level }).by,
            look(origin, { level }).contains(50, 30),
            ...(await api().collisions([query], { level: level.id })),
          ]);
        }
        await wall(id).delete();
        return views;
      });
      expect(views).toEqual([
        ["kernel", true, false],
        ["kernel", false, true],
      ]);
    });

  test("checks a scene's first polygons against core later, in idle time, and then a sample", async () => {
    await view("Windows");
    const checks = await page.evaluate(async () => {
      const lookOften = (count) => {
        for (let i = 0; i < count; i++) look({ x: 100, y: 100 + i }, { useThreshold: false });
      };
      const first = api().status().sight.checks + 1;
      const atOnce = await countsDuring(() => lookOften(2));
      while (api().status().sight.checks < first) await new Promise(requestIdleCallback);
      await api().settled();
      const checks = [atOnce.checks];
      for (const count of [30, 400, 200])
        checks.push((await countsDuring(() => api().settled(lookOften(count)))).checks);
      return checks;
    });
    expect(checks).toEqual([undefined, 18, undefined, 1]);
  });

  if (generation === 13)
    test("the settings button times polygons and collisions, and copies the result", async () => {
      await view("Clutter");
      await page.evaluate(() => new (game.settings.menus.get("sightgate.benchmark").type)().render(true));
      const dialog = page.getByRole("dialog");
      const shown = await dialog.innerText();
      await dialog.getByText("Copy", { exact: true }).click();
      for (const result of [shown, await page.evaluate(() => standIn.clipboard)]) {
        expect(result).toMatch(/Foundry: [\d.]+ ms a polygon\s+Sightgate: [\d.]+ ms a polygon/);
        expect(result).toMatch(/Foundry: [\d.]+ ms a collision test\s+Sightgate: [\d.]+ ms a collision/);
        expect(result).toMatch(/Foundry 13.350; 60 walls; modules: sightgate/);
      }
    });
});
