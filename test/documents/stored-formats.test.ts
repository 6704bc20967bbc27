import { openDB } from "idb";
import { expect, test } from "vitest";
import v1 from "../fixtures/documents/world-v1.json";
import v2 from "../fixtures/documents/world-v2.json";
import { DATABASE, errors, failPuts, open, stored, useStorage } from "./stored-world.js";
import { dump, furnish } from "./world.js";

useStorage();

async function put(database, store, records) {
  for (const [key, value] of records) await database.put(store, value, key);
}

async function plantFormat1(records = v1.entries, version = 1) {
  const database = await openDB(DATABASE, version, {
    upgrade: (created) => created.createObjectStore("records"),
  });
  await put(database, "records", records);
  database.close();
}

async function plantFormat2(records = v2.documents) {
  await (await open()).close();
  const database = await openDB(DATABASE, v2.version);
  await put(database, "documents", records);
  await put(
    database,
    "images",
    v2.images.map(([src, text]) => [src, new Blob([Buffer.from(text, "base64")])]),
  );
  database.close();
}

const ofScenes = (records) => records.filter(([key]) => key[0] === "Scene");

test.each([
  [1, plantFormat1],
  [2, plantFormat2],
])("format %i opens, and takes changes", async (format, plant) => {
  await plant();
  const world = await open();
  const scene = world.scenes.getName("Cave");
  world.settings.register("test", "size", { scope: "world", default: 1 });
  expect(scene.background.src).toBe("cave.webp");
  expect(scene.walls.map((wall) => [wall.id, wall.ds])).toEqual([["door", 1]]);
  expect(scene.tokens.get("wolf").actor.toObject()).toMatchObject({
    system: { hp: 3 },
    items: [{ name: "Bite" }],
  });
  expect([world.users.get("player").name, world.settings.get("test", "size")]).toEqual(["Pia", 4]);
  if (format === 2) {
    const image = await world.images.get(world.actors.get("wolf").img).arrayBuffer();
    expect(await world.images.add(new Blob([image]))).toBe(v2.images[0][0]);
  }
  await scene.walls.get("door").update({ ds: 0 });
  await scene.tokens.get("wolf").delete();
  await scene.update({ "background.src": "den.webp" });
  expect([dump(await open()), await stored("records"), errors]).toEqual([dump(world), [], []]);
});

test("a migration that fails leaves format 1 as it was, and is tried again", async () => {
  await plantFormat1();
  const before = await stored("records");
  const failing = failPuts((value) => value.entries?.[0].data.name === "Pia");
  await open();
  expect([await stored("records"), errors]).toEqual([before, [expect.stringContaining("storage is full")]]);
  failing.mockRestore();
  expect((await open()).scenes.get("cave").walls.size).toBe(1);
});

test.each([
  ["a token", [[["Scene", "lost", "Token", "edit", "t"], { order: 1, data: { _id: "t" } }]]],
  [
    "its own fields",
    [
      [["Scene", "lost"], { order: 1, data: { _id: "lost" } }],
      [["Scene", "lost", "image"], null],
    ],
  ],
])("what format 1 kept of a deleted scene, such as %s, is cleared", async (_, leftovers) => {
  await plantFormat1([...v1.entries, ...leftovers]);
  const world = await open();
  expect([world.scenes.size, await stored("records"), errors]).toEqual([1, [], []]);
  await world.scenes.create({ _id: "lost" }, { keepId: true });
  expect(dump(await open())).toEqual(dump(world));
});

test("a newer format is reported and left alone", async () => {
  await plantFormat1(v1.entries, 3);
  const before = await stored("records");
  const world = await open();
  await furnish(world);
  await world.close();
  expect([errors, await stored("records")]).toEqual([[expect.stringContaining("newer version")], before]);
});

const isPage = ([key]) => key.length === 4;
const withPages = (records, page) => records.map((record) => (isPage(record) ? [record[0], page] : record));
const endless = { order: [0, 0], data: { _id: "x" }, stamps: [] };

test.each([
  [1, "a missing page", v1.entries.filter((entry) => !isPage(entry))],
  [1, "a wall without ends", withPages(v1.entries, [endless.data])],
  [1, "a record of another shape", [...v1.entries, [["Scene", "cave"], "noise"]]],
  [2, "no main record", v2.documents.filter(([key]) => String(key) !== "Scene,cave")],
  [2, "a wall without ends", withPages(v2.documents, { entries: [endless] })],
  [2, "a record of another shape", [...v2.documents, [["Scene", "cave"], "noise"]]],
])("in format %i a scene with %s is reported and kept, and the rest loads", async (format, _, records) => {
  await (format === 1 ? plantFormat1 : plantFormat2)(records);
  const before = ofScenes(await stored(format === 1 ? "records" : "documents"));
  const world = await open();
  expect([world.scenes.size, world.actors.size, errors]).toEqual([
    0,
    1,
    [expect.stringContaining("is damaged")],
  ]);
  await world.scenes.create({ _id: "cave" }, { keepId: true });
  expect([dump(await open()), errors.length]).toEqual([dump(world), 1]);
  expect(format === 1 ? await stored("records") : (await stored("damaged"))[0][1]).toEqual(before);
});
