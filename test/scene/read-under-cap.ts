// Builds one large or hostile file, reads it and prints the outcome. limits.test.ts runs it under a memory cap.
import { deflateRawSync } from "node:zlib";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { databaseWithLog, databaseWithTable, varint, zipListing } from "./packs.js";

const MEGABYTE = 1024 * 1024;
const list = (count, entry) => Array.from({ length: count }, (_, index) => entry(index));
const scene = (fields) =>
  JSON.stringify({ width: 250_000, height: 250_000, padding: 0, walls: [], ...fields });

function universalVtt(megabytes) {
  const bytes = Buffer.alloc(megabytes * MEGABYTE, "A");
  bytes.write('{"resolution":{"map_size":{"x":9,"y":9},"pixels_per_grid":256},"image":"iVBOR');
  bytes.write('"}', bytes.length - 2);
  return bytes;
}

/** Deflated: one megabyte of zeros, over and over. */
function zeros(megabytes) {
  const block = deflateRawSync(Buffer.alloc(MEGABYTE), { finishFlush: 3 });
  return Buffer.concat([...list(megabytes, () => block), deflateRawSync("")]);
}

const FILES = {
  "crossing walls": () => scene({ walls: list(6000, (i) => ({ c: [0, i * 7, 50_000, 50_000 - i * 8] })) }),
  "multiplying aliases": () =>
    [
      "walls: []",
      "a0: &a0 [x, x]",
      ...list(40, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`),
    ].join("\n"),
  "an alias of itself": () => "walls: &loop [*loop]",
  "endless aliases": () => `a: &a 1\nwalls: [${"*a, ".repeat(500_000)}]`,
  "nested JSON": () => "[".repeat(20 * MEGABYTE),
  "nested YAML": () => `walls: ${"[".repeat(100_000)}`,
  "nested YAML lists": () => "- ".repeat(100_000),
  "dense YAML": () => `walls: [${"1,".repeat(3 * MEGABYTE)}]`,
  "large YAML": () => "a: 1\n".repeat(4 * MEGABYTE),
  "endless objects": () => `[${"{},".repeat(10 * MEGABYTE)}{}]`,
  "endless numbers": () => `[${"0,".repeat(30 * MEGABYTE)}0]`,
  "endless lines": () => "{}\n".repeat(3 * MEGABYTE),
  "too many walls": () => scene({ walls: list(500_001, () => ({})) }),
  "too many lights": () => scene({ lights: list(20_001, () => ({})) }),
  "too wide": () => scene({ width: 1_000_001 }),
  "too large": () => new Uint8Array(401 * MEGABYTE),
  "too many files": () => zipListing(list(200_001, (i) => ({ path: `${i}` }))),
  "too much unpacked": () => zipListing(list(5, (i) => ({ path: `${i}.png`, size: 4000 * MEGABYTE }))),
  "a zip bomb": () => zipListing([{ path: "map.json", size: 1000 * MEGABYTE }], zeros(1000)),
  "a zip bomb that hides its size": () => zipListing([{ path: "map.json", size: 2 * MEGABYTE }], zeros(4000)),
  "a Snappy bomb": () => databaseWithTable(Uint8Array.from([...varint(3000 * MEGABYTE), 0, 0]), 1),
  "endless records": () => databaseWithLog(1_000_001),
  "200 MB Universal VTT": () => universalVtt(200),
  "200,000 walls": () =>
    scene({
      walls: list(200_000, (i) => ({
        c: [0, 0, 300, 200].map((offset, axis) => offset + 500 * (axis % 2 ? Math.floor(i / 500) : i % 500)),
      })),
    }),
};

for (const name of process.argv.slice(2)) {
  try {
    const [{ walls, background }] = readScenes(FILES[name]()).scenes;
    console.log(`${walls.length} walls, ${Math.round((background.src ?? "").length / MEGABYTE)} MB of image`);
  } catch (error) {
    console.log(`${error.name}: ${error.message}`);
  }
}
