import { Container, Graphics, Matrix, Sprite, Text, type Texture } from "pixi.js";
import { merge, type Observable, takeUntil, fromEvent } from "rxjs";
import { assertPoint } from "../geometry/arguments.js";
import type { Grid } from "../geometry/grid/index.js";
import type { Point } from "../geometry/types.js";
import { isRecord } from "../scene/plain-data.js";
import { nextTask } from "../workers/next-task.js";
import { Scene, type User, World, type WorldOptions } from "./documents/index.js";
import type { Progress, View, Viewed } from "./layers/context.js";
import type { LightsLayer } from "./layers/lights/lights-layer.js";
import { type OverlayOptions, Overlays } from "./layers/overlays.js";
import type { PingOptions } from "./layers/pings.js";
import { LayerStack } from "./layers/stack.js";
import type { PanOptions } from "./layers/stage/camera.js";
import type { ImageOptions } from "./layers/stage/images.js";
import type { InputHandler } from "./layers/stage/input.js";
import { createRenderer } from "./layers/stage/renderer.js";
import { type LayerName, Stage } from "./layers/stage/stage.js";
import type { TokenLayer } from "./layers/tokens/token-layer.js";
import type { WallsLayer } from "./layers/walls/walls-layer.js";
import { SightLayer, type SightOptions } from "./sight/index.js";

export interface TabletopOptions extends ImageOptions {
  /**
   * A world to show, or the options to open one with, as in `World.open`: `{}` gives one that is stored and
   * shared between windows. Default: a world in memory, whose only user is the game master.
   */
  world?: World | WorldOptions;
  sight?: SightOptions;
}

/** A battle map in an element of a page. Make one with `createTabletop`. */
export class Tabletop {
  readonly world: World;
  readonly tokens: TokenLayer;
  readonly walls: WallsLayer;
  readonly lights: LightsLayer;
  readonly sight: SightLayer;
  readonly canvas: HTMLCanvasElement;
  /** For your own display objects, in world pixels and above the fog. Call `requestFrame` after changing them. */
  readonly interface: Container;
  /** Failures that no caller is waiting for, the world's included. */
  readonly errors$: Observable<Error>;
  readonly progress$: Observable<Progress>;
  /** The scene, level and user on show; null while there is none. */
  readonly viewed$: Observable<Viewed | null>;
  readonly view$: Observable<View>;
  readonly activeLayer$: Observable<LayerName>;
  /** @internal The `src` of each image that could not be drawn. */
  readonly missingImages$: Observable<string>;
  /** @internal For code that must not import PixiJS itself. */
  readonly pixi = { Container, Graphics, Matrix, Sprite, Text };
  readonly #stage: Stage;
  readonly #stack: LayerStack;
  readonly #overlays: Overlays;
  readonly #ownsWorld: boolean;
  /** Loads run one after the other, so that the last one asked for stays. */
  #loading: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor(stage: Stage, options: TabletopOptions) {
    const stack = new LayerStack(stage);
    const context = stack.createContext();
    this.#stage = stage;
    this.#stack = stack;
    this.#ownsWorld = options.world !== stage.world;
    this.world = stage.world;
    this.tokens = stack.tokens;
    this.walls = stack.walls;
    this.lights = stack.lights;
    this.canvas = stage.canvas;
    this.interface = stack.interface;
    this.errors$ = merge(stage.errors$, stage.world.errors$).pipe(
      takeUntil(fromEvent(stage.signal, "abort")),
    );
    this.progress$ = stage.progress$.asObservable();
    this.missingImages$ = stage.images.missing$.asObservable();
    this.viewed$ = stack.viewed$.asObservable();
    this.view$ = stage.camera.view$.asObservable();
    this.activeLayer$ = stage.activeLayer$.asObservable();
    this.sight = new SightLayer(context, options.sight);
    this.#overlays = new Overlays(context, this.sight);
    stage.root.addChild(this.#overlays.container);
  }

  get scene(): Scene | null {
    return this.#stage.viewed?.scene ?? null;
  }

  get actors(): World["actors"] {
    return this.world.actors;
  }

  /** The user whose view is shown. */
  get user(): User {
    return this.world.users.get(this.#stack.request.userId) ?? this.world.user;
  }

  /** The id of the level on show; null on a scene without levels. */
  get level(): string | null {
    return this.#stage.viewed?.level ?? null;
  }

  get grid(): Grid | null {
    return this.#stage.viewed?.grid ?? null;
  }

  get activeLayer(): TokenLayer | WallsLayer | LightsLayer {
    return this[this.#stage.activeLayer$.value];
  }

  get view(): View {
    return this.#stage.camera.view$.value;
  }

  /** Where the pointer was last, in world pixels. */
  get pointer(): Point {
    return this.#stage.input.pointer;
  }

  /**
   * Shows a scene of the world, or makes one of scene data first. That replaces a scene with the same `_id`.
   * If the data is refused, the world and the view stay as they were.
   */
  load(scene: Scene | object, { level = null }: { level?: string | null } = {}): Promise<Scene> {
    const loaded = this.#loading.then(async () => {
      this.#assertAlive();
      if (!isRecord(scene))
        throw new TypeError(
          "load needs a scene: one of those that readScenes gives, or a Scene of the world.",
        );
      const document =
        scene instanceof Scene && scene.world === this.world && scene.exists
          ? scene
          : await this.#createScene(scene);
      this.#assertAlive();
      await this.#stack.view({ sceneId: document.id, level });
      return document;
    });
    this.#loading = loaded.catch(() => undefined);
    this.#stage.frames.track(this.#loading);
    return loaded.finally(() => this.world.written);
  }

