import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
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
    walls: [{ _id: "a", c: [0, 0, 100, 0] }, { _id: "b", c: [103, 0, 200, 0] }, {}],
  };
  const files = {
    "package.json": '{"type":"module"}',
    "playground/index.html": "<head></head>",
    "playground/assets/page.js": "export {};",
    "leaky.json": JSON.stringify(leaky),
    "cut.json": '{"walls": [',
  };
  for (const [path, content] of Object.entries(files)) writeFileSync(join(folder, path), content);
}, 120_000);
afterAll(() => rmSync(folder, { recursive: true }));

test("--help and --version", () => {
  expect(run("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("sightgate check FILE") });
  expect(run("--version").stdout.trim()).toBe(
    JSON.parse(readFileSync(join(root, "package.json"), "utf8")).version,
  );
});

test("check prints gaps and exits with 1", () => {
  const { status, stdout, stderr } = run("check", "leaky.json");
  expect(status).toBe(1);
  expect(stdout).toContain("gap at 102, 0: Sight leaks through a gap of 3 px. (a, b)");
  expect(stdout).not.toContain("\u001b");
  expect(stderr).toContain("wall 3 was skipped");
  expect(JSON.parse(run("check", "leaky.json", "--json").stdout)).toMatchObject([
    { kind: "gap", at: { x: 101.5, y: 0 }, walls: ["a", "b"] },
  ]);
});

test("check exits with 0 on findings that are no gaps", () => {
  expect(run("check", fixturePath("hut.dd2vtt"))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("hut: 6 walls, 0 gaps, 1 other finding"),
  });
});

test.each([
  [["check", "absent.json"], "absent.json: There is no such file."],
  [["check", "playground"], "This is a folder"],
  [["check"], "check needs one scene file"],
  [["cut.json", "--no-open"], "cut.json: The file is cut off"],
  [["--port", "eighty"], "--port must be a number"],
  [["--colour"], "Unknown option '--colour'"],
])("%j fails with its cause", (args, cause) => {
  const { status, stderr } = run(...args);
  expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringContaining(cause)]]);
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
