import { checkScene, type Finding } from "../../scene/check/check-scene.js";
import { mendScene, type WallEdits } from "../../scene/check/mend-scene.js";
import { seenThrough } from "../../scene/check/seen-through.js";
import { type ExportOptions, exportScene } from "../../scene/export-scene.js";
import { generateScene, type StressOptions } from "../../scene/generate/stress.js";
import { imagePathsOf } from "../../scene/image-paths.js";
import type { SceneFile } from "../../scene/read/read-scenes.js";
import type { SceneData } from "../../scene/types.js";
import { serve } from "../../workers/serve.js";
import { type KernelTimes, timePolygons } from "../stress/time-polygons.js";
import type { SceneSummary } from "./choose-scenes.js";
import { serialize, type SerializedScene, deserialize } from "./serialized-scene.js";
import type { PickedFile } from "./picked-files.js";
import { readPicked } from "./read-picked.js";

/** What `read` found. It stays here, and the page fetches the parts that the user keeps. */
let opened: SceneFile;

function summaryOf(scene: SceneData): SceneSummary {
  const images = new Map(
    imagePathsOf(scene).flatMap((src) =>
      opened.images?.has(src) ? [[src, opened.images.get(src)!.size]] : [],
    ),
  );
  const hasMap = [scene, ...scene.levels].some(
    ({ background: { src } }) => src && (images.has(src) || src.startsWith("data:")),
  );
  return { id: scene._id, name: scene.name, walls: scene.walls.length, hasMap, images };
}

const jobs = {
  read(
    picked: PickedFile[],
    onProgress: (fraction: number) => void,
  ): { summaries: SceneSummary[]; warnings: string[]; isPack: boolean } {
    let percent = 0;
    opened = readPicked(picked, (fraction) => {
      if (Math.floor(100 * fraction) > percent) onProgress((percent = Math.floor(100 * fraction)) / 100);
    });
    const isPack = picked.some(({ path }) => /\/|\.zip$/i.test(path));
    return { summaries: opened.scenes.map(summaryOf), warnings: opened.warnings, isPack };
  },
  scene: (id: string): Promise<SerializedScene> => serialize(opened.scenes.find(({ _id }) => _id === id)!),
  image(src: string): { blob: Blob; path: string } {
    const { read, type, path } = opened.images!.get(src)!;
    return { blob: new Blob([read() as Uint8Array<ArrayBuffer>], { type }), path };
  },
  generate: (options: StressOptions): Promise<SerializedScene> => serialize(generateScene(options)),
  check: async (scene: SerializedScene): Promise<Finding[]> => checkScene(await deserialize(scene)),
  mend: async (scene: SerializedScene, findings: Finding[]): Promise<WallEdits> =>
    mendScene(await deserialize(scene), findings),
  seenThrough: async (scene: SerializedScene, gap: Finding): Promise<number[]> =>
    seenThrough(await deserialize(scene), [gap])[0],
  timePolygons: async (scene: SerializedScene): Promise<KernelTimes> =>
    timePolygons(await deserialize(scene)),
  export: async (scene: SerializedScene, options: ExportOptions): Promise<Blob> =>
    new Blob([JSON.stringify(exportScene(await deserialize(scene), options), null, 2)], {
      type: "application/json",
    }),
};

export type SceneJobs = typeof jobs;

serve(() => jobs);
