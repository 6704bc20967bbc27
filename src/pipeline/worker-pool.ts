import { transfer } from "comlink";
import type { Backend, CompositorContract, SightContract } from "../workers/contracts.js";
import { WorkerClient } from "../workers/worker-client.js";
import type { ResolvedOptions } from "./options.js";
import type { Spawn, WorkerRole } from "./spawn.js";

/** How long a call may go unanswered: the only sign of a killed worker on a page without locks, such as plain http. */
const TIMEOUT_MS = { withLock: 120_000, withoutLock: 10_000 };

function loadHint({ workerUrl }: ResolvedOptions): string {
  const file = "a copy of sightgate/dist/browser/sightgate-worker.js";
  return workerUrl
    ? `The option workerUrl is "${workerUrl}", and must be the address of ${file}.`
    : `If your bundler does not bring workers along, serve ${file} and set the option workerUrl to its address.`;
}

/** The sight workers and the compositor. They start together, and end together when one of them fails. */
export class WorkerPool {
  readonly sight: WorkerClient<SightContract>[] = [];
  compositor!: WorkerClient<CompositorContract>;
  backend: Backend | null = null;
  readonly #lifetime = new AbortController();

  /** Each failure in a row doubles the timeout, so that a machine that is merely slow gets there in the end. */
  constructor(
    readonly options: ResolvedOptions,
    private readonly failures: number,
  ) {}

  /** Aborted, with the cause, when the pool has ended. */
  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  async start(spawn: Spawn): Promise<void> {
    const { backend, mainThread, workers } = this.options;
    this.compositor = this.#spawn(spawn, "compositor");
    while (this.sight.length < (mainThread ? 1 : workers)) this.sight.push(this.#spawn(spawn, "sight"));
    const ports: MessagePort[] = [];
    const connecting = this.sight.map((worker) => {
      const { port1, port2 } = new MessageChannel();
      ports.push(port2);
      return worker.call((sight) => sight.connect(transfer(port1, [port1])));
    });
    [this.backend] = await Promise.all([
      this.compositor.call((compositor) => compositor.start(backend, transfer(ports, ports))),
      ...connecting,
    ]);
    this.compositor.listen(
      (compositor) => compositor.whenLost(),
      () => this.terminate(new Error("The compositor lost its graphics context.")),
    );
  }

  terminate(cause: unknown = new Error("The workers were stopped.")): void {
    this.#lifetime.abort(cause);
  }

  #spawn<Service>(spawn: Spawn, role: WorkerRole): WorkerClient<Service> {
    const client = new WorkerClient<Service>(() => spawn(role, this.options), {
      label: role === "sight" ? "A sight worker" : "The compositor's worker",
      loadHint: loadHint(this.options),
      timeoutMs: (hasLock) =>
        TIMEOUT_MS[hasLock ? "withLock" : "withoutLock"] * 2 ** Math.min(this.failures, 6),
    });
    client.signal.addEventListener("abort", () => this.terminate(client.signal.reason));
    this.signal.addEventListener("abort", () => client.terminate(this.signal.reason));
    return client;
  }
}
