import { bufferTime } from "rxjs";
import type { Tabletop } from "../../main/tabletop.js";
import { Chart } from "./chart.js";

const SAMPLE_MS = 500;
const MEGABYTE = 1024 * 1024;

export function mountLiveCharts(parent: HTMLElement, tabletop: Tabletop): void {
  const charts = [
    ["mainThreadMs", 1, new Chart(parent, "Main-thread time", "ms", "#f5a742")],
    ["workerMs", 1, new Chart(parent, "Worker time", "ms", "#5fc3e8")],
    ["latencyMs", 1, new Chart(parent, "Input to picture", "ms", "#c792ea")],
    ["memoryBytes", MEGABYTE, new Chart(parent, "Memory for sight and fog", "MB", "#7fd35a")],
  ] as const;
  tabletop.sight.statistics$.pipe(bufferTime(SAMPLE_MS)).subscribe((pictures) => {
    // The charts stand still while nothing is drawn, as the scene does.
    if (pictures.length === 0) return;
    for (const [measure, unit, chart] of charts) {
      chart.add(pictures.reduce((sum, picture) => sum + picture[measure], 0) / pictures.length / unit);
    }
  });
}
