import { createTabletop, WallsLayer } from "../../../src/api/index.js";
import { Ray } from "../../../src/geometry/ray.js";
import { generateScene } from "../../../src/scene/generate/stress.js";
import { readScenes } from "../../../src/scene/read/read-scenes.js";

const tabletop = await createTabletop(document.querySelector("#map"));
const errors = [];
tabletop.errors$.subscribe((error) => errors.push(error.stack));
const { renderer } = tabletop.tokens.stage;
window.draws = 0;
renderer.runners.postrender.add({
  postrender({ target }) {
    window.draws++;
    if (target === renderer.view.renderTarget) window.afterDraw?.();
  },
});
await tabletop.world.users.create({ _id: "player", name: "Player", color: "#ff00ff" }, { keepId: true });

/** Shows a scene of 800 × 600 px so that world and page coordinates are the same. */
async function show({ actors = [], ...scene }, userId) {
  await tabletop.viewAs(null);
  await tabletop.world.scenes.deleteDocuments(tabletop.world.scenes.map(({ id }) => id));
  await tabletop.actors.deleteDocuments(tabletop.actors.map(({ id }) => id));
  await tabletop.actors.create(actors, { keepId: true });
  for (const layer of [tabletop.walls, tabletop.lights, tabletop.tokens]) layer.activate().tool = "select";
  tabletop.walls.kind = "normal";
  await tabletop.viewAs(userId);
  await tabletop.load({ width: 800, height: 600, padding: 0, tokenVision: false, ...scene });
  await tabletop.panTo({ x: 400, y: 300, zoom: 1 });
  await tabletop.settled();
}

Object.assign(window, { createTabletop, generateScene, readScenes, Ray, WallsLayer, errors, show, tabletop });
