import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { build } from "vite";
import { buildFoundry } from "../../scripts/build-foundry.js";
import { launchChromium, projectRoot } from "../support/browser.js";
import { startServer } from "./server.js";

/** The contents of both built zips, by their paths in Foundry's data folder. */
export async function unpackModules(address?) {
  const outDir = mkdtempSync(join(tmpdir(), "sightgate-foundry-"));
  await buildFoundry(outDir, address);
  const files = ["sightgate", "warpgate"].flatMap((id) =>
    Object.entries(unzipSync(readFileSync(join(outDir, `${id}.zip`)))).map(([path, bytes]) => [
      `modules/${id}/${path}`,
      bytes,
    ]),
  );
  rmSync(outDir, { recursive: true });
  return Object.fromEntries(files);
}

async function bundleClient() {
  const lib = { entry: "test/foundry-stand-in/client/main.ts", formats: ["iife"], name: "standIn" };
  const options = { write: false, minify: false, target: "es2022", lib };
  const [{ output }] = await build({
    root: projectRoot,
    configFile: false,
    logLevel: "warn",
    build: options,
  });
  return output[0].code;
}

let built;

/** Builds the modules, once in a process, and launches a browser. `start(options)` takes those of `startServer`. */
export async function launchStandIn() {
  built ??= { ...(await unpackModules()), "scripts/foundry.js": await bundleClient() };
  const files = { ...built };
  // Loopback counts as secure. Under another name it is plain http, as on a LAN.
  const browser = await launchChromium({
    args: ["--no-proxy-server", "--host-resolver-rules=MAP *.test 127.0.0.1"],
  });
  const running = new Set();

  async function close() {
    for (const game of running) await game.close();
    await browser.close();
  }

  async function start(options) {
    const server = await startServer(files, options);
    const pages = [];
    const game = {
      server,
      /** Uncaught errors on any page. */
      errors: [],
      /** `beforeModules` runs in the page once Foundry's globals exist, as another module's script would. */
      async join(userId, beforeModules?) {
        const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
        pages.push(page);
        page.on("pageerror", (error) => game.errors.push(error.stack));
        if (beforeModules) await page.addInitScript(`window.beforeModules = ${beforeModules}`);
        await page.goto(server.urlFor(userId));
        await page.evaluate(() => window.started);
        return page;
      },
      async close() {
        running.delete(game);
        for (const page of pages) await page.close();
        await server.close();
      },
    };
    running.add(game);
    return game;
  }

  return { files, start, close };
}
