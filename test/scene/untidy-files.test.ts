import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Sight } from "../../src/geometry/sight.js";
import { checkScene } from "../../src/scene/check/check-scene.js";
import { exportScene } from "../../src/scene/export-scene.js";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { fixture, FIXTURES, readData } from "./support.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const SPELLINGS = {
  string: (text) => text,
  "string with a byte-order mark": (text) => `\ufeff${text}`,
  ArrayBuffer: (text) => new TextEncoder().encode(text).buffer,
  "part of a buffer": (text) => Buffer.from(`xx${text}xx`).subarray(2, -2),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE with a mark": (text) => utf16(`\ufeff${text}`),
  "UTF-16BE with a mark": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16LE without a mark": utf16,
  "UTF-16BE without a mark": (text) => utf16(text).swap16(),
  "Windows-1252": (text) => Buffer.from(text.replaceAll("’", "\x92"), "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
};

test.each(Object.keys(SPELLINGS))("every format reads the same as %s", (spelling) => {
  for (const name of FIXTURES) {
    const content = SPELLINGS[spelling](fixture(name).toString());
    expect(readScenes(content).scenes, name).toEqual(readScenes(fixture(name)).scenes);
  }
});

test.each(["v07.json", "alchemist.json", "hut.dd2vtt"])(
  "%s reads the same with quoted numbers and switches",
  (name) => {
    const quoted = (key, value) =>
      key !== "hp" && /number|boolean/.test(typeof value) ? ` ${value}` : value;
    expect(readData(JSON.parse(fixture(name).toString(), quoted))).toEqual(readScenes(fixture(name)));
  },
);

test("an unusable wall is skipped with a warning that names it", () => {
  const walls =
    '[{"c":[0,0,9,9]}, {"_id":"short","c":[1,2,3]}, {"c":[1,null,3,4]}, {"c":[1,"",3,4]}, {"c":[1e999,0,0,0]}, "id"]';
  const { scenes, warnings } = readScenes(`{"name":"Ruin","walls":${walls}}`);
  expect(scenes[0].walls).toHaveLength(1);
  expect(warnings[0]).toBe(
    'Scene "Ruin": wall 2 ("short") was skipped: c must be four numbers within ±10,000,000, not [1,2,3].',
  );
  expect(warnings.map((warning) => /wall (\d).* skipped/.exec(warning)[1])).toEqual([
    "2",
    "3",
    "4",
    "5",
    "6",
  ]);
});

test("a wall with an unknown restriction still blocks, with a warning", () => {
  const { scenes, warnings } = readData({ walls: [{ _id: "odd", c: [0, 0, 9, 9], sight: 15 }] });
  expect(scenes[0].walls[0].sight).toBe(20);
  expect(warnings).toEqual([expect.stringMatching(/"odd".*sight must be one of 0, 10, 20, 30, 40, not 15/)]);
});

test("one damaged byte does not garble the rest of a UTF-8 file", () => {
  const { scenes, warnings } = readScenes(Buffer.from('{"name":"été ?","walls":[]}').fill(0xff, 15, 16));
  expect([scenes[0].name, warnings]).toEqual(["été \ufffd", [expect.stringContaining("not valid UTF-8")]]);
});

test("a level that the scene lacks is named", () => {
  const { warnings } = readScenes(fixture("v14.yaml").toString().replace("[ground]", "[Ground]"));
  expect(warnings).toEqual([expect.stringContaining('wall "below" names the level "Ground"')]);
});

test("keys that reach a prototype are left out", () => {
  const { scenes, warnings } = readScenes('{"walls":[],"flags":{"__proto__":{"polluted":1},"kept":1}}');
  expect(Object.getOwnPropertyNames(scenes[0].flags)).toEqual(["kept"]);
  expect(warnings).toEqual([expect.stringContaining("__proto__")]);
});

test("a repeated warning comes once, with its first place and a count", () => {
  const notes = Array(4).fill({ flags: { tool: { constructor: 1 } } });
  const lights = Array(1500).fill({ x: 0, y: 0, config: { color: "dusk" } });
  expect(readData({ name: "Hall", walls: [], notes, lights }).warnings).toEqual([
    expect.stringMatching(/"constructor" was left out of "notes.0.flags.tool".* 4 times\.$/),
    expect.stringMatching(/^Scene "Hall": light 1: config.color .*"dusk".* 1,500 times\.$/),
  ]);
});

