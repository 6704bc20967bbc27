import { forceCloseDatabase } from "fake-indexeddb";
import { deleteDB } from "idb";
import { expect, test, vi } from "vitest";
import { DATABASE, errors, failPuts, open, stored, useStorage } from "./stored-world.js";
import { dump, furnish, Network, wallRow } from "./world.js";

useStorage();

async function expectSameAfterReload(world) {
  await world.close();
  expect(dump(await open())).toEqual(dump(world));
}

const storedHero = async () => (await open()).scenes.get("cave").tokens.get("hero");

/** Two windows that have heard everything so far. */
async function twoWindows() {
  const network = new Network();
  const [a, b] = [await network.open({ storage: true }), await network.open({ storage: true })];
  await furnish(a);
  network.deliverAll();
  await b.saved();
  const hero = (world) => world.scenes.get("cave").tokens.get("hero");
  return { network, a, b, hero };
}

test("every kind of change survives a reload, in order", async () => {
  const world = await open();
  const scene = await furnish(world);
  const doomed = await world.scenes.create({ walls: wallRow(5) });
  await world.saved();
  await scene.update({ name: "Den", "background.src": "den.png" });
  await scene.walls.create(
    [
      { _id: "z", c: [1, 1, 2, 2] },
      { _id: "a", c: [2, 2, 3, 3] },
    ],
    { keepId: true },
  );
  await scene.walls.get("w0").delete();
  await world.saved();
  await scene.walls.get("z").update({ sight: 0 });
  await scene.tokens.get("wolf").actor.update({ "system.hp": 1 });
  await world.user.update({ name: "Gil" });
  await world.actors.get("hero").delete();
  await world.actors.create({ _id: "hero" }, { keepId: true });
  await world.editor.create(world.actors, [{ _id: "wolf", name: "Warg" }], { keepId: true }, "replace");
  expect(world.actors.map(({ name }) => name)).toEqual(["Warg", "Actor"]);
  await doomed.delete();
  await expectSameAfterReload(world);
});

test("a token's move writes that token alone, and a change of all walls writes them in groups", async () => {
  const world = await open();
  const scene = await world.scenes.create({
    walls: wallRow(400),
    tokens: [{ _id: "t" }],
    background: { src: "data:," },
  });
  await world.saved();
  const put = vi.spyOn(IDBObjectStore.prototype, "put");
  await scene.tokens.get("t").update({ x: 100 });
  await world.saved();
  expect(put.mock.calls.map(([, key]) => key)).toEqual([
    ["Scene", scene.id, "Token", expect.any(Number)],
    "state",
  ]);
  await scene.walls.updateDocuments(scene.walls.map(({ _id }) => ({ _id, move: 0 })));
  await world.saved();
  expect(put.mock.calls.length).toBeLessThan(135);
  await expectSameAfterReload(world);
});

test("a window that opens later is sent only what is not stored yet", async () => {
  const network = new Network();
  const first = await network.open({ storage: true });
  const scene = await furnish(first);
  await first.saved();
  const second = await network.open({ storage: true });
  await scene.tokens.get("hero").update({ x: 100 });
  const heard = [];
  second.changes$.subscribe((change) => heard.push(change.documentName));
  network.deliverAll();
  expect([heard, dump(second)]).toEqual([["Token"], dump(first)]);
  await second.close();
  await expectSameAfterReload(first);
});

test("an operation resolves once it is stored, and asks the browser to keep that", async () => {
  const persist = vi.fn(async () => true);
  vi.stubGlobal("navigator", { storage: { persist } });
  const hero = (await furnish(await open())).tokens.get("hero");
  const put = vi.spyOn(IDBObjectStore.prototype, "put");
  let isCommitted = false;
  const updating = hero.update({ x: 700 });
  expect(hero.x).toBe(700);
  put.mockImplementationOnce(function (...values) {
    this.transaction.addEventListener("complete", () => (isCommitted = true), { capture: true });
    return this.put(...values);
  });
  await updating;
  expect([isCommitted, persist.mock.calls.length]).toEqual([true, 1]);
});

test("a slow window stores no old state over new, and its own change is merged in", async () => {
  const { network, a, b, hero } = await twoWindows();
  await hero(a).update({ x: 100 });
  network.deliverAll();
  for (const x of [200, 300]) await hero(a).update({ x });
  await hero(b).update({ y: 50 });
  await b.close();
  expect(await storedHero()).toMatchObject({ x: 300, y: 50 });
});

test("a write that failed does not come back over a later one", async () => {
  const { a, b, hero } = await twoWindows();
  const failing = failPuts();
  await hero(a).update({ x: 100, y: 100 });
  failing.mockRestore();
  await new Promise((resolve) => setTimeout(resolve, 20));
  await hero(b).update({ x: 200 });
  await a.saved();
  expect(await storedHero()).toMatchObject({ x: 200, y: 100 });
});

