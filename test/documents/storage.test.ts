import "fake-indexeddb/auto";
import { openDB } from "idb";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { World } from "../../src/main/documents/index.js";
import fixture from "../fixtures/documents/world-v1.json";
import { dump, furnish, Network, wallRow } from "./world.js";

const DATABASE = "sightgate-documents";
let errors;

beforeEach(() => {
  vi.stubGlobal("indexedDB", new IDBFactory());
  vi.spyOn(console, "error").mockImplementation(() => {});
  errors = [];
});
afterEach(() => vi.restoreAllMocks());

async function open() {
  const world = await World.open({ sync: false });
  world.errors$.subscribe((error) => errors.push(error.message));
  return world;
}

async function plant(entries, version = 1) {
  const database = await openDB(DATABASE, version, {
    upgrade: (created) => created.createObjectStore("records"),
  });
  for (const [key, value] of entries) await database.put("records", value, key);
  database.close();
}

async function storedScenes() {
  const database = await openDB(DATABASE);
  const values = await database.getAll("records", IDBKeyRange.bound(["Scene"], ["Scene", []]));
  database.close();
  return values;
}

async function expectSameAfterReload(world) {
  await world.close();
  expect(dump(await open())).toEqual(dump(world));
}

test("format 1 opens", async () => {
  await plant(fixture.entries, fixture.version);
  const world = await open();
  const scene = world.scenes.getName("Cave");
  world.settings.register("test", "size", { scope: "world", default: 1 });
  expect(errors).toEqual([]);
  expect(scene.background.src).toBe("cave.webp");
  expect(scene.walls.map((wall) => [wall.id, wall.ds])).toEqual([["door", 1]]);
  expect(scene.tokens.get("wolf").actor.toObject()).toMatchObject({
    system: { hp: 3 },
    items: [{ name: "Bite" }],
  });
  expect([world.users.get("player").name, world.settings.get("test", "size")]).toEqual(["Pia", 4]);
});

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
  await doomed.delete();
  await expectSameAfterReload(world);
});

test("a token's move writes that token alone, and a change of all walls writes pages", async () => {
  const world = await open();
  const scene = await world.scenes.create({
    walls: wallRow(1200),
    tokens: [{ _id: "t" }],
    background: { src: "data:," },
  });
  await world.saved();
  const put = vi.spyOn(IDBObjectStore.prototype, "put");
  await scene.tokens.get("t").update({ x: 100 });
  await world.saved();
  expect(put.mock.calls.map(([, key]) => key)).toEqual([["Scene", scene.id, "Token", "edit", "t"]]);
  await scene.walls.updateDocuments(scene.walls.map(({ _id }) => ({ _id, move: 0 })));
  await world.saved();
  expect(put.mock.calls.length).toBeLessThan(15);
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

test("full storage is reported once, keeps the last good copy, and catches up when there is room", async () => {
  const world = await open();
  const scene = await furnish(world);
  await world.saved();
  const before = await storedScenes();
  const put = vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(() => {
    throw new DOMException("No room", "QuotaExceededError");
  });
  for (const x of [100, 200]) {
    await scene.tokens.get("hero").update({ x });
    await world.saved();
  }
  expect(errors).toEqual([expect.stringContaining("storage is full")]);
  expect(await storedScenes()).toEqual(before);
  put.mockRestore();
  await expectSameAfterReload(world);
});

test("without storage the world still runs", async () => {
  vi.stubGlobal("indexedDB", undefined);
  const scene = await furnish(await open());
  expect([scene.walls.size, errors]).toEqual([3, [expect.stringContaining("storage is unavailable")]]);
});

test("a newer format is reported and left alone", async () => {
  await plant(fixture.entries, 2);
  const before = await storedScenes();
  const world = await open();
  await furnish(world);
  await world.close();
  expect([errors, await storedScenes()]).toEqual([[expect.stringContaining("newer version")], before]);
});

const isPage = ([key]) => key.length === 4;
test.each([
  ["a missing page", fixture.entries.filter((entry) => !isPage(entry))],
  [
    "a wall without ends",
    fixture.entries.map((entry) => (isPage(entry) ? [entry[0], [{ _id: "x" }]] : entry)),
  ],
  ["a record of another shape", [...fixture.entries, [["Scene", "cave"], "noise"]]],
])("a scene with %s is reported and never overwritten, and the rest loads", async (_, entries) => {
  await plant(entries);
  const before = await storedScenes();
  const world = await open();
  expect([world.scenes.size, world.actors.size, errors]).toEqual([
    0,
    1,
    [expect.stringContaining("is damaged")],
  ]);
  await world.scenes.create({ _id: "cave" }, { keepId: true });
  await world.close();
  expect(await storedScenes()).toEqual(before);
});