test("a colour may have a name", () => {
  const { scenes, warnings } = readData({ walls: [], backgroundColor: " Teal", gridColor: "black" });
  expect([scenes[0].backgroundColor, scenes[0].grid.color, warnings]).toEqual(["#008080", "#000000", []]);
});

test("one unreadable scene does not cost a file its others", () => {
  const { scenes, warnings } = readData([
    { name: "Bad", width: -1, walls: [] },
    { name: "Good", walls: [] },
  ]);
  expect(scenes.map(({ name }) => name)).toEqual(["Good"]);
  expect(warnings).toEqual([expect.stringMatching(/"Bad" cannot be read: width/)]);
});

test.each([
  ["", /empty/],
  [Buffer.from("\ufeff \r\n"), /empty/],
  [fixture("v13.json").subarray(0, 300), /cut off/],
  [fixture("pack.db").subarray(0, 200), /cut off: it ends at line 3/],
  ['{"walls": [],\n}', /not valid JSON at line 2/],
  ['{"walls": []} and more', /not valid JSON/],
  ["walls: [\nname: x", /valid YAML.* line 2/],
  ["<!doctype html><title>Not found</title>", /HTML/],
  [Buffer.from("89504e470d0a1a0a", "hex"), /an image/],
  [Buffer.from("504b03041400", "hex"), /zip is cut off/],
  [Buffer.from("1f8b0800", "hex"), /an archive other than a zip/],
  ['{"id":"caves","title":"Caves","version":"1.0"}', /whole zip or folder/],
  ['{"name":"Goblin","type":"npc"}', /no scene.*name, type/],
  ['{\n"walls": [],\n"darkness": NaN,\n"name": "Numberless"}', /not valid JSON at line 3: .*NaN/],
  ["// exported by hand\n{}", /starts with a comment/],
  [Buffer.from('{"name":"\x95\\\x83"}', "latin1"), /not valid JSON.*save it as UTF-8/],
  ["Dear diary", /no scene/],
  ["[]", /no scene/],
  ['{"walls":[{"from":1,"to":2}]}', /none of its walls/],
  ['{"width":100,"height":100,"walls":"many"}', /walls must be a list/],
  ['{"width":"1.000,5","height":100,"walls":[]}', /width must be a number/],
])("refusal %# names its cause", (content, cause) => {
  expect(() => readScenes(content)).toThrow(
    expect.objectContaining({ name: "SceneFileError", message: expect.stringMatching(cause) }),
  );
});

describe("a mutated file gives usable scenes or a SceneFileError", () => {
  function expectResultOrRefusal(content) {
    let scenes;
    try {
      ({ scenes } = readScenes(content));
    } catch (error) {
      if (error.name === "SceneFileError") return;
      throw error;
    }
    for (const scene of scenes) {
      new Sight(scene).polygon({ x: 150, y: 150 }, { type: "sight" });
      checkScene(scene);
      expect(readData(exportScene(scene)).scenes).toEqual([scene]);
      expect(exportScene(scene, { format: "v14" }).walls).toHaveLength(scene.walls.length);
    }
  }
  const settings = { seed: 7, numRuns: 400 };

  test.each(FIXTURES)("bytes of %s", (name) => {
    const original = [...fixture(name)];
    const bytes = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('[]{}",:-0919e.&*!\n '))), {
      maxLength: 4,
    });
    const splice = fc.tuple(fc.nat(original.length), fc.nat(6), bytes);
    const holds = (splices) =>
      expectResultOrRefusal(
        Uint8Array.from(
          splices.reduce((file, [at, count, added]) => file.toSpliced(at, count, ...added), original),
        ),
      );
    fc.assert(fc.property(fc.array(splice, { minLength: 1, maxLength: 3 }), holds), settings);
  });

  test.each(FIXTURES)("values of %s", (name) => {
    const text = /yaml|db/.test(name)
      ? JSON.stringify(readScenes(fixture(name)).scenes)
      : fixture(name).toString();
    let count = 0;
    JSON.parse(text, () => count++);
    const odd = fc.oneof(
      fc.constantFrom(undefined, null, -1, 0, 3, 1e-300, 1e7, -1e300, "", "7", [], {}),
      fc.jsonValue({ maxDepth: 2 }),
    );
    const holds = (swaps) => {
      const replacements = new Map(swaps);
      let index = 0;
      const data = JSON.parse(text, (_, value) =>
        replacements.has(++index) ? replacements.get(index) : value,
      );
      expectResultOrRefusal(JSON.stringify(data) ?? "");
    };
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(count), odd), { minLength: 1, maxLength: 8 }), holds),
      settings,
    );
  });
});