test("a slow window leaves no trace of a deleted scene, whose id can be used again", async () => {
  const { network, a, b, hero } = await twoWindows();
  await hero(a).update({ x: 100 });
  network.deliverAll();
  await a.scenes.get("cave").delete();
  await b.scenes.get("cave").update({ name: "Late" });
  await b.scenes.get("cave").tokens.create({});
  await b.close();
  expect(JSON.stringify(await stored())).not.toContain("cave");
  await a.scenes.create({ _id: "cave" }, { keepId: true });
  await expectSameAfterReload(a);
});

test("a late token stays out of the scene that replaced its own, though that save was cut short", async () => {
  const { a, b } = await twoWindows();
  const failing = failPuts();
  await a.scenes.get("cave").tokens.create({});
  failing.mockRestore();
  await new Promise((resolve) => setTimeout(resolve, 20));
  const cutShort = failPuts((value) => "version" in value);
  await b.editor.create(b.scenes, [{ _id: "cave" }], { keepId: true }, "replace");
  await b.close();
  cutShort.mockRestore();
  await a.saved();
  expect((await open()).scenes.get("cave").tokens.size).toBe(0);
});

test("windows that do not follow each other lose nothing of each other's", async () => {
  const a = await open();
  const scene = await furnish(a);
  const b = await open();
  await scene.tokens.get("hero").update({ x: 100 });
  await a.actors.get("wolf").items.create({ name: "Claw" });
  await b.scenes.get("cave").tokens.get("hero").update({ y: 200 });
  await b.actors.get("wolf").items.create({ name: "Howl" });
  await b.user.update({ name: "Gil" });
  const { actors, user } = await open();
  expect(await storedHero()).toMatchObject({ x: 100, y: 200 });
  expect([user.name, ...actors.get("wolf").items.map(({ name }) => name)]).toEqual([
    "Gil",
    "Bite",
    "Claw",
    "Howl",
  ]);
});

test("3,000 tokens that came and went leave nothing in storage, nor for long in memory", async () => {
  const network = new Network();
  const world = await network.open({ storage: true });
  const scene = await furnish(world);
  const before = await stored();
  const tokens = await scene.tokens.create(Array(3000).fill({}));
  await scene.tokens.deleteDocuments(tokens.map(({ id }) => id));
  expect((await stored()).slice(1)).toEqual(before.slice(1));

  // What a window remembers is what it tells a newcomer.
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 61_000);
  await scene.tokens.get("wolf").delete();
  const post = vi.spyOn(network.channels[0], "postMessage");
  const newcomer = await network.open();
  network.deliverAll();
  expect(JSON.stringify(post.mock.calls).length).toBeLessThan(10_000);
  expect(dump(newcomer)).toEqual(dump(world));
});

test("a connection that the browser closes is opened again", async () => {
  const transaction = vi.spyOn(IDBDatabase.prototype, "transaction");
  const scene = await furnish(await open());
  forceCloseDatabase(transaction.mock.contexts.at(-1));
  await scene.tokens.get("hero").update({ x: 100 });
  expect([(await storedHero()).x, errors]).toEqual([100, []]);
});

test("storage that the browser has cleared gets the whole world again", async () => {
  const world = await open();
  const scene = await furnish(world);
  await deleteDB(DATABASE);
  await scene.tokens.get("hero").update({ x: 100 });
  await expectSameAfterReload(world);
});

test("full storage is reported once, keeps the last good copy, and catches up when there is room", async () => {
  const world = await open();
  const scene = await furnish(world);
  const before = await stored();
  const failing = failPuts();
  for (const x of [100, 200]) {
    await scene.tokens.get("hero").update({ x });
    await expect(world.saved()).rejects.toThrow("storage is full");
  }
  expect(errors).toEqual([expect.stringContaining("storage is full")]);
  expect(await stored()).toEqual(before);
  failing.mockRestore();
  await expectSameAfterReload(world);
});

test("a replacement that does not fit leaves the old scene whole, and holds nothing else back", async () => {
  const world = await open();
  const before = (await furnish(world)).toObject();
  failPuts((value) => JSON.stringify(value).includes("w49"));
  await world.editor.create(world.scenes, [{ _id: "cave", walls: wallRow(50) }], { keepId: true }, "replace");
  await world.actors.get("hero").update({ name: "Ida" });
  const { scenes, actors } = await open();
  expect([scenes.toObject(), actors.get("hero").name]).toEqual([[before], "Ida"]);
});

test("without storage the world still runs", async () => {
  vi.stubGlobal("indexedDB", undefined);
  const world = await open();
  const scene = await furnish(world);
  expect([scene.walls.size, errors]).toEqual([3, [expect.stringContaining("storage is unavailable")]]);
  await expect(world.saved()).rejects.toThrow("storage is unavailable");
});
