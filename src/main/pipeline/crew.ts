import { type Remote, transfer, wrap } from "comlink";
import { randomId } from "../../scene/plain-data.js";
import type { Backend, CompositorContract, SightContract } from "../../workers/contracts.js";
import { serve, type Served } from "../../workers/lifeline.js";
import { createCompositorWorker, createSightWorker } from "./workers.js";

export interface CrewOptions {
  backend: Backend;
  mainThread: boolean;
  workers: number;
}

/** How long a call may go unanswered: the only sign of a killed worker on a page without locks, such as plain http. */
const PATIENCE_MS = { withLocks: 120_000, withoutLocks: 10_000 };

/** The sight workers and the compositor. They start together, and end together when one of them fails. */
export class Crew {
  sight: Remote<SightContract>[] = [];
  compositor!: Remote<CompositorContract>;
  backend: Backend | null = null;
  readonly #life = new AbortController();
  readonly #unanswered = new Set<(reason: unknown) => void>();
  #hasLocks = "locks" in navigator;

  /** Each failure in a row doubles the patience, so that a machine that is merely slow gets there in the end. */
  constructor(
    readonly options: CrewOptions,
    private readonly failures: number,
  ) {}

  /** Aborted, with the cause, when the crew has ended. */
  get signal(): AbortSignal {
    return this.#life.signal;
  }

  async start(): Promise<void> {
    const { backend, mainThread, workers } = this.options;
    if (mainThread) await this.#hireHere();
    else {
      const [compositor, ...sight] = [
        createCompositorWorker,
        ...Array<() => Worker>(workers).fill(createSightWorker),
      ];
      const members = {
        compositor: this.#hire<CompositorContract>(compositor()),
        sight: sight.map((create) => this.#hire<SightContract>(create())),
      };
      await this.call(
        Promise.all([members.compositor, ...members.sight].map((member) => this.#watch(member))),
      );
      this.compositor = serviceOf(members.compositor);
      this.sight = members.sight.map(serviceOf);
    }
    const ports = this.sight.map((worker) => {
      const { port1, port2 } = new MessageChannel();
      void worker.connect(transfer(port1, [port1]));
      return port2;
    });
    this.backend = await this.call(this.compositor.start(backend, transfer(ports, ports)));
    void this.compositor
      .whenLost()
      .then(() => this.end(new Error("The compositor lost its graphics context.")));
  }

  /** The answer, or a rejection as soon as the crew ends: a dead worker's promises would stay pending. */
  call<Result>(answer: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const patience =
        PATIENCE_MS[this.#hasLocks ? "withLocks" : "withoutLocks"] * 2 ** Math.min(this.failures, 6);
      const timer = setTimeout(() => this.end(new Error("A worker does not answer.")), patience);
      const settle =
        <Value>(finish: (value: Value) => void) =>
        (value: Value): void => {
          clearTimeout(timer);
          this.#unanswered.delete(fail);
          finish(value);
        };
      const fail = settle(reject);
      this.#unanswered.add(fail);
      answer.then(settle(resolve), fail);
      if (this.signal.aborted) fail(this.signal.reason);
    });
  }

  end(cause: unknown = new Error("The workers were stopped.")): void {
    this.#life.abort(cause);
    for (const fail of this.#unanswered) fail(this.signal.reason);
  }

  #hire<Service>(worker: Worker): Remote<Served<Service>> {
    this.signal.addEventListener("abort", () => worker.terminate());
    worker.onerror = (event) => {
      event.preventDefault();
      this.end(new Error(event.message || "A worker's script could not be loaded."));
    };
    worker.onmessageerror = () => this.end(new Error("A worker's answer could not be read."));
    return wrap(worker);
  }

  async #watch(member: Remote<Served<unknown>>): Promise<void> {
    const name = `sightgate-worker-${randomId()}`;
    await member.holdLock(name).catch(() => (this.#hasLocks = false));
    if (!this.#hasLocks) return;
    const { signal } = this;
    navigator.locks
      .request(name, { signal }, () => this.end(new Error("A worker has died.")))
      .catch(() => undefined);
  }

  /** The same services behind the same messages, but on this thread. */
  async #hireHere(): Promise<void> {
    const [{ SightService }, { CompositorService }] = await Promise.all([
      import("../../workers/sight/sight-service.js"),
      import("../../workers/compositor/compositor-service.js"),
    ]);
    this.signal.throwIfAborted();
    const host = <Service>(service: Service): Remote<Service> => {
      const { port1, port2 } = new MessageChannel();
      serve(service, port1);
      this.signal.addEventListener("abort", () => port1.close());
      return serviceOf(wrap<Served<Service>>(port2));
    };
    const compositor = new CompositorService();
    this.signal.addEventListener("abort", () => compositor.destroy());
    this.compositor = host<CompositorContract>(compositor);
    this.sight = [host<SightContract>(new SightService())];
  }
}

/** Comlink types a member as a promise of a copy, but calls through it reach the object itself. */
function serviceOf<Service>(member: Remote<Served<Service>>): Remote<Service> {
  return member.service as unknown as Remote<Service>;
}
