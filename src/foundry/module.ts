import type { SightgateApi } from "./api.js";
import { installMapCheck } from "./check/map-check.js";
import { cover, exposure } from "./cover.js";
import { extendFogManager, type FogCounts } from "./fog/fog-manager.js";
import { KNOWN_GENERATIONS } from "./generations.js";
import { Alerts } from "./safety/alerts.js";
import { Guard } from "./safety/guard.js";
import { registerSettings } from "./settings.js";
import { Batches } from "./sight/batches.js";
import { benchmarkScene, type Contenders } from "./sight/benchmark.js";
import { recomputeSources } from "./sight/engine.js";
import { installSight } from "./sight/install.js";
import { text } from "./text.js";
import { installWarpgate } from "./warpgate/host.js";

const alerts = new Alerts();
const batches = new Batches();
const guard = new Guard((incident) => {
  alerts.announce(incident);
  recomputeSources();
});
let sight: Contenders | undefined;
let fogCounts: FogCounts | undefined;

const api: SightgateApi = {
  polygons: (queries, options) => batches.polygons(queries, options),
  collisions: (queries, options) => batches.collisions(queries, options),
  cover,
  exposure,
  settled: async () => sight?.engine.comparisons.finish(),
  async benchmark() {
    if (!sight) throw new Error(text("benchmark.inactive"));
    return benchmarkScene(sight);
  },
  status: () => ({
    steppedAside: guard.incident ? { reason: guard.incident.reason, detail: guard.incident.detail } : null,
    sight: sight?.engine.status() ?? null,
    fog: fogCounts ? { ...fogCounts } : null,
  }),
};

function installFog(): void {
  if (!game.settings.get("sightgate", "fog")) return;
  fogCounts = { worker: 0, core: 0 };
  CONFIG.Canvas.fogManager = extendFogManager(CONFIG.Canvas.fogManager, guard, fogCounts);
}

function guarded(install: () => void): void {
  try {
    install();
  } catch (error) {
    guard.fail(error);
  }
}

Hooks.once("init", () => {
  game.modules.get("sightgate").api = api;
  registerSettings({
    benchmark: api.benchmark,
    latestIncident: () => alerts.latest,
    setIndependentWindows(isOn) {
      if (sight) sight.engine.independentWindows = isOn;
      recomputeSources();
    },
  });
  Hooks.once("ready", () => alerts.start());
  if (!KNOWN_GENERATIONS.includes(game.release.generation)) {
    return guard.stepAside({ reason: "generation", detail: game.version });
  }
  Hooks.on("canvasTearDown", () => batches.forgetWalls());
  guarded(installFog);
  installMapCheck();
  Hooks.once("setup", () => {
    if (game.settings.get("sightgate", "sight")) guarded(() => (sight = installSight(guard)));
  });
  installWarpgate();
});
