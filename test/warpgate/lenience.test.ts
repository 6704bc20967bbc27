import { beforeEach, expect, test } from "vitest";
import { givenFields } from "../../src/api/warpgate/crosshairs/config.js";
import { dump } from "../documents/world.js";
import { loneClient } from "./client.js";

let world, warpgate, scene, hero, wolf;
beforeEach(async () => void ({ world, warpgate, scene, hero, wolf } = await loneClient()));

const at = { x: 1050, y: 1050 };

test("numbers may be text, and blank fields give the default", async () => {
  const count = async (duplicates) => (await warpgate.spawnAt(at, "Wolf", {}, {}, { duplicates })).length;
  expect([await count(""), await count(NaN), await count("2"), await count(0)]).toEqual([1, 1, 2, 0]);
  expect(givenFields({ size: "3", interval: "", direction: null, label: "3" })).toEqual({
    size: 3,
    label: "3",
  });
  expect(() => givenFields({ size: "big" })).toThrow("size must be a finite number");
  const [id] = await warpgate.spawnAt({ x: "500", y: "500" }, "Wolf", { token: { width: "2", name: "7" } });
  expect(scene.tokens.get(id).toObject()).toMatchObject({ x: 400, y: 450, width: 2, name: "7" });
  await warpgate.mutate(wolf, { token: { "light.dim": "20", width: "" } }, {}, { name: 7 });
  expect([wolf.light.dim, wolf.width, (await warpgate.revert(wolf, 7)).name]).toEqual([20, 1, "7"]);
});

test("reverting no token does nothing, and dismiss takes tokens and lists", async () => {
  const before = dump(world);
  expect([await warpgate.revert(undefined), await warpgate.revert(null, "A")]).toEqual([
    undefined,
    undefined,
  ]);
  const [first, ...rest] = await warpgate.spawnAt(at, "Wolf", {}, {}, { duplicates: 3 });
  await warpgate.dismiss(scene.tokens.get(first));
  await warpgate.dismiss(rest);
  expect(dump(world)).toEqual(before);
});

test("callbacks see dotted keys expanded, at any level but that of identifiers", async () => {
  const seen = [];
  const updates = {
    "token.width": 2,
    actor: { "system.hp": 7 },
    item: { "Mk.2": { type: "a", "system.n": 1 } },
  };
  await warpgate.mutate(hero, updates, { post: (_, given) => seen.push(given) });
  await warpgate.spawnAt(at, "Wolf", updates, { pre: (_, given) => seen.push(given) });
  const expanded = {
    token: { width: 2 },
    actor: { system: { hp: 7 } },
    embedded: { Item: { "Mk.2": { system: { n: 1 } } } },
  };
  expect([seen, hero.width]).toMatchObject([[expanded, expanded], 2]);
});

test("what the delta callback writes counts, in any part and under old names", async () => {
  const delta = ({ token, actor, embedded }) => {
    token.name = "Tired";
    actor["data.hp"] = 2;
    embedded.Item = { Bite: "delete" };
  };
  await warpgate.mutate(wolf, { actor: { "system.hp": 20 } }, { delta });
  await warpgate.revert(wolf);
  expect([wolf.name, wolf.actor.system.hp, wolf.actor.items.size]).toEqual(["Tired", 2, 0]);
});

test.each([
  [{}, "Frost Edge"],
  [{ ActiveEffect: "label" }, "Frost Edge"],
  [{ ActiveEffect: "name" }, "Frost Edge: Swap"],
])("with comparisonKeys %j a new effect is named %s, and reverted", async (comparisonKeys, name) => {
  const embedded = { ActiveEffect: { "Frost Edge: Swap": { name: "Frost Edge" } } };
  await warpgate.mutate(hero, { embedded }, {}, { comparisonKeys });
  expect(hero.actor.effects.map((effect) => effect.name)).toEqual([name]);
  await warpgate.revert(hero);
  expect(hero.actor.effects.size).toBe(0);
});

test("detectionModes take the shape that the token stores", async () => {
  const list = [{ id: "feelTremor", range: 30 }];
  await hero.update({ detectionModes: { seeAll: { range: 5 } } });
  await wolf.update({ detectionModes: [{ id: "seeAll", range: 5 }] });
  const before = dump(world);
  await warpgate.mutate(hero, { token: { detectionModes: list } });
  await warpgate.mutate(wolf, { token: { "detectionModes.feelTremor.range": 30 } });
  expect([hero.source.detectionModes, wolf.source.detectionModes]).toEqual([
    { feelTremor: { range: 30 } },
    [{ id: "seeAll", range: 5 }, ...list],
  ]);
  await warpgate.plugin.batchRevert([hero, wolf]);
  expect(dump(world)).toEqual(before);
});

test("an actor's prototype token spawns, and so does a copy of it", async () => {
  const rat = await world.actors.create({ name: "Rat", prototypeToken: { width: 0.5 } });
  for (const source of [rat.prototypeToken, rat.prototypeToken.toObject()]) {
    const { name, width, actorId } = scene.tokens.get((await warpgate.spawnAt(at, source))[0]);
    expect([name, width, actorId]).toEqual(["Rat", 0.5, rat.id]);
  }
});
