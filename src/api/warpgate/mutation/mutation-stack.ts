import { expandObject, mergeData } from "../../../scene/merge.js";
import { copyData, type PlainData } from "../../../scene/plain-data.js";
import { actorOf, assertFunction, assertObject } from "../arguments.js";
import type { HostActor } from "../host.js";
import type { Session } from "../session.js";
import { readStack, type MutationData } from "./stored-stack.js";
import { writeStack } from "./write.js";

export type MutationFilter = (entry: MutationData, index: number, stack: MutationData[]) => unknown;

/** Reads an actor's stack live. The first edit moves it to a private copy, which only `commit` stores. */
export class MutationStack {
  readonly #session: Session;
  readonly #actor: HostActor;
  #draft: { entries: MutationData[]; copiedNames: Set<string> } | undefined;

  /** @internal */
  constructor(session: Session, target: object) {
    const actor = actorOf(target);
    if (!actor) throw new TypeError("A mutation stack needs an actor, or a token that has one.");
    this.#session = session;
    this.#actor = actor;
  }

  /** Oldest first. */
  get stack(): MutationData[] {
    return this.#draft?.entries ?? readStack(this.#actor);
  }

  get last(): MutationData | undefined {
    return this.stack.at(-1);
  }

  find(predicate: MutationFilter): MutationData | undefined {
    return this.stack.find(predicate);
  }

  getName(name: string): MutationData | undefined {
    return this.find((entry) => entry.name === name);
  }

  update(name: string, data: object, { overwrite = false } = {}): this {
    assertObject(data, "The entry's data");
    const isTarget = (entry: MutationData): boolean => entry.name === name;
    if (!overwrite) return this.updateAll(data, isTarget);
    const blank = { name: "", user: this.#session.host.users.self().id, delta: {} };
    const replacement = merged(blank, data);
    if (!replacement.name) throw new TypeError("An entry that replaces another needs a name.");
    return this.#edit(isTarget, () => [replacement]);
  }

  updateAll(
    transform: object | ((entry: MutationData) => object),
    filter: MutationFilter = () => true,
  ): this {
    if (typeof transform !== "function") assertObject(transform, "The change");
    return this.#edit(filter, (entry) => [
      merged(entry, typeof transform === "function" ? transform(entry) : transform),
    ]);
  }

  /** Drops entries, which makes their changes permanent. */
  deleteAll(filter: MutationFilter = () => true): this {
    return this.#edit(filter, () => []);
  }

  /** Mutations and reverts since the first edit are kept. */
  async commit(): Promise<this> {
    const draft = this.#draft;
    if (!draft) return this;
    const { host, locks } = this.#session;
    await locks.hold(this.#actor, async () => {
      const live = readStack(this.#actor);
      const liveNames = new Set(live.map(({ name }) => name));
      const stack = [
        ...draft.entries.filter(({ name }) => liveNames.has(name) || !draft.copiedNames.has(name)),
        ...live.filter(({ name }) => !draft.copiedNames.has(name)),
      ];
      await writeStack(host, this.#actor, copyData(stack, "stack"));
    });
    if (this.#draft === draft) this.#draft = undefined;
    return this;
  }

  #edit(filter: MutationFilter, replace: (entry: MutationData) => MutationData[]): this {
    assertFunction(filter, "The filter");
    const { stack } = this;
    const chosen = new Set(stack.filter(filter));
    if (chosen.size === 0) return this;
    const copiedNames = this.#draft?.copiedNames ?? new Set(stack.map(({ name }) => name));
    this.#draft = {
      entries: stack.flatMap((entry) => (chosen.has(entry) ? replace(entry) : [entry])),
      copiedNames,
    };
    return this;
  }
}

function merged(entry: MutationData, changes: object | undefined): MutationData {
  const expanded = expandObject(copyData((changes ?? {}) as PlainData, "entry"));
  return mergeData({ ...entry }, expanded) as unknown as MutationData;
}
