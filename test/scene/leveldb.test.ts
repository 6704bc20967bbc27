import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { readDatabase } from "../../src/scene/read/leveldb/database.js";
import { UnpackBudget } from "../../src/scene/read/pack/pack-file.js";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import {
  compact,
  databaseFiles,
  databaseWith,
  databaseWithTable,
  filesIn,
  logOf,
  recordsOf,
  zipOf,
} from "./packs.js";

function contentsOf(files) {
  const folder = {
    path: "",
    files: new Map(
      [...files].map(([path, bytes]) => [path, { path, size: bytes.length, read: () => bytes }]),
    ),
  };
  const values = readDatabase(folder, /^/, new UnpackBudget(), expect.unreachable);
  return Object.fromEntries(
    [...values].map(([key, bytes]) => [key, JSON.parse(Buffer.from(bytes).toString())]),
  );
}

const namesIn = (pack) => readScenes(pack).scenes.map(({ name }) => name);
const sceneNamed = (name) => ({ _id: name, name, walls: [{ c: [0, 0, 90, 0] }, { c: [90, 0, 90, 90] }] });

test("reads what LevelDB itself reads, after any writes, deletions, compactions and restarts", async () => {
  const key = fc.nat(30).map((number) => `!key!${number}`);
  // The longest values span several blocks of the log.
  const value = fc
    .tuple(fc.string(), fc.constantFrom(1, 50, 9000))
    .map(([text, times]) => text.repeat(times));
  const step = fc.oneof(
    { weight: 12, arbitrary: fc.tuple(key, value).map((pair) => (database) => database.put(...pair)) },
    { weight: 5, arbitrary: key.map((name) => (database) => database.del(name)) },
    fc.constantFrom(compact, (database) => database.close().then(() => database.open())),
  );
  const holds = async (steps, compression) => {
    let expected;
    const write = async (database) => {
      for (const run of steps) await run(database);
      expected = Object.fromEntries(await database.iterator().all());
    };
    expect(contentsOf(await databaseFiles("", [], write, { compression, blockSize: 1024 }))).toEqual(
      expected,
    );
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 70 }), fc.boolean(), holds), {
    seed: 5,
    numRuns: 8,
  });
});

test("tables and logs that the manifest has dropped do not bring a deleted scene back", async () => {
  let leftOver;
  const files = await databaseFiles(
    "",
    recordsOf(sceneNamed("Kept"), sceneNamed("Gone")),
    async (database, folder) => {
      const withLog = filesIn(folder);
      await compact(database);
      leftOver = [...withLog, ...filesIn(folder)];
      await database.del("!scenes!Gone");
      await compact(database);
    },
  );
  const stale = leftOver.map(([name]) => name).filter((name) => !files.has(name));
  expect(stale.join()).toMatch(/\.log.*\.ldb/);
  expect(namesIn(new Map([...leftOver, ...files]))).toEqual(["Kept"]);
});

