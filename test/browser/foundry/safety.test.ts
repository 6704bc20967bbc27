import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test } from "vitest";
import { readScenes } from "../../../src/scene/read/read-scenes.js";
import { useStandIn } from "../../foundry-stand-in/harness.js";
import { defineProbes, twoRooms } from "./scenes.js";

const start = useStandIn();
let world;

async function open(options, users = ["gm"]) {
  world = await start({ generation: 13, scenes: [twoRooms(), { ...twoRooms(), name: "Other" }], ...options });
  const pages = [];
  for (const user of users) pages.push(await join(user));
  return pages;
}

async function join(user) {
  const page = await world.join(user, defineProbes);
  await page.evaluate(() => api().settled());
  return page;
}

async function downloadReport(page) {
  const download = page.waitForEvent("download");
  await page.getByText("Download report").click();
  return readScenes(readFileSync(await (await download).path()));
}

/** A wall moves unknown to Sightgate's index, in a way that nothing is meant to notice. */
async function plantMismatch() {
  const { edges } = canvas.level ?? canvas;
  const { set } = Object.getPrototypeOf(edges);
  edges.set("moved", newEdge(900, 350, 900, 450));
  peek();
  set.call(edges, "moved", newEdge(400, 350, 400, 450));
  const leaks = () => look({ x: 250, y: 400 }).contains(450, 400);
  const before = leaks();
  await api().settled();
  return { leaks: [before, leaks()], status: api().status().steppedAside };
}

afterEach(async () => {
  expect(world.errors).toEqual([]);
  await world.close();
});

describe("stepping aside", () => {
  test.each([13, 14])(
    "a player's mismatch in v%i reaches the game master, with a report that opens",
    async (generation) => {
      const [gm, player, other] = await open({ generation }, ["gm", "player", "player2"]);
      expect(await player.evaluate(plantMismatch)).toEqual({
        leaks: [true, false],
        status: { reason: "mismatch", detail: "sight (250, 400)" },
      });
      expect(await player.evaluate(() => peek().by)).toBe("core");
      expect(await gm.getByRole("dialog").innerText()).toMatch(
        /differed[^]*On the scene Two rooms[^]*by itself for Player/,
      );

      const { scenes, warnings } = await downloadReport(gm);
      expect(warnings).toEqual([]);
      expect(scenes[0].walls.map(({ c }) => c)).toEqual(twoRooms().walls.map(({ c }) => c));
      expect(scenes[0].tokens).toMatchObject([{ name: "Origin", x: 200, y: 350, sight: { enabled: true } }]);
      expect(scenes[0].flags.sightgate.incident.outlines.core.length).toBeGreaterThan(8);
      expect(await gm.evaluate(() => peek().by)).toBe("kernel");
      const elsewhere = await player.evaluate(async () => {
        const views = [];
        for (const name of ["Other", "Two rooms"])
          views.push(await canvas.draw(game.scenes.getName(name)).then(() => peek().by));
        return views;
      });
      expect(elsewhere).toEqual(["kernel", "core"]);
      for (const page of [player, other]) expect(await page.getByRole("dialog").count()).toBe(0);
    },
  );

  test("rays overrule a leak in core's sweep, errors that core has too pass by, and wrong collisions do not", async () => {
    const [gm] = await open({});
    const facts = await gm.evaluate(async () => {
      standIn.lostEdges.add("door");
      const coreLeaks = Core.create({ x: 250, y: 400 }, { type: "sight" }).contains(700, 400);
      const { overruled } = await countsDuring(() => api().settled(peek()));
      const refuse = () => {
        throw new Error("planted");
      };
      const thrown = await (async () => whileWrapped("_testEdgeInclusion", refuse, peek))().catch(String);
      return [coreLeaks, overruled, thrown, peek(), api().status().steppedAside];
    });
    expect(facts).toEqual([true, 1, "Error: planted", { sees: false, by: "kernel" }, null]);

    const rays = await gm.evaluate(async () => {
      await api().settled();
      const destination = { x: 450, y: 400 };
      const blocked = () =>
        CONFIG.Canvas.polygonBackends.move.testCollision({ x: 250, y: 400 }, destination, {
          type: "move",
          mode: "any",
        });
      canvas.edges.set("moved", newEdge(900, 350, 900, 450));
      const before = blocked();
      Object.getPrototypeOf(canvas.edges).set.call(
        canvas.edges,
        "moved",
        newEdge(400, 350, 400, 450, { move: 20 }),
      );
      // The caller's point is used again before the comparison.
      destination.x = 260;
      await api().settled();
      destination.x = 450;
      return [before, blocked(), api().status().steppedAside];
    });
    expect(rays).toEqual([false, true, { reason: "mismatch", detail: "move (250, 400) → (450, 400)" }]);
  });

  test("an error leaves the polygon to core, and a game master who joins later reads it as text", async () => {
    const [player] = await open({}, ["player"]);
    const view = await player.evaluate(() => {
      const wrapped = Core.prototype._testEdgeInclusion;
      Core.prototype._testEdgeInclusion = () => {
        Core.prototype._testEdgeInclusion = wrapped;
        throw new Error("<b>planted</b>");
      };
      return peek();
    });
    expect(view).toEqual({ sees: false, by: "core" });
    await expect(player.evaluate(() => api().benchmark())).rejects.toThrow(/stepped aside/);
    const gm = await join("gm");
    expect(await gm.getByRole("dialog").innerText()).toContain("<b>planted</b>");
  });

  test("an unknown generation keeps core's classes", async () => {
    const [gm] = await open({ generation: 15, settings: { "sightgate.fog": true } });
    const untouched = await gm.evaluate(() => [
      CONFIG.Canvas.polygonBackends.sight === Core,
      CONFIG.Canvas.fogManager === foundry.canvas.perception.FogManager,
      window.warpgate === undefined,
    ]);
    expect(untouched).toEqual([true, true, true]);
    expect(await gm.getByRole("dialog").innerText()).toContain("this is 15.350");
    expect((await downloadReport(gm)).scenes[0].walls).toHaveLength(3);
  });

  test("a worker that cannot load is named, and sight goes on without it", async () => {
    await open({}, []);
    world.server.missing.add("modules/sightgate/worker.js");
    const gm = await join("gm");
    expect(await gm.evaluate(() => peek())).toEqual({ sees: false, by: "kernel" });
    await expect(gm.evaluate(() => api().polygons([]))).rejects.toThrow(/worker\.js could not be loaded/);
    await gm.evaluate(() => ui.controls.activate({ control: "walls" }));
    await gm.getByRole("button", { name: "Check walls for leaks" }).click();
    await gm.getByText(/could not be checked.*worker\.js/).waitFor();
  });
});

