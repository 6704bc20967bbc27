import type { SightScene } from "../../geometry/types.js";
import { dataEquals } from "../../scene/plain-data.js";
import type { Ambience, DrawResult, FogKey, Frame, SourceChanges, Step } from "../../workers/contracts.js";
import { Field } from "../../workers/field.js";
import { FogTiles } from "../../workers/fog/fog-tiles.js";
import type { Source } from "../../workers/sources.js";
import type { Crew } from "./crew.js";
import { forWorkers, type Journal, WALLS_PER_MESSAGE } from "./journal.js";

/** Things that may be seen or not. `points` is flat `[x, y, tolerance, …]`, with one id for each point. */
export interface Targets {
  ids: string[];
  points: Float64Array;
}

/** All that a round depends on beside the journal. It is read as the round starts, so the newest wins. */
export interface Inputs {
  sources: Source[];
  ambience: Ambience;
  frame: Frame | null;
  time: number | null;
  tokens: Targets;
  /** The same object for as long as the doors are the same. */
  doors: Targets;
}

export interface SessionSetup {
  scene: Omit<SightScene, "walls">;
  database: string | null;
  key: FogKey;
  journal: Journal;
  read(): Inputs;
}

export interface Round {
  inputs: Inputs;
  drawn: DrawResult;
  /** Nothing but the time had changed. */
  isRepeat: boolean;
  /** When the oldest change that it answers was made. */
  askedAt: number;
  /** This thread's time for sending and receiving. */
  mainThreadMs: number;
}

/** Work with the crew that has to wait for its turn. */
export interface Task {
  run(crew: Crew): Promise<unknown>;
  resolve(): void;
  reject(error: unknown): void;
}

function isSameSource(a: Source, b: Source | undefined): boolean {
  if (a === b) return true;
  if (!b) return false;
  for (const key in a) if (a[key as keyof Source] !== b[key as keyof Source]) return false;
  return true;
}

function isSameTargets(a: Targets, b: Targets): boolean {
  return dataEquals(a.ids, b.ids) && a.points.every((value, i) => value === b.points[i]);
}

/** One scene, level and user in the pipeline, with enough state on this thread to survive the workers. */
export class Session {
  /** Copies of the compositor's, as of the last round. */
  field = new Field();
  fog = new FogTiles();
  hasUnsavedFog = false;
  /** The message of the SightLimitError that keeps everything hidden. */
  refusal: string | null = null;
  /** Tasks to run before the next round, and after it. */
  readonly before: Task[] = [];
  readonly after: Task[] = [];
  /** When the inputs first changed since the last round began; null if they have not. */
  askedAt: number | null = null;
  /** Draws even if the inputs turn out to be the same. */
  mustDraw = false;
  read: () => Inputs;
  #revision = 0;
  /** Pictures up to this revision are not shown, and fog up to that one is not kept. */
  #staleUntil = 0;
  #fogResetAt = 0;
  #sent = new Map<string, Source>();
  #last: Inputs | null = null;
  #mustRecompute = false;

  constructor(readonly setup: SessionSetup) {
    this.read = setup.read;
  }

  get hasWork(): boolean {
    return this.askedAt !== null || this.before.length + this.after.length > 0;
  }

  /** Whatever is in flight will not be shown. */
  outdate(): void {
    this.#staleUntil = this.#revision;
    this.mustDraw = true;
  }

  recomputeAll(): void {
    this.#mustRecompute = true;
  }

  forgetFog(): void {
    this.outdate();
    this.#fogResetAt = this.#revision;
    this.setup.journal.forgetTrails();
    this.fog = new FogTiles();
    this.hasUnsavedFog = false;
  }

  /** Gives a crew the walls and the fog. */
  async open(crew: Crew): Promise<void> {
    const { scene, database, key, journal } = this.setup;
    const members = crew.sight.length;
    this.#sent.clear();
    this.#last = null;
    this.askedAt ??= performance.now();
    const opening = crew.sight.map((worker, member) => worker.open({ scene, member, members }));
    await crew.call(
      Promise.all([
        ...opening,
        crew.compositor.open({ database, key, bounds: scene.bounds, kept: this.fog.whole }),
      ]),
    );
    await feed(crew, journal.baseline());
  }

  /** Null if there was nothing to do, or if the result came too late to count. */
  async round(crew: Crew): Promise<Round | null> {
    const { journal } = this.setup;
    const askedAt = this.askedAt ?? performance.now();
    const started = performance.now();
    const inputs = this.read();
    const [last, mustDraw] = [this.#last, this.mustDraw];
    const sources = this.#changesTo(inputs.sources);
    const steps = journal.send();
    const hasSightWork = !last || steps.length + sources.set.length + sources.removed.length > 0;
    this.askedAt = null;
    this.mustDraw = false;
    const isSame = !hasSightWork && looksSame(inputs, last);
    if (isSame && !mustDraw) return null;
    this.#last = inputs;
    const revision = ++this.#revision;

    const wallCount = steps.reduce((sum, step) => sum + ("set" in step ? step.set.length : 0), 0);
    if (wallCount > WALLS_PER_MESSAGE) await feed(crew, steps.splice(0));
    const { ambience, frame, time, tokens, doors } = inputs;
    const drawing = crew.compositor.draw({
      revision,
      job: hasSightWork ? { steps: steps.map(forWorkers), sources } : null,
      ambience,
      frame,
      time,
      tokens: tokens.points,
      doors: doors === last?.doors ? undefined : doors.points,
    });
    const sendingMs = performance.now() - started;
    const drawn = await crew.call(drawing).catch((error) => {
      drawing.then(({ bitmap }) => bitmap?.close()).catch(() => undefined);
      throw error;
    });

    const received = performance.now();
    journal.acknowledge();
    if (!last) this.field = new Field();
    for (const changes of drawn.changes) this.field.apply(changes);
    if (hasSightWork) this.refusal = drawn.reports.find(({ refusal }) => refusal)?.refusal ?? null;
    const isStale = drawn.revision <= this.#staleUntil;
    if (drawn.revision > this.#fogResetAt) {
      this.fog.follow(drawn.fog);
      this.hasUnsavedFog ||= drawn.hasExplored;
    }
    if (isStale) drawn.bitmap?.close();
    const isRepeat = isSame && !drawn.fog.isWhole;
    return isStale
      ? null
      : { inputs, drawn, askedAt, isRepeat, mainThreadMs: sendingMs + performance.now() - received };
  }

  #changesTo(sources: Source[]): SourceChanges {
    const sent = this.#sent;
    const set = sources.filter((source) => this.#mustRecompute || !isSameSource(source, sent.get(source.id)));
    this.#mustRecompute = false;
    for (const source of set) sent.set(source.id, source);
    if (sent.size === sources.length) return { set, removed: [] };
    const ids = new Set(sources.map(({ id }) => id));
    const removed = [...sent.keys()].filter((id) => !ids.has(id));
    for (const id of removed) sent.delete(id);
    return { set, removed };
  }
}

function looksSame(a: Inputs, b: Inputs): boolean {
  const isSamePicture = dataEquals(a.ambience, b.ambience) && dataEquals(a.frame, b.frame);
  return isSamePicture && a.doors === b.doors && isSameTargets(a.tokens, b.tokens);
}

/** One message a task, so that the page stays responsive while a large scene goes out. */
async function feed(crew: Crew, steps: readonly Step[]): Promise<void> {
  for (const step of steps) {
    const lean = forWorkers(step);
    await crew.call(Promise.all(crew.sight.map((worker) => worker.feed(lean))));
  }
}
