import { element } from "../../main/layers/ui/dom.js";
import type { Tabletop } from "../../main/tabletop.js";
import type { StressKind, StressOptions } from "../../scene/generate/stress.js";
import type { Playground } from "../playground.js";
import { stressOptionsOf } from "../scenes/library.js";
import {
  button,
  checkbox,
  download,
  heading,
  labelled,
  note,
  row,
  select,
  setOptions,
  slider,
  textField,
} from "../ui/controls.js";
import { type BenchmarkResult, runBenchmark } from "./benchmark.js";
import { mountLiveCharts } from "./live-charts.js";
import { STRESS_DEFAULTS } from "./url.js";
import { Wanderers } from "./wanderers.js";

const KIND_LABELS: Record<StressKind, string> = {
  dungeon: "Dungeon",
  cave: "Cave",
  forest: "Forest",
  town: "Town with windows",
  pillars: "Field of pillars",
  tangle: "Tangle",
};
const PAUSE_MS = 60;

interface Form {
  nodes: HTMLElement[];
  read(): Required<StressOptions>;
}

function optionsForm(tabletop: Tabletop): Form {
  const kind = select("Kind");
  const seed = textField("Seed", "number");
  const counts = {
    walls: slider("Walls", [100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000]),
    lights: slider("Lights", [0, 5, 10, 20, 50, 100, 200, 500, 1000]),
    tokens: slider("Tokens with vision", [0, 1, 2, 5, 10, 20, 50, 100, 200]),
  };
  const write = (options: Required<StressOptions>): void => {
    setOptions(kind, Object.entries(KIND_LABELS), options.kind);
    seed.value = String(options.seed);
    for (const name of ["walls", "lights", "tokens"] as const) counts[name].value = options[name];
  };
  write(STRESS_DEFAULTS);
  tabletop.viewed$.subscribe((viewed) => {
    const options = stressOptionsOf(viewed?.scene);
    if (options) write(options);
  });
  const { walls, lights, tokens } = counts;
  return {
    nodes: [labelled("Kind", kind), seed.node, walls.node, lights.node, tokens.node],
    read: () => ({
      kind: kind.value as StressKind,
      seed: Number(seed.value),
      walls: walls.value,
      lights: lights.value,
      tokens: tokens.value,
    }),
  };
}

async function keepWandering(tabletop: Tabletop, isWanted: () => boolean): Promise<never> {
  const wanderers = new Wanderers(tabletop, 1);
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (!isWanted()) continue;
    // This waits for the last step, and for the walls of a scene that is still loading.
    await tabletop.settled();
    if (isWanted()) await wanderers.step({ animate: true });
  }
}

function overlaySwitches(tabletop: Tabletop): HTMLElement[] {
  const shown = { quadtree: false, mesh: false, polygons: false };
  const labels = { quadtree: "Quadtree", mesh: "Wall mesh", polygons: "Polygons" };
  return Object.entries(labels).map(
    ([name, label]) =>
      checkbox(label, (isOn) => tabletop.setOverlays(Object.assign(shown, { [name]: isOn }))).node,
  );
}

function summarize({ kernel, inWorkers, onMainThread }: BenchmarkResult): string {
  return (
    `A polygon took ${kernel.polygonMicroseconds.median} µs. A step of all tokens cost the main thread ` +
    `${inWorkers.mainThreadMs.median} ms with workers, and ${onMainThread.mainThreadMs.median} ms without.`
  );
}

export function mountStressPanel(section: HTMLElement, playground: Playground): void {
  const { tabletop, library } = playground;
  const form = optionsForm(tabletop);
  const wander = checkbox("Tokens wander");
  const mainThread = checkbox("Run on the main thread", (isOn) =>
    tabletop.sight.configure({ mainThread: isOn }),
  );
  const controls = element("fieldset", {}, ...form.nodes);
  const progress = element("progress", { hidden: true, ariaLabel: "Benchmark" });
  const outcome = Object.assign(note(""), { role: "status" });

  const benchmark = async (): Promise<void> => {
    controls.disabled = true;
    Object.assign(progress, { hidden: false, value: 0 });
    outcome.textContent = "";
    try {
      const result = await runBenchmark(playground, form.read(), (fraction) => (progress.value = fraction));
      outcome.textContent = summarize(result);
      download(
        new Blob([JSON.stringify(result, null, 2)], { type: "application/json" }),
        "sightgate-benchmark.json",
      );
    } finally {
      controls.disabled = false;
      progress.hidden = true;
    }
  };
  const generate = button("Generate", () => library.generate(form.read()), { className: "primary" });
  controls.append(
    row(generate, button("Run benchmark", benchmark)),
    progress,
    outcome,
    wander.node,
    mainThread.node,
  );
  section.append(controls, heading("For each picture"));
  mountLiveCharts(section, tabletop);
  section.append(heading("Overlays"), ...overlaySwitches(tabletop));

  wander.value = true;
  // Only generated scenes are walked: the tokens of a real one stand where someone put them.
  void keepWandering(tabletop, () => wander.value && !controls.disabled && !!stressOptionsOf(tabletop.scene));
}
