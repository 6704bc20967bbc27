import { beforeEach, expect, test } from "vitest";

const MARKUP = "<img src=x onerror=window.injected=1>";

export function remoteTests(table) {
  let giant;
  beforeEach(async () => {
    giant = await table.token({ name: "Giant", system: { hp: 50 } }, { x: 500 });
  });
  const hurt = (options = {}, id = giant) =>
    table.player.evaluate(
      ([id, options]) => {
        const post = (token, updates, accepted) =>
          (wg.post = [token.actor.system.hp, updates.actor, accepted]);
        return warpgate.mutate(wg.token(id), { actor: { "system.hp": 8 } }, { post }, options);
      },
      [id, options],
    );
  const expectUnhurt = async () => {
    for (const page of table.pages)
      expect(await page.evaluate((id) => [wg.token(id).actor.system.hp, wg.stack(id)], giant)).toEqual([
        50,
        [],
      ]);
  };
  /** Sends a request as a client would that had been tampered with, and resolves to the answer. */
  const forge = (type, payload) =>
    table.player.evaluate(
      ([to, type, payload]) =>
        new Promise((resolve) => {
          const stop = warpgateHost.messages.listen(
            (message) => message.id === "forged" && message.op === "response" && (stop(), resolve(message)),
          );
          warpgateHost.messages.send({
            op: "request",
            id: "forged",
            to,
            type,
            senderId: to,
            userId: to,
            payload: { ...payload, senderId: to, userId: to },
          });
        }),
      [table.gmId, type, payload],
    );

  test("with alwaysAccept, a permanent teleport needs no prompt and is done when it resolves", async () => {
    await table.set("alwaysAccept", true);
    const outcome = await table.player.evaluate(async (id) => {
      const options = { permanent: true, updateOpts: { token: { animate: false } } };
      const { accepted } = await warpgate.mutate(wg.token(id), { token: { x: 800, y: 400 } }, {}, options);
      return [
        accepted,
        wg.token(id).x,
        wg.token(id).y,
        wg.stack(id),
        Boolean(warpgateHost.canvas.animationOf(wg.token(id))),
      ];
    }, giant);
    expect(outcome).toEqual([true, 800, 400, [], false]);
  });

  test("one game master is asked, and accepting applies and stacks the change", async () => {
    await table.gm2.evaluate(() => {
      wg.heard = [];
      for (const name of [
        warpgate.EVENT.MUTATE_RESPONSE,
        warpgate.EVENT.MUTATE,
        warpgate.EVENT.REVERT_RESPONSE,
        warpgate.EVENT.REVERT,
      ]) {
        warpgate.event.trigger(name, ({ userId, accepted }) => wg.heard.push([name, userId, accepted]));
      }
    });
    const request = hurt({ name: "Stab" });
    await table.dialogs(table.gm).waitFor();
    expect(await Promise.all(table.pages.map((page) => table.dialogs(page).count()))).toEqual(
      table.pages.map((page) => Number(page === table.gm)),
    );
    await table.press(table.gm, "Accept");
    expect(await request).toMatchObject({ accepted: true, tokenId: giant, mutationId: "Stab" });
    expect(await table.player.evaluate((id) => [wg.post, wg.stack(id)[0].delta], giant)).toEqual([
      [8, { system: { hp: 8 } }, true],
      { actor: { system: { hp: 50 } } },
    ]);

    const revert = table.player.evaluate((id) => warpgate.revert(wg.token(id), "Stab"), giant);
    await table.press(table.gm, "Accept");
    expect(await revert).toMatchObject({ accepted: true, mutationId: "Stab" });
    await expect
      .poll(() => table.gm2.evaluate(() => wg.heard.sort()))
      .toEqual([
        ["wg_mutate", table.playerId, undefined],
        ["wg_response_mutate", table.gmId, true],
        ["wg_response_revert", table.gmId, true],
        ["wg_revert", table.playerId, undefined],
      ]);
    await expectUnhurt();
  });

  test.each(["rejecting", "closing"])("%s changes nothing on any client", async (how) => {
    const request = hurt();
    await table.dialogs(table.gm).waitFor();
    await (how === "closing" ? table.driver.closeDialog(table.gm) : table.press(table.gm, "Reject"));
    expect(await request).toMatchObject({ accepted: false });
    expect(await table.player.evaluate(() => wg.post)).toEqual([50, { system: { hp: 8 } }, false]);
    await expectUnhurt();
  });

  test("the prompt shows others' words as text, and can inspect and find its target", async () => {
    const id = await table.token({ name: MARKUP }, { x: 450, y: 350 });
    const request = hurt({ description: MARKUP, name: MARKUP }, id);
    const prompt = table.dialogs(table.gm);
    await table.press(table.gm, "Inspect");
    expect((await prompt.innerText()).split(MARKUP)).toHaveLength(4);
    await table.press(table.gm, "Find Target");
    await table.until(table.gm, (id) => warpgateHost.canvas.controlled()[0]?.id === id, id);
    await table.press(table.gm, "Reject");
    await request;
    for (const page of table.pages) expect(await page.locator("img[src=x]").count()).toBe(0);
  });

  test("an unanswered request blocks no other, and times out with a message", async () => {
    const unanswered = hurt({ name: "First" });
    await table.dialogs(table.gm).waitFor();
    await table.set("requestTimeout", 1);
    expect(await hurt({ name: "Second" })).toMatchObject({
      accepted: false,
      error: expect.stringContaining("did not answer"),
    });
    expect(await table.toasts(table.player)).toEqual([expect.stringMatching(/^error.*did not answer/)]);
    await expect.poll(() => table.dialogs(table.gm).count()).toBe(1);
    await table.set("requestTimeout", 60);
    await table.set("alwaysAccept", true);
    expect(await hurt({ name: "Third" })).toMatchObject({ accepted: true });
    await table.press(table.gm, "Reject");
    await unanswered;
  });

  test("a player's alwaysAccept override counts only if the world trusts it", async () => {
    const overrides = { alwaysAccept: true };
    const refused = hurt({ overrides });
    await table.press(table.gm, "Reject");
    expect((await refused).accepted).toBe(false);
    await table.set("trustOverrides", true);
    expect((await hurt({ overrides })).accepted).toBe(true);
  });

  test("a batch is one prompt", async () => {
    const ids = [giant, await table.token({ name: "Second giant" })];
    const request = table.player.evaluate(
      (ids) => warpgate.plugin.batchMutate(ids.map(wg.token), { updates: { actor: { "system.hp": 1 } } }),
      ids,
    );
    await table.press(table.gm, "Accept");
    expect((await request).map(({ tokenId, accepted }) => [tokenId, accepted])).toEqual(
      ids.map((id) => [id, true]),
    );
  });

  test("a payload that names a game master as its sender gains nothing", async () => {
    const [uuid, sceneId] = await table.player.evaluate((id) => [wg.token(id).uuid, wg.scene().id], giant);
    const order = {
      name: "Forged",
      updates: { actor: { "system.hp": 0 } },
      overrides: { alwaysAccept: true },
    };
    const change = forge("change", { action: "mutate", order, targets: [{ uuid }] });
    await table.press(table.gm, "Reject");
    expect((await change).result).toMatchObject([{ accepted: false }]);
    expect((await forge("dismiss", { tokenId: giant, sceneId })).error).toContain("do not own it");
    expect((await forge("dismiss", { tokenId: giant, sceneId, onBehalf: table.gmId })).error).toContain(
      "behalf",
    );
    await expectUnhurt();

    await table.gm.evaluate(() => warpgate.event.trigger("decree", ({ userId }) => (wg.decreeBy = userId)));
    await table.player.evaluate(
      (userId) => warpgateHost.messages.send({ op: "event", eventName: "decree", payload: { userId } }),
      table.gmId,
    );
    await expect.poll(() => table.gm.evaluate(() => wg.decreeBy)).toBe(table.playerId);
  });

  test("only openDelete lets a player dismiss another's token", async () => {
    const dismiss = () => table.player.evaluate((id) => warpgate.dismiss(id), giant);
    await expect(dismiss()).rejects.toThrow("do not own it");
    await table.set("openDelete", true);
    await dismiss();
    expect(await table.player.evaluate((id) => wg.token(id), giant)).toBeUndefined();
  });

  test("an event reaches every client, and a condition picks the first game master", async () => {
    for (const page of table.pages) {
      await page.evaluate(() => {
        Object.assign(wg, { asked: 0, watched: [], triggered: 0 });
        warpgate.event.watch(
          "torch.lit",
          (payload) => wg.watched.push(payload),
          () => ++wg.asked && warpgate.util.isFirstGM(),
        );
        warpgate.event.trigger("torch.lit", () => wg.triggered++);
      });
    }
    const sceneId = await table.player.evaluate(async () => {
      for (const x of [200, 400]) await warpgate.event.notify("torch.lit", { x });
      return wg.scene().id;
    });
    const payloads = [200, 400].map((x) => ({ x, sceneId, userId: table.playerId }));
    for (const page of table.pages) {
      await expect
        .poll(() => page.evaluate(() => [wg.asked, wg.triggered, wg.watched]))
        .toEqual([2, 1, page === table.gm ? payloads : []]);
    }
  });

  test("a notice pans its receivers alone", async () => {
    const middle = () => (({ rect }) => Math.round(rect.x + rect.width / 2))(warpgateHost.canvas.view());
    const before = await table.player.evaluate(middle);
    await table.player.evaluate(() =>
      warpgate.plugin.notice({ x: 510, y: 400 }, { ping: true, pan: 1, receivers: warpgate.USERS.GM }),
    );
    await expect.poll(() => table.gm2.evaluate(middle)).toBe(510);
    expect(await table.player.evaluate(middle)).toBe(before);
  });

  test("linking a token to an actor that the player does not own always needs consent", async () => {
    await table.set("alwaysAccept", true);
    const id = await table.token({ name: "Druid", ownership: table.ownedByPlayer });
    const actorId = await table.actor({ name: "Dragon" });
    const request = table.player.evaluate(
      ([id, actorId]) => warpgate.mutate(wg.token(id), { token: { actorId, actorLink: true } }),
      [id, actorId],
    );
    await table.press(table.gm, "Accept");
    expect(await request).toMatchObject({ accepted: true });
    const actorName = () => table.player.evaluate((id) => wg.token(id).actor.name, id);
    expect(await actorName()).toBe("Dragon");
    await table.player.evaluate((id) => warpgate.revert(wg.token(id)), id);
    expect(await actorName()).toBe("Druid");
  });
}
