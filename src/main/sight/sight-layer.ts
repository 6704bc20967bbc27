import { distinctUntilChanged, filter, fromEvent, type Observable, Subject, Subscription } from "rxjs";
import { assertNonNegative, assertPoint, describe } from "../../geometry/arguments.js";
import { resolveConfig } from "../../geometry/query.js";
import type { CollisionConfig, CollisionMode, CollisionResult, Point, Rect } from "../../geometry/types.js";
import { asRecord } from "../../scene/plain-data.js";
import { PermissionError } from "../documents/index.js";
import type { LayerContext, Viewed } from "../layers/context.js";
import { Pipeline } from "../pipeline/pipeline.js";
import type { Round } from "../pipeline/session.js";
import { completeOptions, type SightOptions } from "./options.js";
import { Meter, type SightStatistics } from "./statistics.js";
import { Veil } from "./veil.js";
import { Viewing } from "./viewing.js";

const RESET_TOPIC = "sightgate.resetFog";

/** Light, vision and fog of war: `tabletop.sight`. */
export class SightLayer {
  /** Emits when a new picture is on show, except for one that only animates lights. So does the hook `sightRefresh`. */
  readonly refreshed$: Observable<void>;
  /** Emits for every picture. */
  readonly statistics$: Observable<SightStatistics>;
  readonly #refreshed = new Subject<void>();
  readonly #statistics = new Subject<SightStatistics>();
  readonly #context: LayerContext;
  readonly #pipeline: Pipeline;
  readonly #veil: Veil;
  readonly #meter = new Meter();
  readonly #subscription = new Subscription();
  #options: Readonly<Required<SightOptions>>;
  #viewing: Viewing | null = null;

