import { assertFunction } from "./arguments.js";

export function wait(milliseconds = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Polls until `condition` is truthy. False after `maxTries`, which never comes if it is negative. */
export async function waitFor(
  condition: (tries: number, elapsedMs: number) => unknown,
  maxTries = 600,
  intervalMs = 100,
): Promise<boolean> {
  assertFunction(condition, "The condition");
  for (let tries = 0; !(await condition(tries, tries * intervalMs)); tries++) {
    if (maxTries >= 0 && tries >= maxTries) return false;
    await wait(intervalMs);
  }
  return true;
}

/** Waits for the promise, but no longer than the limit. */
export function atMost(milliseconds: number, promise: unknown): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout>;
  const limit = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  return Promise.race([promise, limit]).finally(() => clearTimeout(timer));
}

/** Runs the jobs of each key one after another, oldest first. One that fails does not stop the rest. */
export class JobQueues {
  readonly #tails = new Map<string, Promise<unknown>>();

  run<Result>(key: string, job: () => Result | Promise<Result>): Promise<Result> {
    const result = (this.#tails.get(key) ?? Promise.resolve()).then(job);
    const forget = (): void => {
      if (this.#tails.get(key) === tail) this.#tails.delete(key);
    };
    const tail = result.then(forget, forget);
    this.#tails.set(key, tail);
    return result;
  }
}
