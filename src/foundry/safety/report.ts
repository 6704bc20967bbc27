import { asRecord } from "../../scene/plain-data.js";
import { framesOf } from "../generations.js";
import type { Incident } from "./guard.js";

const REPORT_VERSION = 1;
/** Stands in for the scene when the module stepped aside without one. */
const NO_SCENE = { name: "No scene", width: 1000, height: 1000, walls: [] };

/**
 * A scene file with the walls, the lights and a token where the polygon started. Tokens, notes and images stay
 * out, because a report is made to be passed on.
 */
function buildReport(incident: Incident): object {
  const scene = game.scenes.get(incident.sceneId ?? "") ?? canvas.scene;
  const sightgate = {
    version: REPORT_VERSION,
    incident,
    foundry: game.version,
    modules: activeModules(),
  };
  return { ...(scene ? sceneFile(scene, incident) : NO_SCENE), flags: { sightgate } };
}

export function activeModules(): string[] {
  return game.modules.filter(({ active }) => active).map(({ id, version }) => `${id} ${version}`);
}

export function downloadReport(incident: Incident): void {
  const json = JSON.stringify(buildReport(incident));
  foundry.utils.saveDataToFile(json, "application/json", "sightgate-report.json");
}

function sceneFile(scene: Scene, { query }: Incident): object {
  const { name, width, height, padding, grid, walls, lights, levels } = asRecord(scene.toObject());
  const { x, y, level, angle, rotation } = asRecord(query);
  const half = scene.grid.size / 2;
  const sight = { enabled: true, range: null, angle };
  const tokens =
    typeof x === "number" && typeof y === "number"
      ? [{ name: "Origin", x: x - half, y: y - half, rotation, level, sight }]
      : [];
  const bareLevels = (Array.isArray(levels) ? levels : []).map(({ _id, name, elevation }) => ({
    _id,
    name,
    elevation,
  }));
  const layout = { name, width, height, padding, grid, ...framesOf(scene) };
  return { ...layout, walls, lights, tokens, levels: bareLevels, initialLevel: level };
}