  /** @internal */
  constructor(context: LayerContext, options: SightOptions = {}) {
    this.#context = context;
    this.#options = completeOptions(options);
    this.refreshed$ = this.#refreshed.asObservable();
    this.statistics$ = this.#statistics.asObservable();
    const pipeline = (this.#pipeline = new Pipeline(this.#options));
    this.#veil = new Veil(context.sightContainer);
    const subscriptions = [
      pipeline.busy$.subscribe((work) => context.track(work)),
      pipeline.rounds$.subscribe((round) => this.#show(round)),
      pipeline.failed$.subscribe(() => this.#viewing?.cover()),
      // Every later save runs into the same trouble.
      pipeline.errors$
        .pipe(distinctUntilChanged((a, b) => String(a) === String(b)))
        .subscribe((error) => context.reportError(error)),
      context.viewed$.subscribe((viewed) => this.#view(viewed)),
      context.frame$.subscribe(() =>
        this.#veil.place(context.view.rect, context.viewed?.scene.fog.colors.unexplored ?? null),
      ),
      // A bitmap may have lived on the graphics card, and gone with the context.
      fromEvent(context.renderer.canvas, "webglcontextrestored").subscribe(
        () => this.#viewing && this.refresh(),
      ),
      context.world.messages$
        .pipe(
          filter(({ topic, senderId }) => topic === RESET_TOPIC && !!context.world.users.get(senderId)?.isGM),
        )
        .subscribe(({ payload }) => context.track(this.#resetFog(String(asRecord(payload).sceneId), "view"))),
    ];
    for (const subscription of subscriptions) this.#subscription.add(subscription);
  }

  get options(): Readonly<Required<SightOptions>> {
    return this.#options;
  }

  /** What the compositor draws with; null while it is not running. */
  get backend(): "webgl" | "webgpu" | null {
    return this.#pipeline.backend;
  }

  get tokenVision(): boolean {
    return this.#context.viewed?.scene.tokenVision ?? false;
  }

  get fogExploration(): boolean {
    return this.#context.viewed?.scene.fog.exploration ?? false;
  }

  /** Moves the pipeline to other threads or another back end while it runs. Resolves when it has drawn there. */
  async configure(options: Omit<SightOptions, "fogDatabase">): Promise<void> {
    this.#options = completeOptions({ ...options, fogDatabase: undefined }, this.#options);
    this.#pipeline.configure(this.#options);
    if (this.#viewing) await this.commitFog();
  }

  /** Whether the picture on show has the point in view, or one of the eight points `tolerance` pixels round it. */
  testVisibility(point: Point, { tolerance = 2 }: { tolerance?: number } = {}): boolean {
    assertPoint(point, "The point");
    assertNonNegative(tolerance, "tolerance");
    return this.#viewing?.isVisible(point, tolerance) ?? false;
  }

  /** Shows the tokens and door controls that are in view, and hides the rest. Each picture does so by itself. */
  restrictVisibility(): void {
    this.#viewing?.restrictVisibility();
  }

  /** Computes every source again. Changes to documents need no call of this. */
  refresh(): void {
    const viewing = this.#viewing;
    if (!viewing) return;
    viewing.reader.outdateLights();
    viewing.reader.outdateTokens();
    viewing.session.recomputeAll();
    viewing.session.mustDraw = true;
    this.#pipeline.invalidate();
  }

  /** Explores what would be seen from a point, with a range in pixels. Without one: what is seen now. */
  async updateFog(source?: Point & { radius?: number }): Promise<void> {
    const { session, viewed } = this.#current;
    if (source) {
      assertPoint(source, "The source");
      const { x, y, radius = Infinity } = source;
      if (radius !== Infinity) assertNonNegative(radius, "radius");
      const vision = {
        kind: "vision",
        id: "updateFog",
        x,
        y,
        radius,
        angle: 360,
        rotation: 0,
        externalRadius: 0,
      } as const;
      if (viewed.scene.fog.exploration)
        session.setup.journal.addTrail({ vision, light: null, path: [{ x, y }] });
    }
    this.#pipeline.invalidate();
    await this.commitFog();
  }

  /** Resolves when all that has been walked and seen so far is part of the explored fog. */
  async commitFog(): Promise<void> {
    await this.#pipeline.after(this.#current.session, async () => undefined);
  }

  async isExplored(point: Point): Promise<boolean> {
    assertPoint(point, "The point");
    const { x, y } = point;
    const { session, viewed } = this.#current;
    return this.#pipeline.after(
      session,
      async () => viewed.scene.fog.exploration && session.fog.isExplored(x, y),
    );
  }

  /** Stores the fog now. That also happens by itself. Rejects with an error named "FogError" if it cannot. */
  async saveFog(): Promise<void> {
    await this.#pipeline.saveFog(this.#current.session);
  }

  /** Replaces the fog with what is stored. If that cannot be read, it rejects and the fog stays. */
  async loadFog(): Promise<void> {
    await this.#pipeline.before(this.#current.session, (crew) =>
      crew.call(crew.compositor.loadFog("replace")),
    );
  }

  /** Forgets what every user has explored of this scene, on every level and in every window. */
  async resetFog(): Promise<void> {
    const { world } = this.#context;
    const sceneId = this.#current.viewed.scene.id;
    if (!world.user.isGM) throw new PermissionError("Only a game master can reset the fog.");
    const resetting = this.#resetFog(sceneId, "scene");
    world.send(RESET_TOPIC, { sceneId });
    await resetting;
  }

  /** `Sight.testCollision` for many rays, in a worker. Each ray is `{A, B}`, as a `Ray` is. */
  async testCollisions<Mode extends CollisionMode = "all">(
    rays: readonly { A: Point; B: Point }[],
    config: Omit<CollisionConfig<Mode>, "wallFilter" | "level">,
  ): Promise<CollisionResult<Mode>[]> {
    const { mode = "all" } = config ?? {};
    const { wallFilter, level, ...resolved } = resolveConfig(config);
    if (wallFilter || level)
      throw new TypeError("testCollisions takes no wallFilter and no level: it uses the walls on show.");
    if (!["any", "closest", "all"].includes(mode))
      throw new TypeError(`There is no collision mode ${describe(mode)}.`);
    const ends = new Float64Array(4 * rays.length);
    rays.forEach(({ A, B }, i) => {
      for (const end of [A, B]) assertPoint(end, "Each end of a ray");
      ends.set([A.x, A.y, B.x, B.y], 4 * i);
    });
    const results = await this.#pipeline.after(this.#current.session, (crew) => {
      const share = 4 * Math.ceil(rays.length / crew.sight.length);
      const parts = crew.sight.map((worker, i) =>
        worker.testCollisions(ends.slice(i * share, (i + 1) * share), { ...resolved, mode }),
      );
      return crew.call(Promise.all(parts));
    });
    return results.flat() as CollisionResult<Mode>[];
  }

  /** @internal For the overlays. */
  async debugGeometry(parts: { mesh?: boolean; quadtree?: boolean; polygons?: boolean }): Promise<{
    meshEdges?: Float32Array;
    quadtreeNodes?: Rect[];
    polygons?: ArrayLike<number>[];
  }> {
    const session = this.#viewing?.session;
    if (!session) return {};
    const { mesh, quadtree } = parts;
    const index =
      (mesh || quadtree) &&
      (await this.#pipeline.after(session, async (crew) =>
        session.refusal ? {} : crew.call(crew.sight[0].indexGeometry({ mesh, quadtree })),
      ));
    return { ...index, polygons: [...session.field.shapes.values()].map(({ points }) => points) };
  }

  /** @internal Saves the fog, then ends the workers. */
  async destroy(): Promise<void> {
    this.#view(null);
    this.#subscription.unsubscribe();
    this.#veil.destroy();
    this.#refreshed.complete();
    this.#statistics.complete();
    await this.#pipeline.destroy();
  }

  get #current(): Viewing {
    if (!this.#viewing) throw new Error("No scene is shown: call load() first, and wait for it.");
    return this.#viewing;
  }

  #view(viewed: Viewed | null): void {
    this.#viewing?.end();
    this.#viewing =
      viewed && new Viewing(this.#context, this.#pipeline, this.#veil, viewed, this.#options.fogDatabase);
  }

  #show(round: Round): void {
    const start = performance.now();
    this.#viewing?.show(round);
    this.#statistics.next(this.#meter.measure(round, performance.now() - start, this.#options.mainThread));
    if (round.isRepeat) return;
    this.#refreshed.next();
    this.#context.world.hooks.callAll("sightRefresh", this);
  }

  /** Another window deletes its own record again, which it may have saved just after the reset. */
  async #resetFog(sceneId: string, scope: "scene" | "view"): Promise<void> {
    this.#context.tokens.flushMoves();
    this.#pipeline.forgetFog(sceneId);
    const viewing = this.#viewing;
    if (viewing?.viewed.scene.id !== sceneId) return;
    await this.#pipeline.before(viewing.session, (crew) => crew.call(crew.compositor.resetFog(scope)));
  }
}
