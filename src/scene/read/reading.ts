import { SightLimitError } from "../../geometry/limits.js";
import { isBlank, quote, toText } from "../fields.js";
import { contentId, IdSource } from "../ids.js";
import { formatCount, MAX_SCENES } from "../limits.js";
import { DataError, dataEquals } from "../plain-data.js";
import type { SceneData } from "../types.js";
import type { FoundScene } from "./find-scenes.js";
import { readFoundryScene } from "./foundry-scene.js";
import type { PackImage } from "./pack/images.js";
import { pastLimit, SceneFileError, Warnings, within } from "./scene-file-error.js";
import { isUniversalVtt, type OpenPortals, universalVttToFoundry } from "./universal-vtt.js";

export interface SceneFile {
  /** At least one. */
  scenes: SceneData[];
  /** What was skipped or changed, each in a sentence that names its place. */
  warnings: string[];
  /** Of a zip or a folder: the images that it holds for its scenes, by the `src` that they have there. */
  images?: Map<string, PackImage>;
}

export interface ReadOptions {
  /** The name for a scene that has none, as in every Universal VTT file. In a pack it is the file's name. */
  name?: string;
  /** What a Universal VTT portal that is not closed stands for. Default `"window"`, as in Dungeondraft. */
  openPortals?: OpenPortals;
  /** Hears how much is done, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

interface ReadScene {
  scene: SceneData;
  path?: string;
}

/** One call of `readScenes`: it completes the scenes that were found, and gathers what went wrong. */
export class Reading {
  readonly #warnings = new Warnings();
  readonly #failures: SceneFileError[] = [];
  readonly warn = this.#warnings.add;
  /** Hears of a scene or file that cannot be read. That is only a warning if another one can. */
  readonly fail = (error: SceneFileError): void => void this.#failures.push(error);

  constructor(private readonly options: ReadOptions) {
    const { openPortals = "window" } = options;
    if (openPortals !== "window" && openPortals !== "door") {
      throw new TypeError(`openPortals must be "window" or "door", not ${quote(openPortals)}.`);
    }
  }

  complete(found: FoundScene[], onProgress?: (fraction: number) => void): ReadScene[] {
    if (found.length > MAX_SCENES) throw pastLimit("The file holds too many scenes", formatCount(MAX_SCENES));
    const firstWithId = new Map<string, ReadScene>();
    return found.flatMap((entry, index) => {
      const scene = this.#complete(entry, index);
      onProgress?.((index + 1) / found.length);
      if (!scene) return [];
      const read = { scene, path: entry.path };
      const first = firstWithId.get(scene._id) ?? read;
      firstWithId.set(scene._id, first);
      if (first.path === read.path) return read;
      // A module often has a scene in a compendium, and again in an adventure or among its sources.
      if (isSameMap(first.scene, scene)) return [];
      scene._id = contentId(
        `${scene._id} ${scene.name}`,
        scene.walls.flatMap(({ c }) => c),
      );
      return read;
    });
  }

  result(read: ReadScene[], noScene: () => SceneFileError): SceneFile {
    const scenes = read.map(({ scene }) => scene);
    if (scenes.length === 0) throw this.#failures[0] ?? noScene();
    const ids = new IdSource(
      "scene",
      scenes.map(({ _id }) => _id),
    );
    for (const scene of scenes) scene._id = ids.take(scene._id);
    return { scenes, warnings: [...this.#failures.map(({ message }) => message), ...this.#warnings.list()] };
  }

  #complete({ data, name }: FoundScene, index: number): SceneData | undefined {
    const title = toText(data.name) || name;
    const label = `Scene ${title ? quote(title) : index + 1}`;
    const warn = within(label, this.warn);
    try {
      const scene = isUniversalVtt(data) ? universalVttToFoundry(data, warn, this.options.openPortals) : data;
      if (isBlank(scene.name)) scene.name = name;
      return readFoundryScene(scene, warn);
    } catch (cause) {
      if (!(cause instanceof DataError || cause instanceof SightLimitError)) throw cause;
      const reason = cause.message[0].toLowerCase() + cause.message.slice(1);
      return void this.fail(new SceneFileError(`${label} cannot be read: ${reason}`, { cause }));
    }
  }
}

function isSameMap(a: SceneData, b: SceneData): boolean {
  const outline = ({ name, background, walls, lights, tokens, tiles }: SceneData): unknown[] => [
    name,
    background.src,
    walls.map(({ c }) => c),
    lights.length,
    tokens.length,
    tiles.length,
  ];
  return dataEquals(outline(a), outline(b));
}
