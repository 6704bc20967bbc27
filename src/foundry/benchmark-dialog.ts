import { activeModules } from "./safety/report.js";
import type { Benchmark } from "./sight/benchmark.js";
import { notify, notifyError, paragraphs, text } from "./text.js";

export function showBenchmark(result: Benchmark): void {
  const { origins, collisions, changedSteps } = result;
  const lines = [
    text("benchmark.method", { origins: String(origins), rays: String(collisions.rays) }),
    ...timesOf("polygon", result),
    ...timesOf("collision", collisions),
    ...(changedSteps.length > 0 ? [text("benchmark.changedSteps", { steps: changedSteps.join(", ") })] : []),
  ];
  const setup = text("benchmark.setup", {
    foundry: game.version,
    walls: String(canvas.scene?.walls.size),
    modules: activeModules().join(", "),
    browser: navigator.userAgent,
  });
  const copy = (): Promise<void> =>
    game.clipboard
      .copyPlainText([...lines, setup].join("\n"))
      .then(() => notify("info", text("benchmark.copied")), notifyError);
  void foundry.applications.api.DialogV2.wait({
    window: { title: text("benchmark.title") },
    position: { width: 480 },
    content: paragraphs(...lines, setup),
    buttons: [
      { action: "copy", label: text("benchmark.copy"), callback: copy },
      { action: "dismiss", label: text("close"), default: true },
    ],
    rejectClose: false,
  });
}

function timesOf(work: string, { core, sightgate }: { core: number; sightgate: number }): string[] {
  const figure = (value: number): string => String(Number(value.toPrecision(3)));
  return [
    text(`benchmark.${work}.core`, { time: figure(core) }),
    text(`benchmark.${work}.sightgate`, { time: figure(sightgate), ratio: figure(core / sightgate) }),
  ];
}
