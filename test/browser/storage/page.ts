import { World } from "../../../src/main/documents/index.js";

const errors = [];

async function openWorld() {
  window.world = await World.open();
  world.errors$.subscribe((error) => errors.push(error.message));
  return world;
}

/** Loaded only on demand, so that a reload is quick. */
async function openTabletop(options) {
  const { createTabletop } = await import("../../../src/main/tabletop.js");
  return (window.tabletop = await createTabletop(document.querySelector("#map"), options));
}

const sceneOf = (data) => ({
  width: 200,
  height: 200,
  padding: 0,
  tokenVision: false,
  grid: { type: 0 },
  ...data,
});

function square(fillStyle) {
  const canvas = new OffscreenCanvas(8, 8);
  Object.assign(canvas.getContext("2d", { willReadFrequently: true }), { fillStyle }).fillRect(0, 0, 8, 8);
  return canvas.convertToBlob();
}

Object.assign(window, { errors, openWorld, openTabletop, sceneOf, square });
