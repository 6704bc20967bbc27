import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { capture, launchChromium, projectRoot } from "../support/browser.js";

export const SCENE = {
  name: "Two halves",
  width: 1000,
  height: 1000,
  padding: 0,
  grid: { size: 100, distance: 5 },
  environment: { globalLight: { enabled: true } },
  walls: [{ c: [500, 0, 500, 1000] }],
  tokens: [{ _id: "hero", x: 100, y: 100, sight: { enabled: true } }],
};

export const scratch = mkdtempSync(join(tmpdir(), "sightgate-install-"));
const servers = [];
const hosts = [];
// Vitest's own settings would make the app's Vite think that it runs tests.
const env = { ...process.env, NODE_ENV: undefined, VITEST: undefined, MODE: undefined };
export let browser;

export const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

/** Starts a command of the app's, and resolves to the address that it prints. */
export function serve(cwd, ...args) {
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

/** Serves a folder under a sub-path, as a static host would. */
export async function host(folder, headers = {}) {
  const server = createServer((request, response) => {
    const path = join(folder, new URL(request.url, "http://host").pathname.replace("/some/path", ""));
    if (!existsSync(path)) return response.writeHead(path.endsWith("favicon.ico") ? 204 : 404).end();
    const type = { ".html": "text/html", ".css": "text/css" }[extname(path)] ?? "text/javascript";
    response.writeHead(200, { "content-type": type, ...headers }).end(readFileSync(path));
  });
  hosts.push(server.listen(0, "127.0.0.1"));
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}/some/path/`;
}

/** `problems` collects the page's errors, refusals by its security policy among them. */
export async function open(address) {
  const page = await browser.newPage({ viewport: { width: 900, height: 700 }, reducedMotion: "reduce" });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await page.goto(address);
  return { page, problems };
}

/** Makes an app of some files, and installs packages into it. */
export function makeApp(name, files, ...packages) {
  const app = join(scratch, name);
  mkdirSync(app);
  const all = { "package.json": JSON.stringify({ private: true, type: "module" }), ...files };
  for (const [file, text] of Object.entries(all)) writeFileSync(join(app, file), text);
  run(app, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
  return app;
}

export async function expectSightFromWorkers(address) {
  const { page, problems } = await open(address);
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
  expect(problems).toEqual([]);
  await page.close();
}

let tarball;

export function pack() {
  if (tarball) return tarball;
  run(projectRoot, "npm", "pack", "--pack-destination", scratch);
  tarball = join(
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
  for (const server of hosts.splice(0)) server.close();
  for (const server of servers.splice(0)) if (server.exitCode === null) process.kill(-server.pid);
});
afterAll(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
});
