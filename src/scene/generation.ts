import { toText } from "./fields.js";
import { getProperty } from "./plain-data.js";

const VERSION_PATHS = [
  "_stats.coreVersion",
  "_stats.exportSource.coreVersion",
  "flags.exportSource.coreVersion",
];

/** The generation of Foundry that saved a scene, such as 13, or 8 for 0.8. Null if it names none. */
export function generationOf(scene: object): number | null {
  for (const path of VERSION_PATHS) {
    const version = /^(?:0\.)?(\d+)/.exec(toText(getProperty(scene, path)) ?? "");
    if (version) return Number(version[1]);
  }
  return null;
}
