import { randomId } from "../../../scene/plain-data.js";
import type { Batch } from "../writes.js";
import { Ledger, type Stamp, type StampedBatch } from "./ledger.js";

/** The part of BroadcastChannel that is used. Messages of one sender must arrive in order. */
export interface Channel {
  postMessage(message: unknown): void;
  onmessage: ((event: MessageEvent) => void) | null;
  close(): void;
}

export interface UserMessage {
  topic: string;
  payload: unknown;
  /** The user of the sending window. The transport adds it, so a payload cannot claim another. */
  senderId: string;
}

/** For each window, the time of its last change that is in storage. */
export type Progress = Record<string, number>;

interface Listener {
  apply(batch: Batch): void;
  receive(message: UserMessage): void;
  presenceChanged(): void;
}

type Body =
  | { kind: "hello"; loaded: Progress; answer: boolean }
  | { kind: "bye" }
  | { kind: "changes"; changes: StampedBatch[]; to?: string }
  | { kind: "message"; topic: string; payload: unknown };

interface Envelope {
  protocol: number;
  window: string;
  userId: string;
  body: Body;
}

const PROTOCOL = 1;
const ROLL_CALL_MS = 5000;
/** Counted in calls and not in time, because a hidden tab's timers run only once a minute. */
const MOST_MISSED_CALLS = 3;

/** Keeps this window in step with the others of its world, and knows who is in them. */
export class WindowSync {
  /** Sorts by age, so that a user's oldest window leads. */
  readonly #id = `${Date.now().toString(36)}-${randomId()}`;
  readonly #peers = new Map<string, { userId: string; missedCalls: number }>();
  readonly #ledger = new Ledger();
  readonly #rollCall = setInterval(() => this.#callRoll(), ROLL_CALL_MS);
  readonly #leave = (): void => this.#post({ kind: "bye" });
  #time: number;

  constructor(
    private readonly channel: Channel,
    private readonly userId: string,
    private readonly loaded: Progress,
    private readonly listener: Listener,
  ) {
    this.#time = Math.max(0, ...Object.values(loaded));
    channel.onmessage = ({ data }) => {
      if (data?.protocol === PROTOCOL) this.#receive(data);
    };
    globalThis.addEventListener?.("pagehide", this.#leave);
    this.#greet(false);
  }

  get otherUserIds(): string[] {
    return [...this.#peers.values()].map(({ userId }) => userId);
  }

  get isLeadWindow(): boolean {
    return ![...this.#peers].some(([id, { userId }]) => userId === this.userId && id < this.#id);
  }

  publish(batch: Batch): Stamp {
    this.#time = Math.max(Date.now(), this.#time + 1);
    const change = { stamp: { time: this.#time, window: this.#id }, batch };
    this.#ledger.admit(change);
    // A window that joins later is sent what it lacks, so a lone one need not copy its scenes into the void.
    if (this.#peers.size > 0) this.#post({ kind: "changes", changes: [change] });
    return change.stamp;
  }

  send(topic: string, payload: unknown): void {
    this.#post({ kind: "message", topic, payload });
  }

  close(): void {
    this.#leave();
    clearInterval(this.#rollCall);
    globalThis.removeEventListener?.("pagehide", this.#leave);
    this.channel.onmessage = null;
    this.channel.close();
  }

  #post(body: Body): void {
    this.channel.postMessage({
      protocol: PROTOCOL,
      window: this.#id,
      userId: this.userId,
      body,
    } satisfies Envelope);
  }

  #greet(answer: boolean): void {
    this.#post({ kind: "hello", loaded: this.loaded, answer });
  }

  #receive({ window, userId, body }: Envelope): void {
    if (body.kind === "hello") this.#welcome(window, userId, body.loaded, body.answer);
    else if (body.kind === "bye") this.#forget(window);
    else if (body.kind === "message")
      this.listener.receive({ topic: body.topic, payload: body.payload, senderId: userId });
    else if ((body.to ?? this.#id) === this.#id) body.changes.forEach((change) => this.#admit(change));
  }

  #admit(change: StampedBatch): void {
    this.#time = Math.max(this.#time, change.stamp.time);
    for (const batch of this.#ledger.admit(change)) this.listener.apply(batch);
  }

  #welcome(window: string, userId: string, loaded: Progress, isAnswer: boolean): void {
    const isNew = !this.#peers.has(window);
    this.#peers.set(window, { userId, missedCalls: 0 });
    if (isNew || !isAnswer) this.#greet(true);
    if (!isNew) return;
    const changes = this.#ledger.batches((stamp) => stamp.time > (loaded[stamp.window] ?? 0));
    if (changes.length > 0) this.#post({ kind: "changes", changes, to: window });
    this.listener.presenceChanged();
  }

  #forget(window: string): void {
    if (this.#peers.delete(window)) this.listener.presenceChanged();
  }

  /** Finds the windows that crashed, and those that came back from the browser's page cache. */
  #callRoll(): void {
    for (const [window, peer] of this.#peers) {
      if (peer.missedCalls++ >= MOST_MISSED_CALLS) this.#forget(window);
    }
    this.#greet(false);
  }
}
