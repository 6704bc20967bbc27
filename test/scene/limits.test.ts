import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";

const script = fileURLToPath(new URL("read-under-cap.ts", import.meta.url));

/** One line of outcome a file. Running out of heap or time fails the child, and so the test. */
async function readUnderCap(megabytes, names) {
  const flags = [`--max-old-space-size=${megabytes}`, "--import", "tsx"];
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, script, ...names], {
    timeout: 100_000,
  });
  return stdout.trim().split("\n");
}

test("files past a limit are refused within 256 MB of heap", async () => {
  const causes = {
    "crossing walls": "cross or overlap in more than 1,000,000 places",
    "multiplying aliases": "aliases multiply",
    "an alias of itself": "nested too deeply",
    "endless aliases": "too many YAML aliases",
    "nested JSON": "nested too deeply",
    "nested YAML": "nested too deeply",
    "nested YAML lists": "nested too deeply",
    "dense YAML": "too many values for YAML",
    "large YAML": "too large for YAML",
    "endless objects": "too many lists and objects",
    "endless numbers": "too many values",
    "endless lines": "too many lines",
    "too many walls": "500,001 walls, and the limit is 500,000",
    "too many lights": "20,001 lights, and the limit is 20,000",
    "too wide": "width must be from 1 to 1,000,000 px",
    "too large": "the limit is 400 MB",
    "too many files": "too many files: the limit is 200,000",
    "too much unpacked": "20,000 MB unpacked: the limit is 16,384 MB",
    "a zip bomb": "unpack to too much: the limit is 400 MB",
    "a zip bomb that hides its size": "map.json does not unpack to its stated size",
    "a Snappy bomb": "unpack to too much",
    "endless records": "too many records: the limit is 1,000,000",
  };
  const refusals = Object.values(causes).map((cause) => expect.stringMatching(`^SceneFileError: .*${cause}`));
  expect(await readUnderCap(256, Object.keys(causes))).toEqual(refusals);
});

test("the largest files that users bring open within 512 MB of heap", async () => {
  expect(await readUnderCap(512, ["200 MB Universal VTT", "200,000 walls"])).toEqual([
    "0 walls, 200 MB of image",
    "200000 walls, 0 MB of image",
  ]);
});
