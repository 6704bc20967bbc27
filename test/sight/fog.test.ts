import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { outlineContains } from "../../src/geometry/polygon.js";
import { padRect } from "../../src/geometry/rect.js";
import { segmentSpanInRect } from "../../src/geometry/segment.js";
import { Random } from "../../src/scene/generate/random.js";
import { BlockRaster } from "../../src/workers/fog/block-raster.js";
import { coarsenFog } from "../../src/workers/fog/combine-fog.js";
import { ExploredBlocks } from "../../src/workers/fog/explored-blocks.js";
import { decodeFog, encodeFog } from "../../src/workers/fog/fog-codec.js";
import { fillOutline } from "../../src/workers/fog/fog-edits.js";
import { FogSet } from "../../src/workers/fog/fog-set.js";
import { cellSizeFor, FogTiles } from "../../src/workers/fog/fog-tiles.js";
import { hashBytes } from "../../src/workers/hash.js";

const FIXTURE = new Uint8Array(readFileSync(new URL("../fixtures/fog/fog-v1.bin", import.meta.url)));
/** What the fixture holds. */
const TRIANGLE = [-300, -100, 2000, -100, -300, 1900];
const BOUNDS = { x: -512, y: -512, width: 3000, height: 3000 };

function explore(points, fog = new FogTiles(), area = BOUNDS, coverage = "inside") {
  fillOutline(fog, points, area, coverage);
  return fog;
}

/** A byte for each cell, asked for one by one. */
function cellsIn(fog, { x, y, width, height }) {
  const columns = width / 2;
  return Buffer.alloc((columns * height) / 2).map((_, i) =>
    fog.isExplored(x + 2 * (i % columns), y + 2 * Math.floor(i / columns)),
  ) as Buffer;
}

const square = (x, y, side) => [x, y, x + side, y, x + side, y + side, x, y + side];

