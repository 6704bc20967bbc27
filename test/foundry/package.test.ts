import { readFileSync } from "node:fs";
import { strFromU8 } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { unpackModules } from "../foundry-stand-in/harness.js";

let files;
const textOf = (path) => strFromU8(files[`modules/${path}`]);
const manifestOf = (id) => JSON.parse(textOf(`${id}/module.json`));

beforeAll(async () => {
  files = await unpackModules();
}, 120_000);

test("the module's zip holds what its manifest names", () => {
  const { id, version, socket, esmodules, languages, license } = manifestOf("sightgate");
  const project = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect([id, version, socket]).toEqual(["sightgate", project.version, true]);
  for (const path of [...esmodules, ...languages.map(({ path }) => path), license]) {
    expect(Object.keys(files)).toContain(`modules/sightgate/${path}`);
  }
});

test("the companion has no code, requires the module and says that it is independent", () => {
  const paths = Object.keys(files).filter((path) => path.startsWith("modules/warpgate/"));
  expect(paths.sort()).toEqual(["modules/warpgate/LICENSE", "modules/warpgate/module.json"]);
  expect(manifestOf("warpgate")).toMatchObject({
    id: "warpgate",
    description: expect.stringContaining("independent implementation"),
    relationships: { requires: [{ id: "sightgate", type: "module" }] },
  });
});

test("the main thread's script imports nothing and holds no PixiJS", () => {
  expect(textOf("sightgate/sightgate.js")).not.toMatch(
    /^import |\bimport\(|WebGLRenderer|__PIXI_APP_INIT__/m,
  );
});

test("a stored report opens as a scene", () => {
  const { scenes, warnings } = readScenes(
    readFileSync(new URL("../fixtures/foundry/report-1.json", import.meta.url)),
  );
  expect(warnings).toEqual([]);
  expect(scenes[0].walls).toHaveLength(3);
  expect(scenes[0].flags.sightgate).toMatchObject({ version: 1, incident: { reason: "mismatch" } });
});
