import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { furnish, Network } from "../documents/world.js";
import { clientOf } from "./client.js";

let network, gm, player;

beforeEach(async () => {
  vi.useFakeTimers();
  vi.spyOn(console, "error").mockImplementation(() => {});
  network = new Network();
  const world = await network.open();
  await furnish(world);
  const opening = network.open({ userId: "player" });
  network.deliverAll();
  [gm, player] = [clientOf(world), clientOf(await opening)];
});
afterEach(() => vi.useRealTimers());

/** Delivers messages, a millisecond apart, until the work is done. */
async function delivering(work) {
  let isDone = false;
  const result = Promise.resolve(work).finally(() => (isDone = true));
  result.catch(() => {});
  for (let round = 0; !isDone && round < 1000; round++) {
    await vi.advanceTimersByTimeAsync(1);
    network.deliverAll();
  }
  return result;
}

test("two owners who mutate one actor at once lose no entry", async () => {
  const burst = ({ warpgate, hero, world }) =>
    [1, 2, 3].map((n) =>
      warpgate.mutate(hero, { actor: { "system.hp": n } }, {}, { name: world.userId + n }),
    );
  await delivering(Promise.all([...burst(player), ...burst(gm)]));
  for (const { warpgate, hero } of [gm, player]) expect(warpgate.mutationStack(hero).stack).toHaveLength(6);
  await delivering(
    Promise.all([gm, player, gm, player, gm, player].map(({ warpgate, hero }) => warpgate.revert(hero))),
  );
  for (const { hero } of [gm, player]) expect([hero.actor.system.hp, hero.actor.flags]).toEqual([10, {}]);
});

test("a request that arrives after it has timed out is not applied", async () => {
  await gm.world.settings.set("warpgate", "alwaysAccept", true);
  await gm.world.settings.set("warpgate", "requestTimeout", 2);
  network.deliverAll();
  const request = player.warpgate.mutate(player.wolf, { token: { x: 1 } });
  await vi.advanceTimersByTimeAsync(2001);
  expect(await request).toMatchObject({ accepted: false, error: "Game master did not answer in time." });
  expect(player.toasts).toEqual([expect.stringMatching(/^error.*did not answer in time/)]);
  for (let round = 0; round < 10; round++) await delivering(vi.advanceTimersByTimeAsync(500));
  expect(gm.wolf.x).toBe(300);
});

test("a remote failure is reported, and the delta callback's edits reach the owner", async () => {
  await gm.world.settings.set("warpgate", "alwaysAccept", true);
  const failed = await delivering(player.warpgate.mutate(player.wolf, { token: { x: "left" } }));
  expect(failed).toMatchObject({ accepted: false, error: expect.stringContaining("x must be a number") });
  await delivering(
    player.warpgate.mutate(player.wolf, { token: { x: 1 } }, { delta: (delta) => void (delta.token.x = 2) }),
  );
  await delivering(player.warpgate.revert(player.wolf));
  expect([gm.wolf.x, player.wolf.x]).toEqual([2, 2]);
});

test("with no game master online, nothing is sent into the void", async () => {
  await gm.world.close();
  network.deliverAll();
  const { warpgate, wolf, hero, toasts } = player;
  expect(await warpgate.mutate(wolf, { token: { x: 1 } })).toBe(false);
  expect(await warpgate.spawnAt({ x: 0, y: 0 }, "Wolf")).toEqual([]);
  expect(await warpgate.plugin.batchMutate([wolf, hero], { updates: { token: { x: 1 } } })).toHaveLength(1);
  await expect(warpgate.dismiss("hero")).rejects.toThrow("no game master is online");
  expect(toasts).toEqual(
    [/^error.*nobody/, /^warn.*TOKEN_CREATE/, /^warn.*skipped/].map((text) => expect.stringMatching(text)),
  );
});

test("a player is told at once when the game master whom they ask leaves", async () => {
  const request = player.warpgate.mutate(player.wolf, { token: { x: 1 } });
  await vi.advanceTimersByTimeAsync(1);
  await gm.world.close();
  expect(await delivering(request)).toMatchObject({ error: "Game master left without answering." });
});

