import { WALL_DOOR_STATES, WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../../geometry/types.js";
import type { Scene } from "../../main/documents/index.js";
import type { Tabletop } from "../../main/tabletop.js";
import { builtInDungeon } from "../../scene/generate/built-in.js";
import type { StressOptions } from "../../scene/generate/stress.js";
import { imageTypeOf } from "../../scene/image-paths.js";
import { countOf } from "../../scene/limits.js";
import { asRecord, getProperty } from "../../scene/plain-data.js";
import { UNIVERSAL_VTT_FLAG } from "../../scene/read/universal-vtt.js";
import type { SceneData } from "../../scene/types.js";
import { isBackup, openBackup } from "../backup/backup-controls.js";
import { addScout, bringIntoView, castHeroes } from "../cast.js";
import { hasArt } from "../pictures/map-image.js";
import { changesOf } from "../playground.js";
import { visionOf } from "../scene-vision.js";
import type { Messages } from "../ui/messages.js";
import { importScenes, titleOf } from "./import-scenes.js";
import { supplyNamedImages } from "./missing-images.js";
import { deserialize } from "./serialized-scene.js";
import type { PickedFile } from "./picked-files.js";
import { settleReopening } from "./reopening.js";
import { runJob } from "./run-job.js";

const STRESS_FLAG = "flags.sightgate.stress";

/** The options that a scene was generated from, if it was. */
export function stressOptionsOf(scene: Scene | null | undefined): Required<StressOptions> | undefined {
  return getProperty(scene?.source, STRESS_FLAG) as Required<StressOptions> | undefined;
}

/** Brings scenes into the world and onto the canvas. Requests take turns, so the last one asked for stays. */
export class Library {
  /** Starts a scene from a picture that comes without a scene file. */
  openPicture?: (file: File) => Promise<void>;
  #turn: Promise<unknown> = Promise.resolve();
  /** They remove the notices that were about the scene on screen. */
  readonly #closers: (() => void)[] = [];
  readonly #refusalClosers: (() => void)[] = [];

  constructor(
    private readonly tabletop: Tabletop,
    private readonly messages: Messages,
  ) {}

  view(scene: Scene, level?: string): Promise<void> {
    return this.#inTurn(() => this.#show(scene, level));
  }

  openBuiltIn(): Promise<void> {
    return this.#inTurn(() => this.#add([castHeroes(builtInDungeon())]));
  }

  /** What the user picked or dropped. A refusal stays on screen until the next try. */
  openFiles(picked: PickedFile[] | Promise<PickedFile[]>): void {
    for (const close of this.#refusalClosers.splice(0)) close();
    Promise.resolve(picked)
      .then((files) => this.open(files))
      .catch((error: unknown) => this.#refusalClosers.push(this.messages.error(error)));
  }

  /** Files that come together are read as one pack. What cannot be read changes nothing. */
  async open(picked: PickedFile[]): Promise<void> {
    if (picked.length === 0) return;
    if (picked.length === 1 && isBackup(picked[0].file))
      return openBackup({ tabletop: this.tabletop, messages: this.messages, library: this }, picked[0].file);
    const isPicture = ({ path, file }: PickedFile): boolean =>
      file.type.startsWith("image/") || !!imageTypeOf(path);
    if (!picked.every(isPicture)) return this.#inTurn(() => this.#import(picked));
    if (await supplyNamedImages(this.tabletop, picked)) return;
    if (picked[0].path.includes("/"))
      throw new Error(`${titleOf(picked)} holds only pictures. Open the one that you want as a map.`);
    for (const { file } of picked) await this.openPicture?.(file);
  }

  /** Only the latest stress scene is kept: they are large, and their options bring them back. */
  generate(options: Required<StressOptions>): Promise<void> {
    return this.#inTurn(async () => {
      const serialized = await this.messages.during(
        "Generating the scene",
        runJob((jobs) => jobs.generate(options)),
      );
      const earlier = this.tabletop.world.scenes.filter(stressOptionsOf);
      await this.#show({ ...(await deserialize(serialized)), flags: { sightgate: { stress: options } } });
      for (const scene of earlier) if (scene.exists && scene !== this.tabletop.scene) await scene.delete();
    });
  }

  async remove(scene: Scene): Promise<void> {
    const next = this.tabletop.world.scenes.find((other) => other !== scene);
    await this.#inTurn(async () => {
      if (next) await this.#show(next);
      await scene.delete();
    });
    if (!next) await this.openBuiltIn();
  }

  async #import(picked: PickedFile[]): Promise<void> {
    const title = titleOf(picked);
    const { scenes, warnings } = await importScenes(picked, this.tabletop.world.images, this.messages).catch(
      (cause: Error) => {
        throw new Error(`${title} was not opened. ${cause.message}`, { cause });
      },
    );
    // A stress scene that was saved to a file is the user's own: it must not be walked or cleared away.
    for (const { flags } of scenes) delete asRecord(asRecord(flags).sightgate).stress;
    if (scenes.length === 0 || !(await this.#add(scenes))) return;
    if (scenes.length > 1) this.#tell(`${scenes.length} scenes are in the list at the top.`);
    if (warnings.length > 0)
      this.#tell(`${title}: ${countOf(warnings.length, "warning")}`, { details: warnings });
    this.#offerOpenDoors();
  }

  /** Universal VTT does not tell a window from an open door. */
  #offerOpenDoors(): void {
    const { scene, walls } = this.tabletop;
    const windows = scene!.walls.filter(
      ({ source }) => !source.door && getProperty(source, UNIVERSAL_VTT_FLAG) === "window",
    );
    if (windows.length === 0) return;
    const { NORMAL } = WALL_SENSE_TYPES;
    const openDoor = { sight: NORMAL, light: NORMAL, door: WALL_DOOR_TYPES.DOOR, ds: WALL_DOOR_STATES.OPEN };
    const run = (): unknown =>
      walls.edit({ update: windows.flatMap(({ id, exists }) => (exists ? { _id: id, ...openDoor } : [])) });
    this.#tell(
      `This map has ${countOf(windows.length, "window")}. In a map from Arkenforge, those are open doors.`,
      { action: { label: "Make them doors", run } },
    );
  }

  async #inTurn(work: () => Promise<unknown>): Promise<void> {
    const done = this.#turn.then(work);
    this.#turn = done.catch(() => undefined);
    await done;
  }

  #tell(...notice: Parameters<Messages["notice"]>): void {
    this.#closers.push(this.messages.notice(...notice));
  }

  /** Stores the scenes and shows the first. False if the user, asked about stored ones, cancels. */
  async #add(scenes: SceneData[]): Promise<boolean> {
    const { world } = this.tabletop;
    const extracted: SceneData[] = [];
    for (const scene of scenes) extracted.push(await world.images.extract(scene));
    const outcome = await settleReopening(world, extracted);
    if (!outcome) return false;
    const storing = world.editor.create(world.scenes, outcome.toStore, { keepId: true }, "replace");
    await this.messages.during("Reading the scene", storing);
    await this.#show(world.scenes.get(outcome.shownId)!);
    return true;
  }

  async #show(scene: Scene | SceneData, level?: string): Promise<void> {
    const { tabletop } = this;
    for (const close of this.#closers.splice(0)) close();
    await tabletop.load(scene, { level });
    const visionTokens = tabletop.tokens.placeables.filter(({ document }) => document.sight.enabled);
    // A game master who controls nothing sees the whole map. Where that has no art, sight is the thing to show.
    const isStress = stressOptionsOf(tabletop.scene) !== undefined;
    for (const token of isStress ? visionTokens : visionTokens.slice(0, hasArt(tabletop) ? 0 : 1))
      token.control({ releaseOthers: false });
    if (isStress && visionTokens[0]) await bringIntoView(tabletop, visionTokens[0].center);
    if (
      visionTokens.length > 0 ||
      !tabletop.scene ||
      visionOf(tabletop.scene) !== "sight" ||
      !tabletop.user.isGM
    )
      return;
    const action = { label: "Add a token", run: () => addScout(tabletop) };
    const close = this.messages.notice("No token here has vision, so you see the whole map.", { action });
    const watch = changesOf(tabletop, "Token").subscribe(() => {
      if (tabletop.scene?.tokens.find((token) => token.sight.enabled)) close();
    });
    this.#closers.push(close, () => watch.unsubscribe());
  }
}
