// Builds the targets named on the command line, or all of them.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "vite";

const root = fileURLToPath(new URL("..", import.meta.url));
const require = createRequire(import.meta.url);
const dependencies = Object.keys(require("../package.json").dependencies);
const isDependency = (id) => dependencies.some((name) => id === name || id.startsWith(`${name}/`));
const common = { root, logLevel: "warn" };

const targets = {
  library: () =>
    build({
      ...common,
      // An app's bundler copies a worker as one opaque file, so it must need no other.
      worker: { rolldownOptions: { output: { codeSplitting: false } } },
      build: {
        outDir: "dist/lib",
        minify: false,
        license: false,
        lib: {
          entry: {
            index: "src/api/index.ts",
            core: "src/api/core.ts",
            warpgate: "src/api/warpgate/index.ts",
          },
          formats: ["es"],
        },
        rolldownOptions: { external: isDependency },
      },
    }),
  types() {
    rmSync(`${root}dist/types`, { recursive: true, force: true });
    const tsc = require.resolve("typescript/bin/tsc");
    execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { cwd: root, stdio: "inherit" });
  },
  playground: () => build(common),
  async cli() {
    await build({
      ...common,
      build: { outDir: "dist/cli", ssr: "src/cli/sightgate.ts", copyPublicDir: false },
    });
    chmodSync(`${root}dist/cli/sightgate.js`, 0o755);
  },
  async foundry() {
    const { buildFoundry } = await import("./build-foundry.js");
    await buildFoundry(`${root}dist/foundry`);
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(targets);
for (const name of names) {
  if (!Object.hasOwn(targets, name)) {
    throw new Error(`No build target "${name}". Choose from: ${Object.keys(targets).join(", ")}.`);
  }
  await targets[name]();
}
