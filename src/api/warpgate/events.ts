import { asRecord, copyData, type PlainData } from "../../scene/plain-data.js";
import { assertFunction, assertObject, reportError } from "./arguments.js";
import type { Host, HostToken } from "./host.js";
import type { Messenger } from "./messenger.js";
import { actingUserId } from "./users.js";

export const EVENT = Object.freeze({
  PLACEMENT: "wg_placement",
  SPAWN: "wg_spawn",
  DISMISS: "wg_dismiss",
  MUTATE: "wg_mutate",
  REVERT: "wg_revert",
  MUTATE_RESPONSE: "wg_response_mutate",
  REVERT_RESPONSE: "wg_response_revert",
});

export interface EventPayload extends PlainData {
  sceneId: string | null;
  userId: string;
}

export interface SentEvent {
  op: "event";
  eventName: string;
  payload: EventPayload;
}

export type EventCallback = (payload: EventPayload) => unknown;

interface Subscription {
  name: string;
  once: boolean;
  callback: EventCallback;
  condition: EventCallback;
}

export class Events {
  readonly #subscriptions = new Map<number, Subscription>();
  #lastId = 0;

  constructor(
    private readonly host: Host,
    private readonly messenger: Messenger,
  ) {
    messenger.on("event", ({ eventName, payload }, sender) => {
      const receive = async (): Promise<void> => {
        const data = asRecord(copyData(payload, "payload"));
        await this.#dispatch(String(eventName), {
          ...data,
          userId: actingUserId(sender, data.userId),
        } as EventPayload);
      };
      receive().catch((error) => reportError(host, error));
    });
  }

  subscribe(
    name: string,
    once: boolean,
    callback: EventCallback,
    condition: EventCallback = () => true,
  ): number {
    assertName(name);
    assertFunction(callback, "An event's handler");
    assertFunction(condition, "An event's condition");
    this.#subscriptions.set(++this.#lastId, { name, once, callback, condition });
    return this.#lastId;
  }

  remove(id: number): boolean {
    return this.#subscriptions.delete(id);
  }

  /** The promise carries the event's fields, and resolves to them once this client's handlers have run. */
  notify(eventName: string, data: object = {}, onBehalf?: string): Promise<SentEvent> & SentEvent {
    assertName(eventName);
    assertObject(data, "An event's payload");
    const payload: EventPayload = {
      // Every client, this one too, sees what survives the way through JSON.
      ...copyData(JSON.parse(JSON.stringify(data)), "payload"),
      sceneId: this.host.canvas.scene()?.id ?? null,
      userId: actingUserId(this.host.users.self(), onBehalf),
    };
    const event: SentEvent = { op: "event", eventName, payload };
    this.messenger.announce("event", { eventName, payload });
    return Object.assign(
      this.#dispatch(eventName, payload).then(() => event),
      event,
    );
  }

  /** Events do not queue behind each other, so a handler can await an event of its own. */
  async #dispatch(name: string, payload: EventPayload): Promise<void> {
    const watchesFirst = [...this.#subscriptions]
      .filter(([, subscription]) => subscription.name === name)
      .sort(([, a], [, b]) => Number(a.once) - Number(b.once));
    for (const [id, { once, callback, condition }] of watchesFirst) {
      try {
        if (!this.#subscriptions.has(id) || !condition(payload)) continue;
        if (once) this.remove(id);
        await callback(payload);
      } catch (error) {
        reportError(this.host, error);
      }
    }
  }
}

function assertName(name: unknown): void {
  if (typeof name !== "string" || name === "") throw new TypeError("An event's name must be a string.");
}

/** The `actorData` of stock events: the actor's data, with the placed token's under `token`. */
export function actorDataOf(token: HostToken): PlainData {
  const { delta, ...tokenData } = token.toObject();
  return { ...token.actor?.toObject(), token: tokenData };
}
