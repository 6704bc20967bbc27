// Installs the package as a user would. It needs the npm registry, so it is not part of `npm test`.
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { capture, launchChromium, projectRoot } from "../support/browser.js";

const SCENE = {
  name: "Two halves",
  width: 1000,
  height: 1000,
  padding: 0,
  grid: { size: 100, distance: 5 },
  environment: { globalLight: { enabled: true } },
  walls: [{ c: [500, 0, 500, 1000] }],
  tokens: [{ _id: "hero", x: 100, y: 100, sight: { enabled: true } }],
};

const APP_PAGE = `<div id="table" style="width: 600px; height: 600px"></div><script type="module" src="./main.ts"></script>`;
const APP_SCRIPT = `import { createTabletop } from "sightgate";
import { readScenes } from "sightgate/core";
async function start() {
  const tabletop = await createTabletop(document.getElementById("table")!);
  await tabletop.load(readScenes(${JSON.stringify(JSON.stringify(SCENE))}).scenes[0]);
  tabletop.tokens.get("hero")!.control();
  Object.assign(window, { tabletop });
}
start();
`;
const NODE_SCRIPT = `import { readFileSync } from "node:fs";
import { readScenes, Sight } from "sightgate/core";
import { createWarpgate } from "sightgate/warpgate";
const [scene] = readScenes(readFileSync("scene.json")).scenes;
console.log(new Sight(scene).polygon({ x: 100, y: 100 }, { type: "sight" }).area, typeof createWarpgate);
`;

const scratch = mkdtempSync(join(tmpdir(), "sightgate-install-"));
const servers = [];
// Vitest's own settings would make the app's Vite think that it runs tests.
const env = { ...process.env, NODE_ENV: undefined, VITEST: undefined, MODE: undefined };
let browser;

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** Starts a command of the app's, and resolves to the address that it prints. */
function serve(cwd, ...args) {
  const server = spawn("npx", ["--no", "--", ...args], { cwd, env, detached: true });
  servers.push(server);
  return new Promise<string>((resolve, reject) => {
    let output = "";
    const read = (chunk) => {
      output += stripVTControlCharacters(String(chunk));
      const address = /http:\/\/127\.0\.0\.1:\d+\S*/.exec(output);
      if (address) resolve(address[0]);
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("exit", () => reject(new Error(`${args.join(" ")} ended: ${output}`)));
  });
}

async function expectSightFromWorkers(address) {
  const page = await browser.newPage({ viewport: { width: 900, height: 700 } });
  await page.goto(address);
  await page.waitForFunction(() => window.tabletop?.scene?.name === "Two halves", null, { timeout: 120_000 });
  const [seen, hidden] = await page.evaluate(async () => {
    window.tabletop.tokens.get("hero").control();
    await window.tabletop.settled();
    return [350, 650].map((x) => window.tabletop.toScreen({ x, y: 550 }));
  });
  const picture = await capture(page);
  expect(Math.max(...picture.at(seen.x, seen.y))).toBeGreaterThan(60);
  expect(Math.max(...picture.at(hidden.x, hidden.y))).toBeLessThan(8);
  expect(await Promise.all(page.workers().map((worker) => worker.evaluate(() => self.name)))).toEqual(
    expect.arrayContaining(["sight", "compositor"]),
  );
  await page.close();
}

function pack() {
  run(projectRoot, "npm", "pack", "--pack-destination", scratch);
  const tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );
  run(projectRoot, "npx", "publint", "run", tarball, "--strict");
  return tarball;
}

beforeAll(async () => {
  browser = await launchChromium();
});
afterEach(() => {
  for (const server of servers.splice(0)) if (server.exitCode === null) process.kill(-server.pid);
});
afterAll(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
});

describe.each([
  ["tarball", pack],
  ["git", () => `git+${pathToFileURL(projectRoot).href}`],
])("installed from a %s", (name, source) => {
  const app = join(scratch, name);

  beforeAll(() => {
    mkdirSync(app);
    const files = {
      "package.json": JSON.stringify({ private: true, type: "module" }),
      "scene.json": JSON.stringify(SCENE),
      "index.html": APP_PAGE,
      "main.ts": APP_SCRIPT,
      "polygon.js": NODE_SCRIPT,
    };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(app, file), text);
    run(app, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source(), "vite@8");
  });

  it("computes a polygon in Node", () => {
    expect(run(app, "node", "polygon.js").trim()).toBe("500000 function");
  });

  it("has types that an app checks against", () => {
    writeFileSync(
      join(app, "wrong.ts"),
      `import { Sight } from "sightgate/core";\n// @ts-expect-error\nnew Sight(5);\n`,
    );
    const tsc = join(projectRoot, "node_modules/typescript/bin/tsc");
    const options = "--noEmit --strict --skipLibCheck --target es2022 --module nodenext".split(" ");
    expect(run(app, "node", tsc, ...options, "main.ts", "wrong.ts")).toBe("");
  });

  it("serves the playground on a file", async () => {
    await expectSightFromWorkers(await serve(app, "sightgate", "scene.json", "--port", "0", "--no-open"));
  });

  it("finds its workers in a Vite app in development", async () => {
    await expectSightFromWorkers(await serve(app, "vite", "--host", "127.0.0.1", "--port", "0"));
  });

  it("finds its workers in a built Vite app, under a sub-path", async () => {
    run(app, "npx", "vite", "build", "--base", "/some/path/");
    const preview = ["preview", "--base", "/some/path/", "--host", "127.0.0.1", "--port", "0"];
    await expectSightFromWorkers(await serve(app, "vite", ...preview));
  });
});
