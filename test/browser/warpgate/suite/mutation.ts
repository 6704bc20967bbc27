import { beforeEach, expect, test } from "vitest";

export function mutationTests(table) {
  let mira;
  beforeEach(async () => {
    const items = [{ name: "Cloak", type: "loot", system: { weight: 2 } }];
    mira = await table.token(
      { name: "Mira", ownership: table.ownedByPlayer, system: { hp: 10 }, items },
      { actorLink: true },
    );
  });

  test("a temporary item and effect come and go", async () => {
    const before = await table.state(table.player, mira);
    const embedded = {
      Item: { "Frost Whip": { type: "weapon" } },
      ActiveEffect: { Chilled: { name: "Chilled" } },
    };
    const entry = await table.player.evaluate(
      ([id, embedded]) => warpgate.mutate(wg.token(id), { embedded }, {}, { name: "Chill" }),
      [mira, embedded],
    );
    const { actor } = await table.state(table.player, mira);
    expect([...actor.items, ...actor.effects].map(({ name }) => name).sort()).toEqual([
      "Chilled",
      "Cloak",
      "Frost Whip",
    ]);
    expect(entry.delta).toEqual({
      embedded: { Item: { "Frost Whip": "delete" }, ActiveEffect: { Chilled: "delete" } },
    });
    await table.player.evaluate((id) => warpgate.revert(wg.token(id), "Chill"), mira);
    expect(await table.state(table.player, mira)).toEqual(before);
  });

  test("a name in use is refused with a warning, and an unknown one is reverted in silence", async () => {
    const mark = (x) =>
      table.player.evaluate(
        ([id, x]) => warpgate.mutate(wg.token(id), { actor: { "system.hp": x } }, {}, { name: "Mark" }),
        [mira, x],
      );
    const revert = (name) =>
      table.player.evaluate(([id, name]) => warpgate.revert(wg.token(id), name), [mira, name]);
    await mark(1);
    const marked = await table.state(table.player, mira);
    expect([await mark(2), await revert("Unheard of")]).toEqual([false, undefined]);
    expect(await table.toasts(table.player)).toEqual([expect.stringMatching(/^warn.*"Mark"/)]);
    expect(await table.state(table.player, mira)).toEqual(marked);
    await revert("Mark");
    expect(await mark(3)).toMatchObject({ name: "Mark" });
  });

  test("a new flag is gone after the revert", async () => {
    await table.player.evaluate(
      (id) => warpgate.mutate(wg.token(id), { actor: { "flags.world.lucky": 7 } }),
      mira,
    );
    expect((await table.state(table.player, mira)).actor.flags.world).toEqual({ lucky: 7 });
    await table.player.evaluate((id) => warpgate.revert(wg.token(id)), mira);
    expect((await table.state(table.player, mira)).actor.flags).toEqual({});
  });

  test("a deleted item with a dot in its name returns under its own id, on an unlinked token too", async () => {
    const golem = await table.token({ name: "Golem", items: [{ name: "Arm Mk.2", type: "weapon" }] });
    const before = await table.state(table.gm, golem);
    await table.gm.evaluate((id) => {
      const updates = {
        token: { width: 2 },
        actor: { "system.rust": [1] },
        embedded: { Item: { "Arm Mk.2": warpgate.CONST.DELETE } },
      };
      return warpgate.mutate(warpgateHost.canvas.placeableOf(wg.token(id)), updates);
    }, golem);
    expect(await table.state(table.gm, golem)).toMatchObject({ token: { width: 2 }, actor: { items: [] } });
    await table.gm.evaluate((id) => warpgate.revert(wg.token(id)), golem);
    expect(await table.state(table.gm, golem)).toEqual(before);
  });

  test("three users who mutate one actor at once lose no entry", async () => {
    const burst = (id) =>
      Promise.all([1, 2].map((hp) => warpgate.mutate(wg.token(id), { actor: { "system.hp": hp } })));
    await Promise.all(table.pages.map((page) => page.evaluate(burst, mira)));
    await table.everywhere((id) => wg.stack(id).length === 6, mira);
  });

  test("Revert is on the sheet only while there is something to revert", async () => {
    expect(await table.driver.sheetButtons(table.player, mira)).not.toContain("Revert");
    await table.player.evaluate((id) => warpgate.mutate(wg.token(id), { actor: { "system.hp": 1 } }), mira);
    expect(await table.driver.sheetButtons(table.player, mira)).toContain("Revert");
  });
}
