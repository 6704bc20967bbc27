import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { World } from "../../src/main/documents/index.js";
import { dump, furnish, Network } from "./world.js";

afterEach(() => vi.useRealTimers());

async function threeWindows() {
  const network = new Network();
  const worlds = [await network.open(), await network.open(), await network.open()];
  await furnish(worlds[0]);
  network.deliverAll();
  return { network, worlds };
}

/** Documents made at the same moment may be listed in either order. */
function state(world) {
  const sorted = (list) => list.toSorted((a, b) => a._id.localeCompare(b._id));
  const { actors, scenes } = dump(world);
  return {
    actors: sorted(actors),
    scenes: scenes.map((scene) => ({ ...scene, walls: sorted(scene.walls), tokens: sorted(scene.tokens) })),
  };
}

async function play(steps, act, check) {
  const { network, worlds } = await threeWindows();
  for (const [index, step] of steps.entries()) {
    await act(worlds[step.window], step, index);
    for (const link of step.deliveries) network.deliver(network.links[link]);
  }
  network.deliverAll();
  for (const world of worlds) await world.close();
  expect(state(worlds[1])).toEqual(state(worlds[0]));
  expect(state(worlds[2])).toEqual(state(worlds[0]));
  check?.(worlds[0]);
}

const stepsOf = (fields) =>
  fc.array(fc.record({ window: fc.nat(2), deliveries: fc.array(fc.nat(5), { maxLength: 3 }), ...fields }), {
    maxLength: 25,
    size: "max",
  });

test("conflicting changes converge, whatever the delays", async () => {
  const keepId = { keepId: true };
  const cave = (world) => world.scenes.get("cave");
  const wolf = (world) => cave(world)?.tokens.get("wolf");
  const actions = [
    (world, change) => world.actors.get("wolf").update(change),
    (world, change) => wolf(world)?.update(change),
    (world, change) => wolf(world)?.actor.update(change),
    (world, change) => wolf(world)?.actor.items.get("bite")?.update(change),
    (world, change) => world.actors.get("wolf").items.get("bite")?.update(change),
    (world, change) => cave(world)?.update(change),
    (world) => wolf(world)?.actor.items.get("bite")?.delete(),
    (world) =>
      world.actors.get("wolf").items.get("bite")?.delete() ??
      world.actors.get("wolf").items.create({ _id: "bite" }, keepId),
    (world) => wolf(world)?.delete() ?? cave(world)?.tokens.create({ _id: "wolf", actorId: "wolf" }, keepId),
    (world) =>
      cave(world)?.delete() ??
      world.scenes.create({ _id: "cave", tokens: [{ _id: "wolf", actorId: "wolf" }] }, keepId),
    (world) => cave(world)?.walls.create({ c: [0, 0, 1, 1] }),
  ];
  const path = fc.constantFrom(
    "flags.a",
    "flags.a.b",
    "flags.a.b.c",
    "flags.a.d",
    "flags.-=a",
    "flags.a.-=b",
    "flags.==a",
  );
  const value = fc.constantFrom(1, 2, null, [1], {}, { b: 3 });
  const steps = stepsOf({ action: fc.nat(actions.length - 1), path, value });
  const act = (world, step) => actions[step.action](world, { [step.path]: step.value });
  await fc.assert(
    fc.asyncProperty(steps, (list) => play(list, act)),
    { seed: 4, numRuns: 400 },
  );
});

test("changes that do not conflict all survive, even on one document", async () => {
  const wolf = (world) => world.scenes.get("cave").tokens.get("wolf");
  const flagOn = (documentOf) => [
    (world, key) => documentOf(world).setFlag("test", key, true),
    (world, key) => documentOf(world).getFlag("test", key),
  ];
  const itemOn = (actorOf) => [
    (world, name) => actorOf(world).items.create({ name }),
    (world, name) => actorOf(world).items.getName(name),
  ];
  const kinds = [
    flagOn(wolf),
    flagOn((world) => wolf(world).actor),
    flagOn((world) => world.actors.get("hero")),
    itemOn((world) => wolf(world).actor),
    itemOn((world) => world.actors.get("hero")),
    [
      (world, name) => wolf(world).parent.tokens.create({ name }),
      (world, name) => wolf(world).parent.tokens.getName(name),
    ],
  ];
  const property = fc.asyncProperty(stepsOf({ kind: fc.nat(kinds.length - 1) }), (steps) =>
    play(
      steps,
      (world, { kind }, index) => kinds[kind][0](world, `n${index}`),
      (world) => steps.forEach(({ kind }, index) => expect(kinds[kind][1](world, `n${index}`)).toBeTruthy()),
    ),
  );
  await fc.assert(property, { seed: 4, numRuns: 150 });
});

test("over a real BroadcastChannel: a late window catches up, is present, and is named as the sender", async () => {
  const options = { name: "sync-test", storage: false };
  const gm = await World.open(options);
  await (await furnish(gm)).tokens.get("hero").update({ x: 400 });
  expect(gm.users.get("player").active).toBe(false);
  const messages = [];
  gm.messages$.subscribe((message) => messages.push(message));

  const player = await World.open({ ...options, userId: "player" });
  player.send("chat", { senderId: "gamemaster" });
  await expect
    .poll(() => messages)
    .toEqual([{ topic: "chat", payload: { senderId: "gamemaster" }, senderId: "player" }]);
  expect(dump(player)).toEqual(dump(gm));
  expect(gm.users.get("player").active).toBe(true);

  await player.close();
  await expect.poll(() => gm.users.get("player").active).toBe(false);
  await gm.close();
});

test("one of a user's windows leads, and another takes over when it falls silent", async () => {
  vi.useFakeTimers();
  const { network, worlds } = await threeWindows();
  const leaders = worlds.filter((world) => world.isLeadWindow);
  expect(leaders).toHaveLength(1);
  const crashed = network.channels[worlds.indexOf(leaders[0])];
  network.links = network.links.filter(({ from }) => from !== crashed);
  for (let call = 0; call < 5; call++) {
    vi.advanceTimersByTime(5000);
    network.deliverAll();
  }
  expect(worlds.filter((world) => world !== leaders[0] && world.isLeadWindow)).toHaveLength(1);
});

test("an unknown user cannot open a world", async () => {
  await expect(World.open({ storage: false, sync: false, userId: "nobody" })).rejects.toThrow(
    'no user with the id "nobody"',
  );
});
