import { checkScene, type Finding } from "../../scene/check/check-scene.js";
import { mendScene, type WallEdits } from "../../scene/check/mend-scene.js";
import { exportScene } from "../../scene/export-scene.js";
import { generateScene, type StressOptions } from "../../scene/generate/stress.js";
import { assertFileSize } from "../../scene/read/decode.js";
import { readScenes } from "../../scene/read/read-scenes.js";
import { serve } from "../../workers/serve.js";
import { type KernelTimes, timePolygons } from "../stress/time-polygons.js";
import { pack, type PackedScene, unpack } from "./packed-scene.js";

const jobs = {
  async read(file: Blob, name: string): Promise<{ scenes: PackedScene[]; warnings: string[] }> {
    assertFileSize(file.size);
    const { scenes, warnings } = readScenes(await file.arrayBuffer(), { name });
    return { scenes: await Promise.all(scenes.map(pack)), warnings };
  },
  generate: (options: StressOptions): Promise<PackedScene> => pack(generateScene(options)),
  check: async (scene: PackedScene): Promise<Finding[]> => checkScene(await unpack(scene)),
  mend: async (scene: PackedScene, findings: Finding[]): Promise<WallEdits> =>
    mendScene(await unpack(scene), findings),
  timePolygons: async (scene: PackedScene): Promise<KernelTimes> => timePolygons(await unpack(scene)),
  export: async (scene: PackedScene): Promise<Blob> =>
    new Blob([JSON.stringify(exportScene(await unpack(scene)), null, 2)], { type: "application/json" }),
};

export type SceneJobs = typeof jobs;

serve(() => jobs);
