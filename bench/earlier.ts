import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { projectRoot } from "../test/support/browser.js";

/** The last release, which the targets for a move are set against. */
export const RELEASE = "f69e28c";

export interface Earlier {
  commit: string;
  /** A folder with that commit's `src`, and today's dependencies. */
  root: string;
}

export function checkOut(commit: string): Earlier {
  const root = mkdtempSync(join(tmpdir(), "sightgate-bench-"));
  process.on("exit", () => rmSync(root, { recursive: true, force: true }));
  const options = { cwd: projectRoot, maxBuffer: 2 ** 28 };
  const archive = execFileSync("git", ["archive", commit, "src", "package.json", "tsconfig.json"], options);
  execFileSync("tar", ["-x", "-C", root], { input: archive });
  symlinkSync(join(projectRoot, "node_modules"), join(root, "node_modules"), "junction");
  return { commit, root };
}
