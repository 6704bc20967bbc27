import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Real maps are other people's work, so they live beside the repository and not in it. */
const sharedFolder = fileURLToPath(new URL("../../../shared", import.meta.url));

export const hasShared = existsSync(join(sharedFolder, "scenes"));
export const SHARED_ABSENT = "needs the real maps in ../shared, which is absent";

export const sharedPath = (...parts) => join(sharedFolder, ...parts);

/** The names of the real scene files. */
export function sharedScenes() {
  return hasShared
    ? readdirSync(sharedPath("scenes")).filter((name) => /\.(json|db|dd2vtt)$/.test(name))
    : [];
}
