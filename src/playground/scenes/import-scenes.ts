import { proxy, type Remote } from "comlink";
import type { ImageStore } from "../../main/documents/index.js";
import { countOf } from "../../scene/limits.js";
import { mergeData } from "../../scene/merge.js";
import { replaceSources } from "../../scene/stored-images.js";
import type { SceneData } from "../../scene/types.js";
import type { Messages } from "../ui/messages.js";
import { chooseScenes, type SceneSummary } from "./choose-scenes.js";
import { originChanges } from "./image-origins.js";
import { deserialize } from "./serialized-scene.js";
import type { PickedFile } from "./picked-files.js";
import { runJob } from "./run-job.js";
import type { SceneJobs } from "./scene-worker.js";

/** Up to this many scenes in files that the user picked one by one are all kept, with no question. */
const MAX_UNASKED_SCENES = 10;

/** What to call the files in a message. */
export function titleOf(picked: readonly PickedFile[]): string {
  const [first, ...others] = new Set(picked.map(({ path }) => path.split("/")[0]));
  return others.length > 0 ? `${first} with ${countOf(others.length, "other file")}` : first;
}

/** Fetches scenes from the worker, and puts their images in the store. A damaged image costs only a warning. */
async function fetchScenes(
  jobs: Remote<SceneJobs>,
  chosen: readonly SceneSummary[],
  store: ImageStore,
  warnings: string[],
  onProgress: (fraction: number) => void,
): Promise<SceneData[]> {
  const images = new Map<string, { src: string; isNamed: boolean } | undefined>();
  const scenes: SceneData[] = [];
  for (const summary of chosen) {
    for (const path of summary.images.keys()) {
      if (images.has(path)) continue;
      const image = await jobs.image(path).catch((error: Error) => void warnings.push(error.message));
      images.set(path, image && { src: await store.add(image.blob), isNamed: image.path !== path });
    }
    const stored = [...summary.images.keys()].flatMap((path): [string, string][] =>
      images.get(path) ? [[path, images.get(path)!.src]] : [],
    );
    const scene = replaceSources(await deserialize(await jobs.scene(summary.id)), new Map(stored));
    scenes.push(
      mergeData(scene, originChanges(stored.filter(([path]) => images.get(path)!.isNamed))) as SceneData,
    );
    onProgress(scenes.length / chosen.length);
  }
  return scenes;
}

/** Reads files in a worker, and gives the scenes that the user wants of them. Only their images are unpacked. */
export function importScenes(
  picked: PickedFile[],
  store: ImageStore,
  messages: Messages,
): Promise<{ scenes: SceneData[]; warnings: string[] }> {
  const title = titleOf(picked);
  // From now, since the worker takes a while to start.
  let bar = messages.progress(`Reading ${title}`);
  return runJob(async (jobs) => {
    const { summaries, warnings, isPack } = await jobs.read(picked, proxy(bar.update));
    bar.close();
    const asks = summaries.length > (isPack ? 1 : MAX_UNASKED_SCENES);
    const chosen = asks ? await chooseScenes(title, summaries) : summaries;
    bar = messages.progress(`Unpacking ${title}`);
    return { scenes: await fetchScenes(jobs, chosen, store, warnings, bar.update), warnings };
  }).finally(() => bar.close());
}
