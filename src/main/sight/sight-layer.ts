import { filter, fromEvent, type Observable, Subject, Subscription } from "rxjs";
import { assertNonNegative, assertPoint } from "../../geometry/arguments.js";
import type { BoundaryShape, CollisionMode, CollisionResult, Point, Rect } from "../../geometry/types.js";
import { type BatchConfig, testCollisions } from "../../pipeline/collisions.js";
import { type ResolvedOptions, resolveOptions } from "../../pipeline/options.js";
import { PipelineEngine } from "../../pipeline/pipeline-engine.js";
import type { Round } from "../../pipeline/scene-session.js";
import { completeSource } from "../../pipeline/source-input.js";
import { groundElevation, levelOf } from "../../scene/levels.js";
import { asRecord } from "../../scene/plain-data.js";
import type { FogEdit } from "../../workers/fog/fog-edits.js";
import type { FogRecord } from "../../workers/fog/fog-store.js";
import { type DocumentChange, PermissionError, playersOf } from "../documents/index.js";
import type { LayerContext, Viewed } from "../layers/context.js";
import { FogHistory, outlineOf } from "./fog-history.js";
import { FogOverlay } from "./fog-overlay.js";
import { resolveSightOptions, type SightOptions, spawnAnywhere } from "./options.js";
import { fogUsersOf } from "./sources.js";
import { type SightStatistics, StatisticsMeter } from "./statistics.js";
import { ViewBinding } from "./view-binding.js";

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
  readonly #engine: PipelineEngine;
  readonly #overlay: FogOverlay;
  readonly #meter = new StatisticsMeter();
  readonly #subscription = new Subscription();
  #options: ResolvedOptions;
  #binding: ViewBinding | null = null;
  #history: FogHistory | null = null;
  #showsExplored = false;

  /** @internal */
  constructor(context: LayerContext, options: SightOptions = {}) {
    this.#context = context;
    this.#options = resolveSightOptions(options);
    this.refreshed$ = this.#refreshed.asObservable();
    this.statistics$ = this.#statistics.asObservable();
    const engine = (this.#engine = new PipelineEngine(this.#options, spawnAnywhere));
    this.#overlay = new FogOverlay(context.sightContainer, context.litContainer);
    const subscriptions = [
      engine.busy$.subscribe((work) => context.track(work)),
      engine.failed$.subscribe(() => this.#binding?.cover()),
      engine.errors$.subscribe((error) => context.reportError(error)),
      context.viewed$.subscribe((viewed) => this.#view(viewed)),
      context.frame$.subscribe(() =>
        this.#overlay.place(context.view, context.viewed?.scene.fog.colors.unexplored ?? null),
      ),
      // A bitmap may have lived on the graphics card, and gone with the context.
      fromEvent(context.renderer.canvas, "webglcontextrestored").subscribe(() => this.refresh()),
      context.world.changes$.subscribe((change) => this.#deleteFogOf(change)),
      // Another window may keep fog in memory that storage knows nothing of.
      context.world.messages$
        .pipe(
          filter(({ topic, senderId }) => topic === RESET_TOPIC && !!context.world.users.get(senderId)?.isGM),
        )
        .subscribe(({ payload }) =>
          context.track(this.#forgetFog(String(asRecord(payload).sceneId), "forget")),
        ),
    ];
    for (const subscription of subscriptions) this.#subscription.add(subscription);
  }

  get options(): ResolvedOptions {
    return this.#options;
  }

  /** What the compositor draws with; null while it is not running. */
  get backend(): "webgl" | "webgpu" | null {
    return this.#engine.backend;
  }

  get tokenVision(): boolean {
    return this.#context.viewed?.scene.tokenVision ?? false;
  }

  get fogExploration(): boolean {
    return this.#context.viewed?.scene.fog.exploration ?? false;
  }

  /** Shows a game master the whole map, tinted where no player has explored it. Default `false`. */
  get showExplored(): boolean {
    return this.#showsExplored;
  }

  set showExplored(isOn: boolean) {
    this.#showsExplored = isOn;
    this.#binding?.session.invalidate();
  }

  /** Moves the pipeline to other threads or another back end while it runs. Resolves when it has drawn there. */
  async configure(options: Omit<SightOptions, "fogDatabase">): Promise<void> {
    this.#options = resolveOptions({ ...options, fogDatabase: undefined }, this.#options);
    this.#engine.configure(this.#options);
    await this.#binding?.session.settled();
  }

  /** Whether the picture on show has the point in view, or one of the eight points `tolerance` pixels round it (default 2). */
  testVisibility(point: Point, { tolerance = 2 }: { tolerance?: number } = {}): boolean {
    assertPoint(point, "The point");
    assertNonNegative(tolerance, "tolerance");
    return this.#binding?.isVisible(point, tolerance) ?? false;
  }

  /** Shows the tokens and door controls that are in view, and hides the rest. Each picture does so by itself. */
  restrictVisibility(): void {
    this.#binding?.restrictVisibility();
  }

  /** Computes every source again. Changes to documents need no call of this. */
  refresh(): void {
    this.#binding?.refresh();
  }

  /** Explores what would be seen from a point, with a range in pixels. Without one: what is seen now. */
  async updateFog(source?: Point & { radius?: number }): Promise<void> {
    const { session, viewed } = this.#current;
    const { scene, user, level } = viewed;
    if (source) {
      const { x, y, radius = Infinity } = source;
      const explorers = (user.isParty ? playersOf(scene.world) : [user]).map(({ id }) => id);
      const vision = completeSource({ kind: "vision", id: "updateFog", x, y, radius }, explorers, false);
      const elevation = groundElevation(levelOf(scene, level)) + scene.grid.distance / 2;
      if (scene.fog.exploration)
        session.inputs.addTrail({ sources: [{ ...vision, level, elevation }], path: [{ x, y }] });
    }
    session.invalidate();
    await session.settled();
  }

  /** Resolves when all that has been walked and seen so far is part of the explored fog. */
  async commitFog(): Promise<void> {
    await this.#current.session.settled();
  }

  /** For the user on show, after every change so far. Ground that was revealed counts. */
  async isExplored(point: Point): Promise<boolean> {
    const { session, viewed } = this.#current;
    return session.isExplored(point, fogUsersOf(viewed));
  }

  /** Stores the fog now. That also happens by itself. Rejects with an error named "FogError" if it cannot. */
  async saveFog(): Promise<void> {
    await this.#current.session.commandFog("sync");
  }

  /** Replaces the fog with what is stored. If that cannot be read, it rejects and the fog stays. */
  async loadFog(): Promise<void> {
    await this.#current.session.commandFog("reload");
  }

  /** Forgets what every user has explored of this scene, on every level and in every window. */
  async resetFog(): Promise<void> {
    const sceneId = this.#current.viewed.scene.id;
    this.#assertGM("reset the fog");
    await this.#forgetFog(sceneId, "reset").finally(() => this.#context.world.send(RESET_TOPIC, { sceneId }));
  }

  /** Makes ground on this level explored for every user. Several shapes are one step to undo. */
  revealFog(shape: BoundaryShape | readonly BoundaryShape[]): Promise<void> {
    return this.#editFog("reveal", shape);
  }

  /** Makes ground on this level unexplored for every user. What a token sees now is explored again. */
  hideFog(shape: BoundaryShape | readonly BoundaryShape[]): Promise<void> {
    return this.#editFog("hide", shape);
  }

  /** Takes back this window's last `revealFog` or `hideFog` on this level. Resolves to whether there was one. */
  async undoFog(): Promise<boolean> {
    return this.#currentHistory.step("undo", this.#editRunner);
  }

  async redoFog(): Promise<boolean> {
    return this.#currentHistory.step("redo", this.#editRunner);
  }

  /** `Sight.testCollision` for many rays, in a worker. Each ray is `{A, B}`, as a `Ray` is. */
  async testCollisions<Mode extends CollisionMode = "all">(
    rays: readonly { A: Point; B: Point }[],
    config: BatchConfig<Mode>,
  ): Promise<CollisionResult<Mode>[]> {
    return testCollisions(this.#current.session, rays, config);
  }

  /** @internal All stored fog, for a backup. */
  exportFog(): Promise<FogRecord[]> {
    return this.#engine.exportFog();
  }

  /** @internal Replaces all stored fog, or rejects and changes nothing. */
  importFog(records: readonly FogRecord[]): Promise<void> {
    this.#history = null;
    return this.#engine.importFog(records);
  }

  /** @internal For the overlays. */
  async debugGeometry(parts: { mesh?: boolean; quadtree?: boolean; polygons?: boolean }): Promise<{
    meshEdges?: Float32Array;
    quadtreeNodes?: Rect[];
    polygons?: ArrayLike<number>[];
  }> {
    const session = this.#binding?.session;
    if (!session) return {};
    const { mesh, quadtree } = parts;
    const index =
      (mesh || quadtree) &&
      (await session.afterRound(async (pool) =>
        session.refusal ? {} : pool.sight[0].call((sight) => sight.indexGeometry({ mesh, quadtree })),
      ));
    return { ...index, polygons: [...session.visibility.polygons.values()].map(({ points }) => points) };
  }

  /** @internal Saves the fog, then ends the workers. */
  async destroy(): Promise<void> {
    this.#view(null);
    this.#subscription.unsubscribe();
    this.#overlay.destroy();
    this.#refreshed.complete();
    this.#statistics.complete();
    await this.#engine.destroy();
  }

  get #current(): ViewBinding {
    if (!this.#binding) throw new Error("No scene is shown: call load() first, and wait for it.");
    return this.#binding;
  }

  get #currentHistory(): FogHistory {
    const place = JSON.stringify(this.#current.session.setup.place);
    return this.#history?.place === place ? this.#history : (this.#history = new FogHistory(place));
  }

  get #editRunner(): (edit: FogEdit) => Promise<FogEdit | null> {
    const { session } = this.#current;
    return (edit) => session.commandFog(edit);
  }

  #assertGM(action: string): void {
    if (!this.#context.world.user.isGM) throw new PermissionError(`Only a game master can ${action}.`);
  }

  #view(viewed: Viewed | null): void {
    this.#binding?.end();
    this.#binding =
      viewed &&
      new ViewBinding(this.#context, this.#engine, this.#overlay, viewed, () => this.#showsExplored);
    this.#binding?.session.rounds$.subscribe((round) => this.#show(round));
  }

  #show(round: Round): void {
    const start = performance.now();
    this.#binding?.show(round);
    this.#statistics.next(this.#meter.measure(round, performance.now() - start, this.#options.mainThread));
    if (round.isRepeat) return;
    this.#refreshed.next();
    this.#context.world.hooks.callAll("sightRefresh", this);
  }

  async #editFog(action: "reveal" | "hide", shapes: BoundaryShape | readonly BoundaryShape[]): Promise<void> {
    this.#assertGM(`${action} fog`);
    const outlines = [shapes].flat().map(outlineOf);
    await this.#currentHistory.edit({ action, outlines }, this.#editRunner);
  }

  #forgetFog(sceneId: string, command: "forget" | "reset"): Promise<void> {
    this.#context.tokens.flushMoves();
    this.#history = null;
    return this.#engine.forgetFog(sceneId, command);
  }

  /** A document that is replaced is deleted too, but exists again by now, and keeps its fog. */
  #deleteFogOf({ action, documentName, documents }: DocumentChange): void {
    if (action !== "delete") return;
    const { scenes, users } = this.#context.world;
    for (const { id } of documents) {
      if (documentName === "Scene" && !scenes.has(id)) this.#context.track(this.#engine.deleteSceneFog(id));
      if (documentName === "User" && !users.has(id)) this.#context.track(this.#engine.deleteUserFog(id));
    }
  }
}
