import { readFileSync } from "node:fs";
import { openDB } from "idb";
import { afterEach, expect, test, vi } from "vitest";
import { rectCorners } from "../../src/geometry/rect.js";
import { completeSource } from "../../src/pipeline/source-input.js";
import { Random } from "../../src/scene/generate/random.js";
import { eyes, openWindow } from "./fake-workers.js";

const [A, B, C] = [200, 600, 1000].map((x) => [x, 200]);
const around = ([x, y], action) => ({
  action,
  outlines: [rectCorners({ x: x - 120, y: y - 120, width: 240, height: 240 })],
});

/** Windows then learn of each other only through storage, as one does that is busy or frozen. */
const silenceWindows = () => vi.spyOn(BroadcastChannel.prototype, "postMessage").mockImplementation(() => {});
const failWrites = () =>
  vi.spyOn(IDBObjectStore.prototype, "put").mockImplementation(() => {
    throw new DOMException("Refused.", "QuotaExceededError");
  });

async function keysIn(name) {
  const database = await openDB(name);
  const keys = await Promise.all([...database.objectStoreNames].map((store) => database.getAllKeys(store)));
  database.close();
  return keys.flat();
}

afterEach(() => vi.restoreAllMocks());

test("two windows lose nothing of each other's, and each user has a fog of their own", async () => {
  const [first, second] = [openWindow("two"), openWindow("two")];
  await Promise.all([first.glance(...A), second.glance(...B), second.glance(...C, "bob")]);
  await Promise.all([first.command("sync"), second.command("sync")]);
  await vi.waitFor(
    async () => expect(await first.explored("ann", A, B, C)).toEqual([true, true, false]),
    20_000,
  );
  expect(await openWindow("two").explored("bob", A, B, C)).toEqual([false, false, true]);
});

test("what a failed save held goes into the next, also after another scene was shown", async () => {
  const window = openWindow("full");
  await window.glance(...A);
  await window.command("sync");
  const failing = failWrites();
  await window.glance(...B);
  await expect(window.command("sync")).rejects.toThrow(/storage is full/);
  failing.mockRestore();
  await window.command("sync");
  expect(await openWindow("full").explored("ann", A, B)).toEqual([true, true]);

  failWrites();
  await window.glance(...C);
  window.view("other");
  await window.session.settled();
  vi.restoreAllMocks();
  window.view("scene");
  await window.session.settled();
  expect(await openWindow("full").explored("ann", A, B, C)).toEqual([true, true, true]);
  expect(window.errors).toEqual([expect.stringMatching(/storage is full/)]);
});

test("an erasure survives the save of a window that has not heard of it, and so does its undoing", async () => {
  silenceWindows();
  const [master, tv] = [openWindow("erase"), openWindow("erase")];
  await tv.glance(...A);
  await tv.command("sync");
  await tv.glance(A[0] + 10, A[1]);
  await tv.glance(...B);
  const undo = await master.command(around(A, "hide"));
  await tv.command("sync");
  for (const window of [tv, openWindow("erase")])
    expect(await window.explored("ann", A, B)).toEqual([false, true]);

  const redo = await master.command(undo);
  await master.command(await master.command(redo));
  await tv.command("sync");
  for (const window of [tv, openWindow("erase")])
    expect(await window.explored("ann", A, B)).toEqual([true, true]);
});

test.each([null, "reveal"])(
  "with the database %s, undoing a reveal leaves what was explored meanwhile",
  async (name) => {
    const window = openWindow(name);
    const undo = await window.command({ action: "reveal", outlines: [[0, 0, 800, 0, 800, 400, 0, 400]] });
    await window.glance(...A);
    window.view("other");
    window.view("scene");
    expect(await window.explored("newcomer", A, B, C)).toEqual([true, true, false]);
    await window.command(undo);
    expect([await window.explored("newcomer", A, B), await window.explored("ann", A, B)]).toEqual([
      [false, false],
      [true, false],
    ]);
  },
);

test("a reset clears every level of its scene, even from a window that saves afterwards", async () => {
  silenceWindows();
  const [master, tv, elsewhere] = [
    openWindow("reset", "a"),
    openWindow("reset", "a"),
    openWindow("reset", "ab"),
  ];
  tv.view("a", "attic");
  for (const window of [master, tv, elsewhere]) await window.glance(...A).then(() => window.command("sync"));
  await tv.glance(...B);
  await master.engine.forgetFog("a", "reset");
  for (const window of [master, tv, elsewhere]) await window.command("sync");
  expect(await Promise.all([master, tv, elsewhere].map((window) => window.explored("ann", A, B)))).toEqual([
    [false, false],
    [false, false],
    [true, false],
  ]);
});

