import { Subject } from "rxjs";
import type { Backend } from "../../workers/contracts.js";
import type { FogTiles } from "../../workers/fog/fog-tiles.js";
import { nextTask } from "../documents/slices.js";
import { Crew, type CrewOptions } from "./crew.js";
import { type Round, Session, type SessionSetup, type Task } from "./session.js";

/** Failures in a row after which the user is told, and retries are spaced out. */
const QUICK_RETRIES = 3;
const RETRY_MS = { first: 2000, longest: 60_000 };

/** Errors that are a worker's answer, and no sign that it is broken. */
function isAnswer(error: unknown): boolean {
  return ["FogError", "SightLimitError"].includes((error as Error)?.name);
}

/**
 * Runs one round at a time: changes go to the sight workers, their polygons to the compositor, and its picture
 * comes back. Whatever changes meanwhile waits for the next round. A crew that fails is replaced.
 */
export class Pipeline {
  /** Rounds of the current session. The subscriber owns the bitmap. */
  readonly rounds$ = new Subject<Round>();
  /** The workers have failed, so nothing on show can be trusted. */
  readonly failed$ = new Subject<void>();
  readonly errors$ = new Subject<unknown>();
  /** Work that has begun, for `settled()` to wait on. */
  readonly busy$ = new Subject<Promise<void>>();
  #options: CrewOptions;
  /** Those that are ending, then the current one. */
  #sessions: Session[] = [];
  #current: Session | null = null;
  #crew: Crew | null = null;
  #opened: Session | null = null;
  #running: Promise<void> | null = null;
  #failures = 0;
  #retry: ReturnType<typeof setTimeout> | undefined;
  /** Fog that storage would not take, by key, so that it is still there on coming back to its scene. */
  readonly #unsaved = new Map<string, { sceneId: string; fog: FogTiles }>();

  constructor(options: CrewOptions) {
    this.#options = options;
  }

  get backend(): Backend | null {
    return this.#crew?.backend ?? null;
  }

  /** The next round starts a new crew. */
  configure(options: CrewOptions): void {
    this.#options = options;
    this.#failures = 0;
    this.#retryNow();
  }

  begin(setup: SessionSetup): Session {
    const session = (this.#current = new Session(setup));
    this.#sessions.push(session);
    this.invalidate();
    return session;
  }

  /** The current session shows nothing more, but what was walked is still explored and saved. */
  end(): void {
    const session = this.#current;
    if (!session) return;
    this.#current = null;
    const inputs = { ...session.read(), frame: null };
    session.read = () => inputs;
    session.outdate();
    session.mustDraw = false;
    const isNeeded = session === this.#opened || session.setup.journal.hasTrails || session.hasUnsavedFog;
    if (!isNeeded && session.before.length + session.after.length === 0) return this.#drop(session);
    this.#enqueue(session.after, (crew) =>
      session.hasUnsavedFog ? this.#save(session, crew) : Promise.resolve(),
    ).catch((error) => this.errors$.next(error));
    session.after.push({
      run: async () => this.#drop(session),
      resolve() {},
      reject: () => this.#drop(session),
    });
  }

