import { type Endpoint, type Remote, wrap } from "comlink";
import type { Served } from "./serve.js";

/** A `Worker`, or something on this thread that acts as one. */
export interface WorkerLike extends Endpoint {
  terminate(): void;
}

export interface WorkerClientOptions {
  /** Names the worker in errors, as in "The worker for scene files". */
  label: string;
  /** What to do about a script that cannot be loaded. */
  loadHint?: string;
  /** How long a call may go unanswered, given whether a lock tells of the worker's death. Default: for ever. */
  timeoutMs?(hasLock: boolean): number;
}

/** A worker must start from the page's own origin, but may then import from any. */
export function workerAt(url: string | URL, options: WorkerOptions = {}): Worker {
  const { href, origin, protocol } = new URL(url, location.href);
  if (origin === location.origin || protocol === "data:") return new Worker(href, options);
  const quoted = JSON.stringify(href);
  const loader = options.type === "module" ? `import ${quoted};` : `importScripts(${quoted});`;
  return new Worker(URL.createObjectURL(new Blob([loader], { type: "text/javascript" })), options);
}

/** The caller's end of a worker that calls `serve`. When the worker fails or ends, every call rejects. */
export class WorkerClient<Service> {
  readonly #worker: WorkerLike;
  readonly #options: WorkerClientOptions;
  readonly #service: Remote<Service>;
  readonly #lifetime = new AbortController();
  readonly #pendingRejections = new Set<(reason: unknown) => void>();
  /** Null once the worker has started. */
  #starting: Promise<void> | null;
  #hasLock: boolean;

  constructor(spawn: () => WorkerLike, options: WorkerClientOptions) {
    const notLoaded = (message: string | undefined): Error =>
      new Error(
        `${options.label} could not be loaded${message ? ` (${message})` : ""}. ${options.loadHint ?? ""}`.trim(),
      );
    try {
      this.#worker = spawn();
    } catch (error) {
      throw notLoaded((error as Error).message);
    }
    const worker = this.#worker;
    this.#options = options;
    const served = wrap<Served<Service>>(worker);
    // Comlink types a member as a promise of a copy, but calls through it reach the object itself.
    this.#service = served.service as unknown as Remote<Service>;
    worker.addEventListener("error", (event: Event) => {
      event.preventDefault();
      const { message } = event as ErrorEvent;
      if (this.#starting) this.terminate(notLoaded(message));
      else this.#fail(`stopped: ${message}`);
    });
    worker.addEventListener("messageerror", () => this.#fail("sent an answer that could not be read."));
    this.#hasLock = !!globalThis.navigator?.locks;
    this.#starting = this.#start(served).catch((error) => this.#fail(`could not start: ${error?.message}`));
  }

  /** Aborted, with the cause, when the worker has ended. */
  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  call<Result>(job: (service: Remote<Service>) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.signal.throwIfAborted();
      const run = (): Promise<Result> => job(this.#service);
      const answer = this.#starting?.then(run) ?? run();
      let timer: ReturnType<typeof setTimeout> | undefined;
      const timeoutMs = this.#options.timeoutMs?.(this.#hasLock);
      if (timeoutMs !== undefined) timer = setTimeout(() => this.#fail("does not answer."), timeoutMs);
      const settle =
        <Value>(finish: (value: Value) => void) =>
        (value: Value): void => {
          clearTimeout(timer);
          this.#pendingRejections.delete(fail);
          finish(value);
        };
      const fail = settle(reject);
      this.#pendingRejections.add(fail);
      answer.then(settle(resolve), fail);
    });
  }

  /** For a call that answers only when something happens, and so has no timeout. The worker must have started. */
  listen(job: (service: Remote<Service>) => Promise<unknown>, listener: () => void): void {
    void job(this.#service).then(listener);
  }

  terminate(cause: unknown = new Error(`${this.#options.label} was stopped.`)): void {
    if (this.signal.aborted) return;
    this.#worker.terminate();
    this.#lifetime.abort(cause);
    for (const reject of this.#pendingRejections) reject(cause);
  }

  async #start(served: Remote<Served<Service>>): Promise<void> {
    const lockName = `sightgate-worker-${Math.random()}`;
    this.#hasLock = await served.start(this.#hasLock ? lockName : null);
    this.#starting = null;
    if (!this.#hasLock) return;
    const { signal } = this;
    navigator.locks.request(lockName, { signal }, () => this.#fail("has died.")).catch(() => undefined);
  }

  #fail(reason: string): void {
    this.terminate(new Error(`${this.#options.label} ${reason}`));
  }
}
