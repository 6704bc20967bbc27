import { readFileSync } from "node:fs";
import { crc32, deflateRawSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { hasShared, SHARED_ABSENT, sharedPath } from "../support/shared.js";
import { compact, databaseFiles, recordsOf, zipListing, zipOf } from "./packs.js";
import { fixture } from "./support.js";

const sceneNamed = (name, more = {}) => ({
  _id: name,
  name,
  walls: [{ _id: "w", c: [0, 0, 90, 0] }],
  ...more,
});
const packOf = (files, ...more) =>
  new Map([
    ...Object.entries(files).map(([path, data]) => [
      path,
      data.constructor === Object ? JSON.stringify(data) : data,
    ]),
    ...more.flatMap((others) => [...others]),
  ]);
const namesOf = ({ scenes }) => scenes.map(({ name }) => name);
const imagePaths = ({ images }) => Object.fromEntries([...images].map(([src, { path }]) => [src, path]));

test("a module gives the scenes of the compendia that it declares, as a zip or a folder", async () => {
  const packs = [
    { name: "maps", type: "Scene", path: "./packs/maps.db" },
    { name: "story", type: "adventure " },
    { name: "old", entity: "Scene", path: "/packs/old.db" },
    { name: "beasts", type: "Actor" },
  ];
  const adventure = {
    name: "Story",
    scenes: [sceneNamed("Cave"), sceneNamed("Keep"), sceneNamed("Cave", { name: "Flooded cave" })],
  };
  const files = packOf(
    {
      "caves-main/module.json": { id: "caves", packs },
      "caves-main/packs/maps.db": sceneNamed("Before the conversion"),
      "caves-main/packs/old.db": fixture("pack.db"),
      "caves-main/packs/beasts/CURRENT": "damaged",
      "caves-main/drafts/draft.json": sceneNamed("Draft"),
      "__MACOSX/caves-main/module.json": "\0",
    },
    await databaseFiles("caves-main/packs/maps/", recordsOf(sceneNamed("Cave")), compact),
    await databaseFiles("caves-main/packs/story/", [
      ["!adventures!a", adventure],
      ["!folders!f", { name: "Folder" }],
    ]),
  );
  const progress = [];
  const read = readScenes(zipOf(files), { onProgress: (fraction) => progress.push(fraction) });
  expect([namesOf(read), read.warnings]).toEqual([
    ["Cave", "Keep", "Flooded cave", "Bridge", "Crypte oubliée"],
    [],
  ]);
  expect(new Set(read.scenes.map(({ _id }) => _id)).size).toBe(5);
  expect(readScenes(files).scenes).toEqual(read.scenes);
  expect([progress, progress.at(-1)]).toEqual([progress.toSorted((a, b) => a - b), 1]);
});

test("what a repair or an old release left behind does not spoil a module", async () => {
  const database = await databaseFiles("packs/maps/", recordsOf(sceneNamed("Cave")));
  const repaired = { "packs/maps/lost/000003.ldb": "damaged" };
  const packs = ["maps", "absent"].map((name) => ({ name, type: "Scene" }));
  const module = { ...repaired, "module.json": { id: "caves", packs }, "packs/old/CURRENT": "damaged" };
  for (const files of [repaired, module])
    expect(namesOf(readScenes(packOf(files, database)))).toEqual(["Cave"]);
});

test("a world's records are put together to any depth, by the ids that each lists", async () => {
  const records = [
    ["!scenes!s", { name: "Inn", walls: ["b", "lost", "a"], tokens: ["t", "plain"], levels: ["l"] }],
    ["!scenes.levels!s.l", { _id: "l" }],
    ...["a", "b", "unlisted"].map((_id) => [
      `!scenes.walls!s.${_id}`,
      { _id, c: [0, 0, 9, 9], levels: ["l"] },
    ]),
    ...["t", "plain"].map((_id) => [`!scenes.tokens!s.${_id}`, { _id, x: 0, y: 0, delta: "d" }]),
    ["!scenes.tokens.delta!s.t.d", { items: ["i"] }],
    ["!scenes.tokens.delta.items!s.t.d.i", { name: "Lantern", effects: ["e"] }],
    ["!scenes.tokens.delta.items.effects!s.t.d.i.e", { name: "Lit" }],
  ];
  const { scenes, warnings } = readScenes(
    packOf({ "world.json": { id: "home" } }, await databaseFiles("data/scenes/", records)),
  );
  expect(scenes[0].walls).toMatchObject([{ _id: "b", levels: ["l"] }, { _id: "a" }]);
  expect(scenes[0].tokens.map(({ delta }) => delta)).toEqual([
    { items: [{ name: "Lantern", effects: [{ name: "Lit" }] }] },
    {},
  ]);
  expect(warnings).toEqual(['Scene "Inn": an id in walls has no record in the pack.']);
});

test("a repository without built compendia gives its sources, and names only those that are broken", () => {
  const read = readScenes(
    packOf({
      "module.json": { id: "caves", packs: [{ name: "maps", type: "Scene" }] },
      "tsconfig.json": "// a comment\n{}",
      "lang/fr.json": { walls: "Murs" },
      "node_modules/other/scene.json": sceneNamed("Of a dependency"),
      "src/a.json": Buffer.from(`\ufeff${JSON.stringify(sceneNamed("Wide"))}`, "utf16le"),
      "src/b.yml": "name: Terse\nwalls:\n  - c: [0, 0, 9, 9]",
      "src/c.json": '{"walls": [',
      "src/d.json": "",
      "src/Hut.dd2vtt": fixture("hut.dd2vtt"),
    }),
  );
  expect(namesOf(read)).toEqual(["Hut", "Wide", "Terse"]);
  expect(read.warnings).toEqual([
    expect.stringMatching(/^src\/c.json: The file is cut off/),
    "src/d.json: The file is empty.",
  ]);
});

describe("images", () => {
  const withTiles = (...sources) =>
    sceneNamed("Cave", { tiles: sources.map((src) => ({ x: 0, y: 0, texture: { src } })) });

  test("of a module are found by their paths, and never by a name alone", () => {
    const found = {
      "modules/caves/art/Caf%C3%A9%20100%25.webp?v=2": "m/art/Café 100%.webp",
      "/modules/caves/ART/roof.png": "m/art/Roof.PNG",
      "modules/old-id/art/roof.png": "m/art/Roof.PNG",
    };
    const scene = withTiles(
      ...Object.keys(found),
      "modules/caves/other/roof.png",
      "icons/roof.png",
      "modules/caves/../../../m/art/roof.png",
    );
    const files = {
      "m/module.json": { id: "caves" },
      "m/cave.json": scene,
      "m/art/Cafe\u0301 100%.webp": "x",
      "m\\art\\Roof.PNG": "roof",
      "m/unused.png": "x",
    };
    const read = readScenes(zipOf(packOf(files)));
    expect(imagePaths(read)).toEqual(found);
    const roof = read.images.get("/modules/caves/ART/roof.png");
    expect([roof.type, new TextDecoder().decode(roof.read())]).toEqual(["image/png", "roof"]);
  });

  test("beside a scene file are found by name, unless that is ambiguous", () => {
    const scene = withTiles("worlds/w/Roof.png", "x/night/tree.png", "x/rock.png");
    const files = {
      "cave.json": scene,
      "roof.webp": "x",
      "day/tree.png": "x",
      "night/tree.png": "x",
      "a/rock.png": "x",
      "b/rock.png": "x",
    };
    expect(imagePaths(readScenes(packOf(files)))).toEqual({
      "worlds/w/Roof.png": "roof.webp",
      "x/night/tree.png": "night/tree.png",
    });
  });

  test.each([
    [
      { "a.json": sceneNamed("One"), "b.json": sceneNamed("Two"), "b.jpg": "x", "one.png": "x" },
      ["one.png", "b.jpg"],
    ],
    [{ "a.json": sceneNamed("One", { img: "maps/lost.png" }), "download.jpg": "x" }, ["download.jpg"]],
    [{ "a.json": sceneNamed("One"), "c.jpg": "x", "d.jpg": "x" }, [undefined]],
  ])("become the map of a scene that lacks one, case %#", (files, maps) => {
    const { scenes, images } = readScenes(packOf(files));
    expect(scenes.map(({ background }) => images.get(background.src)?.path)).toEqual(maps);
  });
});

describe("a zip", () => {
  const text = JSON.stringify(sceneNamed("Cave", { name: "" }));
  const stored = Buffer.from(zipOf(packOf({ "cave.json": text }), { level: 0 }));
  const withByte = (at, value) => Buffer.from(stored).fill(value, at, at + 1);
  const directory = stored.indexOf("PK\x01\x02");

  test("may be Zip64, with names in the DOS code page", () => {
    const zip = zipListing([{ path: "H\x94hle.json", size: text.length }], deflateRawSync(text), crc32(text));
    expect(namesOf(readScenes(zip))).toEqual(["Höhle"]);
  });

  test("cannot name a file outside itself", () => {
    const read = readScenes(
      zipOf(
        packOf({ "cave.json": text, "../a.json": sceneNamed("A"), "x\\..\\..\\b.json": sceneNamed("B") }),
      ),
    );
    expect([namesOf(read), read.warnings]).toEqual([
      ["cave"],
      [expect.stringMatching(/leads out of the pack.* 2 times/)],
    ]);
  });

  test.each([
    [stored.subarray(0, -30), /zip is cut off/],
    [withByte(50, 0), /cave.json fails its checksum/],
    [withByte(directory + 8, 1), /has a password/],
    [withByte(directory + 10, 14), /another method than Deflate/],
    [withByte(directory + 42, 9), /cave.json is not where it is listed/],
    [zipOf(packOf({ "readme.txt": "x", "inner.zip": stored })), /Open the archive inside it, inner.zip/],
    [zipOf([]), /holds no scene/],
    [zipOf(packOf({ "cave.json": "{" })), /cave.json: The file is cut off/],
  ])("that gives no scene names the cause, case %#", (zip, cause) => {
    expect(() => readScenes(zip)).toThrow(
      expect.objectContaining({ name: "SceneFileError", message: expect.stringMatching(cause) }),
    );
  });
});

test("a real module opens as it is downloaded", ({ skip }) => {
  skip(!hasShared, SHARED_ABSENT);
  const { scenes, warnings, images } = readScenes(readFileSync(sharedPath("packs", "orbs-bad-maps.zip")));
  expect([scenes.length, scenes.flatMap(({ walls }) => walls).length, warnings]).toEqual([46, 463, []]);
  const pictured = scenes.filter(({ background }) => images.get(background.src)?.read().length > 0);
  expect(namesOf({ scenes: pictured })).toEqual(["Tavern-4"]);
});