describe("a damaged database", () => {
  let files;
  beforeAll(async () => {
    files = await databaseFiles("maps/", recordsOf(sceneNamed("Old")), async (database) => {
      await compact(database);
      for (const name of ["New", "Newest"]) await database.put(`!scenes!${name}`, { name, walls: [] });
    });
  });
  function changed(ending, change) {
    const copy = new Map(files);
    const [path, bytes] = [...files].find(([name]) => ending.test(name));
    const content = change(Buffer.from(bytes));
    if (content === undefined) copy.delete(path);
    else copy.set(path, content);
    return copy;
  }
  const flipped = (bytes) => bytes.fill(bytes[20] ^ 1, 20, 21);
  const cut = (bytes) => bytes.subarray(0, -5);
  const lost = () => undefined;

  test.each([
    [/ldb$/, flipped, /maps\/\d+.ldb is damaged: a block fails its checksum/],
    [/log$/, flipped, /maps\/\d+.log is damaged: a block fails its checksum/],
    [/MANIFEST/, flipped, /MANIFEST-\d+ is damaged/],
    [/ldb$/, cut, /ldb is cut off: it has \d+ of \d+ bytes/],
    [/MANIFEST/, cut, /MANIFEST-\d+ is cut off/],
    [/ldb$/, lost, /incomplete: maps\/\d+.ldb is missing/],
    [/CURRENT/, lost, /maps\/CURRENT is missing/],
    [/CURRENT/, () => "../MANIFEST-000002", /names no manifest/],
    [/ldb$/, () => "version https://git-lfs.github.com/spec/v1\n", /only a Git LFS pointer/],
  ])("%s, case %#, is refused with its cause", (ending, change, cause) => {
    expect(() => readScenes(changed(ending, change))).toThrow(
      expect.objectContaining({ name: "SceneFileError", message: expect.stringMatching(cause) }),
    );
  });

  test("loses only the write that its log ends in, and says so", () => {
    const { scenes, warnings } = readScenes(changed(/log$/, cut));
    expect(scenes.map(({ name }) => name)).toEqual(["Old", "New"]);
    expect(warnings).toEqual([expect.stringMatching(/log is cut off/)]);
  });

  test("still opens after Git has changed the line ending of CURRENT", () => {
    expect(namesIn(changed(/CURRENT/, (bytes) => String(bytes).replace("\n", "\r\n")))).toEqual(
      namesIn(files),
    );
  });

  function outcomeOf(pack) {
    try {
      return readScenes(pack);
    } catch (error) {
      if (error.name !== "SceneFileError") throw error;
    }
  }
  const splices = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.uint8Array({ maxLength: 3 })), {
    minLength: 1,
    maxLength: 3,
  });
  const spliced = (bytes, edits) =>
    Uint8Array.from(
      edits.reduce(
        (list, [at, count, added]) => list.toSpliced(at % (list.length + 1), count, ...added),
        [...bytes],
      ),
    );
  const settings = { seed: 11, numRuns: 500 };

  test("never gives other walls than were stored, whichever bytes change", () => {
    const [{ walls }] = readScenes(files).scenes;
    const zip = zipOf(files);
    const holds = (ending, edits) => {
      const outcome = outcomeOf(
        ending ? changed(ending, (bytes) => spliced(bytes, edits)) : spliced(zip, edits),
      );
      for (const scene of outcome?.scenes ?? [])
        expect(scene.walls).toEqual(scene.name === "Old" ? walls : []);
    };
    fc.assert(
      fc.property(fc.constantFrom(/ldb$/, /log$/, /MANIFEST/, /CURRENT/, null, null), splices, holds),
      settings,
    );
  });

  test("gives scenes or a SceneFileError when the damage lies under a right checksum", () => {
    const [key, value] = [Buffer.from("!scenes!a"), Buffer.from('{"walls":[]}')];
    const block = [
      0,
      key.length + 8,
      value.length,
      ...key,
      1,
      1,
      0,
      0,
      0,
      0,
      0,
      0,
      ...value,
      0,
      0,
      0,
      0,
      1,
      0,
      0,
      0,
    ];
    const batch = [1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, key.length, ...key, value.length, ...value];
    const log = { "000002.log": logOf(Uint8Array.from(batch)) };
    const packs = [
      (edits) => databaseWithTable(spliced(block, edits), 0),
      (edits) => databaseWithTable(spliced([block.length, (block.length - 1) << 2, ...block], edits), 1),
      (edits) => databaseWith([2, 2], { "000002.log": logOf(spliced(batch, edits)) }),
      (edits) => databaseWith(spliced([1, 1, 65, 2, 2, 9, 0, 3, 4, 4, 9, 5, 0, 1, 65, 6, 0, 1], edits), log),
    ];
    for (const pack of packs) expect(readScenes(pack([])).scenes).toHaveLength(1);
    fc.assert(
      fc.property(fc.constantFrom(...packs), splices, (pack, edits) => void outcomeOf(pack(edits))),
      settings,
    );
  });
});
