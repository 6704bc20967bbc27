#!/usr/bin/env node
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { SightLimitError } from "../geometry/limits.js";
import { EXPORT_FORMATS } from "../scene/export-scene.js";
import { DataError } from "../scene/plain-data.js";
import { checkPath } from "./check.js";
import { CommandError, printable } from "./scene-file.js";
import { DEFAULT_PORT, servePlayground } from "./serve.js";
import { servedFile } from "./served-file.js";

const EXIT_LEAKS = 1;
const EXIT_ERROR = 2;
const HELP = `Usage:
  sightgate [FILE] [--port N] [--no-open]   Serve the playground on this computer
  sightgate check FILE [options]            List the leaks in a map's walls

FILE is a Foundry VTT module or world (a zip or a folder), a scene, compendium or
adventure (.json, .yaml, .db), a Dungeon Alchemist export, or a Universal VTT map
(.dd2vtt, .df2vtt, .uvtt).

Options for serving:
  --port N             The port on 127.0.0.1. Default ${DEFAULT_PORT} or the next free one; 0 picks any
  --no-open            Print the address without opening a browser

Options for check:
  --all                List minor findings too
  --strict             Fail on any gap, not only on leaks
  --json               Print all findings as JSON
  --scene NAME         Check only the scene with this name or id
  --fix OUT            Write the mended map to a file, or each scene's to a folder
  --format FORMAT      For --fix: v13, v14 or uvtt. Default: by OUT's ending and the scene's own
  --svg OUT            Draw the map with its findings in a file, or each scene's in a folder
  --open-portals KIND  Read Universal VTT's open portals as a window (the default) or a door

  -h, --help           Show this help
  -v, --version        Show the version

check exits with ${EXIT_LEAKS} if there is a leak (with --fix: in what it wrote). Any error exits with ${EXIT_ERROR}.`;

const SERVE_OPTIONS = { port: { type: "string" }, "no-open": { type: "boolean" } } as const;
const CHECK_OPTIONS = {
  all: { type: "boolean" },
  strict: { type: "boolean" },
  json: { type: "boolean" },
  scene: { type: "string" },
  fix: { type: "string" },
  format: { type: "string" },
  svg: { type: "string" },
  "open-portals": { type: "string" },
} as const;
const OPTIONS = {
  ...SERVE_OPTIONS,
  ...CHECK_OPTIONS,
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const misuse = (problem: string): CommandError => new CommandError(`${problem} See "sightgate --help".`);

function readArguments(): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw misuse(`${(error as Error).message.split(/\.\s/)[0]}.`);
  }
}

function readPort(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw misuse(`--port must be a number from 0 to 65535, not "${text}".`);
}

function readChoice<Choice extends string>(
  name: string,
  text: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  const choice = choices.find((known) => known === text);
  if (choice === text) return choice;
  throw misuse(`--${name} must be one of ${choices.join(", ")}, not "${text}".`);
}

function openBrowser(address: string): void {
  const openers: Record<string, string> = { darwin: "open", win32: "explorer" };
  spawn(openers[process.platform] ?? "xdg-open", [address], { stdio: "ignore", detached: true })
    .on("error", () => console.log("No browser could be started. Open that address in one."))
    .unref();
}

async function main(): Promise<void> {
  const { values, positionals } = readArguments();
  if (values.help) return console.log(HELP);
  if (values.version) return console.log(version);
  const isCheck = positionals[0] === "check";
  const stray = Object.keys(values).find((name) => name in (isCheck ? SERVE_OPTIONS : CHECK_OPTIONS));
  if (stray)
    throw misuse(isCheck ? `check takes no --${stray}.` : `--${stray} belongs to "sightgate check FILE".`);
  if (isCheck) {
    if (positionals.length !== 2) throw misuse("check needs one scene file.");
    if (values.format && !values.fix) throw misuse("--format belongs to --fix.");
    if (values.fix === "" || values.svg === "") throw misuse("--fix and --svg need a path.");
    const format = readChoice("format", values.format, EXPORT_FORMATS);
    const openPortals = readChoice("open-portals", values["open-portals"], ["window", "door"] as const);
    if (!checkPath(positionals[1], { ...values, format, openPortals }).passes) process.exitCode = EXIT_LEAKS;
    return;
  }
  if (positionals.length > 1) throw misuse("Name one scene file at most.");
  const port = readPort(values.port);
  const file = positionals.length > 0 ? servedFile(positionals[0]) : undefined;
  const folder = fileURLToPath(new URL(/* @vite-ignore */ "../playground/", import.meta.url));
  const address = await servePlayground(folder, file, port);
  console.log(`Sightgate is at ${address}\nPress Ctrl+C to stop.`);
  if (!values["no-open"]) openBrowser(address);
}

main().catch((error: unknown) => {
  const isExpected =
    error instanceof CommandError || error instanceof SightLimitError || error instanceof DataError;
  console.error(isExpected ? `sightgate: ${printable(error.message)}` : error);
  process.exitCode = EXIT_ERROR;
});
