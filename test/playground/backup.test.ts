import { readFileSync } from "node:fs";
import fc from "fast-check";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { World } from "../../src/main/documents/index.js";
import { snapshotWorld } from "../../src/main/documents/restore.js";
import { backUp, checkBackup, restore } from "../../src/playground/backup/backup.js";
import { failPuts, open, picture, stored, useStorage } from "../documents/stored-world.js";
import { furnish, Network } from "../documents/world.js";
import { clientOf } from "../warpgate/client.js";

useStorage();

const fixture = (path) => new Uint8Array(readFileSync(new URL(`../fixtures/${path}`, import.meta.url)));
const BACKUP = fixture("backup/backup-1.sightgate");
const FOG = [{ key: ["cave", "", "player"], bytes: fixture("fog/fog-v1.bin") }];
const INDEX = "sightgate-backup.json";

/** The fog's real storage is tested in Chromium. */
function tableOf(world, fog = []) {
  const sight = {
    fog,
    exportFog: async () => sight.fog,
    importFog: async (records) => (sight.fog = records),
  };
  return { world, sight };
}

const restoreFile = async (table, bytes) => restore(table, await checkBackup(table, new Blob([bytes])));

test("format 1 is restored and stored, and its mutation can be reverted", async () => {
  const table = tableOf(await open());
  await restoreFile(table, BACKUP);
  const { world, scene, wolf, warpgate } = clientOf(await open());
  world.settings.register("test", "size", { scope: "world", default: 1 });
  expect([world.users.get("player").name, world.settings.get("test", "size")]).toEqual(["Pia", 4]);
  expect([scene.walls.size, table.sight.fog]).toEqual([3, FOG]);
  expect(world.images.get(scene.background.src)).toMatchObject({ type: "image/png", size: 70 });
  expect([wolf.name, wolf.actor.system.hp]).toEqual(["Dire wolf", 30]);
  await warpgate.revert(wolf, "Grow");
  expect([wolf.name, wolf.actor.system.hp]).toEqual(["Wolf", 7]);
});

test("a backup replaces all of another world, in its storage and its other windows", async () => {
  const home = new World();
  const scene = await furnish(home);
  const src = await home.images.add(picture("x".repeat(300_000)));
  await scene.tiles.create({ texture: { src } });
  await home.actors.get("hero").update({ img: src, name: "Éowyn 🐎" });
  const file = await backUp(tableOf(home, FOG));

  const network = new Network();
  const [away, other] = [await network.open({ storage: true }), await network.open()];
  await away.users.create({ name: "Stranger" });
  await away.scenes.create([{ _id: "cave", tokens: [{}] }, { _id: "other" }], { keepId: true });
  await away.actors.create({ img: await away.images.add(picture("old")) });
  network.deliverAll();
  await restoreFile(tableOf(away), file);
  network.deliverAll();
  for (const world of [away, other, await open()]) {
    expect(snapshotWorld(world)).toEqual(snapshotWorld(home));
    expect(await world.images.add(world.images.get(src))).toBe(src);
  }
  expect((await stored("images")).map(([key]) => key)).toEqual([src]);
});

test("a restore that does not fit into storage deletes nothing", async () => {
  const table = tableOf(await open());
  await table.world.scenes.create({ name: "Mine" });
  failPuts((value) => value instanceof Blob);
  await expect(restoreFile(table, BACKUP)).rejects.toThrow("storage is full");
  expect([(await open()).scenes.map(({ name }) => name), table.sight.fog]).toEqual([["Mine"], []]);
});

function edited(edit) {
  const files = unzipSync(BACKUP);
  const json = Object.keys(files).filter((path) => path.endsWith(".json"));
  for (const path of json) files[path] = JSON.parse(strFromU8(files[path]));
  edit(files, files[INDEX]);
  for (const path of json) files[path] &&= strToU8(JSON.stringify(files[path]));
  return zipSync(Object.fromEntries(Object.entries(files).filter(([, bytes]) => bytes)));
}

test.each([
  ["not a backup", strToU8("{}")],
  ["not a backup", edited((files) => delete files[INDEX])],
  ["cut off", BACKUP.subarray(0, -40)],
  ["newer version", edited((_, index) => (index.version = 2))],
  ["actors.1 of", edited((_, index) => delete index.actors[1]._id)],
  ["scenes/0.json is missing", edited((files) => delete files["scenes/0.json"])],
  ["four numbers", edited((files) => (files["scenes/0.json"].walls[1].c = [1]))],
  ['"hero" is taken', edited((_, index) => index.actors.push(index.actors[0]))],
  ["no game master", edited((_, index) => (index.users[0].role = 1))],
  ["another image", edited((files, index) => files[index.images[0].file].reverse())],
  [/fog/i, edited((files) => (files["fog/0.bin"] = files["fog/0.bin"].subarray(0, 30)))],
])("a file is refused as %s, and changes nothing", async (message, bytes) => {
  const table = tableOf(await open());
  await furnish(table.world);
  const [before, records] = [snapshotWorld(table.world), await stored()];
  await expect(restoreFile(table, bytes)).rejects.toThrow(message);
  expect([snapshotWorld(table.world), await stored(), table.sight.fog]).toEqual([before, records, []]);
});

test("with any bit flipped, a backup is refused or reads as it did", async () => {
  const table = tableOf(new World());
  const read = (bytes) => checkBackup(table, new Blob([bytes]));
  const whole = await read(BACKUP);
  let refusals = 0;
  const flip = async (at, bit) => {
    const backup = await read(BACKUP.with(at, BACKUP[at] ^ (1 << bit))).catch(() => void refusals++);
    if (backup) expect(backup).toEqual(whole);
  };
  await fc.assert(fc.asyncProperty(fc.noBias(fc.nat(BACKUP.length - 1)), fc.nat(7), flip), {
    seed: 14,
    numRuns: 150,
  });
  expect(refusals).toBeGreaterThan(100);
});

test("a player cannot restore", async () => {
  await furnish(await open());
  const player = await World.open({ sync: false, userId: "player" });
  await expect(restoreFile(tableOf(player), BACKUP)).rejects.toThrow("Only a game master");
});
