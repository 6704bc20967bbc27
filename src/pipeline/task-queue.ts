import type { WorkerPool } from "./worker-pool.js";

interface Task {
  run(pool: WorkerPool): Promise<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Errors that are a worker's answer, and no sign that it is broken. */
function isExpectedError(error: unknown): boolean {
  return ["FogError", "SightLimitError"].includes((error as Error)?.name);
}

/** Work with the workers that has to wait for its turn. */
export class TaskQueue {
  readonly #tasks: Task[] = [];

  get length(): number {
    return this.#tasks.length;
  }

  add<Result>(run: (pool: WorkerPool) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => this.#tasks.push({ run, resolve, reject }));
  }

  /** A task stays in the queue if the workers fail, and so runs again with the next ones. */
  async runFirst(pool: WorkerPool): Promise<void> {
    const [task] = this.#tasks;
    try {
      task.resolve(await task.run(pool));
    } catch (error) {
      if (!isExpectedError(error)) throw error;
      task.reject(error);
    }
    this.#tasks.shift();
  }

  rejectAll(error: Error): void {
    for (const task of this.#tasks.splice(0)) task.reject(error);
  }
}
