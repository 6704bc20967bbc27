import { readFileSync } from "node:fs";
import { strFromU8 } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { buildFoundry } from "../../scripts/build-foundry.js";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { unpackModules } from "../foundry-stand-in/launch.js";
import { validateManifest } from "../foundry-stand-in/manifest.js";

let files;
const textOf = (path) => strFromU8(files[`modules/${path}`]);
const manifestOf = (id) => JSON.parse(textOf(`${id}/module.json`));

beforeAll(async () => {
  files = await unpackModules("https://example.org/releases");
}, 120_000);

test("the module's zip holds what its manifest names", () => {
  const { id, version, socket, esmodules, styles, languages, license } = manifestOf("sightgate");
  const project = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect([id, version, socket]).toEqual(["sightgate", project.version, true]);
  for (const path of [...esmodules, ...styles, languages[0].path, license]) {
    expect(Object.keys(files)).toContain(`modules/sightgate/${path}`);
  }
});

test("the companion has no code, requires the module and says that it is independent", () => {
  const paths = Object.keys(files).filter((path) => path.startsWith("modules/warpgate/"));
  expect(paths.sort()).toEqual(["modules/warpgate/LICENSE", "modules/warpgate/module.json"]);
  expect(manifestOf("warpgate")).toMatchObject({
    id: "warpgate",
    description: expect.stringContaining("independent implementation"),
    relationships: {
      requires: [{ id: "sightgate", type: "module", manifest: manifestOf("sightgate").manifest }],
    },
  });
});

test.each(["sightgate", "warpgate"])("the manifest of %s is valid, and points to the given address", (id) => {
  const manifest = manifestOf(id);
  for (const generation of [13, 14]) validateManifest(manifest, generation);
  expect(() => validateManifest({ ...manifest, type: "module" }, 13)).toThrow(/type/);
  expect(manifest).toMatchObject({
    url: "https://example.org/releases/",
    manifest: `https://example.org/releases/${id}.json`,
    download: `https://example.org/releases/${id}.zip`,
  });
});

test.each(["example.org", "file:///releases", "https://example.org/?a"])(
  "%s is refused as an address",
  async (address) => {
    await expect(buildFoundry("unused", address)).rejects.toThrow(/SIGHTGATE_FOUNDRY_URL/);
  },
);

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
