import { beforeEach, describe, expect, test, vi } from "vitest";
import { dump } from "../documents/world.js";
import { loneClient } from "./client.js";

let world, warpgate, toasts, scene, hero, wolf;
beforeEach(async () => void ({ world, warpgate, toasts, scene, hero, wolf } = await loneClient()));

const hp = (value) => ({ actor: { "system.hp": value } });
const names = (token) => warpgate.mutationStack(token).stack.map(({ name }) => name);

describe("shorthand", () => {
  test("legacy forms reach today's fields", async () => {
    await warpgate.mutate(
      wolf,
      {
        token: {
          img: "a.png",
          scale: 2,
          tint: "#ff0000",
          dimLight: 20,
          brightLight: 10,
          dimSight: 30,
          actorData: { data: { ac: 1 } },
        },
        actor: { "data.hp": 2, "token.img": "b.png", permission: { player: 2 } },
        item: { Bite: { "data.damage": 3 } },
        embedded: { ActiveEffect: { Hasted: { label: "Ignored", icon: "c.png" } } },
        unknown: () => {},
      },
      {},
      { comparisonKeys: { ActiveEffect: "label" } },
    );
    expect(wolf.toObject()).toMatchObject({
      texture: { src: "a.png", scaleX: 2, scaleY: 2, tint: "#ff0000" },
      light: { dim: 20, bright: 10 },
      sight: { range: 30 },
    });
    expect(wolf.actor.toObject()).toMatchObject({
      system: { hp: 2, ac: 1 },
      prototypeToken: { texture: { src: "b.png" } },
      ownership: { player: 2 },
      items: [{ system: { damage: 3 } }],
      effects: [{ name: "Hasted", img: "c.png" }],
    });
  });

  test("comparisonKeys choose the field, and `id` keeps ids", async () => {
    await warpgate.mutate(
      wolf,
      { embedded: { Item: { bite: { name: "Nip" }, tail: { type: "loot" } } } },
      {},
      { comparisonKeys: { Item: "id" } },
    );
    await warpgate.mutate(
      wolf,
      { embedded: { Item: { ring: { type: "loot" } } } },
      {},
      { comparisonKeys: { Item: "data.slot" } },
    );
    expect(wolf.actor.items.toObject()).toMatchObject([
      { _id: "bite", name: "Nip" },
      { _id: "tail" },
      { system: { slot: "ring" } },
    ]);
  });

  test("a document can be a value, and the caller's object is left alone", async () => {
    const updates = Object.freeze({
      embedded: Object.freeze({ Item: Object.freeze({ Chomp: wolf.actor.items.get("bite") }) }),
    });
    await warpgate.mutate(hero, updates, { post: (_, given) => (given.token.x = 1) });
    expect(hero.actor.items.getName("Chomp").system).toEqual({ damage: 4 });
    const post = vi.fn();
    await warpgate.mutate(wolf, updates, { post }, { overrides: { preserveData: true } });
    expect(post.mock.calls[0][1]).toBe(updates);
  });

  test("an item without a type skips the items, with an error, but not the rest", async () => {
    await warpgate.mutate(wolf, { ...hp(1), embedded: { Item: { Bite: "delete", Thing: {} } } });
    expect([wolf.actor.system.hp, wolf.actor.items.size, toasts]).toEqual([
      1,
      1,
      [expect.stringMatching(/^error.*"Thing"/)],
    ]);
  });

  test("the order is token, actor, then additions, updates and deletions, each with its options", async () => {
    await hero.actor.items.create([{ name: "A" }, { name: "B" }]);
    const seen = [];
    world.changes$.subscribe(({ action, documentName, options }) =>
      seen.push(`${action} ${documentName} ${options.tag}`),
    );
    const updateOpts = { token: { tag: 1 }, actor: { tag: 2 }, embedded: { Item: { tag: 3 } } };
    const Item = { A: "delete", B: { img: "b.png" }, C: { type: "loot" } };
    await warpgate.mutate(hero, { embedded: { Item }, token: { x: 1 } }, {}, { updateOpts });
    await warpgate.revert(hero, undefined, { updateOpts: { token: { tag: 4 } } });
    const rest = ["update Actor 2", "create Item 3", "update Item 3", "delete Item 3"];
    expect(seen).toEqual(["update Token 1", ...rest, "update Token 4", ...rest]);
  });

  test.each([
    ["no token", () => warpgate.mutate("wolf", hp(1)), "must be a token"],
    [
      "an unsaved token",
      async () => warpgate.mutate(await wolf.actor.getTokenDocument(), hp(1)),
      "not on a scene",
    ],
    [
      "__proto__",
      () => warpgate.mutate(wolf, JSON.parse('{"actor": {"__proto__": {"x": 1}}}')),
      "not allowed",
    ],
    [
      "constructor",
      () => warpgate.spawnAt({ x: 0, y: 0 }, "Wolf", { token: { "constructor.prototype.x": 1 } }),
      "not allowed",
    ],
    ["NaN", () => warpgate.mutate(wolf, hp(NaN)), "updates.actor.system.hp is NaN"],
    [
      "a bad entry",
      () => warpgate.mutate(wolf, { embedded: { Item: { Bite: 3 } } }),
      'must be an object or "delete"',
    ],
    ["an unknown type", () => warpgate.mutate(wolf, { ...hp(1), embedded: { Pet: {} } }), 'hold no "Pet"'],
    [
      "a bad callback",
      () => warpgate.mutate(wolf, hp(1), { post: true }),
      "callbacks.post must be a function",
    ],
    [
      "a bad comparison key",
      () => warpgate.mutate(wolf, hp(1), {}, { comparisonKeys: { Item: "__proto__.x" } }),
      "field names",
    ],
    ["an unknown actor", () => warpgate.mutate(wolf, { token: { actorId: "yeti" } }), "no actor with the id"],
    [
      "a value the host refuses",
      () => warpgate.mutate(wolf, { token: { x: 1 }, actor: { name: [] } }),
      "name must be text",
    ],
    [
      "a spawn the host refuses halfway",
      () => warpgate.spawnAt({ x: 0, y: 0 }, "Wolf", { actor: { name: [] } }),
      "name must be text",
    ],
    ["no location", () => warpgate.spawnAt({ x: NaN, y: 0 }, "Wolf"), "finite x and y"],
    [
      "half a duplicate",
      () => warpgate.spawnAt({ x: 0, y: 0 }, "Wolf", {}, {}, { duplicates: 1.5 }),
      "whole number",
    ],
  ])("%s gives a clear error and changes nothing", async (_, attempt, message) => {
    const before = dump(world);
    await expect(attempt()).rejects.toThrow(message);
    expect([dump(world), {}.x]).toEqual([before, undefined]);
  });
});