  /** Some input may have changed. */
  invalidate(): void {
    if (!this.#current) return;
    this.#current.askedAt ??= performance.now();
    this.#wake();
  }

  /** Runs ahead of the next round, which is drawn whatever its inputs. */
  async before(session: Session, run: Task["run"]): Promise<void> {
    session.mustDraw = true;
    this.invalidate();
    await Promise.all([this.#enqueue(session.before, run), this.after(session, async () => undefined)]);
  }

  /** Runs once every change so far has been through a round. */
  async after<Result>(session: Session, run: (crew: Crew) => Promise<Result>): Promise<Result> {
    let result!: Result;
    await this.#enqueue(session.after, async (crew) => (result = await run(crew)));
    return result;
  }

  saveFog(session: Session): Promise<void> {
    return this.after(session, (crew) => this.#save(session, crew));
  }

  /** Without waiting for a round, since a page that is being left may not live that long. */
  saveFogAtOnce(): void {
    const session = this.#opened;
    if (session?.hasUnsavedFog && session.before.length === 0)
      this.#crew?.compositor.saveFog().catch(() => undefined);
  }

  /** Forgets a scene's fog in every session, and what could not be saved of it. */
  forgetFog(sceneId: string): void {
    for (const [key, kept] of this.#unsaved) if (kept.sceneId === sceneId) this.#unsaved.delete(key);
    for (const session of this.#sessions) if (session.setup.key[0] === sceneId) session.forgetFog();
  }

  async destroy(): Promise<void> {
    this.end();
    await this.#running;
    clearTimeout(this.#retry);
    this.#rejectTasks(new Error("The tabletop has been destroyed."));
    this.#sessions = [];
    this.#dismiss();
  }

  #enqueue(queue: Task[], run: Task["run"]): Promise<void> {
    return new Promise((resolve, reject) => {
      queue.push({ run, resolve, reject });
      this.#retryNow(false);
    });
  }

  #retryNow(redraw = true): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    if (redraw) this.invalidate();
    this.#wake();
  }

  #wake(): void {
    if (this.#running || this.#retry !== undefined) return;
    this.#running = this.#run();
    this.busy$.next(this.#running);
  }

  async #run(): Promise<void> {
    // Everything that changes in this task goes into one round.
    await nextTask();
    for (
      let session;
      this.#retry === undefined && (session = this.#sessions.find(({ hasWork }) => hasWork));
    ) {
      try {
        await this.#serve(session);
        this.#failures = 0;
      } catch (error) {
        this.#recover(error);
      }
    }
    this.#running = null;
  }

  async #serve(session: Session): Promise<void> {
    const crew = await this.#readyCrew();
    if (this.#opened !== session) await this.#open(session, crew);
    while (session.before.length > 0) await runFirst(session.before, crew);
    const due = session.after.length;
    const round = session.askedAt === null ? null : await session.round(crew);
    if (round && session === this.#current) this.rounds$.next(round);
    else round?.drawn.bitmap?.close();
    // What waits for this round must not see fog that a reset has yet to clear.
    for (let i = 0; i < due && session.before.length === 0; i++) await runFirst(session.after, crew);
  }

  async #readyCrew(): Promise<Crew> {
    if (this.#crew?.options === this.#options) return this.#crew;
    this.#dismiss();
    // WebGPU that starts but keeps failing is not available after all.
    if (this.#failures >= QUICK_RETRIES - 1) this.#options = { ...this.#options, backend: "webgl" };
    const crew = (this.#crew = new Crew(this.#options, this.#failures));
    crew.signal.addEventListener("abort", () => {
      if (this.#crew !== crew || this.#running) return;
      this.#recover(crew.signal.reason);
      this.#wake();
    });
    await crew.start();
    return crew;
  }

  async #open(session: Session, crew: Crew): Promise<void> {
    const key = JSON.stringify(session.setup.key);
    const kept = this.#unsaved.get(key);
    this.#unsaved.delete(key);
    if (kept) Object.assign(session, { fog: kept.fog, hasUnsavedFog: true });
    this.#opened = session;
    await session.open(crew);
    await crew.call(crew.compositor.loadFog("merge")).catch((error) => {
      if (!isAnswer(error)) throw error;
      this.errors$.next(error);
    });
  }

  async #save(session: Session, crew: Crew): Promise<void> {
    await crew.call(crew.compositor.saveFog());
    if (session.setup.database !== null) session.hasUnsavedFog = false;
  }

  #drop(session: Session): void {
    const { key } = session.setup;
    if (session.hasUnsavedFog) this.#unsaved.set(JSON.stringify(key), { sceneId: key[0], fog: session.fog });
    this.#sessions = this.#sessions.filter((other) => other !== session);
  }

  #dismiss(): void {
    const crew = this.#crew;
    this.#crew = this.#opened = null;
    crew?.end();
  }

  #recover(cause: unknown): void {
    this.#dismiss();
    this.failed$.next();
    for (const session of this.#sessions) session.askedAt ??= performance.now();
    if (++this.#failures < QUICK_RETRIES) return;
    const reason = cause instanceof Error ? cause.message : String(cause);
    const error = new Error(`Sight and light cannot be computed, so the map stays hidden. ${reason}`, {
      cause,
    });
    if (this.#failures === QUICK_RETRIES) this.errors$.next(error);
    this.#rejectTasks(error);
    const delay = Math.min(RETRY_MS.longest, RETRY_MS.first * 2 ** (this.#failures - QUICK_RETRIES));
    this.#retry = setTimeout(() => this.#retryNow(), delay);
  }

  #rejectTasks(error: Error): void {
    for (const { before, after } of this.#sessions)
      for (const task of [...before.splice(0), ...after.splice(0)]) task.reject(error);
  }
}

/** A task stays in its queue if the crew fails, and so runs again with the next one. */
async function runFirst(queue: Task[], crew: Crew): Promise<void> {
  const [task] = queue;
  try {
    await task.run(crew);
    task.resolve();
  } catch (error) {
    if (!isAnswer(error)) throw error;
    task.reject(error);
  }
  queue.shift();
}
