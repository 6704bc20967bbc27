import { Subject } from "rxjs";
import type { Backend } from "../workers/contracts.js";
import { nextTask } from "../workers/next-task.js";
import type { ResolvedOptions } from "./options.js";
import type { SceneSession } from "./scene-session.js";
import type { Spawn } from "./spawn.js";
import { WorkerPool } from "./worker-pool.js";

/** Failures in a row after which the user is told, and retries are spaced out. */
const QUICK_RETRIES = 3;
const RETRY_MS = { first: 2000, longest: 60_000 };

/** Gives the workers to one session at a time, oldest first, and replaces them when they fail. */
export class Scheduler {
  /** The workers have failed, so nothing on show can be trusted. */
  readonly failed$ = new Subject<void>();
  readonly errors$ = new Subject<unknown>();
  /** Work that has begun. It never rejects. */
  readonly busy$ = new Subject<Promise<void>>();
  #options: ResolvedOptions;
  /** Those that are ending, then the current one. */
  #sessions: SceneSession[] = [];
  #pool: WorkerPool | null = null;
  /** The session whose scene the pool holds. */
  #opened: SceneSession | null = null;
  #running: Promise<void> | null = null;
  #failures = 0;
  #retry: ReturnType<typeof setTimeout> | undefined;

  constructor(
    options: ResolvedOptions,
    private readonly spawn: Spawn,
  ) {
    this.#options = options;
  }

  get backend(): Backend | null {
    return this.#pool?.backend ?? null;
  }

  get sessions(): readonly SceneSession[] {
    return this.#sessions;
  }

  /** The next round starts new workers. */
  configure(options: ResolvedOptions): void {
    this.#options = options;
    this.#failures = 0;
    this.#sessions.at(-1)?.invalidate();
    this.wake(true);
  }

  add(session: SceneSession): void {
    this.#sessions.push(session);
    this.wake(false);
  }

  wake(endsPause: boolean): void {
    if (endsPause) this.#endPause();
    if (this.#running || this.#retry !== undefined) return;
    this.#running = this.#run();
    this.busy$.next(this.#running);
  }

  /** Resolves when no session has work that can be done now. */
  async idle(): Promise<void> {
    await this.#running;
  }

  /** Lets the sessions finish, which must all have ended. */
  async destroy(): Promise<void> {
    await this.idle();
    this.#endPause();
    for (const session of this.#sessions.splice(0))
      session.rejectTasks(new Error("The pipeline has been destroyed."));
    this.#terminatePool();
  }

  async #run(): Promise<void> {
    // Everything that changes in this task goes into one round.
    await nextTask();
    while (this.#retry === undefined) {
      this.#sessions = this.#sessions.filter(({ isFinished }) => !isFinished);
      const session = this.#sessions.find(({ hasWork }) => hasWork);
      if (!session) break;
      try {
        const pool = await this.#readyPool();
        if (this.#opened !== session) await (this.#opened = session).open(pool);
        await session.work(pool);
        pool.signal.throwIfAborted();
        this.#failures = 0;
      } catch (error) {
        this.#recover(error);
      }
    }
    this.#running = null;
  }

  async #readyPool(): Promise<WorkerPool> {
    if (this.#pool?.options === this.#options) return this.#pool;
    this.#terminatePool();
    // WebGPU that starts but keeps failing is not available after all.
    if (this.#failures >= QUICK_RETRIES - 1) this.#options = { ...this.#options, backend: "webgl" };
    const pool = (this.#pool = new WorkerPool(this.#options, this.#failures));
    pool.signal.addEventListener("abort", () => {
      if (this.#pool !== pool) return;
      // A run that is under way finds the pool ended, and recovers.
      for (const session of this.#sessions) session.invalidate();
    });
    await pool.start(this.spawn);
    return pool;
  }

  #terminatePool(): void {
    const pool = this.#pool;
    this.#pool = this.#opened = null;
    pool?.terminate();
  }

  #recover(cause: unknown): void {
    this.#terminatePool();
    this.failed$.next();
    for (const session of this.#sessions) session.invalidate();
    if (++this.#failures < QUICK_RETRIES) return;
    const reason = cause instanceof Error ? cause.message : String(cause);
    const error = new Error(`Sight and light cannot be computed, so the map stays hidden. ${reason}`, {
      cause,
    });
    if (this.#failures === QUICK_RETRIES) this.errors$.next(error);
    for (const session of this.#sessions) session.rejectTasks(error);
    const delay = Math.min(RETRY_MS.longest, RETRY_MS.first * 2 ** (this.#failures - QUICK_RETRIES));
    this.#retry = setTimeout(() => this.wake(true), delay);
  }

  #endPause(): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
  }
}
