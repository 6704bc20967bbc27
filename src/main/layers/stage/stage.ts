import { Container, type Renderer } from "pixi.js";
import { BehaviorSubject, ReplaySubject, Subject } from "rxjs";
import { ShaderError } from "../../../shaders/guard-programs.js";
import type { World } from "../../documents/index.js";
import type { PlacedToken, Progress, Seen, Viewed } from "../context.js";
import { element } from "../ui/dom.js";
import { STYLES } from "../ui/styles.js";
import { Camera } from "./camera.js";
import { Frames } from "./frames.js";
import { Glyphs } from "./glyphs.js";
import { type ImageOptions, Images } from "./images.js";
import { Input } from "./input.js";

export type LayerName = "tokens" | "walls" | "lights";

export const NOTHING_SEEN: Seen = {
  tokens: new Map(),
  viewers: new Set(),
  covers: new Map(),
  doors: new Set(),
};

/** More device pixels than this cost much and show little. */
const MAX_RESOLUTION = 2;

/** The canvas, and the services that the layers share. */
export class Stage {
  readonly world: World;
  readonly renderer: Renderer;
  readonly canvas: HTMLCanvasElement;
  /** Holds the HUD and the sheets, out of reach of the page's styles. */
  readonly ui: ShadowRoot;
  /** In world pixels. */
  readonly root = new Container({ visible: false, isRenderGroup: true });
  readonly frames: Frames;
  readonly camera: Camera;
  readonly input: Input;
  readonly images: Images;
  readonly glyphs = new Glyphs();
  readonly activeLayer$ = new BehaviorSubject<LayerName>("tokens");
  readonly errors$ = new ReplaySubject<Error>(10, 30_000);
  readonly progress$ = new Subject<Progress>();
  /** What the layers hold or are loading. */
  viewed: Viewed | null = null;
  seen = NOTHING_SEEN;
  /** Whether the opaque part of an overhead tile or a foreground hides a token from the user. */
  isUnderRoof: (token: Pick<PlacedToken, "center" | "document">) => boolean = () => false;
  readonly #lifetime = new AbortController();
  readonly #screen = new Container({ children: [this.root] });
  readonly #wrapper: HTMLElement;
  #hasBrokenShader = false;
  readonly #resizes = new ResizeObserver(() => {
    this.#resize();
    this.frames.drawNow();
  });

  constructor(parent: HTMLElement, world: World, renderer: Renderer, options: ImageOptions) {
    const { signal } = this;
    this.world = world;
    this.renderer = renderer;
    this.canvas = Object.assign(renderer.canvas, {
      tabIndex: 0,
      role: "application",
      ariaLabel: "Battle map",
    });
    this.canvas.style.cssText =
      "position:absolute;inset:0;width:100%;height:100%;touch-action:none;outline-offset:-2px;" +
      // A long press must neither flash nor select.
      "-webkit-tap-highlight-color:transparent;-webkit-touch-callout:none;-webkit-user-select:none;user-select:none";
    const uiHost = element("div");
    this.ui = uiHost.attachShadow({ mode: "open" });
    this.ui.adoptedStyleSheets = [new CSSStyleSheet()];
    this.ui.adoptedStyleSheets[0].replaceSync(STYLES);
    this.#wrapper = parent.appendChild(element("div", { className: "sightgate" }, this.canvas, uiHost));
    // The ratio applies only in a parent without a height of its own.
    this.#wrapper.style.cssText = "position:relative;width:100%;height:100%;aspect-ratio:16/10;overflow:clip";

    this.frames = new Frames(
      () => this.#draw(),
      (error) => this.report(error),
      signal,
    );
    this.camera = new Camera(this.frames);
    this.input = new Input(this.canvas, this.camera, signal);
    this.images = new Images(
      options,
      world.images,
      (source) => signal.aborted || renderer.texture.initSource(source),
    );
    this.canvas.addEventListener("webglcontextrestored", () => this.frames.request(), { signal });
    this.#resizes.observe(this.#wrapper);
    this.#resize();
  }

  /** Aborted when the tabletop is destroyed. */
  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  /** For calls that make no sense without a scene. */
  get current(): Viewed {
    if (!this.viewed) throw new Error("No scene is shown: call load() first.");
    return this.viewed;
  }

  get pixelsPerUnit(): number {
    const { size, distance } = this.current.scene.grid;
    return size / distance;
  }

  get isGM(): boolean {
    return this.viewed?.user.isGM ?? false;
  }

  /** Whether a document is on the viewed level. One that names no level is on all of them. */
  isOnLevel({ level, levels }: Record<string, unknown>): boolean {
    const viewedLevel = this.viewed?.level;
    const named = level ? [level] : (levels as string[] | undefined);
    return !viewedLevel || !named?.length || named.includes(viewedLevel);
  }

  report(error: unknown): void {
    if (this.signal.aborted) return;
    if (!this.errors$.observed) console.error(error);
    this.errors$.next(error instanceof Error ? error : new Error(String(error)));
  }

  destroy(): void {
    this.#lifetime.abort();
    this.#resizes.disconnect();
    this.#screen.destroy({ children: true });
    this.renderer.destroy();
    this.#wrapper.remove();
    for (const stream of [this.activeLayer$, this.errors$, this.progress$, this.camera.view$])
      stream.complete();
  }

  #resize(): void {
    const width = Math.max(1, this.#wrapper.clientWidth);
    const height = Math.max(1, this.#wrapper.clientHeight);
    this.renderer.resize(width, height, Math.min(devicePixelRatio, MAX_RESOLUTION));
    this.camera.resize(width, height);
  }

  #draw(): void {
    const { rect, zoom } = this.camera;
    this.root.scale.set(zoom);
    this.root.position.set(-rect.x * zoom, -rect.y * zoom);
    if (this.#hasBrokenShader) return;
    try {
      this.renderer.render(this.#screen);
      if (this.canvas.style.opacity) this.canvas.style.opacity = "";
    } catch (error) {
      // The map is drawn before its fog, so half a frame must not show.
      this.canvas.style.opacity = "0";
      this.#hasBrokenShader = error instanceof ShaderError;
      throw error;
    }
  }
}
