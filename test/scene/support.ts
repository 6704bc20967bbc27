import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readScenes } from "../../src/scene/read/read-scenes.js";

export const FIXTURES = ["v07.json", "v13.json", "v14.yaml", "pack.db", "alchemist.json", "hut.dd2vtt"];

export const fixturePath = (name) => fileURLToPath(new URL(`../fixtures/scene/${name}`, import.meta.url));
export const fixture = (name) => readFileSync(fixturePath(name));
export const sceneIn = (name) => readScenes(fixture(name)).scenes[0];
export const readData = (data) => readScenes(JSON.stringify(data));
export const byId = (records) => Object.fromEntries(records.map((record) => [record._id, record]));
