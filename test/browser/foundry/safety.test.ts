import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test } from "vitest";
import { readScenes } from "../../../src/scene/read/read-scenes.js";
import { useStandIn } from "../../foundry-stand-in/harness.js";
import { defineProbes, twoRooms } from "./scenes.js";

const start = useStandIn();
let world;

async function open(options, users = ["gm"]) {
  world = await start({ generation: 13, scenes: [{ ...twoRooms(), padding: 0 }], ...options });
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

/** Core gains a wall that is in no collection of edges, as if a module had added it to the sweep. */
function plantMismatch() {
  const identify = Core.prototype._identifyEdges;
  Core.prototype._identifyEdges = function () {
    identify.call(this);
    this.edges.add(new foundry.canvas.geometry.edges.Edge({ x: 400, y: 350 }, { x: 400, y: 450 }));
  };
  const polygon = look({ x: 250, y: 400 });
  return { by: polygon.by, leaks: polygon.contains(450, 400), status: api().status().steppedAside };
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
        by: "core",
        leaks: false,
        status: { reason: "mismatch", detail: "sight (250, 400)" },
      });
      expect(await player.evaluate(() => peek().by)).toBe("core");
      expect(await gm.getByRole("dialog").innerText()).toMatch(/differed[^]*by itself for Player/);

      const { scenes, warnings } = await downloadReport(gm);
      expect(warnings).toEqual([]);
      expect(scenes[0].walls.map(({ c }) => c)).toEqual(twoRooms().walls.map(({ c }) => c));
      expect(scenes[0].tokens).toMatchObject([{ name: "Origin", x: 200, y: 350, sight: { enabled: true } }]);
      expect(scenes[0].flags.sightgate.incident.outlines.core.length).toBeGreaterThan(8);
      expect(await gm.evaluate(() => peek().by)).toBe("kernel");
      for (const page of [player, other]) expect(await page.getByRole("dialog").count()).toBe(0);
    },
  );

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

  test("a worker that cannot load is named", async () => {
    await open({}, []);
    world.server.missing.add("modules/sightgate/worker.js");
    const gm = await join("gm");
    expect(await gm.evaluate(() => peek())).toEqual({ sees: false, by: "core" });
    expect(await gm.getByRole("dialog").innerText()).toMatch(/worker\.js failed/);
    await expect(gm.evaluate(() => api().polygons([]))).rejects.toThrow(/worker\.js failed/);
    await expect(gm.evaluate(() => api().benchmark())).rejects.toThrow(/stepped aside/);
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

  test("the backend of another module is the one extended", async () => {
    await open({}, []);
    const gm = await world.join("gm", () =>
      Hooks.once("init", () => {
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
