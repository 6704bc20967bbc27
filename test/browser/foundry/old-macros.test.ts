import { afterAll, describe, expect, test } from "vitest";
import { useStandIn } from "../../foundry-stand-in/harness.js";
import { oldMacroTests } from "../warpgate/old-macros.js";

const start = useStandIn();
const runOn = (page, command) =>
  page.evaluate(async (command) => void (await new Macro({ command }).execute()), command);

describe.each([13, 14])("in v%i", (generation) => {
  let world, page;
  const warnings = [];
  afterAll(() => world?.close());

  oldMacroTests({
    async open() {
      world = await start({ generation });
      page = await world.join("gm");
      page.on("console", (message) => message.text().includes("restored") && warnings.push(message.text()));
      await page.evaluate(() => {
        window.stage = { ...canvas, layers: () => canvas.layers, createActor: Actor.create };
      });
      return page;
    },
    run: (command) => runOn(page, command),
    toScreen: (point) => page.evaluate((point) => canvas.clientCoordinatesFromCanvas(point), point),
  });

  test("only what this generation lacks was restored, and each name was logged once", () => {
    expect(warnings).toEqual([...new Set(warnings)]);
    expect(warnings.filter((text) => /Document#data/.test(text))).toHaveLength(1);
    expect(
      warnings.filter((text) =>
        /\.measureDistances,.*measurePath|restored duplicate,.*foundry.utils/.test(text),
      ),
    ).toHaveLength(generation === 14 ? 2 : 0);
    expect(world.errors).toEqual([]);
  });

  test("data is read-only, and a restored name gives way to a module's own", async () => {
    await expect(runOn(page, "token.data.x = 5")).rejects.toThrow("read-only");
    const assigned = await page.evaluate(() => {
      window.randomID = () => "mine";
      cast("Ogre").data = 7;
      return [randomID(), cast("Ogre").data, cast("Mage").data.name];
    });
    expect(assigned).toEqual(["mine", 7, "Mage"]);
  });
});

test.each([
  ["off without the companion", { modules: ["sightgate"] }, "undefined"],
  [
    "on by choice without it",
    { modules: ["sightgate"], settings: { "sightgate.oldCalls": true } },
    "function",
  ],
  ["off by choice with it", { settings: { "sightgate.oldCalls": false } }, "undefined"],
])("old calls are %s", async (_, options, type) => {
  const world = await start({ generation: 14, ...options });
  expect(await (await world.join("gm")).evaluate(() => typeof mergeObject)).toBe(type);
  await world.close();
});

test("in v14 a player who may not list files spawns wildcard art on the viewed level, and hears when nobody answers", async () => {
  const levels = ["ground", "loft"].map((_id, i) => ({
    _id,
    elevation: { bottom: 20 * i, top: 20 * i + 20 },
  }));
  const settings = { "warpgate.disablePermCheck": true, "core.permissions": { TOKEN_CREATE: [1] } };
  const world = await start({ generation: 14, scenes: [{ levels }], settings });
  const [gm, player] = [await world.join("gm"), await world.join("player")];
  const wolfId = await gm.evaluate(async () => {
    const prototypeToken = { randomImg: true, texture: { src: "icons/wolf-*.svg" } };
    return (
      await warpgate.spawnAt({ x: 50, y: 50 }, await Actor.create({ name: "Wolf", prototypeToken }))
    )[0];
  });
  await player.waitForFunction((id) => canvas.scene.tokens.get(id), wolfId);
  const spawned = await player.evaluate(async () => {
    await canvas.draw(canvas.scene, "loft");
    const token = { detectionModes: [{ id: "feelTremor", range: 30 }] };
    await warpgate.spawnAt({ x: 50, y: 50 }, "Wolf", { token });
    return warpgate.crosshairs.collect({ x: 50, y: 50, radius: 50 }).map((token) => token.toObject());
  });
  const texture = { src: expect.stringMatching(/wolf-(grey|black)/) };
  expect(spawned).toMatchObject([
    { level: "loft", elevation: 20, texture, detectionModes: { feelTremor: { range: 30 } } },
  ]);

  // A window that unloads while its user stays online, and then the user's last window.
  for (const leave of [() => gm.evaluate(() => dispatchEvent(new Event("pagehide"))), () => gm.close()]) {
    const request = player.evaluate(
      (id) => warpgate.mutate(canvas.scene.tokens.get(id), { token: { x: 9 } }),
      wolfId,
    );
    await gm.getByRole("button", { name: "Accept" }).waitFor();
    await leave();
    expect(await request).toMatchObject({ accepted: false, error: "Game master left without answering." });
  }
  await world.close();
});