test("a game master swaps a player's actor for them, and back", async () => {
  await gm.world.settings.set("warpgate", "alwaysAccept", true);
  const { warpgate, hero } = player;
  await delivering(warpgate.mutate(hero, { token: { actorId: "wolf", actorLink: false } }));
  expect([hero.actor.name, hero.isOwner]).toEqual(["Wolf", true]);
  await delivering(warpgate.revert(hero));
  expect([hero.actor, hero.actorLink]).toEqual([player.world.actors.get("hero"), true]);
});

test("wildcard art is picked by a client that may list files, or else is the portrait", async () => {
  const prototypeToken = { randomImg: true, texture: { src: "{a,b}.png" } };
  await gm.world.actors.create({ name: "Rat", img: "rat.png", prototypeToken });
  await gm.world.users.get("player").update({ permissions: { TOKEN_CREATE: true, FILES_BROWSE: false } });
  await gm.world.settings.set("warpgate", "disablePermCheck", true);
  network.deliverAll();
  const art = async () => {
    const [id] = await delivering(player.warpgate.spawnAt({ x: 50, y: 50 }, "Rat"));
    return player.scene.tokens.get(id).texture.src;
  };
  expect(await art()).toMatch(/^[ab]\.png$/);
  await gm.world.close();
  network.deliverAll();
  expect(await art()).toBe("rat.png");
});

test("util and USERS say who is online and who owns", () => {
  const { util, USERS } = gm.warpgate;
  expect({ ...USERS }).toEqual({
    ALL: ["gamemaster", "player"],
    GM: ["gamemaster"],
    PLAYERS: ["player"],
    SELF: ["gamemaster"],
  });
  expect([util.firstGM().id, util.firstOwner(gm.hero).id, util.firstOwner(gm.wolf.actor).id]).toEqual([
    "gamemaster",
    "player",
    "gamemaster",
  ]);
  expect([
    util.isFirstGM(),
    util.isFirstOwner(gm.hero),
    player.warpgate.util.isFirstOwner(player.hero),
  ]).toEqual([true, false, true]);
});

test("watches run in order and are awaited, then triggers, whatever one throws or notifies", async () => {
  const { watch, trigger, notify, remove } = gm.warpgate.event;
  const calls = [];
  trigger(
    "a",
    () => calls.push("trigger"),
    ({ n }) => n === 2,
  );
  watch("a", () => notify("b"));
  watch("b", () => gm.warpgate.wait(5).then(() => calls.push("inner")));
  const broken = watch("a", () => Promise.reject(new Error("Broken")));
  watch("a", ({ n }) => calls.push(n));
  const sent = notify("a", { n: 1 });
  expect({ ...sent }).toEqual({
    op: "event",
    eventName: "a",
    payload: { n: 1, sceneId: "cave", userId: "gamemaster" },
  });
  expect(await delivering(sent)).toEqual({ ...sent });
  expect([remove(broken), remove(broken)]).toEqual([true, false]);
  for (const n of [2, 2]) await delivering(notify("a", { n }));
  expect([calls, gm.toasts]).toEqual([["inner", 1, "inner", 2, "trigger", "inner", 2], ["error: Broken"]]);
});

test("queueUpdate runs jobs in order, past a failure, and waitFor gives up", async () => {
  const { plugin, util, wait } = gm.warpgate;
  const calls = [];
  plugin.queueUpdate(() => wait(5).then(() => calls.push(1)));
  plugin.queueUpdate(() => Promise.reject(new Error("Broken")));
  plugin.queueUpdate(() => calls.push(2));
  expect(await delivering(util.waitFor(() => calls.length === 2, -1, 1))).toBe(true);
  expect([calls, await delivering(util.waitFor(() => false, 3, 1))]).toEqual([[1, 2], false]);
});

test.each([
  [null, 0],
  [{ content: '<div data-spell-level="4">' }, 4],
  [{ flags: { dnd5e: { use: { spellLevel: 5 } } } }, 5],
  [{ message: { system: { spellLevel: 6 } } }, 6],
  [{}, 2],
])("rollItem reads %j as level %i", async (usage, level) => {
  expect(await gm.warpgate.dnd5e.rollItem({ use: async () => usage, system: { level: 2 } })).toBe(level);
});
