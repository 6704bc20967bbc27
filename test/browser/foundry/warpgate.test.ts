import { afterAll, describe, expect, test } from "vitest";
import { useStandIn } from "../../foundry-stand-in/harness.js";
import { warpgateSuite } from "../warpgate/suite.js";

const start = useStandIn();

describe.each([13, 14])("Warp Gate in v%i", (generation) => {
  let world, gm, player, otherPlayer;

  async function join(userId) {
    const page = await world.join(userId);
    await page.evaluate(() => void (window.warpgateHost = game.modules.get("sightgate").warpgateHost));
    return page;
  }
  const headerLabels = (page) => page.locator(".header-controls button").allInnerTexts();
  const closeWindow = (page) => page.getByRole("button", { name: "Close window" }).last().click();
  const openSheet = (page, id, kind) =>
    page.evaluate(
      async ([id, kind]) => {
        const { actor } = canvas.scene.tokens.get(id);
        await (kind === "old" ? new foundry.appv1.sheets.ActorSheet(actor) : actor.sheet).render(true);
      },
      [id, kind],
    );
  const summon = () =>
    gm.evaluate(async () => {
      const actor = await Actor.create({ name: "Hound", system: { hp: 9 } });
      return (await warpgate.spawnAt({ x: 150, y: 150 }, actor))[0];
    });

  warpgateSuite({
    async open() {
      // v13 runs without the companion, where `warpgate` is no flag scope.
      world = await start({ generation, modules: generation === 13 ? ["sightgate"] : undefined });
      [gm, player] = [await join("gm"), await join("player")];
      return { gm, gm2: await join("gm2"), player };
    },
    createActor: (data) => gm.evaluate(async (data) => (await Actor.create(data)).id, data),
    setSetting: (key, value) =>
      gm.evaluate(([key, value]) => game.settings.set("warpgate", key, value), [key, value]),
    setPermissions: (granted) =>
      gm.evaluate(
        (roles) =>
          game.settings.set("core", "permissions", {
            TOKEN_CREATE: roles,
            TOKEN_CONFIGURE: roles,
            FILES_BROWSE: roles,
          }),
        granted ? [1] : [],
      ),
    toScreen: (page, point) => page.evaluate((point) => canvas.clientCoordinatesFromCanvas(point), point),
    closeDialog: closeWindow,
    async sheetButtons(page, tokenId) {
      await openSheet(page, tokenId);
      const labels = await headerLabels(page);
      await closeWindow(page);
      return labels;
    },
  });

  afterAll(() => world?.close());

  describe("on Foundry", () => {
    test("a request with a forged sender counts as from the user whom the server names", async () => {
      const id = await summon();
      otherPlayer = await join("player2");
      await gm.evaluate(() => game.settings.set("warpgate", "disablePermCheck", true));
      await expect
        .poll(() => otherPlayer.evaluate(() => game.settings.get("warpgate", "disablePermCheck")))
        .toBe(true);
      const request = otherPlayer.evaluate((id) => {
        const claims = {
          sender: "gm2",
          senderId: "gm2",
          userId: "gm2",
          user: "gm2",
          from: "gm2",
          onBehalf: "gm2",
        };
        const emit = game.socket.emit.bind(game.socket);
        game.socket.emit = (channel, message) => {
          const { topic, payload } = JSON.parse(JSON.stringify(message).replaceAll('"player2"', '"gm2"'));
          return emit(channel, { ...claims, topic, payload: { ...payload, ...claims } }, "gm2");
        };
        // A game master's word would be enough to skip the prompt.
        const options = { overrides: { alwaysAccept: true } };
        return warpgate.mutate(canvas.scene.tokens.get(id), { actor: { "system.hp": 0 } }, {}, options);
      }, id);
      expect(await gm.getByRole("dialog").innerText()).toContain("Second player");
      await gm.getByRole("button", { name: "Reject" }).click();
      expect(await request).toMatchObject({ accepted: false });
      expect(await gm.evaluate((id) => canvas.scene.tokens.get(id).actor.system.hp, id)).toBe(9);
    });

    test.each(["old", "current"])("Revert and Dismiss work on the %s kind of sheet", async (kind) => {
      const id = await summon();
      const name = () => gm.evaluate((id) => canvas.scene.tokens.get(id)?.name, id);
      await gm.evaluate(
        (id) => warpgate.mutate(canvas.scene.tokens.get(id), { token: { name: "Wolf" } }),
        id,
      );
      await openSheet(gm, id, kind);
      await gm.getByRole("button", { name: "Revert" }).click();
      await expect.poll(name).toBe("Hound");
      if (kind === "current") await expect.poll(() => headerLabels(gm)).toEqual(["Dismiss"]);
      await gm.getByRole("button", { name: "Dismiss" }).click();
      await expect.poll(name).toBeUndefined();
      await expect.poll(() => gm.getByRole("dialog").count()).toBe(0);
    });

    test("crosshairs keep clicks from the board, and end with the scene", async () => {
      const presses = () => gm.evaluate(() => canvas.received.presses);
      const before = await presses();
      await gm.evaluate(() => void (window.placing = warpgate.crosshairs.show()));
      await expect
        .poll(() => gm.evaluate(() => Boolean(warpgate.crosshairs.getTag("crosshairs"))))
        .toBe(true);
      await gm.mouse.click(500, 400);
      expect(await gm.evaluate(async () => (await placing).cancelled)).toBe(false);
      await gm.mouse.click(500, 400);
      expect(await presses()).toBe(before + 1);

      const cancelled = await gm.evaluate(async () => {
        const placing = warpgate.crosshairs.show();
        await canvas.draw(canvas.scene);
        return (await placing).cancelled;
      });
      expect(cancelled).toBe(true);
    });

    test("a notification is text", async () => {
      await player.evaluate(() => warpgateHost.dialogs.notify("info", "<b>bold</b>"));
      expect(await player.locator(".notification").last().innerText()).toBe("<b>bold</b>");
    });

    test("the companion makes `warpgate` a flag scope", async () => {
      const id = await summon();
      const reading = gm.evaluate(
        (id) => canvas.scene.tokens.get(id).actor.getFlag("warpgate", "control.user"),
        id,
      );
      if (generation === 13) await expect(reading).rejects.toThrow(/no active flag scope/);
      else expect(await reading).toBe("gm");
    });

    test("no page has thrown", () => {
      expect(world.errors).toEqual([]);
    });
  });
});
