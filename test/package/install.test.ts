// Installs the package as a user would. It needs the npm registry, so it is not part of `npm test`.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { projectRoot } from "../support/browser.js";
import { expectSightFromWorkers, makeApp, pack, run, SCENE, serve } from "./apps.js";

const APP_PAGE = `<link rel="icon" href="data:,"><div id="table" style="width: 600px; height: 600px"></div><script type="module" src="./main.ts"></script>`;
const APP_SCRIPT = `import { createTabletop } from "sightgate";
import { readScenes } from "sightgate/core";
async function start() {
  const tabletop = await createTabletop(document.getElementById("table")!);
  await tabletop.load(readScenes(${JSON.stringify(JSON.stringify(SCENE))}).scenes[0]);
  tabletop.tokens.get("hero")!.control();
  Object.assign(window, { tabletop });
}
start();
`;
const WRONG_TYPES = `import type { Tabletop } from "sightgate";
import { Sight } from "sightgate/core";
import type { Pipeline } from "sightgate/pipeline";
declare const [tabletop, pipeline]: [Tabletop, Pipeline];
// @ts-expect-error
new Sight(5);
// @ts-expect-error
tabletop.scene!.tokens.create({ x: "left" });
// @ts-expect-error
pipeline.setSource({ id: "torch", kind: "lamp", x: 0, y: 0, radius: 1 });
`;
const NODE_SCRIPT = `import { readFileSync } from "node:fs";
import { readScenes, Sight } from "sightgate/core";
import { createWarpgate } from "sightgate/warpgate";
const [scene] = readScenes(readFileSync("scene.json")).scenes;
console.log(new Sight(scene).polygon({ x: 100, y: 100 }, { type: "sight" }).area, typeof createWarpgate);
`;

describe.each([
  ["tarball", pack],
  ["git", () => `git+${pathToFileURL(projectRoot).href}`],
])("installed from a %s", (name, source) => {
  let app;

  beforeAll(() => {
    const files = {
      "scene.json": JSON.stringify(SCENE),
      "index.html": APP_PAGE,
      "main.ts": APP_SCRIPT,
      "polygon.js": NODE_SCRIPT,
    };
    app = makeApp(name, files, source(), "vite@8");
  });

  it("computes a polygon in Node", () => {
    expect(run(app, "node", "polygon.js").trim()).toBe("500000 function");
  });

  it("has types that an app checks against", () => {
    writeFileSync(join(app, "wrong.ts"), WRONG_TYPES);
    const tsc = join(projectRoot, "node_modules/typescript/bin/tsc");
    const options = "--noEmit --strict --skipLibCheck --target es2022 --module nodenext".split(" ");
    expect(run(app, "node", tsc, ...options, "main.ts", "wrong.ts")).toBe("");
  });

  it("serves the playground on a file", async () => {
    await expectSightFromWorkers(await serve(app, "sightgate", "scene.json", "--port", "0", "--no-open"));
  });

  it("finds its workers in a Vite app in development", async () => {
    await expectSightFromWorkers(await serve(app, "vite", "--host", "127.0.0.1", "--port", "0"));
  });

  it("finds its workers in a built Vite app, under a sub-path", async () => {
    run(app, "npx", "vite", "build", "--base", "/some/path/");
    const preview = ["preview", "--base", "/some/path/", "--host", "127.0.0.1", "--port", "0"];
    await expectSightFromWorkers(await serve(app, "vite", ...preview));
  });
});
