// Built against today's source and against an earlier commit's, so it imports only what both have.
import { generateScene } from "sightgate-source/api/core.js";
import { createTabletop } from "sightgate-source/api/index.js";
import { Wanderers } from "sightgate-source/playground/stress/wanderers.js";

const statistics = [];

async function start(sight) {
  await window.tabletop?.destroy();
  window.tabletop = await createTabletop(document.querySelector("#table"), { sight });
  window.tabletop.sight.statistics$.subscribe((entry) => statistics.push(entry));
  window.tabletop.errors$.subscribe((error) => (window.failure = error));
}

Object.assign(window, { start, statistics, generateScene, Wanderers });