test("a deleted scene or user leaves nothing in storage", async () => {
  const window = openWindow("delete");
  await window.glance(...A);
  await window.glance(...B, "bob");
  await window.engine.deleteUserFog("bob");
  await window.command("sync");
  expect(await keysIn("delete")).toEqual([
    ["scene", ""],
    ["scene", "", "ann"],
  ]);
  void window.glance(...C);
  window.engine.close();
  await window.engine.deleteSceneFog("scene");
  expect(await keysIn("delete")).toEqual([]);
});

test("a page that closes keeps what no worker lived to explore or save", async () => {
  const page = new EventTarget();
  Object.assign(globalThis, { window: page });
  const closing = openWindow("closing");
  delete globalThis.window;
  await closing.glance(...A);
  const holding = closing.fake.holdPicture();
  void closing.glance(...B);
  const release = await holding;
  closing.session.inputs.setSource(completeSource(eyes(...C), ["ann"], false));
  page.dispatchEvent(new Event("pagehide"));
  expect(await openWindow("closing").explored("ann", A, B, C)).toEqual([true, true, true]);
  release();
});

test("a backup replaces the fog in every window, and a damaged one changes nothing", async () => {
  const [master, tv] = [openWindow("backup"), openWindow("backup")];
  await master.glance(...A);
  const records = await master.engine.exportFog();
  await tv.glance(...B);
  await tv.command("sync");
  await expect(master.engine.importFog([{ ...records[0], bytes: new Uint8Array(30) }])).rejects.toThrow(
    /damaged/,
  );
  expect(await openWindow("backup").explored("ann", A, B)).toEqual([true, true]);
  await master.engine.importFog(records);
  for (const window of [master, tv])
    await vi.waitFor(async () => expect(await window.explored("ann", A, B)).toEqual([true, false]), 20_000);
});

test("a database of version 1 opens whole", async () => {
  const old = await openDB("released", 1, { upgrade: (database) => void database.createObjectStore("fog") });
  const fixture = new Uint8Array(readFileSync(new URL("../fixtures/fog/fog-v1.bin", import.meta.url)));
  await old.put("fog", fixture, ["scene", "", "ann"]);
  old.close();
  const window = openWindow("released");
  await window.glance(1500, 800);
  await window.command("sync");
  expect(await openWindow("released").explored("ann", A, [-290, 1800], [1500, 800], [1000, 990])).toEqual([
    true,
    true,
    true,
    false,
  ]);
});

test("a database of version 2 opens whole", async () => {
  const fixture = JSON.parse(
    readFileSync(new URL("../fixtures/fog/database-v2.json", import.meta.url), "utf8"),
    (_, value) => (value?.base64 ? new Uint8Array(Buffer.from(value.base64, "base64")) : value),
  );
  const upgrade = (database) => Object.keys(fixture).forEach((store) => database.createObjectStore(store));
  const stored = await openDB("second", 2, { upgrade });
  for (const [store, entries] of Object.entries(fixture))
    for (const [key, value] of entries) await stored.put(store, value, key);
  stored.close();
  // A is in the record. B and C were left by a closing window, which had not heard that B was hidden.
  expect(await openWindow("second").explored("ann", A, B, C)).toEqual([true, false, true]);
});

test("random exploring, hiding and saving in two windows ends as the same steps do in one", async () => {
  silenceWindows();
  const random = new Random(5);
  const windows = [openWindow("random"), openWindow("random")];
  const places = Array.from({ length: 6 }, (_, i) => [150 + 300 * i, 500]);
  const expected = places.map(() => false);
  for (let step = 0; step < 80; step++) {
    const [window, at] = [random.pick(windows), random.integer(0, places.length - 1)];
    const action = random.pick(["glance", "glance", "hide", "reveal", "crash", "reopen"]);
    if (action === "glance") {
      // Ground that is explored before the window hears of its hiding stays hidden, so it catches up first.
      await window.command("sync");
      await window.glance(...places[at]);
    } else if (action === "crash") await window.session.settled().then(() => window.fake.crash("compositor"));
    else if (action === "reopen") window.view("scene");
    else await window.command(around(places[at], action));
    if (["glance", "hide", "reveal"].includes(action)) expected[at] = action !== "hide";
  }
  for (const window of [...windows, ...windows]) await window.command("sync");
  for (const window of [...windows, openWindow("random")])
    expect(await window.explored("ann", ...places)).toEqual(expected);
  expect(new Set(expected).size).toBe(2);
});
