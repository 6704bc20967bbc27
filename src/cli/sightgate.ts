#!/usr/bin/env node
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { SightLimitError } from "../geometry/limits.js";
import { checkFile } from "./check.js";
import { CommandError, openSceneFile, printable } from "./scene-file.js";
import { DEFAULT_PORT, servePlayground } from "./serve.js";

const EXIT_GAPS = 1;
const EXIT_ERROR = 2;
const HELP = `Usage:
  sightgate [scene-file] [--port N] [--no-open]   Serve the playground on this computer
  sightgate check FILE [--json]                   List gaps and other faults in a map's walls

A scene file is a Foundry VTT scene, compendium or adventure (.json, .yaml, .db),
a Dungeon Alchemist export, or a Universal VTT map (.dd2vtt, .df2vtt, .uvtt).

Options:
  --port N       The port on 127.0.0.1. Default ${DEFAULT_PORT} or the next free one; 0 picks any
  --no-open      Print the address without opening a browser
  --json         Print the findings as JSON
  -h, --help     Show this help
  -v, --version  Show the version

check exits with ${EXIT_GAPS} if it finds a gap. Any error exits with ${EXIT_ERROR}.`;

const OPTIONS = {
  port: { type: "string" },
  "no-open": { type: "boolean" },
  json: { type: "boolean" },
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
  if (positionals[0] === "check") {
    if (positionals.length !== 2) throw misuse("check needs one scene file.");
    if (values.port !== undefined || values["no-open"]) throw misuse("check takes no option but --json.");
    if (checkFile(positionals[1], values.json ?? false).hasGaps) process.exitCode = EXIT_GAPS;
    return;
  }
  if (positionals.length > 1) throw misuse("Name one scene file at most.");
  if (values.json) throw misuse('--json belongs to "sightgate check FILE".');
  const port = readPort(values.port);
  const file = positionals.length > 0 ? openSceneFile(positionals[0]) : undefined;
  const folder = fileURLToPath(new URL(/* @vite-ignore */ "../playground/", import.meta.url));
  const address = await servePlayground(folder, file, port);
  console.log(`Sightgate is at ${address}\nPress Ctrl+C to stop.`);
  if (!values["no-open"]) openBrowser(address);
}

main().catch((error: unknown) => {
  const isExpected = error instanceof CommandError || error instanceof SightLimitError;
  console.error(isExpected ? `sightgate: ${printable(error.message)}` : error);
  process.exitCode = EXIT_ERROR;
});
