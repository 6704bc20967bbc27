import {
  debounceTime,
  filter,
  fromEvent,
  merge,
  Subject,
  Subscription,
  auditTime,
  switchMap,
  timer,
} from "rxjs";
import { SightLimitError } from "../../geometry/limits.js";
import type { Point } from "../../geometry/types.js";
import type { Ambience } from "../../workers/contracts.js";
import type { DocumentChange } from "../documents/index.js";
import type { LayerContext, TokenMove, Viewed } from "../layers/context.js";
import { Journal } from "../pipeline/journal.js";
import type { Pipeline } from "../pipeline/pipeline.js";
import type { Round, Session } from "../pipeline/session.js";
import { Reader, toleranceOf } from "./reader.js";
import type { Veil } from "./veil.js";

const SAVE_MS = { afterRest: 400, whileMoving: 5000 };
const ANIMATION_FRAME_MS = 33;
/** Flames pause this many times as long as a picture took, so a slow machine stays free for play. */
const ANIMATION_REST = 4;

/** Feeds the pipeline with one view's changes, and shows what comes back. */
export class Viewing {
  readonly session: Session;
  readonly reader: Reader;
  readonly #subscription = new Subscription();
  readonly #shown$ = new Subject<Round>();
  /** What the picture on show was drawn for. Null while everything is hidden. */
  #ambience: Ambience | null = null;
  #seen = { tokens: new Set<string>(), doors: new Set<string>() };
  #reportedRefusal: string | null = null;

  constructor(
    private readonly context: LayerContext,
    private readonly pipeline: Pipeline,
    private readonly veil: Veil,
    readonly viewed: Viewed,
    database: string | null,
  ) {
    const { scene, level, user } = viewed;
    const { bounds, sceneRect, grid } = scene;
    this.reader = new Reader(context, viewed);
    this.session = pipeline.begin({
      scene: { bounds, sceneRect, grid: { size: grid.size, distance: grid.distance } },
      database,
      key: [scene.id, level ?? "", user.id],
      journal: new Journal(context.walls.acting),
      read: () => this.reader.read(),
    });
    this.#followInputs();
    if (database !== null) this.#keepSaving();
    this.#keepAnimating();
  }

  isVisible({ x, y }: Point, tolerance: number): boolean {
    return this.#ambience !== null && this.session.field.isVisible(x, y, tolerance, this.#ambience);
  }

  show(round: Round): void {
    const { inputs, drawn } = round;
    const { refusal } = this.session;
    if (refusal && refusal !== this.#reportedRefusal)
      this.context.reportError(new SightLimitError(`${refusal} The map stays hidden until that is mended.`));
    this.#reportedRefusal = refusal;
    if (refusal || !drawn.bitmap || !inputs.frame) {
      drawn.bitmap?.close();
      return this.cover();
    }
    this.veil.show(drawn.bitmap, inputs.frame.rect);
    this.#ambience = inputs.ambience;
    const { tokens, doors } = inputs;
    const seen = new Set(drawn.seenTokens.map((index) => tokens.ids[index]));
    this.#seen = { tokens: seen, doors: new Set(drawn.seenDoors.map((index) => doors.ids[index])) };
    if (this.session.askedAt !== null) this.#hideEscaped();
    this.#showSeen();
    this.#shown$.next(round);
  }

  cover(): void {
    this.veil.cover();
    this.#ambience = null;
    this.#seen = { tokens: new Set(), doors: new Set() };
    this.#showSeen();
  }

  /** Judges every token and door on this thread. */
  restrictVisibility(): void {
    const tokens = this.reader.others.filter((token) => this.isVisible(token.center, toleranceOf(token)));
    const doors = this.context.walls.doors.filter(({ testPoints }) =>
      testPoints.some((point) => this.isVisible(point, 0)),
    );
    this.#seen = { tokens: new Set(tokens.map(({ id }) => id)), doors: new Set(doors.map(({ id }) => id)) };
    this.#showSeen();
  }

  end(): void {
    this.#subscription.unsubscribe();
    this.pipeline.end();
    this.cover();
  }

  #showSeen(): void {
    this.context.showSeen(this.#ambience?.unrestricted ? { tokens: "all", doors: "all" } : this.#seen);
  }

  /** Tokens are drawn where they are now, which may be out of sight before the workers can say so. */
  #hideEscaped(): void {
    const { tokens } = this.#seen;
    if (tokens.size === 0) return;
    for (const token of this.reader.others)
      if (tokens.has(token.id) && !this.isVisible(token.center, toleranceOf(token))) tokens.delete(token.id);
  }

