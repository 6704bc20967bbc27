import { serve } from "../workers/serve.js";
import { workerAt, type WorkerLike } from "../workers/worker-client.js";
import type { ResolvedOptions } from "./options.js";

export type WorkerRole = "sight" | "compositor";
export type Spawn = (role: WorkerRole, options: ResolvedOptions) => WorkerLike;

export const spawnWorker: Spawn = (name, { workerUrl }) => {
  if (workerUrl) return workerAt(workerUrl, { type: "module", name });
  // Bundlers find a worker by this exact form.
  return new Worker(new URL("../workers/sightgate-worker.ts", import.meta.url), { type: "module", name });
};

/** A service behind the same messages as in a worker, but on this thread. */
export function inlineWorker(load: () => Promise<object & { destroy?(): void }>): WorkerLike {
  const { port1, port2 } = new MessageChannel();
  const loading = load();
  serve(() => loading, port1);
  return Object.assign(port2, {
    terminate() {
      port1.close();
      loading.then((service) => service.destroy?.()).catch(() => undefined);
    },
  });
}
