import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { dump } from "../documents/world.js";
import stacks from "../fixtures/warpgate/stacks.json";
import { loneClient } from "./client.js";

const path = fc.constantFrom(
  ...[
    "flags.w",
    "flags.w.a",
    "flags.w.a.b",
    "flags.w.c",
    "flags.-=w",
    "flags.w.-=a",
    "flags.==w",
    "flags.warpgate.x",
  ],
  ...["system.hp", "system.hp.max", "system.-=hp", "system.-=damage", "system.ac", "data.hp"],
);
const value = fc.constantFrom(
  1,
  2,
  "delete",
  null,
  [],
  [1, { a: 1 }],
  {},
  { a: 1 },
  { a: { b: null }, c: {} },
);
const changes = fc.dictionary(path, value, { maxKeys: 3, noNullPrototype: true });
const identifier = fc.constantFrom("Bite", "Claw", "Mk", "Mk.2");
const document = fc.oneof(
  fc.constant("delete"),
  fc
    .tuple(changes, fc.record({ name: identifier }, { requiredKeys: [] }))
    .map(([data, name]) => ({ ...data, ...name, type: "weapon" })),
);
const group = fc.dictionary(identifier, document, { maxKeys: 3 });
const tokenFields = fc.record(
  {
    x: fc.nat(3),
    img: fc.constantFrom("a.png", "b.png"),
    "light.dim": fc.nat(2),
    "-=light": fc.constant(null),
  },
  { requiredKeys: [] },
);
const updates = fc.record({
  token: fc.tuple(changes, tokenFields).map(([a, b]) => ({ ...a, ...b })),
  actor: changes,
  embedded: fc.record({ Item: group, ActiveEffect: group }, { requiredKeys: [] }),
});

test.each(["an unlinked token", "two linked tokens"])(
  "any mutations of %s, reverted in any order, leave no trace",
  async (kind) => {
    const step = fc.record({
      updates,
      token: fc.nat(1),
      reverts: fc.array(fc.nat(), { maxLength: 1 }),
      rank: fc.nat(),
    });
    const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 6 }), async (steps) => {
      const { world, warpgate, scene, wolf } = await loneClient();
      const linked = { actorId: "wolf", actorLink: true };
      const tokens =
        kind === "an unlinked token" ? [wolf, wolf] : await scene.tokens.create([linked, linked]);
      const before = dump(world);
      const stacked = [];
      const revert = async ({ name }) => expect((await warpgate.revert(tokens[0], name)).name).toBe(name);
      for (const { updates, token, reverts, rank } of steps) {
        stacked.push({ name: (await warpgate.mutate(tokens[token], updates)).name, rank });
        for (const pick of stacked.length > 2 ? reverts : [])
          await revert(stacked.splice(pick % stacked.length, 1)[0]);
      }
      for (const entry of stacked.sort((a, b) => a.rank - b.rank)) await revert(entry);
      expect(dump(world)).toEqual(before);
    });
    await fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 300) });
  },
);

describe("stored stacks", () => {
  async function bearWith(stack) {
    const client = await loneClient();
    const actor = await client.world.actors.create(stacks.mutated.actor);
    const bear = await client.scene.tokens.create({ ...stacks.mutated.token, actorId: actor.id });
    await bear.actor.setFlag("warpgate", "mutate", stack);
    return { ...client, bear };
  }

  test.each(["version 1", "the last Warp Gate", "an early Warp Gate"])(
    "one of %s reverts",
    async (origin) => {
      const { warpgate, bear } = await bearWith(stacks[origin]);
      await warpgate.revert(bear);
      const { system, flags, items, effects } = bear.actor;
      expect([bear.width, bear.texture.src, system]).toEqual([
        1,
        "druid.png",
        { hp: { max: 12 }, title: null },
      ]);
      expect(flags).toEqual(origin === "version 1" ? {} : { world: {} });
      expect(items.map((item) => [item.id, item.name, item.system])).toEqual([
        ["staff", "Staff", { equipped: true }],
        ["hat", "Hat v1.5", { weight: 1 }],
      ]);
      expect(effects.size).toBe(0);
    },
  );

  test("one of Warp Gate's reverts from beneath one of ours", async () => {
    const { warpgate, bear } = await bearWith(stacks["the last Warp Gate"]);
    await warpgate.mutate(bear, { token: { width: 3 } });
    await warpgate.revert(bear, "Bear Form");
    expect([bear.width, bear.texture.src]).toEqual([3, "druid.png"]);
    await warpgate.revert(bear);
    expect(bear.width).toBe(1);
  });

  test.each([
    [[{ version: 2, name: "Later", delta: {} }], "newer version"],
    ["noise", "damaged"],
  ])("%j is refused and kept", async (stack, message) => {
    const { warpgate, bear } = await bearWith(stack);
    await expect(warpgate.mutate(bear, { token: { x: 1 } })).rejects.toThrow(message);
    await expect(warpgate.revert(bear)).rejects.toThrow(message);
    expect(bear.actor.getFlag("warpgate", "mutate")).toEqual(stack);
  });
});

test("what others change in the meantime survives a revert", async () => {
  const { warpgate, wolf } = await loneClient();
  await warpgate.mutate(wolf, {
    actor: { "flags.world.a": 1 },
    embedded: { Item: { Bite: { "system.damage": 9 }, Claw: { type: "weapon" } } },
  });
  await wolf.actor.setFlag("world", "b", 2);
  await wolf.actor.items.getName("Bite").delete();
  await wolf.actor.items.getName("Claw").update({ name: "Talon" });
  await warpgate.revert(wolf);
  expect([wolf.actor.flags, wolf.actor.items.size]).toEqual([{ world: { b: 2 } }, 0]);
});

test("an item goes with the mutation that added it, though a newer one has altered it", async () => {
  const { warpgate, hero } = await loneClient();
  await warpgate.mutate(hero, { embedded: { Item: { Claw: { type: "weapon" } } } }, {}, { name: "Bear" });
  await warpgate.mutate(hero, { embedded: { Item: { Claw: { "system.magic": true } } } });
  await warpgate.revert(hero, "Bear");
  expect(hero.actor.items.size).toBe(0);
});

test.each(["createEmbeddedDocuments", "updateEmbeddedDocuments", "deleteEmbeddedDocuments"])(
  "a mutation or revert whose %s fails is rolled back, and the next one works",
  async (method) => {
    const { world, warpgate, wolf } = await loneClient();
    await wolf.actor.items.create({ name: "Fur" });
    const Item = { Claw: { type: "weapon" }, Bite: { "system.damage": 9 }, Fur: "delete" };
    const mutate = () =>
      warpgate.mutate(wolf, { token: { width: 2 }, actor: { "system.hp": 1 }, embedded: { Item } });
    for (const attempt of [mutate, () => warpgate.revert(wolf)]) {
      const before = dump(world);
      vi.spyOn(wolf.actor, method).mockRejectedValueOnce(new Error("The server said no."));
      await expect(attempt()).rejects.toThrow("The server said no.");
      expect(dump(world)).toEqual(before);
      expect(await attempt()).toHaveProperty("delta");
    }
  },
);
