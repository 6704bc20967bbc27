import type { Edges } from "../generations.js";

const watchers = new WeakMap<Edges, Set<Set<string>>>();

/**
 * Collects the keys of edges as they are set or deleted. Hooks would not do: Foundry may compute polygons
 * before it calls them, and modules add edges without any.
 */
export class EdgeChanges {
  readonly #keys: Set<string>;

  /** Every present edge counts as changed at first. */
  constructor(readonly edges: Edges) {
    this.#keys = new Set(edges.keys());
    (watchers.get(edges) ?? watch(edges)).add(this.#keys);
  }

  get isEmpty(): boolean {
    return this.#keys.size === 0;
  }

  mark(key: string): void {
    this.#keys.add(key);
  }

  take(): string[] {
    const keys = [...this.#keys];
    this.#keys.clear();
    return keys;
  }

  stop(): void {
    watchers.get(this.edges)?.delete(this.#keys);
  }
}

function watch(edges: Edges): Set<Set<string>> {
  const keySets = new Set<Set<string>>();
  watchers.set(edges, keySets);
  for (const method of ["set", "delete", "clear"] as const) {
    const own = Object.getOwnPropertyDescriptor(edges, method)?.value;
    const value = (...args: unknown[]): unknown => {
      const changed = method === "clear" ? [...edges.keys()] : [args[0] as string];
      // Looked up on each call, so that a wrapper which another module installs later still runs.
      const result = (own ?? Object.getPrototypeOf(edges)[method]).apply(edges, args);
      for (const keys of keySets) for (const key of changed) keys.add(key);
      return result;
    };
    Object.defineProperty(edges, method, { value, configurable: true, writable: true });
  }
  return keySets;
}
