import { showBenchmark } from "./benchmark-dialog.js";
import type { WindowClass } from "./dom.js";
import type { Incident } from "./safety/guard.js";
import { downloadReport } from "./safety/report.js";
import type { Benchmark } from "./sight/benchmark.js";
import { notify, notifyError, text } from "./text.js";

export interface SettingActions {
  setIndependentWindows(isOn: boolean): void;
  benchmark(): Promise<Benchmark>;
  latestIncident(): Incident | undefined;
}

export function registerSettings(actions: SettingActions): void {
  const toggle = (key: string) =>
    ({ ...labelsOf(key), scope: "world", config: true, type: Boolean, default: false }) as const;
  game.settings.register("sightgate", "sight", { ...toggle("sight"), default: true, requiresReload: true });
  game.settings.register("sightgate", "independentWindows", {
    ...toggle("independentWindows"),
    onChange: (isOn) => actions.setIndependentWindows(isOn),
  });
  game.settings.register("sightgate", "fog", { ...toggle("fog"), requiresReload: true });

  registerButton("benchmark", "fa-solid fa-stopwatch", async () => showBenchmark(await actions.benchmark()));
  registerButton("report", "fa-solid fa-download", async () => {
    const incident = actions.latestIncident();
    if (incident) downloadReport(incident);
    else notify("info", text("aside.none"));
  });
}

export function labelsOf(key: string): { name: string; hint: string } {
  return { name: `SIGHTGATE.settings.${key}.name`, hint: `SIGHTGATE.settings.${key}.hint` };
}

/** A settings button can only open an application, so this one acts in place of drawing itself. */
function registerButton(key: string, icon: string, action: () => Promise<void>): void {
  class Button extends foundry.applications.api.ApplicationV2 {
    override async render(): Promise<this> {
      await action().catch(notifyError);
      return this;
    }
  }
  registerMenu(key, { icon, type: Button as unknown as WindowClass, restricted: true });
}

export function registerMenu(
  key: string,
  menu: { icon: string; type: WindowClass; restricted: boolean },
): void {
  const label = `SIGHTGATE.settings.${key}.label`;
  game.settings.registerMenu("sightgate", key, { ...labelsOf(key), label, ...menu });
}
