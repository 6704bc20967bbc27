import { beforeEach, describe, expect, test } from "vitest";
import { World } from "../../src/main/documents/index.js";
import { dump, furnish, Network, wallRow } from "./world.js";

let world, scene, hero, wolf, changes;
const summary = () =>
  changes.map((change) => `${change.action} ${change.documentName} ${change.documents.length}`);

beforeEach(async () => {
  world = new World();
  scene = await furnish(world);
  [hero, wolf] = scene.tokens.contents;
  changes = [];
  world.changes$.subscribe((change) => changes.push(change));
});

describe("merge rules", () => {
  const start = { a: { b: 1, c: [1, 2] }, d: 1 };
  test.each([
    ["dotted keys expand", { "system.a.b": 2 }, {}, { a: { b: 2, c: [1, 2] }, d: 1 }],
    [
      "dotted and nested keys combine",
      { "system.a.b": 2, system: { "a.e": 3 } },
      {},
      { a: { b: 2, c: [1, 2], e: 3 }, d: 1 },
    ],
    ["arrays are replaced", { system: { a: { c: [3] } } }, {}, { a: { b: 1, c: [3] }, d: 1 }],
    ["-= removes", { "system.a.-=b": null }, {}, { a: { c: [1, 2] }, d: 1 }],
    ["== replaces", { "system.==a": { z: 1 } }, {}, { a: { z: 1 }, d: 1 }],
    ["null is a value", { "system.a": null }, {}, { a: null, d: 1 }],
    ["recursive: false replaces", { system: { z: 1 } }, { recursive: false }, { z: 1 }],
  ])("%s", async (_, update, options, expected) => {
    const actor = await world.actors.create({ name: "A", system: start });
    await actor.update(update, options);
    expect(actor.system).toEqual(expected);
  });

  test("an actor's update merges items by id", async () => {
    const actor = world.actors.get("wolf");
    await actor.update({ items: [{ _id: "bite", name: "Nip" }, { name: "Howl" }] });
    expect(actor.items.map((item) => [item.name, item.system.damage])).toEqual([
      ["Nip", 4],
      ["Howl", undefined],
    ]);
  });

  test("a token's effect icons are an ordinary array", async () => {
    for (const effects of [["b.svg", "a.svg"], [], ["c.svg"]]) {
      await wolf.update({ effects });
      expect(wolf.source.effects).toEqual(effects);
    }
  });

  test("resizing a scene moves its bounds, and renaming it does not", async () => {
    const small = await world.scenes.create({ bounds: { x: -5, y: 0, width: 900, height: 900 } });
    await small.update({ name: "Small" });
    expect(small.bounds.x).toBe(-5);
    await small.update({ width: 2000 });
    expect(small.bounds.width).toBe(2000);
  });
});

describe("documents", () => {
  test("ids are kept only on request", async () => {
    const [copy] = await scene.createEmbeddedDocuments("Token", [hero.toObject()]);
    expect(copy.id).toMatch(/^\w{16}$/);
    await expect(scene.tokens.create(hero.toObject(), { keepId: true })).rejects.toThrow(/is taken/);
  });

  test("neither given data nor toObject() is shared with the document", async () => {
    const data = { name: "A", system: { list: [1] } };
    const actor = await world.actors.create(data);
    data.system.list.push(2);
    actor.toObject().system.list.push(3);
    expect(actor.system.list).toEqual([1]);
  });

  test("flags and uuids", async () => {
    await wolf.setFlag("world", "mood.angry", true);
    expect(wolf.getFlag("world", "mood")).toEqual({ angry: true });
    await wolf.unsetFlag("world", "mood.angry");
    expect(wolf.flags.world).toEqual({ mood: {} });
    const bite = wolf.actor.items.getName("Bite");
    expect(bite.uuid).toBe("Scene.cave.Token.wolf.Actor.wolf.Item.bite");
    expect(world.fromUuid(bite.uuid)).toBe(bite);
    expect(world.fromUuid("Scene.cave.Wall.none")).toBeUndefined();
  });

  test("getTokenDocument gives an unsaved token with wildcard art", async () => {
    const prototypeToken = { width: 2, randomImg: true, texture: { src: "rat-{a,b}.png" } };
    const rat = await world.actors.create({ name: "Rat", prototypeToken });
    const token = await rat.getTokenDocument({ "sight.range": 30 });
    expect(token.toObject()).toMatchObject({ name: "Rat", width: 2, actorId: rat.id, sight: { range: 30 } });
    expect(token.texture.src).toMatch(/^rat-[ab]\.png$/);
    await expect(token.update({ x: 1 })).rejects.toThrow(/never saved/);
  });

  test("a large scene is created over several tasks", async () => {
    let done = false;
    const creation = world.scenes.create({ walls: wallRow(50_000) }).finally(() => (done = true));
    await new Promise((resolve) => setImmediate(resolve));
    expect(done).toBe(false);
    expect((await creation).walls.size).toBe(50_000);
  });

  test("settings have defaults, types and scopes", async () => {
    world.settings.register("test", "size", { scope: "world", default: 1 });
    expect(world.settings.get("test", "size")).toBe(1);
    await world.settings.set("test", "size", 0);
    expect(world.settings.get("test", "size")).toBe(0);
    await expect(world.settings.set("test", "size", "big")).rejects.toThrow("must be a number");
  });
});