describe("loading", () => {
  test.each([
    ["under a route prefix", { prefix: "/table/one" }, true],
    ["over plain http", { host: "lan.test" }, false],
    ["from another origin", { host: "lan.test", assetHost: "assets.test", prefix: "/vtt" }, false],
  ])("workers load %s", async (_, options, isSecure) => {
    const [gm] = await open(options);
    const facts = await gm.evaluate(async () => {
      const batch = await api().polygons([{ origin: { x: 250, y: 400 }, config: { type: "sight" } }]);
      return [isSecureContext, peek(), batch.length, PIXI.VERSION.slice(0, 3), api().status().steppedAside];
    });
    expect(facts).toEqual([isSecure, { sees: false, by: "kernel" }, 1, "7.4", null]);
    expect(world.server.requests).toContain(`${options.prefix ?? ""}/modules/sightgate/worker.js`);
  });

  test("another module's sight class is extended, and a system's movement class is left alone", async () => {
    await open({}, []);
    const gm = await world.join("gm", () =>
      Hooks.once("init", () => {
        window.Movement = CONFIG.Canvas.polygonBackends.move = class extends (
          CONFIG.Canvas.polygonBackends.move
        ) {};
        CONFIG.Canvas.polygonBackends.sight = class extends CONFIG.Canvas.polygonBackends.sight {
          _compute() {
            super._compute();
            this.isStamped = true;
          }
        };
      }),
    );
    await gm.evaluate(defineProbes);
    await gm.evaluate(() => api().settled());
    const { by, isStamped } = await gm.evaluate(() => {
      const { by, isStamped } = look({ x: 250, y: 400 });
      return { by, isStamped };
    });
    expect([by, isStamped]).toEqual(["kernel", true]);
    expect(await gm.evaluate(() => CONFIG.Canvas.polygonBackends.move === Movement)).toBe(true);
  });

  test("a wrapper that was there before the module's script is noticed, and an early message waits", async () => {
    const [gm] = await open({ modules: ["sightgate"] });
    await gm.evaluate(() =>
      game.socket.on("module.sightgate", ({ topic }) => {
        if (topic === "starting") warpgate.event.notify("early", { n: 7 });
      }),
    );
    const player = await world.join("player", () => {
      const { prototype } = foundry.canvas.geometry.ClockwiseSweepPolygon;
      const sweep = prototype._executeSweep;
      prototype._executeSweep = function () {
        sweep.call(this);
      };
      window.beforeSetup = () =>
        new Promise((resolve) => {
          warpgate.event.watch("early", ({ n }) => (window.heard = [n, game.ready]));
          game.socket.on("module.sightgate", ({ topic }) => topic === "warpgate" && resolve());
          game.socket.emit("module.sightgate", { topic: "starting" });
        });
    });
    await player.evaluate(defineProbes);
    await expect.poll(() => player.evaluate(() => window.heard)).toEqual([7, true]);
    expect(await player.evaluate(() => peek().by)).toBe("core");

    // Without the companion, Foundry would list Warp Gate's settings under no module's name.
    for (const page of [gm, player])
      await page.evaluate(() => new (game.settings.menus.get("sightgate.warpgateMenu").type)().render(true));
    await gm.getByLabel("Anyone may dismiss").check();
    await player.getByLabel("Accept requests to me").selectOption("Off");
    const values = () => ["openDelete", "alwaysAcceptLocal"].map((key) => game.settings.get("warpgate", key));
    await expect.poll(() => player.evaluate(values)).toEqual([true, 2]);
    expect(await player.getByLabel("Anyone may dismiss").count()).toBe(0);
    const unlisted = ([key, { config }]) => config && !game.modules.get(key.split(".")[0]);
    expect(await gm.evaluate(`[...game.settings.settings].filter(${unlisted})`)).toEqual([]);
  });

  test("every setting and button has its English, and sight can be turned off", async () => {
    const [gm] = await open({ settings: { "sightgate.sight": false } });
    const labels = await gm.evaluate(() =>
      [...game.settings.settings, ...game.settings.menus]
        .filter(([key]) => !key.startsWith("core."))
        .flatMap(([, { name, hint, label, choices }]) => [
          name,
          hint,
          label ?? name,
          ...Object.values(choices ?? {}),
        ])
        .map((key) => game.i18n.localize(key)),
    );
    expect(labels.length).toBeGreaterThan(40);
    expect(labels.filter((label) => label.startsWith("SIGHTGATE."))).toEqual([]);
    expect(await gm.evaluate(() => CONFIG.Canvas.polygonBackends.sight === Core)).toBe(true);
    expect(await gm.evaluate(() => api().status())).toEqual({ steppedAside: null, sight: null, fog: null });
  });
});