  async viewLevel(level: string): Promise<void> {
    const { scene } = this.#stage.current;
    if (!scene.levels.some(({ _id }) => _id === level))
      throw new RangeError(`${scene.name} has no level with the id "${level}".`);
    await this.#view({ level });
  }

  /** Shows a game master what another user sees, with that user's controls. Null goes back to their own view. */
  async viewAs(user: User | string | null): Promise<void> {
    const userId = typeof user === "string" ? user : (user?.id ?? this.world.userId);
    if (!this.world.users.has(userId)) throw new RangeError(`There is no user with the id "${userId}".`);
    const { isGM, isParty } = this.world.user;
    if (userId !== this.world.userId && !isGM && !(isParty && !this.world.users.get(userId)?.isGM))
      throw new Error("Only a game master can view as another user.");
    await this.#view({ userId });
  }

  /** Resolves when every change so far is computed and drawn, animations included. */
  settled(): Promise<void> {
    return this.#stage.frames.settled();
  }

  panTo(options: PanOptions): Promise<void> {
    return this.#stage.camera.panTo(options);
  }

  /** Brings the whole map into view. */
  fit(): void {
    if (this.scene) this.#stage.camera.fit(this.scene.sceneRect);
  }

  /** @internal Holds the zoom, for a map that is shown to scale. Null frees it. */
  lockZoom(zoom: number | null): void {
    this.#stage.camera.lockZoom(zoom);
  }

  /** @internal Draws at once. A WebGL canvas can be copied only in the task that drew it. */
  drawNow(): void {
    this.#stage.frames.drawNow();
  }

  /** From client pixels, which a pointer event has as `clientX` and `clientY`. */
  toWorld(point: Point): Point {
    assertPoint(point, "The point");
    return this.#stage.camera.toWorld(this.#stage.input.toCanvas(point));
  }

  /** To client pixels. */
  toScreen(point: Point): Point {
    assertPoint(point, "The point");
    const { x, y } = this.#stage.camera.toCanvas(point);
    const { left, top } = this.canvas.getBoundingClientRect();
    return { x: left + x, y: top + y };
  }

  /** Marks a place with rings, in this window only. */
  ping(point: Point, options?: PingOptions): Promise<void> {
    return this.#stack.pings.show(point, options);
  }

  setOverlays(options: OverlayOptions): void {
    this.#overlays.set(options);
  }

  /** Takes pointer and keys away from the layers, until the function returned is called. */
  captureInput(handler: InputHandler): () => void {
    return this.#stage.input.capture(handler);
  }

  /** @internal Whether a key is meant for the map, and not for a field or a dialog. */
  ownsKey(event: KeyboardEvent): boolean {
    return this.#stage.input.ownsKey(event);
  }

  /** @internal Shared until the scene changes. Null if the image is absent or not allowed. */
  loadTexture(src: string): Promise<Texture | null> {
    return this.#stage.images.art(src);
  }

  requestFrame(): void {
    this.#stage.frames.request();
  }

  /** Removes the canvas and ends the workers. It closes the world too, unless that was passed in. */
  async destroy(): Promise<void> {
    if (this.#stage.signal.aborted) return;
    this.#stack.tearDown();
    this.#stack.viewed$.complete();
    const sightEnded = this.sight.destroy();
    this.#stage.destroy();
    await sightEnded;
    if (this.#ownsWorld) await this.world.close();
  }

  #assertAlive(): void {
    if (this.#stage.signal.aborted) throw new Error("This tabletop has been destroyed.");
  }

  #view(request: Parameters<LayerStack["view"]>[0]): Promise<void> {
    this.#assertAlive();
    const viewing = this.#stack.view(request);
    this.#stage.frames.track(viewing.catch(() => undefined));
    return viewing;
  }

  async #createScene(data: object): Promise<Scene> {
    const { scenes, editor } = this.world;
    const report = (fraction: number): void =>
      this.#stage.progress$.next({ label: "Reading the scene", fraction });
    report(0);
    try {
      const [scene] = await editor.create(scenes, [data], { keepId: true }, "replace");
      if (!scene) throw new Error("A preCreateScene or preDeleteScene hook refused the scene.");
      // Storing a large scene and beginning to draw it would together hold up input.
      await nextTask();
      return scene as Scene;
    } finally {
      report(1);
    }
  }
}

/** Fills an element with a tabletop. It shows nothing until a scene is loaded. */
export async function createTabletop(element: HTMLElement, options: TabletopOptions = {}): Promise<Tabletop> {
  if (!(element instanceof HTMLElement))
    throw new TypeError(`createTabletop needs an element to fill, not ${String(element)}.`);
  const renderer = await createRenderer();
  let stage: Stage | undefined;
  let opened: World | undefined;
  try {
    const { world = new World() } = options;
    const shown = world instanceof World ? world : (opened = await World.open(world));
    stage = new Stage(element, shown, renderer, options);
    return new Tabletop(stage, options);
  } catch (error) {
    (stage ?? renderer).destroy();
    await opened?.close();
    throw error;
  }
}
