// Each hook has arguments of its own, which a listener states for itself.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type HookListener = (...args: any[]) => unknown;

/** Named callbacks, as in Foundry. A listener that throws is reported, and the others still run. */
export class Hooks {
  readonly #listeners = new Map<string, Map<number, HookListener>>();
  #lastId = 0;

  /** @internal */
  constructor(private readonly report: (error: unknown) => void) {}

  on(hook: string, listener: HookListener): number {
    const listeners = this.#listeners.get(hook) ?? new Map<number, HookListener>();
    this.#listeners.set(hook, listeners.set(++this.#lastId, listener));
    return this.#lastId;
  }

  once(hook: string, listener: HookListener): number {
    const id = this.on(hook, (...args) => {
      this.off(hook, id);
      return listener(...args);
    });
    return id;
  }

  off(hook: string, idOrListener: number | HookListener): void {
    const listeners = this.#listeners.get(hook);
    for (const entry of listeners ?? []) if (entry.includes(idOrListener)) listeners?.delete(entry[0]);
  }

  /** Stops at the first listener that returns `false`, and then returns `false`. */
  call(hook: string, ...args: unknown[]): boolean {
    return this.#of(hook).every((listener) => this.#run(listener, args) !== false);
  }

  callAll(hook: string, ...args: unknown[]): void {
    for (const listener of this.#of(hook)) this.#run(listener, args);
  }

  /** @internal */
  has(hook: string): boolean {
    return Boolean(this.#listeners.get(hook)?.size);
  }

  #of(hook: string): HookListener[] {
    return [...(this.#listeners.get(hook)?.values() ?? [])];
  }

  #run(listener: HookListener, args: unknown[]): unknown {
    try {
      return listener(...args);
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }
}