  #followInputs(): void {
    const { context, reader, pipeline, session } = this;
    const motion = matchMedia("(prefers-reduced-motion: reduce)");
    const subscriptions = [
      context.world.changes$.subscribe((change) => this.#noteChange(change)),
      context.walls.changed$.subscribe((changes) => {
        session.setup.journal.addWalls(changes);
        pipeline.invalidate();
      }),
      context.tokens.changed$.subscribe(() => {
        reader.outdateTokens();
        pipeline.invalidate();
      }),
      context.tokens.moved$.subscribe((moves) => this.#noteMoves(moves)),
      context.view$.subscribe(() => pipeline.invalidate()),
      merge(fromEvent(motion, "change"), fromEvent(document, "visibilitychange"))
        .pipe(filter(() => !document.hidden))
        .subscribe(() => this.#redraw()),
    ];
    for (const subscription of subscriptions) this.#subscription.add(subscription);
  }

  #noteChange({ documentName, documents, parent }: DocumentChange): void {
    const { scene, user } = this.viewed;
    const isScene = documents.includes(scene);
    if (!isScene && !(documentName === "AmbientLight" && parent === scene)) return;
    this.reader.outdateLights();
    this.reader.outdateTokens();
    if (isScene) this.context.requestFrame();
    // A picture of the whole map may not linger, or still arrive, once token vision is on.
    if (isScene && scene.tokenVision && !user.isGM && this.#ambience?.unrestricted !== false) {
      this.session.outdate();
      this.cover();
    }
    this.pipeline.invalidate();
  }

  #noteMoves(moves: readonly TokenMove[]): void {
    for (const move of moves) {
      const trail = this.reader.trailOf(move);
      if (trail) this.session.setup.journal.addTrail(trail);
    }
    if (moves.some(({ token }) => this.#seen.tokens.has(token.id))) {
      this.#hideEscaped();
      this.#showSeen();
    }
    this.pipeline.invalidate();
  }

  #redraw(): void {
    this.session.mustDraw = true;
    this.pipeline.invalidate();
  }

  #keepSaving(): void {
    const { pipeline, session } = this;
    const explored$ = this.#shown$.pipe(
      filter(({ drawn }) => drawn.hasExplored || (drawn.fog.isWhole && session.hasUnsavedFog)),
    );
    const leaving$ = merge(
      fromEvent(window, "pagehide"),
      fromEvent(document, "visibilitychange").pipe(filter(() => document.hidden)),
    );
    this.#subscription.add(leaving$.subscribe(() => pipeline.saveFogAtOnce()));
    const saving = merge(
      explored$.pipe(debounceTime(SAVE_MS.afterRest)),
      explored$.pipe(auditTime(SAVE_MS.whileMoving)),
      leaving$,
    )
      .pipe(filter(() => session.hasUnsavedFog))
      .subscribe(() => pipeline.saveFog(session).catch((error) => pipeline.errors$.next(error)));
    this.#subscription.add(saving);
  }

  #keepAnimating(): void {
    const pause = ({ askedAt }: Round): number =>
      Math.max(ANIMATION_FRAME_MS, ANIMATION_REST * Math.min(performance.now() - askedAt, 500));
    const animating = this.#shown$
      .pipe(
        switchMap((round) => (round.drawn.isAnimated ? timer(pause(round)) : [])),
        filter(() => !document.hidden),
      )
      .subscribe(() => this.#redraw());
    this.#subscription.add(animating);
  }
}