describe("callbacks", () => {
  test("delta can edit what is stored, mutate in turn, or call it off", async () => {
    const delta = async (undo) => {
      expect(undo).toEqual({ token: {}, actor: { system: { hp: 10, ac: null } }, embedded: {} });
      undo.actor.system.hp = 15;
      await warpgate.mutate(hero, { token: { x: 1 } }, {}, { name: "Inner" });
    };
    await warpgate.mutate(hero, { actor: { system: { hp: 20, ac: 1 } } }, { delta }, { name: "Outer" });
    expect(await warpgate.mutate(hero, hp(0), { delta: () => false })).toBe(false);
    expect(names(hero)).toEqual(["Inner", "Outer"]);
    await warpgate.revert(hero);
    expect(hero.actor.system).toEqual({ hp: 15 });
  });

  test("a ready-made delta is stored, and a permanent mutation stores none", async () => {
    await warpgate.mutate(hero, hp(20), {}, { delta: hp(3) });
    expect((await warpgate.mutate(hero, { token: { x: 5 } }, {}, { permanent: true })).delta).toEqual({});
    await warpgate.revert(hero);
    expect([hero.actor.system.hp, hero.x, names(hero)]).toEqual([3, 5, []]);
  });

  test("the event comes before post, with the data from before the change", async () => {
    const calls = [];
    for (const name of [warpgate.EVENT.MUTATE, warpgate.EVENT.REVERT])
      warpgate.event.watch(name, (payload) => calls.push(payload));
    await warpgate.mutate(
      hero,
      hp(20),
      { post: (token, _, accepted) => calls.push([token.id, accepted]) },
      { name: "Aid" },
    );
    await warpgate.revert(hero);
    const common = { uuid: hero.uuid, name: "Aid", sceneId: "cave", userId: "gamemaster" };
    expect(calls).toMatchObject([
      {
        ...common,
        updates: { actor: { system: { hp: 20 } } },
        actorData: { system: { hp: 10 }, token: { _id: "hero" } },
      },
      ["hero", true],
      { ...common, updates: { delta: { actor: { system: { hp: 10 } } } }, actorData: { system: { hp: 20 } } },
    ]);
  });
});

