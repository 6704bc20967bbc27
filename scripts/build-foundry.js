// Builds the Foundry VTT module and its companion, each as a zip with module.json at its root.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { strToU8, zipSync } from "fflate";
import { build, runnerImport } from "vite";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => readFileSync(join(root, path), "utf8");
const readJson = (path) => JSON.parse(read(path));
const toJson = (data) => `${JSON.stringify(data, null, 2)}\n`;

/** Foundry has PixiJS 7 as a global, and a second PixiJS on the page would fight it. */
const refusePixi = {
  name: "refuse-pixi",
  enforce: "pre",
  resolveId(id, importer) {
    if (/^pixi/.test(id)) this.error(`${importer} imports ${id}, which must not load in Foundry.`);
  },
};

async function bundle(entry, format) {
  const [{ output }] = await build({
    root,
    configFile: false,
    logLevel: "warn",
    plugins: [refusePixi],
    build: {
      write: false,
      target: "es2022",
      lib: { entry, formats: [format], name: "sightgate" },
      rolldownOptions: { output: { codeSplitting: false } },
    },
  });
  return output[0].code;
}

/** The Warp Gate settings bring their own English, which goes into the file for translators to find. */
async function languageFile() {
  const { module } = await runnerImport(join(root, "src/api/warpgate/settings.ts"), { logLevel: "warn" });
  const language = readJson("src/foundry/package/en.json");
  language.SIGHTGATE.settings.warpgate = Object.fromEntries(
    Object.entries(module.SETTINGS).map(([key, { name, hint, choices }]) => [key, { name, hint, choices }]),
  );
  return toJson(language);
}

function writeZip(outDir, id, version, files = {}) {
  const manifest = toJson({ ...readJson(`src/foundry/package/${id}.json`), version });
  const entries = Object.entries({ "module.json": manifest, LICENSE: read("LICENSE"), ...files });
  const zip = zipSync(Object.fromEntries(entries.map(([path, content]) => [path, strToU8(content)])));
  writeFileSync(join(outDir, `${id}.zip`), zip);
}

export async function buildFoundry(outDir) {
  const { version } = readJson("package.json");
  mkdirSync(outDir, { recursive: true });
  writeZip(outDir, "sightgate", version, {
    "sightgate.js": await bundle("src/foundry/module.ts", "es"),
    // A classic script, because only that can be imported from another origin without CORS.
    "worker.js": await bundle("src/foundry/workers/worker.ts", "iife"),
    "lang/en.json": await languageFile(),
  });
  // Dependent modules ask for a minimum version of `warpgate`, so this counts on from the API that it offers.
  writeZip(outDir, "warpgate", `1.19.2.${version}`);
}
