import type { ImageEntry, ImageStore } from "../images/image-store.js";
import type { Ledger } from "./ledger.js";
import { includesStamp, type StampedBatch, type VersionVector } from "./stamps.js";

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

interface Listener {
  apply(change: StampedBatch): void;
  receive(message: UserMessage): void;
  presenceChanged(): void;
}

interface Changes {
  kind: "changes";
  changes: StampedBatch[];
  /** The stored images that they name. */
  images?: ImageEntry[];
  /** A window that has just been greeted. With these it has all the sender's changes, up to the time `until`. */
  to?: string;
  until?: number;
}

type Body =
  | { kind: "hello"; loaded: VersionVector; answer: boolean }
  | { kind: "bye" }
  | Changes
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
const MAX_MISSED_CALLS = 3;

/** Keeps this window in step with the others of its world, and knows who is in them. */
export class WindowSync {
  readonly #peers = new Map<string, { userId: string; missedCalls: number }>();
  /** Those that have not said goodbye. One that has fallen silent may only be frozen, and read its messages later. */
  readonly #audience = new Set<string>();
  /** Those that have sent all their earlier changes, so that each new one leaves no gap. */
  readonly #caughtUpWith = new Set<string>();
  readonly #rollCall = setInterval(() => this.#callRoll(), ROLL_CALL_MS);
  readonly #leave = (): void => this.#post({ kind: "bye" });

  constructor(
    private readonly channel: Channel,
    private readonly userId: string,
    private readonly ledger: Ledger,
    private readonly images: ImageStore,
    private readonly listener: Listener,
  ) {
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
    return ![...this.#peers].some(([id, { userId }]) => userId === this.userId && id < this.ledger.window);
  }

  publish(change: StampedBatch): void {
    // A window that joins later is sent what it lacks, so a lone one need not copy its scenes into the void.
    if (this.#audience.size > 0) this.#post(this.#withImages([change]));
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
      window: this.ledger.window,
      userId: this.userId,
      body,
    } satisfies Envelope);
  }

  #greet(answer: boolean): void {
    this.#post({ kind: "hello", loaded: this.ledger.seen, answer });
  }

  #receive({ window, userId, body }: Envelope): void {
    if (body.kind === "hello") this.#welcome(window, userId, body.loaded, body.answer);
    else if (body.kind === "bye") {
      this.#audience.delete(window);
      this.#forget(window);
    } else if (body.kind === "message")
      this.listener.receive({ topic: body.topic, payload: body.payload, senderId: userId });
    else if ((body.to ?? this.ledger.window) === this.ledger.window) this.#admit(window, body);
  }

  #admit(window: string, { changes, images = [], until }: Changes): void {
    if (until !== undefined) this.#caughtUpWith.add(window);
    this.images.hold(images);
    for (const change of changes) {
      if (this.#caughtUpWith.has(window)) this.ledger.markSeen(change.stamp);
      this.listener.apply(change);
    }
    this.ledger.markSeen({ window, time: until ?? 0 });
  }

  #withImages(changes: StampedBatch[]): Changes {
    const edits = changes.flatMap(({ batch }) => (batch.documentName === "Wall" ? [] : batch.edits));
    return { kind: "changes", changes, images: this.images.namedIn(edits) };
  }

  #welcome(window: string, userId: string, loaded: VersionVector, isReply: boolean): void {
    const { ledger } = this;
    const isNew = !this.#peers.has(window);
    this.#peers.set(window, { userId, missedCalls: 0 });
    this.#audience.add(window);
    if (isNew || !isReply) this.#greet(true);
    if (!isNew) return;
    const changes = ledger.batches((stamp) => !includesStamp(loaded, stamp));
    this.#post({ ...this.#withImages(changes), to: window, until: ledger.seen[ledger.window] ?? 0 });
    this.listener.presenceChanged();
  }

  #forget(window: string): void {
    if (this.#peers.delete(window)) this.listener.presenceChanged();
  }

  /** Finds the windows that crashed, and those that came back from the browser's page cache. */
  #callRoll(): void {
    for (const [window, peer] of this.#peers) {
      if (peer.missedCalls++ >= MAX_MISSED_CALLS) this.#forget(window);
    }
    this.#greet(false);
    this.ledger.forgetOldDeletions();
  }
}
