// Bundlers find workers by this exact form.

export function createSightWorker(): Worker {
  return new Worker(new URL("../../workers/sight-worker.ts", import.meta.url), { type: "module" });
}

export function createCompositorWorker(): Worker {
  return new Worker(new URL("../../workers/compositor-worker.ts", import.meta.url), { type: "module" });
}
