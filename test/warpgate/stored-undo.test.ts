import { beforeEach, describe, expect, test, vi } from "vitest";
import { dump } from "../documents/world.js";
import { loneClient } from "./client.js";

let world, warpgate, scene, hero, wolf;
beforeEach(async () => void ({ world, warpgate, scene, hero, wolf } = await loneClient()));

describe("a revert undoes what was stored", () => {
  test("when the host moves a field", async () => {
    await wolf.actor.effects.create({ name: "Rage", system: { bonus: 1 } });
    world.hooks.on("preUpdateActiveEffect", (_, changes) => {
      if ("bonus" in changes) changes.system = { bonus: changes.bonus };
      delete changes.bonus;
    });
    const before = dump(world);
    const entry = await warpgate.mutate(wolf, { embedded: { ActiveEffect: { Rage: { bonus: 5 } } } });
    expect(entry.delta).toEqual({ embedded: { ActiveEffect: { Rage: { system: { bonus: 1 } } } } });
    await warpgate.revert(wolf);
    expect(dump(world)).toEqual(before);
  });

  test("when the host adds a change, or refuses one", async () => {
    world.hooks.on("preUpdateToken", (_, changes) => void (changes.width === 2 && (changes.height = 2)));
    world.hooks.once("preDeleteItem", () => false);
    const updates = { token: { width: 2 }, embedded: { Item: { Bite: "delete" } } };
    expect((await warpgate.mutate(wolf, updates)).delta).toEqual({ token: { width: 1, height: 1 } });
  });

  test("but a token that the host nudged goes back only if it has not moved on", async () => {
    world.hooks.on("preUpdateToken", (_, changes) => void (changes.width === 2 && (changes.x = 200)));
    const places = [];
    for (const walk of [{}, { x: 900 }]) {
      await warpgate.mutate(wolf, { token: { width: 2 } });
      await wolf.update(walk);
      await warpgate.revert(wolf);
      places.push([wolf.x, wolf.width]);
    }
    expect(places).toEqual([
      [300, 1],
      [900, 1],
    ]);
  });

  test("and not what another update stores while it is under way", async () => {
    const update = hero.actor.update.bind(hero.actor);
    vi.spyOn(hero.actor, "update").mockImplementationOnce(async (...args) => {
      await update({ "system.gold": 1, "system.hp": 9 });
      await update(...args);
      await update({ "system.xp": 2 });
    });
    await warpgate.mutate(hero, { actor: { "system.hp": 20 } });
    await warpgate.revert(hero);
    expect(hero.actor.system).toEqual({ hp: 9, gold: 1, xp: 2 });
  });

  test("when the macro pushed to the item's own array", async () => {
    await wolf.baseActor.items.get("bite").update({ "system.parts": ["1d4"] });
    const before = dump(world);
    const { parts } = wolf.actor.items.get("bite").system;
    parts.push("1d6");
    await warpgate.mutate(wolf, { embedded: { Item: { Bite: { "system.parts": parts } } } });
    expect(wolf.actor.toObject().items[0].system.parts).toEqual(["1d4", "1d6"]);
    await warpgate.revert(wolf);
    expect([dump(world), wolf.actor.items.get("bite").system.parts]).toEqual([before, ["1d4"]]);
  });
});

describe.each(["hero", "wolf"])("another actor's whole token data on the %s", (id) => {
  test.each([false, true])("is applied and reverted, with actorLink %s", async (actorLink) => {
    const token = scene.tokens.get(id);
    const prototypeToken = { width: 2, actorLink };
    const bear = await world.actors.create({ name: "Bear", system: { hp: 40 }, prototypeToken });
    const untouched = dump(world);
    await warpgate.mutate(token, { actor: { "system.hp": 3 }, embedded: { Item: { Bite: "delete" } } });
    const before = dump(world);
    const data = (await bear.getTokenDocument({ x: token.x })).toObject();
    await warpgate.mutate(token, { token: data, actor: { "system.ac": 15 } }, {}, { name: "Bear" });
    expect([token.name, token.width, token.actorId]).toEqual(["Bear", 2, bear.id]);
    expect(token.actor.system).toEqual({ hp: 40, ac: 15 });
    expect(token.testUserPermission(world.users.get("player"), "OWNER")).toBe(id === "hero" && !actorLink);
    await warpgate.mutate(token, { token: { rotation: 90 } });
    await warpgate.revert(token, "Bear");
    expect(dump(world)).toEqual(before);
    await warpgate.revert(token);
    expect(dump(world)).toEqual(untouched);
  });

  test("is taken back if the rest fails", async () => {
    const bear = await world.actors.create({ name: "Bear" });
    const before = dump(world);
    const updates = { token: { actorId: bear.id, actorLink: false }, actor: { name: [] } };
    await expect(warpgate.mutate(scene.tokens.get(id), updates)).rejects.toThrow("name must be text");
    expect(dump(world)).toEqual(before);
  });
});

describe.each(["hero", "wolf"])("deleting the %s", (id) => {
  test.each(["delta", "updateToken", "updateActor"])("at %s is told in one sentence", async (moment) => {
    const token = scene.tokens.get(id);
    const actors = world.actors.toObject();
    const remove = () => void token.delete();
    world.hooks.once(moment, remove);
    const updates = {
      token: { x: 5 },
      actor: { "system.hp": 1 },
      embedded: { Item: { Claw: { type: "a" } } },
    };
    await expect(
      warpgate.mutate(token, updates, moment === "delta" ? { delta: remove } : {}),
    ).rejects.toThrow(new Error(`"${token.name}" was deleted before the change was complete.`));
    expect(world.actors.toObject()).toEqual(actors);
  });
});