test("out of order, the newer entry inherits the old value and the live one stays", async () => {
  await warpgate.mutate(hero, { ...hp(20), token: { x: 1 } }, {}, { name: "First" });
  await warpgate.mutate(hero, hp(30), {}, { name: "Second" });
  await warpgate.revert(hero, "First");
  expect([hero.actor.system.hp, hero.x]).toEqual([30, 0]);
  expect(warpgate.mutationStack(hero).last.delta).toEqual({ actor: { system: { hp: 10 } } });
});

test("a batch shares one name", async () => {
  const results = await warpgate.plugin.batchMutate([hero, { document: wolf }], { updates: hp(1) });
  expect([names(hero), names(wolf)]).toEqual([[results[0].name], [results[0].name]]);
  await warpgate.plugin.batchRevert([hero, wolf], { mutationName: results[0].name });
  expect([hero.actor.system.hp, wolf.actor.system.hp]).toEqual([10, 7]);
});

describe("MutationStack", () => {
  let stack;
  beforeEach(async () => {
    stack = new warpgate.abstract.MutationStack(hero.actor);
    await warpgate.mutate(hero, hp(20), {}, { name: "A" });
    await warpgate.mutate(hero, { token: { x: 1 } }, {}, { name: "B" });
  });

  test("reads live, and a locked commit writes nothing", async () => {
    const { source } = hero.actor;
    expect([stack.last.name, stack.getName("A").name, stack.find(({ name }) => name === "Z")]).toEqual([
      "B",
      "A",
      undefined,
    ]);
    expect(await stack.update("Z", { name: "Y" }).commit()).toBe(stack);
    expect(hero.actor.source).toBe(source);
  });

  test("edits stay private until they are committed", async () => {
    stack.update("A", { name: "C", "delta.actor.system.hp": 4 }).updateAll(
      ({ name }) => ({ name: `${name}!` }),
      ({ name }) => name === "B",
    );
    expect(names(hero)).toEqual(["A", "B"]);
    await stack.commit();
    await warpgate.revert(hero, "C");
    expect([hero.actor.system.hp, stack.stack.length, stack.last.name]).toEqual([4, 1, "B!"]);
  });

  test("overwriting needs a name", async () => {
    expect(() => stack.update("A", {}, { overwrite: true })).toThrow("needs a name");
    expect(stack.update("A", { name: "N" }, { overwrite: true }).stack[0]).toEqual({
      name: "N",
      user: "gamemaster",
      delta: {},
    });
  });

  test("deleting makes changes permanent, and a mutation made meanwhile is kept", async () => {
    stack.deleteAll();
    await warpgate.mutate(hero, { token: { y: 1 } }, {}, { name: "Meanwhile" });
    await stack.commit();
    expect([names(hero), hero.x, hero.actor.system.hp]).toEqual([["Meanwhile"], 1, 20]);
  });

  test("needs an actor", async () => {
    const statue = await scene.tokens.create({});
    expect(() => warpgate.mutationStack(statue)).toThrow("needs an actor");
  });
});
