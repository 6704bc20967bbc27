import { Subscription } from "rxjs";
import type { Point } from "../../geometry/types.js";
import type { PipelineEngine } from "../../pipeline/pipeline-engine.js";
import type { Round, SceneSession } from "../../pipeline/scene-session.js";
import type { Ambience } from "../../workers/contracts.js";
import type { DocumentChange } from "../documents/index.js";
import type { LayerContext, TokenMove, Viewed } from "../layers/context.js";
import type { FogOverlay } from "./fog-overlay.js";
import { sceneSetupOf } from "./lighting.js";
import { SourceCollector, toleranceOf } from "./source-collector.js";

/** Feeds the pipeline with one view's changes, and shows what comes back. */
export class ViewBinding {
  readonly session: SceneSession;
  readonly #collector: SourceCollector;
  readonly #subscription = new Subscription();
  /** What the picture on show was drawn for. Null while everything is hidden. */
  #ambience: Ambience | null = null;
  #seen = { tokens: new Set<string>(), doors: new Set<string>() };

  constructor(
    private readonly context: LayerContext,
    private readonly engine: PipelineEngine,
    private readonly overlay: FogOverlay,
    readonly viewed: Viewed,
    showsExplored: () => boolean,
  ) {
    const { scene, level } = viewed;
    this.#collector = new SourceCollector(context, viewed, showsExplored);
    this.session = engine.open({
      scene: sceneSetupOf(viewed),
      walls: context.walls.acting,
      place: { sceneId: scene.id, level: level ?? "" },
      ambience: this.#collector.ambience,
    });
    this.#followInputs();
  }

  isVisible({ x, y }: Point, tolerance: number): boolean {
    return this.#ambience !== null && this.session.visibility.isVisible(x, y, tolerance, this.#ambience);
  }

  show({ settings, drawn }: Round): void {
    if (this.session.refusal || !drawn.bitmap || !settings.viewport) {
      drawn.bitmap?.close();
      return this.cover();
    }
    this.overlay.show(drawn.bitmap, settings.viewport);
    this.#ambience = settings.ambience;
    const { tokens, doors } = settings;
    const seen = new Set(drawn.seenTokens.map((index) => tokens.ids[index]));
    this.#seen = { tokens: seen, doors: new Set(drawn.seenDoors.map((index) => doors.ids[index])) };
    if (this.session.isOutdated) this.#hideEscaped();
    this.#showSeen();
  }

  cover(): void {
    this.overlay.cover();
    this.#ambience = null;
    this.#seen = { tokens: new Set(), doors: new Set() };
    this.#showSeen();
  }

  /** Computes every source again. */
  refresh(): void {
    this.#collector.outdateLights();
    this.#collector.outdateTokens();
    this.session.inputs.resendSources();
    this.session.redraw();
  }

  /** Judges every token and door on this thread. */
  restrictVisibility(): void {
    const tokens = this.#collector.others.filter((token) => this.isVisible(token.center, toleranceOf(token)));
    const doors = this.context.walls.doors.filter(({ testPoints }) =>
      testPoints.some((point) => this.isVisible(point, 0)),
    );
    this.#seen = { tokens: new Set(tokens.map(({ id }) => id)), doors: new Set(doors.map(({ id }) => id)) };
    this.#showSeen();
  }

  end(): void {
    this.engine.close();
    this.#subscription.unsubscribe();
    this.cover();
  }

  #showSeen(): void {
    this.context.showSeen(this.#ambience?.unrestricted ? { tokens: "all", doors: "all" } : this.#seen);
  }

  /** Tokens are drawn where they are now, which may be out of sight before the workers can say so. */
  #hideEscaped(): void {
    const { tokens } = this.#seen;
    if (tokens.size === 0) return;
    for (const token of this.#collector.others)
      if (tokens.has(token.id) && !this.isVisible(token.center, toleranceOf(token))) tokens.delete(token.id);
  }

  #followInputs(): void {
    const { context, session } = this;
    const collector = this.#collector;
    const subscriptions = [
      session.roundStarting$.subscribe(() => {
        // A jump would otherwise cost two rounds: one for the place, and one for the trail that the next frame reports.
        context.tokens.flushMoves();
        session.inputs.replaceSources(collector.sources());
        session.inputs.changeSettings(collector.settings());
      }),
      context.world.changes$.subscribe((change) => this.#noteChange(change)),
      context.walls.changed$.subscribe((changes) => {
        // What was walked before the change is explored with the walls as they were.
        context.tokens.flushMoves();
        session.inputs.changeWalls(changes);
      }),
      context.tokens.changed$.subscribe(() => {
        collector.outdateTokens();
        session.invalidate();
      }),
      context.tokens.moved$.subscribe((moves) => this.#noteMoves(moves)),
      context.view$.subscribe(() => session.invalidate()),
    ];
    for (const subscription of subscriptions) this.#subscription.add(subscription);
  }

  #noteChange({ documentName, documents, parent }: DocumentChange): void {
    const { scene } = this.viewed;
    const isScene = documents.includes(scene);
    if (!isScene && !(documentName === "AmbientLight" && parent === scene)) return;
    this.#collector.outdateLights();
    this.#collector.outdateTokens();
    if (isScene) this.context.requestFrame();
    // A picture that was drawn under laxer rules may not linger, or still arrive.
    const { unrestricted, fog } = this.#collector.ambience;
    if (isScene && !this.viewed.user.isGM && !unrestricted && this.#ambience?.fog !== fog) {
      this.session.discardPicture();
      this.cover();
    }
    this.session.invalidate();
  }

  #noteMoves(moves: readonly TokenMove[]): void {
    for (const move of moves) {
      const trail = this.#collector.trailOf(move);
      if (trail) this.session.inputs.addTrail(trail);
    }
    if (moves.some(({ token }) => this.#seen.tokens.has(token.id))) {
      this.#hideEscaped();
      this.#showSeen();
    }
    this.session.invalidate();
  }
}
