import "fake-indexeddb/auto";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { outlineContains } from "../../src/geometry/polygon.js";
import { padRect } from "../../src/geometry/rect.js";
import { segmentSpanInRect } from "../../src/geometry/segment.js";
import { Random } from "../../src/scene/generate/random.js";
import { decodeFog, encodeFog } from "../../src/workers/fog/fog-codec.js";
import { FogKeeper } from "../../src/workers/fog/fog-keeper.js";
import { FogStore } from "../../src/workers/fog/fog-store.js";
import { cellSizeFor, FogTiles, TILE_WORDS } from "../../src/workers/fog/fog-tiles.js";
import { Raster } from "../../src/workers/fog/raster.js";
import { hashBytes } from "../../src/workers/hash.js";

const FIXTURE = new Uint8Array(readFileSync(new URL("../fixtures/fog/fog-v1.bin", import.meta.url)));
/** What the fixture holds. */
const TRIANGLE = [-300, -100, 2000, -100, -300, 1900];
const BOUNDS = { x: -512, y: -512, width: 3000, height: 3000 };

function explore(points, fog = new FogTiles(), area = BOUNDS) {
  const raster = new Raster();
  for (const key of fog.keysIn(area)) {
    const cells = new Int32Array(TILE_WORDS);
    raster.fill(points, fog.rectOf(key), cells);
    fog.add(key, cells);
  }
  return fog;
}

const square = (x, y, side) => [x, y, x + side, y, x + side, y + side, x, y + side];

describe("cells", () => {
  test("a cell is explored exactly when all of it is inside the polygon", () => {
    const random = new Random(3);
    for (let round = 0; round < 40; round++) {
      // Every other polygon has its corners on cell borders.
      const place = () => (round % 2 ? random.between(-600, 600) : 64 * random.integer(-9, 9));
      const points = Array.from({ length: 2 * random.integer(3, 9) }, place);
      const sides = points.flatMap((x, i) =>
        i % 2 ? [] : [[x, points[i + 1], points.at(i - 2), points.at(i - 1)]],
      );
      const fog = explore(points, new FogTiles(), { x: -600, y: -600, width: 1200, height: 1200 });
      const wrong = [];
      for (let sample = 0; sample < 4000; sample++) {
        const [x, y] = [2 * random.integer(-300, 299), 2 * random.integer(-300, 299)];
        const inner = padRect({ x, y, width: 2, height: 2 }, -1e-5);
        const isInside =
          outlineContains(points, x + 1, y + 1) && !sides.some((side) => segmentSpanInRect(side, inner));
        if (fog.isExplored(x + 1, y + 1) !== isInside) wrong.push([x, y]);
      }
      expect(wrong, `polygon ${points}`).toEqual([]);
    }
  });

  test("tiles that are explored all over share their memory, and huge scenes get larger cells", () => {
    expect(explore(square(-512, -512, 3072)).bytes).toBe(4 * TILE_WORDS);
    expect([8192, 32_768, 250_000].map((width) => cellSizeFor({ width, height: 100 }))).toEqual([2, 2, 16]);
  });

  test("merging into larger cells keeps fog in place and never adds any", () => {
    const coarse = new FogTiles(8);
    coarse.merge(explore(TRIANGLE).whole);
    expect(coarse.tiles).toEqual(explore(TRIANGLE, new FogTiles(8)).tiles);
  });
});

describe("records", () => {
  test("format 1 opens, and loses nothing when written again", () => {
    const fog = decodeFog(FIXTURE);
    expect(
      [
        [0, 0],
        [-290, 1800],
        [1000, 1000],
        [-310, 0],
      ].map(([x, y]) => fog.isExplored(x, y)),
    ).toEqual([true, true, false, false]);
    expect(fog.tiles).toEqual(explore(TRIANGLE).tiles);
    expect(decodeFog(encodeFog(fog)).tiles).toEqual(fog.tiles);
  });

  test("a newer format, and what is no record, are refused by name", () => {
    expect(() => decodeFog(FIXTURE.with(4, 2))).toThrow(/format 2, which needs a newer Sightgate/);
    for (const junk of [null, "fog", {}, new Uint8Array(40)])
      expect(() => decodeFog(junk)).toThrow(/no fog record/);
  });

  test("mutated records give a FogError, or with a mended checksum perhaps a fog", () => {
    const random = new Random(7);
    const outcomes = new Set();
    const outcomeOf = (bytes) => {
      try {
        return decodeFog(bytes).constructor.name;
      } catch (error) {
        return error.name;
      }
    };
    for (let round = 0; round < 1200; round++) {
      const list = [...FIXTURE];
      for (let edits = random.integer(1, 4); edits > 0; edits--) {
        const at = random.integer(0, random.chance(0.2) ? 24 : list.length - 1);
        const inserted = Array.from({ length: random.pick([0, 1, 1, 1, 9]) }, () =>
          random.pick([0, 255, random.integer(0, 255)]),
        );
        list.splice(at, random.pick([inserted.length, inserted.length, 1, 5000]), ...inserted);
      }
      const bytes = new Uint8Array(list);
      if (Buffer.compare(bytes, FIXTURE) !== 0) expect(outcomeOf(bytes)).toBe("FogError");
      if (bytes.length < 4) continue;
      new DataView(bytes.buffer).setUint32(bytes.length - 4, hashBytes(bytes.subarray(0, -4)), true);
      outcomes.add(outcomeOf(bytes));
    }
    expect(outcomes).toEqual(new Set(["FogError", "FogTiles"]));
  });
});

describe("storage", () => {
  const keeper = (store, key) => new FogKeeper({ key, bounds: BOUNDS, kept: new FogTiles().whole }, store);

  test("two windows that save the same fog lose nothing of each other's", async () => {
    const key = ["scene", "", "player"];
    const [first, second, later] = [1, 2, 3].map(() => keeper(new FogStore("windows"), key));
    explore(square(0, 0, 100), first.fog);
    explore(square(1000, 0, 100), second.fog);
    await Promise.all([first.save(), second.save()]);
    explore(square(2000, 0, 100), first.fog);
    await first.save();
    await later.load("replace");
    expect([50, 550, 1050, 2050].map((x) => later.fog.isExplored(x, 50))).toEqual([true, false, true, true]);
  });

  test("a reset clears every level and user of its scene, and no other scene", async () => {
    const store = new FogStore("reset");
    const keys = [
      ["a", "", "gm"],
      ["a", "attic", "player"],
      ["ab", "", "gm"],
    ];
    for (const key of keys) await keeper(store, key).save();
    await keeper(store, keys[0]).reset("scene");
    expect(await Promise.all(keys.map(async (key) => (await store.read(key)) !== undefined))).toEqual([
      false,
      false,
      true,
    ]);
  });
});