describe("unlinked tokens", () => {
  test("keep their changes in the delta and follow the base actor in the rest", async () => {
    await wolf.actor.update({ "system.hp": 3 });
    await world.actors.get("wolf").update({ system: { hp: 20, ac: 15 } });
    expect(wolf.delta).toEqual({ system: { hp: 3 } });
    expect(wolf.actor.system).toEqual({ hp: 3, ac: 15 });
  });

  test("can lose inherited keys and items, and get them back without a trace", async () => {
    const bite = wolf.actor.items.get("bite").toObject();
    await wolf.actor.update({ "system.-=ac": null });
    await wolf.actor.deleteEmbeddedDocuments("Item", ["bite"]);
    expect([wolf.actor.system, wolf.actor.items.size]).toEqual([{ hp: 7 }, 0]);
    expect(world.actors.get("wolf").items.size).toBe(1);
    await wolf.actor.update({ "system.ac": 12 });
    await wolf.actor.createEmbeddedDocuments("Item", [bite], { keepId: true });
    expect(wolf.delta).toEqual({});
  });

  test("report their actor's changes", async () => {
    await wolf.actor.items.get("bite").update({ name: "Nip" });
    await wolf.actor.effects.create({ name: "Prone" });
    expect(summary()).toEqual(["update Token 1", "update Item 1", "update Token 1", "create ActiveEffect 1"]);
  });
});

describe("changes", () => {
  test("a batch is one event, with only what differs", async () => {
    const before = wolf.source;
    await scene.updateEmbeddedDocuments(
      "Token",
      [
        { _id: "wolf", x: 5, y: 0 },
        { _id: "hero", y: 9 },
      ],
      { animate: false },
    );
    await wolf.update({ x: 5 });
    expect(changes).toHaveLength(1);
    expect(changes[0].changes).toEqual([
      { _id: "wolf", x: 5 },
      { _id: "hero", y: 9 },
    ]);
    expect(changes[0].options).toEqual({ animate: false });
    expect(changes[0].previous[0]).toBe(before);
    expect(before.x).toBe(300);
  });

  test("hooks can cancel and edit, and one that throws stops nothing", async () => {
    const [seen, errors] = [[], []];
    world.errors$.subscribe((error) => errors.push(error.message));
    world.hooks.on("preUpdateToken", (token, update) => token !== hero && void (update.y = 8));
    world.hooks.once("updateToken", () => {
      throw new Error("broken listener");
    });
    world.hooks.on("updateToken", (token, update, _, userId) => seen.push([token.id, update.y, userId]));
    await scene.tokens.updateDocuments([
      { _id: "hero", x: 1 },
      { _id: "wolf", x: 1 },
    ]);
    expect([hero.x, seen, errors]).toEqual([0, [["wolf", 8, "gamemaster"]], ["broken listener"]]);
  });

  test("a change made by a listener is announced after the one it answers", async () => {
    const heard = [];
    world.changes$.subscribe((change) => change.documentName === "Token" && scene.walls.get("w0").delete());
    world.changes$.subscribe((change) => heard.push(change.documentName));
    await wolf.update({ x: 1 });
    expect(heard).toEqual(["Token", "Wall"]);
  });
});

