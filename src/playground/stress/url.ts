import type { StressKind, StressOptions } from "../../scene/generate/stress.js";

export const STRESS_DEFAULTS: Required<StressOptions> = {
  kind: "dungeon",
  seed: 1,
  walls: 2000,
  lights: 50,
  tokens: 10,
};
const COUNTS = ["seed", "walls", "lights", "tokens"] as const;

/** From an address such as `?stress=cave&walls=10000`. The generator judges the values. */
export function stressOptionsInUrl(): Required<StressOptions> | undefined {
  const query = new URLSearchParams(location.search);
  const kind = query.get("stress");
  if (kind === null) return undefined;
  const options = { ...STRESS_DEFAULTS, kind: (kind || STRESS_DEFAULTS.kind) as StressKind };
  for (const name of COUNTS) options[name] = Number(query.get(name) ?? options[name]);
  return options;
}

/** Keeps the address a link to what is on screen. */
export function showStressOptionsInUrl(options: Required<StressOptions> | undefined): void {
  const url = new URL(location.href);
  for (const name of ["stress", ...COUNTS]) url.searchParams.delete(name);
  if (options) {
    url.searchParams.set("stress", options.kind);
    for (const name of COUNTS) url.searchParams.set(name, String(options[name]));
  }
  history.replaceState(null, "", url);
}
