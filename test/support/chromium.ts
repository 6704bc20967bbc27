import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join } from "node:path";
import { chromium } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function onPath(command) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, command)).find(existsSync);
}

function findChromium() {
  const setting = process.env.SIGHTGATE_CHROMIUM;
  if (setting && !existsSync(setting))
    throw new Error(`SIGHTGATE_CHROMIUM names ${setting}, which does not exist.`);
  return (
    setting || [...COMMANDS.map(onPath), chromium.executablePath()].find((path) => path && existsSync(path))
  );
}

function installChromium() {
  const options = { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } } as const;
  if (process.getuid?.() === 0 && onPath("apt-get")) {
    execFileSync("apt-get", ["update", "-qq"], options);
    execFileSync("apt-get", ["install", "-y", "-qq", "chromium"], options);
    return;
  }
  const playwright = dirname(createRequire(import.meta.url).resolve("playwright-core"));
  execFileSync(process.execPath, [join(playwright, "cli.js"), "install", "chromium"], options);
}

/** The path of a Chromium, installed first if the machine has none. */
export function ensureChromium() {
  if (!findChromium()) installChromium();
  const path = findChromium();
  if (!path) throw new Error("Chromium could not be installed. Set SIGHTGATE_CHROMIUM to its path.");
  return path;
}

/** Vitest's global set-up, so that an install does not count against a test's time limit. */
export function setup() {
  ensureChromium();
}
