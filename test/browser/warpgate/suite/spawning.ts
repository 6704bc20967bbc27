import { expect, test } from "vitest";

export function spawningTests(table) {
  test("by name, with a change to an item: the caller owns the token and the world's actor stays", async () => {
    const actorId = await table.actor({
      name: "Storm Globe",
      items: [{ name: "Zap", type: "weapon", system: { save: { dc: 11 } } }],
    });
    const worldActor = () => table.gm.evaluate((id) => wg.actor(id).toObject(), actorId);
    const before = await worldActor();
    const spawning = table.player.evaluate(() =>
      warpgate.spawn("Storm Globe", { embedded: { Item: { Zap: { "data.save.dc": 17 } } } }),
    );
    await table.place(table.player, { x: 352, y: 248 });
    const ids = await spawning;
    expect(ids).toHaveLength(1);
    expect(await table.state(table.player, ids[0])).toMatchObject({
      token: { x: 300, y: 200 },
      actor: { items: [{ name: "Zap", system: { save: { dc: 17 } } }] },
    });
    const facts = (id) => [
      wg.token(id).actor.testUserPermission(warpgateHost.users.self(), "OWNER"),
      wg.stack(id),
    ];
    expect(await table.player.evaluate(facts, ids[0])).toEqual([true, []]);
    expect(await worldActor()).toEqual(before);
  });

  test("post sees the controlling actor, and a cancelled placement creates nothing", async () => {
    const ids = [
      await table.actor({ name: "Caller", ownership: table.ownedByPlayer }),
      await table.actor({ name: "Mote" }),
    ];
    const summoning = table.player.evaluate(async ([caller, mote]) => {
      const calls = (wg.calls = []);
      const { dialogs } = warpgateHost;
      const minimize = dialogs.minimizeSheet;
      dialogs.minimizeSheet = (actor) => {
        const restore = minimize.call(dialogs, actor);
        return () => (calls.push("restored"), restore());
      };
      const watch = warpgate.event.watch(warpgate.EVENT.PLACEMENT, ({ templateData }) =>
        calls.push(templateData.cancelled ? "cancelled" : "placed"),
      );
      const callbacks = {
        pre: () => calls.push("pre"),
        post: (_, __, updates) => calls.push(updates.actor.flags.warpgate.control.actor),
      };
      const source = await wg.actor(mote).getTokenDocument();
      const results = [];
      while (results.length < 2)
        results.push(await warpgate.spawn(source, {}, callbacks, { controllingActor: wg.actor(caller) }));
      warpgate.event.remove(watch);
      dialogs.minimizeSheet = minimize;
      return { results, calls, tokens: [...wg.scene().tokens].length };
    }, ids);
    await table.place(table.player, { x: 250, y: 250 });
    await table.until(table.player, () => wg.calls.includes("restored"));
    await table.place(table.player, { x: 450, y: 250 }, "right");
    expect(await summoning).toEqual({
      results: [[expect.any(String)], undefined],
      calls: ["placed", "pre", `Actor.${ids[0]}`, "restored", "cancelled", "restored"],
      tokens: 1,
    });
  });

  test("duplicates spread out on their side of a wall", async () => {
    await table.actor({ name: "Cave Bat" });
    await table.gm.evaluate(() => wg.scene().createEmbeddedDocuments("Wall", [{ c: [400, 0, 400, 800] }]));
    await table.until(table.gm, () =>
      warpgateHost.canvas.blocksMovement({ x: 350, y: 350 }, { x: 450, y: 350 }),
    );
    const spawning = table.gm.evaluate(async () => {
      const ids = await warpgate.spawn("Cave Bat", {}, {}, { duplicates: 6 });
      return ids.map((id) => `${wg.token(id).x},${wg.token(id).y}`);
    });
    await table.place(table.gm, { x: 350, y: 350 });
    expect((await spawning).sort()).toEqual([
      "200,200",
      "200,300",
      "200,400",
      "300,200",
      "300,300",
      "300,400",
    ]);
  });

  test("the crosshairs' size and direction become the token's", async () => {
    await table.actor({ name: "Serpent", prototypeToken: { width: 1, height: 2, rotation: 10 } });
    const spawning = table.gm.evaluate(() =>
      warpgate.spawn("Serpent", {}, {}, { crosshairs: { size: 2, direction: 20 } }),
    );
    await table.place(table.gm, { x: 400, y: 400 });
    expect((await table.state(table.gm, (await spawning)[0])).token).toMatchObject({
      x: 300,
      y: 200,
      width: 2,
      height: 4,
      rotation: 30,
    });
  });

  test("dismissing a linked summon names the player and clears the control flag", async () => {
    const actorId = await table.actor({
      name: "Page Odo",
      ownership: table.ownedByPlayer,
      prototypeToken: { actorLink: true },
    });
    await table.gm2.evaluate(() =>
      warpgate.event.trigger(
        warpgate.EVENT.DISMISS,
        ({ userId, actorData }) => (wg.dismissed = [userId, actorData.name]),
      ),
    );
    const [id] = await table.player.evaluate(() => warpgate.spawnAt({ x: 250, y: 250 }, "Page Odo"));
    expect(await table.driver.sheetButtons(table.player, id)).toContain("Dismiss");
    await table.player.evaluate((id) => warpgate.dismiss(id), id);
    expect(
      await table.player.evaluate(([id, actorId]) => [wg.token(id), wg.actor(actorId).flags], [id, actorId]),
    ).toEqual([undefined, {}]);
    await expect.poll(() => table.gm2.evaluate(() => wg.dismissed)).toEqual([table.playerId, "Page Odo"]);

    const create = async (actorId) =>
      (await wg.scene().createEmbeddedDocuments("Token", [{ actorId, actorLink: true }]))[0].id;
    const placedByHand = await table.gm.evaluate(create, actorId);
    await table.until(table.player, (id) => Boolean(wg.token(id)), placedByHand);
    expect(await table.driver.sheetButtons(table.player, placedByHand)).not.toContain("Dismiss");
  });

  test("a player without the permissions is told which, and a game master decides once", async () => {
    await table.actor({ name: "Imp" });
    await table.permit(false);
    const summon = () =>
      table.player.evaluate(() => warpgate.spawnAt({ x: 250, y: 250 }, "Imp", {}, {}, { duplicates: 2 }));
    const refused = summon();
    await table.press(table.gm, "Reject");
    expect(await refused).toEqual([]);
    expect((await table.toasts(table.player))[0]).toMatch(
      /^warn.*TOKEN_CREATE, TOKEN_CONFIGURE, FILES_BROWSE/,
    );
    const accepted = summon();
    await table.press(table.gm, "Accept");
    const [, id] = await accepted;
    expect((await table.state(table.player, id)).actor).toMatchObject({
      ownership: { [table.playerId]: 3 },
      flags: { warpgate: { control: { user: table.playerId } } },
    });
    await table.set("disablePermCheck", true);
    expect(await summon()).toHaveLength(2);
  });
}
