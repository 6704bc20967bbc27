import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { readScenes } from "../../src/scene/read/read-scenes.js";
import { listZip, sourceOf } from "../../src/scene/read/pack/zip.js";
import { filesIn, recordsOf, writeDatabase, zipOf } from "../scene/packs.js";
import { fixture, fixturePath } from "../scene/support.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "sightgate-cli-"));
const command = join(folder, "cli/sightgate.js");
const run = (...args) =>
  spawnSync(process.execPath, [command, ...args], { cwd: folder, encoding: "utf8", timeout: 60_000 });

beforeAll(async () => {
  await build({
    root,
    logLevel: "error",
    ssr: { noExternal: true },
    build: { outDir: join(folder, "cli"), ssr: "src/cli/sightgate.ts" },
  });
  mkdirSync(join(folder, "playground/assets"), { recursive: true });
  const leaky = {
    name: "Leaky\u001b[2J",
    ...{ width: 600, height: 600, padding: 0 },
    walls: [{ _id: "a", c: [0, 300, 100, 300] }, { _id: "b", c: [103, 300, 600, 300] }, {}],
  };
  const loose = { _id: "loose", name: "../<Loose>", walls: [{ c: [0, 0, 100, 0] }, { c: [103, 0, 200, 0] }] };
  await writeDatabase(
    join(folder, "module/packs/maps"),
    recordsOf(
      { ...loose, background: { src: "modules/caves/map.png" } },
      { _id: "empty", name: "Empty", walls: [] },
    ),
  );
  const files = {
    "package.json": '{"type":"module"}',
    "playground/index.html": "<head></head>",
    "playground/assets/page.js": "export {};",
    "leaky.json": JSON.stringify(leaky),
    "loose.json": JSON.stringify(loose),
    "module/module.json": JSON.stringify({ id: "caves", packs: [{ name: "maps", type: "Scene" }] }),
    "module/map.png": "picture",
    "module/secrets.txt": "not for the page",
    "cut.json": '{"walls": [',
  };
  for (const [path, content] of Object.entries(files)) writeFileSync(join(folder, path), content);
  writeFileSync(join(folder, "module.zip"), zipOf(filesIn(join(folder, "module"))));
  symlinkSync("leaky.json", join(folder, "link.json"));
  symlinkSync("../leaky.json", join(folder, "playground/outside.json"));
}, 120_000);
afterAll(() => rmSync(folder, { recursive: true }));

test("--help and --version", () => {
  expect(run("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("sightgate check FILE") });
  expect(run("--version").stdout.trim()).toBe(
    JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version,
  );
});

test("check prints leaks and exits with 1", () => {
  const { status, stdout, stderr } = run("check", "leaky.json");
  expect(status).toBe(1);
  expect(stdout).toContain("leak at 102, 300: Sight leaks through a gap of 3 px. (a, b)");
  expect(stdout).not.toContain("\u001b");
  expect(stderr).toContain("wall 3 was skipped");
  expect(JSON.parse(run("check", "leaky.json", "--json").stdout)).toMatchObject([
    { kind: "gap", severity: "leak", at: { x: 101.5, y: 300 }, walls: ["a", "b"] },
  ]);
});

test("check sums up minor findings, and fails on a minor gap only with --strict", () => {
  expect(run("check", "loose.json")).toMatchObject({
    status: 0,
    stdout: "../<Loose>: 2 walls, 0 leaks, 1 minor finding\nAdd --all to list the minor findings.\n",
  });
  expect(run("check", "loose.json", "--strict")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("gap at 102, 0"),
  });
  expect(run("check", fixturePath("hut.dd2vtt"), "--strict", "--all")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("off-canvas at"),
  });
});

test("--fix and --svg write a mended map and a drawing", () => {
  expect(run("check", "leaky.json", "--fix", "out/mended.dd2vtt", "--svg", "out/leaky.svg").status).toBe(0);
  const written = filesIn(join(folder, "out"));
  expect(readScenes(written.get("mended.dd2vtt")).scenes[0].walls.map(({ c }) => c.map(Math.round))).toEqual([
    [0, 300, 103, 300],
    [103, 300, 600, 300],
  ]);
  expect(String(written.get("leaky.svg"))).toMatch(
    /^<svg[^]*<title>Leaky\ufffd[^]*<polygon[^]*<circle cx="101.5" cy="300"/,
  );
});

