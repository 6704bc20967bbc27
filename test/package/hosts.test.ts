// The tarball without Vite: on a static host, through esbuild, and beside an app's own PixiJS.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { capture, projectRoot } from "../support/browser.js";
import { expectSightFromWorkers, host, makeApp, open, pack, run, SCENE } from "./apps.js";

const STRICT = { "content-security-policy": "default-src 'self'" };
const BROWSER = "./node_modules/sightgate/dist/browser";
const { peerDependencies } = JSON.parse(readFileSync(join(projectRoot, "package.json"), "utf8"));
const OLDEST_PIXI = peerDependencies["pixi.js"].replace("^", "");

const pageFor = (script) =>
  `<!doctype html><link rel="stylesheet" href="page.css"><div id="table"></div><script type="module" src="${script}"></script>`;

const tabletopScript = (main, core, sight = {}) => `import { createTabletop } from "${main}";
import { readScenes } from "${core}";
const tabletop = await createTabletop(document.getElementById("table"), { sight: ${JSON.stringify(sight)} });
await tabletop.load(readScenes("name: Two halves\\n" + ${JSON.stringify(
  Object.entries(SCENE)
    .flatMap(([key, value]) => (key === "name" ? [] : `${key}: ${JSON.stringify(value)}`))
    .join("\n"),
)}).scenes[0]);
window.tabletop = tabletop;
`;

const pipelineScript = (from, options = {}) => `import { createPipeline } from "${from}";
window.outcome = (async () => {
  const bounds = { x: 0, y: 0, width: 1000, height: 500 };
  const pipeline = await createPipeline({ bounds, walls: [{ c: [500, 0, 500, 500] }] }, ${JSON.stringify(options)});
  const context = new OffscreenCanvas(100, 100).getContext("2d");
  pipeline.frames$.subscribe(({ bitmap }) => {
    context.reset();
    context.drawImage(bitmap, 0, 0);
    bitmap.close();
  });
  pipeline.setView({ rect: bounds, width: 100, height: 100 });
  pipeline.setSource({ id: "eyes", kind: "vision", x: 100, y: 400, radius: 0 });
  pipeline.setSource({ id: "lamp", kind: "light", x: 400, y: 400, radius: 200 });
  await pipeline.settled();
  const pixels = [[40, 80], [40, 20], [55, 80]].map(([x, y]) => [...context.getImageData(x, y, 1, 1).data]);
  await pipeline.destroy();
  return pixels;
})().catch((error) => error.message);
`;

const OWN_PIXI = `import { Application, Graphics } from "pixi.js";
const app = new Application();
await app.init({ width: 16, height: 16, autoStart: false });
app.stage.addChild(new Graphics().rect(0, 0, 8, 8).fill("red"));
app.render();
`;

const esbuild = (app, ...args) =>
  run(app, "npx", "esbuild", "--bundle", "--format=esm", "--log-level=error", ...args);

async function pipelineOutcome(address) {
  const { page, problems } = await open(address);
  const outcome = await page.evaluate(() => window.outcome);
  await page.close();
  return { outcome, problems };
}

/** Lit; in sight but dark; behind the wall. */
const PIXELS = [
  [expect.toSatisfy((red) => red > 200), expect.anything(), expect.anything(), 255],
  [0, 0, 0, 255],
  [0, 0, 0, 255],
];

function appWith(name, scripts, ...packages) {
  const files = { "page.css": "#table { width: 600px; height: 600px }" };
  for (const [base, script] of Object.entries(scripts)) {
    files[`${base}.js`] = script;
    files[`${base}.html`] = pageFor(base.startsWith("plain") ? `${base}.js` : `out/${base}.js`);
  }
  return makeApp(name, files, pack(), "esbuild", ...packages);
}

