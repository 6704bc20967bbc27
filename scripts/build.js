// Builds the targets named on the command line, or all of them.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "vite";

const root = fileURLToPath(new URL("..", import.meta.url));
const require = createRequire(import.meta.url);
const manifest = require("../package.json");
const dependencies = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const isDependency = (id) => dependencies.some((name) => id === name || id.startsWith(`${name}/`));
const common = { root, logLevel: "warn" };

const ENTRIES = { core: "src/api/core.ts", pipeline: "src/api/pipeline.ts" };

/** Under a fixed name, since a host may have to serve it by hand. */
const worker = { rolldownOptions: { output: { entryFileNames: "[name].js", minify: true } } };

const targets = {
  // One file for each module, so that an app's bundler can leave out all that the app does not import.
  library: () =>
    build({
      ...common,
      worker,
      build: {
        outDir: "dist/lib",
        minify: false,
        sourcemap: true,
        license: { fileName: "third-party-licenses.md" },
        lib: {
          entry: { ...ENTRIES, index: "src/api/index.ts", warpgate: "src/api/warpgate/index.ts" },
          formats: ["es"],
        },
        rolldownOptions: {
          external: isDependency,
          output: { preserveModules: true, preserveModulesRoot: "src" },
        },
      },
    }),
  browser: () =>
    build({
      ...common,
      worker,
      define: { "process.env.NODE_ENV": '"production"' },
      build: {
        outDir: "dist/browser",
        sourcemap: true,
        lib: { entry: { ...ENTRIES, sightgate: "src/api/browser.ts" }, formats: ["es"] },
        rolldownOptions: { output: { minify: true, chunkFileNames: "chunks/[name]-[hash].js" } },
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
