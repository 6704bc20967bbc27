import type { SightgateApi } from "./api.js";
import { extendFogManager, type FogCounts } from "./fog/fog-manager.js";
import { KNOWN_GENERATIONS, type SweepClass } from "./generations.js";
import { Alerts } from "./safety/alerts.js";
import { Guard } from "./safety/guard.js";
import { registerSettings } from "./settings.js";
import { extendBackend } from "./sight/backend.js";
import { Batches } from "./sight/batches.js";
import { benchmarkScene, type Contenders } from "./sight/benchmark.js";
import { recomputeSources, SightEngine } from "./sight/engine.js";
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
  settled: async () => sight?.engine.settled(),
  async benchmark() {
    if (!sight) throw new Error(text("benchmark.inactive"));
    return benchmarkScene(sight);
  },
  status: () => ({
    steppedAside: guard.incident ? { reason: guard.incident.reason, detail: guard.incident.detail } : null,
    sight: sight ? { ...sight.engine.counts, checks: guard.checks } : null,
    fog: fogCounts ? { ...fogCounts } : null,
  }),
};

function installSight(): void {
  if (!game.settings.get("sightgate", "sight")) return;
  const engine = new SightEngine(guard);
  const backends = CONFIG.Canvas.polygonBackends as unknown as Record<"sight" | "light", SweepClass>;
  const core = backends.sight;
  for (const type of ["sight", "light"] as const) {
    if (!("_testEdgeInclusion" in backends[type].prototype)) {
      throw new TypeError(`The ${type} backend of another module does not extend ClockwiseSweepPolygon.`);
    }
    backends[type] = extendBackend(backends[type], engine);
  }
  sight = { engine, core, sightgate: backends.sight };
  Hooks.on("canvasInit", () => engine.leaveScene());
  Hooks.on("canvasTearDown", () => engine.leaveScene());
  Hooks.on("canvasReady", () => void engine.settled());
}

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
  // After every module's `init`, so that a backend which one of them installs is the one extended.
  Hooks.once("setup", () => guarded(installSight));
  installWarpgate();
});