describe("from the tarball", () => {
  let app;
  beforeAll(() => {
    const workerUrl = "out/sightgate-worker.js";
    app = appWith("hosts", {
      "plain-tabletop": tabletopScript(`${BROWSER}/sightgate.js`, `${BROWSER}/core.js`),
      "plain-pipeline": pipelineScript(`${BROWSER}/pipeline.js`),
      tabletop: tabletopScript("sightgate", "sightgate/core", { workerUrl }),
      pipeline: pipelineScript("sightgate/pipeline", { workerUrl }),
      lost: pipelineScript("sightgate/pipeline"),
    });
    esbuild(
      app,
      "--outdir=out",
      "tabletop.js",
      "pipeline.js",
      "lost.js",
      "sightgate-worker=sightgate/worker",
    );
  });

  it("runs the tabletop and the YAML reader with no bundler, under a strict security policy", async () => {
    await expectSightFromWorkers(`${await host(app, STRICT)}plain-tabletop.html`);
  });

  it("runs the pipeline there too", async () => {
    const result = await pipelineOutcome(`${await host(app, STRICT)}plain-pipeline.html`);
    expect(result).toEqual({ outcome: PIXELS, problems: [] });
  });

  it("runs both through esbuild, by workerUrl", async () => {
    const address = await host(app);
    await expectSightFromWorkers(`${address}tabletop.html`);
    expect(await pipelineOutcome(`${address}pipeline.html`)).toEqual({ outcome: PIXELS, problems: [] });
  });

  it("names the option to set when a worker cannot load", async () => {
    const { outcome } = await pipelineOutcome(`${await host(app)}lost.html`);
    expect(outcome).toMatch(/could not be loaded.*set the option workerUrl/);
  });

  it("has minified workers with source maps", () => {
    for (const folder of ["browser", "lib"]) {
      const path = join(app, "node_modules/sightgate/dist", folder, "sightgate-worker.js");
      const code = readFileSync(path, "utf8");
      expect(code).not.toContain("class SightService");
      expect(code).toMatch(/sourceMappingURL=sightgate-worker\.js\.map\s*$/);
      expect(JSON.parse(readFileSync(`${path}.map`, "utf8")).sourcesContent.join()).toContain(
        "class SightService",
      );
    }
  });

  function bundleOf(name, from) {
    writeFileSync(join(app, "one.js"), `export { ${name} } from "${from}";`);
    esbuild(app, "--minify", "--metafile=one.json", "--outfile=out/one.js", "one.js");
    const [{ bytes, inputs }] = Object.values(
      JSON.parse(readFileSync(join(app, "one.json"), "utf8")).outputs,
    );
    return { bytes, files: Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0) };
  }

  it("brings in only what is imported", () => {
    const readers = /scene\/read|yaml|valibot|fflate|snappy/;
    expect(bundleOf("readScenes", "sightgate/core").files.join()).toMatch(readers);
    expect(bundleOf("Sight", "sightgate/core").files.join()).not.toMatch(readers);
    expect(bundleOf("createPipeline", "sightgate/pipeline").files.join()).not.toMatch(/pixi|lib\/main\//);
    expect(bundleOf("WALL_SENSE_TYPES", "sightgate/core").bytes).toBeLessThan(1000);
    for (const name of ["GRID_TYPES", "USER_ROLES", "DISPLAY_MODES", "WALL_KINDS"])
      expect(bundleOf(name, "sightgate").bytes, name).toBeLessThan(1000);
  });

  it("has an example whose torch follows the pointer", async () => {
    const { page, problems } = await open(`${await host(app, {})}node_modules/sightgate/examples/maze.html`);
    const box = await page.locator("canvas").boundingBox();
    const red = async (x, y) => (await capture(page)).at(box.x + x, box.y + y)[0];
    await expect.poll(() => red(425, 325), { timeout: 60_000 }).toBeGreaterThan(150);
    expect(await red(75, 75)).toBe(0);
    await page.mouse.move(box.x + 75, box.y + 75);
    await expect.poll(() => red(75, 75), { timeout: 60_000 }).toBeGreaterThan(150);
    expect(await red(425, 325)).toSatisfy((explored) => explored > 20 && explored < 80);
    expect(problems).toEqual([]);
    await page.close();
  });
});

it.each([...new Set([OLDEST_PIXI, "8.14.0"])])("shares an app's own PixiJS %s", async (version) => {
  const script =
    OWN_PIXI + tabletopScript("sightgate", "sightgate/core", { workerUrl: "out/sightgate-worker.js" });
  const app = appWith(`pixi-${version}`, { tabletop: script }, `pixi.js@${version}`);
  expect(existsSync(join(app, "node_modules/sightgate/node_modules/pixi.js"))).toBe(false);
  esbuild(app, "--outdir=out", "tabletop.js", "sightgate-worker=sightgate/worker");
  await expectSightFromWorkers(`${await host(app)}tabletop.html`);
});