test.each(["module", "module.zip"])("checks and mends %s, and changes nothing in it", (pack) => {
  const before = filesIn(join(folder, "module"));
  const { stdout } = run("check", pack, "--fix", `${pack}-mended/maps`, "--format", "v14");
  expect(stdout).toContain("In all: 2 scenes, 0 leaks, 1 minor finding");
  const written = filesIn(join(folder, `${pack}-mended`));
  expect([...written.keys()].sort()).toEqual(["maps/Empty.json", "maps/Loose.json"]);
  expect(JSON.parse(written.get("maps/Loose.json")).levels[0].background.src).toBe("modules/caves/map.png");
  expect(filesIn(join(folder, "module"))).toEqual(before);
});

test.each([
  [["check", "absent.json"], "absent.json: There is no such file or folder."],
  [["check", "playground"], "The pack holds no scene"],
  [["check", "leaky.json", "--fix", "link.json"], "the input is never changed"],
  [["check", "module", "--svg", "module/new/drawings"], "the input is never changed"],
  [["check", "module", "--svg", "both.svg"], "can hold one scene, not 2"],
  [["check", "module", "--scene", "Attic"], 'No scene is named "Attic"'],
  [["check", "module", "--fix", "x", "--format", "v12"], "--format must be one of v13, v14, uvtt"],
  [["check"], "check needs one scene file"],
  [["cut.json", "--no-open"], "cut.json: The file is cut off"],
  [["--port", "eighty"], "--port must be a number"],
  [["--colour"], "Unknown option '--colour'"],
])("%j fails with its cause", (args, cause) => {
  const { status, stderr } = run(...args);
  expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringContaining(cause)]]);
});

test("serves a folder as a zip of what its scenes need", async () => {
  const server = spawn(process.execPath, [command, join(folder, "module"), "--port", "0", "--no-open"]);
  onTestFinished(() => void server.kill());
  const [address] = /http:\S+/.exec(String(await once(server.stdout, "data")));
  const [, href] = /href="(.*?)"/.exec(await (await fetch(address)).text());
  const zip = new Uint8Array(await (await fetch(new URL(href, address))).arrayBuffer());
  expect(String(Buffer.from(readScenes(zip).images.get("modules/caves/map.png").read()))).toBe("picture");
  expect(listZip(sourceOf(zip)).map(({ path }) => path)).not.toContain("secrets.txt");
});

describe("serving", () => {
  let server;
  let address;
  beforeAll(async () => {
    server = spawn(process.execPath, [command, fixturePath("v13.json"), "--port", "0", "--no-open"]);
    address = new URL(/http:\S+/.exec(String(await once(server.stdout, "data")))[0]);
  }, 120_000);
  afterAll(() => server.kill());

  async function statusOf(path, headers = {}) {
    const [response] = await once(get(address, { path, headers }), "response");
    return response.resume().statusCode;
  }

  test("gives the page, its assets and the scene file on loopback", async () => {
    expect(address.hostname).toBe("127.0.0.1");
    const [, href] = /href="(.*?)" title="v13.json"/.exec(await (await fetch(address)).text());
    expect(await (await fetch(new URL(href, address))).text()).toBe(fixture("v13.json").toString());
    expect((await fetch(`${address}assets/page.js`)).headers.get("content-type")).toContain(
      "text/javascript",
    );
  });

  test("gives nothing else, and nothing under another host's name", async () => {
    for (const path of ["/leaky.json", "/../leaky.json", "/%2e%2e/leaky.json", "/assets", "/%"]) {
      expect(await statusOf(path), path).toBe(404);
    }
    expect(await statusOf("/", { host: "elsewhere.test" })).toBe(403);
  });

  test("says so when the port is taken", () => {
    expect(run("--port", address.port, "--no-open")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is in use"),
    });
  });
});