describe("bad data changes nothing", () => {
  const loop = {};
  loop.self = loop;
  test.each([
    [{ x: NaN }, "Token.x is NaN"],
    [{ "light.dim": Infinity }, "not a finite number"],
    [{ x: "left" }, "Token: x must be a number"],
    [JSON.parse('{"flags": {"__proto__": {"polluted": 1}}}'), "not allowed"],
    [{ "constructor.prototype.polluted": 1 }, "not allowed"],
    [{ "==__proto__": { polluted: 1 } }, "not allowed"],
    [{ flags: { run() {} } }, "is a function"],
    [{ flags: loop }, "contains itself"],
    [{ _id: "nobody" }, 'no Token with the _id "nobody"'],
  ])("%j", async (update, message) => {
    const before = dump(world);
    const updates = [
      { _id: "hero", x: 50 },
      { _id: "wolf", ...update },
    ];
    await expect(scene.updateEmbeddedDocuments("Token", updates)).rejects.toThrow(message);
    expect([dump(world), changes, {}.polluted]).toEqual([before, [], undefined]);
  });

  test("one bad wall refuses them all", async () => {
    await expect(scene.walls.create([{ c: [0, 0, 1, 1] }, { c: [0, 0, 1] }])).rejects.toThrow(
      "c must be four",
    );
    expect(scene.walls.size).toBe(3);
  });
});

describe("a player", () => {
  let player, cave;
  beforeEach(async () => {
    const network = new Network();
    const gm = await network.open();
    await (
      await furnish(gm)
    ).walls.create(
      [
        { _id: "locked", c: [0, 0, 9, 9], door: 1, ds: 2 },
        { _id: "secret", c: [0, 0, 9, 9], door: 2 },
      ],
      { keepId: true },
    );
    const opening = network.open({ userId: "player" });
    network.deliverAll();
    player = await opening;
    cave = player.scenes.get("cave");
    return () => Promise.all([gm.close(), player.close()]);
  });

  test("moves an owned token, equips it and opens a door", async () => {
    await cave.tokens.get("hero").update({ x: 100 });
    await cave.tokens.get("hero").actor.items.create({ name: "Rope" });
    await cave.walls.get("door").update({ ds: 1 });
    expect([
      cave.tokens.get("hero").x,
      player.actors.get("hero").items.size,
      cave.walls.get("door").ds,
    ]).toEqual([100, 1, 1]);
  });

  test.each([
    ["move another's token", () => cave.tokens.get("wolf").update({ x: 1 })],
    ["hurt another's actor", () => cave.tokens.get("wolf").actor.update({ "system.hp": 0 })],
    ["take another's item", () => cave.tokens.get("wolf").actor.items.get("bite").delete()],
    ["open a locked door", () => cave.walls.get("locked").update({ ds: 1 })],
    ["open a secret door", () => cave.walls.get("secret").update({ ds: 1 })],
    ["make a door see-through", () => cave.walls.get("door").update({ ds: 1, sight: 0 })],
    ["delete a wall", () => cave.walls.get("w0").delete()],
    ["light the scene", () => cave.update({ tokenVision: false })],
    ["create a light", () => cave.lights.create({})],
    ["create a token", () => cave.tokens.create({ actorId: "hero" })],
    ["give an actor away", () => player.actors.get("hero").update({ "ownership.default": 3 })],
    ["promote themselves", () => player.user.update({ role: 4 })],
    ["grant themselves a permission", () => player.user.update({ "permissions.TOKEN_CREATE": true })],
    [
      "set a world setting",
      () => (
        player.settings.register("a", "b", { scope: "world", default: 1 }),
        player.settings.set("a", "b", 2)
      ),
    ],
  ])("cannot %s", async (_, attempt) => {
    const before = dump(player);
    await expect(attempt()).rejects.toMatchObject({ name: "PermissionError" });
    expect(dump(player)).toEqual(before);
  });
});
