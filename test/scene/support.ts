import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { checkScene } from "../../src/scene/check/check-scene.js";
import { mendScene } from "../../src/scene/check/mend-scene.js";
import { completeScene } from "../../src/scene/complete-scene.js";
import { readScenes } from "../../src/scene/read/read-scenes.js";

export const FIXTURES = ["v07.json", "v13.json", "v14.yaml", "pack.db", "alchemist.json", "hut.dd2vtt"];

export const fixturePath = (name) => fileURLToPath(new URL(`../fixtures/scene/${name}`, import.meta.url));
export const fixture = (name) => readFileSync(fixturePath(name));
export const sceneIn = (name) => readScenes(fixture(name)).scenes[0];
export const readData = (data) => readScenes(JSON.stringify(data));
export const byId = (records) => Object.fromEntries(records.map((record) => [record._id, record]));

/** A map of ten cells of 100 px, whose walls are named a, b, c and so on. */
export function sceneOf(...walls) {
  const named = walls.map((wall, index) => ({
    _id: String.fromCharCode(97 + index),
    ...(Array.isArray(wall) ? { c: wall } : wall),
  }));
  return completeScene({ width: 1000, height: 1000, padding: 0, walls: named });
}

export function mended(scene, findings = checkScene(scene)) {
  const edits = mendScene(scene, findings);
  const updates = byId(edits.update);
  const kept = scene.walls.filter(({ _id }) => !edits.delete.includes(_id));
  return completeScene({
    ...scene,
    walls: [...kept.map((wall) => ({ ...wall, ...updates[wall._id] })), ...edits.create],
  });
}

export const roundedWalls = (scene) => ({
  ...scene,
  walls: scene.walls.map((wall) => ({ ...wall, c: wall.c.map(Math.round) })),
});
