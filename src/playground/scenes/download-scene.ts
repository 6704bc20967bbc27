import type { Tabletop } from "../../main/tabletop.js";
import type { ExportFormat } from "../../scene/export-scene.js";
import { levelOf } from "../../scene/levels.js";
import { findSources, isStoredImage, replaceSources } from "../../scene/stored-images.js";
import { mapImageOf } from "../pictures/map-image.js";
import { download } from "../ui/controls.js";
import type { Messages } from "../ui/messages.js";
import { withImagePaths } from "./image-origins.js";
import { serialize } from "./serialized-scene.js";
import { runJob } from "./run-job.js";

export const FORMAT_NAMES: Record<ExportFormat, string> = {
  v13: "Foundry v13",
  v14: "Foundry v14",
  uvtt: "Universal VTT",
};

/** Saves the scene on screen. Only v14 has levels, so the other formats get the one on screen. */
export async function downloadScene(
  tabletop: Tabletop,
  messages: Messages,
  format: ExportFormat,
): Promise<void> {
  const scene = tabletop.scene!.snapshot();
  const level = format !== "v14" && scene.levels.length > 1 ? levelOf(scene, tabletop.level) : undefined;
  const map = mapImageOf(tabletop) ?? "";
  const exporting = runJob(async (jobs) => {
    const embedded = await tabletop.world.images.embed(format === "uvtt" ? scene : withImagePaths(scene));
    // An image that the store has lost must not keep the walls from being saved.
    const lost = new Map([...findSources(embedded)].map((src) => [src, ""]));
    return jobs.export(await serialize(replaceSources(embedded, lost)), { format, level: level?._id });
  });
  const name = `${scene.name}${level ? ` - ${level.name}` : ""}.${format === "uvtt" ? "dd2vtt" : "json"}`;
  download(await messages.during("Exporting the scene", exporting), name);
  if (level) messages.notice(`${FORMAT_NAMES[format]} has no levels, so the file holds only ${level.name}.`);
  if (format === "uvtt" && !isStoredImage(map) && !map.startsWith("data:"))
    messages.notice("The file holds no map image, because this scene has none here.");
}