describe("cells", () => {
  test("a cell is explored exactly when all of it is inside the polygon, and hidden when any of it is", () => {
    const random = new Random(3);
    for (let round = 0; round < 40; round++) {
      // Every other polygon has its corners on cell borders.
      const place = () => (round % 2 ? random.between(-600, 600) : 64 * random.integer(-9, 9));
      const points = Array.from({ length: 2 * random.integer(3, 9) }, place);
      const sides = points.flatMap((x, i) =>
        i % 2 ? [] : [[x, points[i + 1], points.at(i - 2), points.at(i - 1)]],
      );
      const area = { x: -600, y: -600, width: 1200, height: 1200 };
      const [fog, touched] = ["inside", "touched"].map((coverage) =>
        explore(points, new FogTiles(), area, coverage),
      );
      const wrong = [];
      for (let sample = 0; sample < 4000; sample++) {
        const [x, y] = [2 * random.integer(-300, 299), 2 * random.integer(-300, 299)];
        const inner = padRect({ x, y, width: 2, height: 2 }, -1e-5);
        const isCut = sides.some((side) => segmentSpanInRect(side, inner));
        const hasMiddle = outlineContains(points, x + 1, y + 1);
        if (fog.isExplored(x + 1, y + 1) !== (hasMiddle && !isCut)) wrong.push([x, y]);
        if (touched.isExplored(x + 1, y + 1) !== (hasMiddle || isCut)) wrong.push([x, y, "touched"]);
      }
      expect(wrong, `polygon ${points}`).toEqual([]);
    }
  });

  test("one look after another explores just what each would alone, whatever is skipped", () => {
    const random = new Random(5);
    const area = { x: -200, y: -200, width: 400, height: 400 };
    const raster = new BlockRaster();
    for (let round = 0; round < 60; round++) {
      const [fog, expected] = [new FogTiles(), new FogTiles()];
      const explored = new ExploredBlocks(fog, area);
      const place = () => (round % 2 ? random.between(-300, 300) : 16 * random.integer(-18, 18));
      const points = Array.from({ length: 2 * random.integer(3, 7) }, place);
      for (let look = 0; look < 8; look++) {
        points[random.integer(0, points.length - 1)] = place();
        explored.add(raster.draw([new Float64Array(points)], area, fog.cellSize));
        explore(points, expected, area);
      }
      expect(isDeepStrictEqual(encodeFog(fog), encodeFog(expected)), `round ${round}`).toBe(true);
    }
  });

  test("adding and erasing do what they would to single cells, in a fog and in all that follows it", () => {
    const random = new Random(9);
    // Round the corner of four tiles.
    const area = { x: -128, y: -128, width: 256, height: 256 };
    for (let round = 0; round < 12; round++) {
      const [fog, replica] = [new FogSet(2), new FogSet(2)];
      let expected = cellsIn(new FogTiles(), area);
      for (let edit = 0; edit < 12; edit++) {
        const place = () => (edit % 2 ? random.between(-200, 200) : 64 * random.integer(-3, 1));
        const shape = edit % 2 ? Array.from({ length: 8 }, place) : square(place(), place(), 192);
        const mask = explore(shape, new FogTiles(), area);
        const [before, masked] = [expected, cellsIn(mask, area)];
        const action = random.pick(["look", "add", "erase", "erase"]);
        expected = before.map((cell, i) => (masked[i] ? action !== "erase" : cell));
        if (action === "look") explore(shape, fog.of("ada"), area);
        else {
          const flipped = cellsIn(fog.combine(action, "ada", mask), area);
          expect(flipped.equals(before.map((cell, i) => cell ^ expected[i]))).toBe(true);
        }
        // A patch holds several edits, such as one that empties a tile and one that starts it anew.
        if (random.chance(0.5)) continue;
        replica.follow(fog.takeChanges());
        const restored = new FogSet(2);
        restored.follow(replica.snapshot());
        for (const tiles of [fog, replica, restored].map((set) => set.of("ada"))) {
          expect(cellsIn(tiles, area).equals(expected), `round ${round}, edit ${edit}`).toBe(true);
          expect(cellsIn(decodeFog(encodeFog(tiles)), area).equals(expected)).toBe(true);
        }
      }
      fog.combine("erase", "ada", explore(square(-200, -200, 400)));
      replica.follow(fog.takeChanges());
      expect([fog, replica].map((set) => set.of("ada").tileCount)).toEqual([0, 0]);
    }
  });

  test("blocks that are explored all over share their memory, and huge scenes get larger cells", () => {
    const { bytes } = explore(square(-512, -512, 3072), undefined, padRect(BOUNDS, 100));
    // 36 tiles and one page of blocks, where the cells' bits would take 295 KB.
    expect(bytes).toBe(36 * 400 + 8192);
    expect([8192, 32_768, 250_000].map((width) => cellSizeFor({ width, height: 100 }))).toEqual([2, 2, 16]);
  });

  test("a copy of a fog has its full tiles, at three numbers each", () => {
    const [fog, copy] = [new FogSet(2), new FogSet(2)];
    explore(square(-512, -512, 1024), fog.of("ada"));
    const snapshot = fog.snapshot();
    copy.follow(snapshot);
    expect(snapshot.patches[0][1]).toHaveLength(1 + 4 * 3);
    expect(encodeFog(copy.of("ada"))).toEqual(encodeFog(fog.of("ada")));
  });

  test("larger cells keep fog in place and never add any", () => {
    expect(encodeFog(coarsenFog(explore(TRIANGLE), 8))).toEqual(
      encodeFog(explore(TRIANGLE, new FogTiles(8))),
    );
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
    const cellsOf = (fog) => cellsIn(fog, { x: -600, y: -600, width: 2800, height: 2800 });
    expect(cellsOf(fog).equals(cellsOf(explore(TRIANGLE)))).toBe(true);
    expect(cellsOf(decodeFog(encodeFog(fog))).equals(cellsOf(fog))).toBe(true);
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
