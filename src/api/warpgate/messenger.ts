import { asRecord, copyData, randomId, type PlainData } from "../../scene/plain-data.js";
import { messageOf } from "./arguments.js";
import type { Host, HostUser } from "./host.js";
import { setting } from "./settings.js";
import { isThisClient, userById } from "./users.js";

export interface Request {
  /** From the transport. Nothing in a payload says who sent it. */
  sender: HostUser;
  /** Aborts when the sender stops waiting. */
  signal: AbortSignal;
  /** Call it before changing anything. It throws if the sender has given up, and else keeps them waiting. */
  claim(): Promise<void>;
}

type Listener = (body: PlainData, sender: HostUser) => void;
type Handler = (payload: PlainData, request: Request) => Promise<unknown>;

interface Pending {
  user: HostUser;
  finish(error: Error | null, result?: unknown): void;
  extend(): void;
}

/** How long a request may take once it has been claimed. */
const WORK_TIMEOUT_MS = 120_000;
/** A day. Much more would overflow the timer, which then fires at once. */
const MAX_TIMEOUT_S = 86_400;

const hasLeft = (user: HostUser): string => `${user.name} left without answering.`;

/** Announcements to every other client, and requests that one user answers. Requests never wait for each other. */
export class Messenger {
  readonly #listeners = new Map<unknown, Listener>();
  readonly #handlers = new Map<unknown, Handler>();
  readonly #pending = new Map<unknown, Pending>();
  readonly #serving = new Map<string, { id: unknown; sender: HostUser; controller: AbortController }>();

  constructor(
    private readonly host: Host,
    signal?: AbortSignal,
  ) {
    const stop = host.messages.listen((message, senderId) => this.#receive(asRecord(message), senderId));
    const stopWatching = host.users.onPresence?.(() => this.#dropAbsent());
    // A user with a second window stays online, so a window that closes says itself what it leaves unanswered.
    globalThis.addEventListener?.("pagehide", () => this.#stopServing(), { signal });
    signal?.addEventListener("abort", () => {
      stop();
      stopWatching?.();
      for (const pending of this.#pending.values()) pending.finish(new Error("The API has been shut down."));
      this.#stopServing();
    });
    this.on("request", (body, sender) => void this.#serve(body, sender));
    this.on("cancel", ({ id }, sender) => this.#serving.get(`${sender.id}:${id}`)?.controller.abort());
    this.on("response", ({ id, error, result }, sender) => {
      this.#pendingFrom(sender, id)?.finish(error === undefined ? null : new Error(String(error)), result);
    });
  }

  announce(op: string, body: PlainData): void {
    this.host.messages.send(JSON.parse(JSON.stringify({ ...body, op })));
  }

  on(op: string, listener: Listener): void {
    this.#listeners.set(op, listener);
  }

  handle(type: string, handler: Handler): void {
    this.#handlers.set(type, handler);
  }

  /** Rejects with the handler's error, or when the time is up. */
  ask(
    user: HostUser,
    type: string,
    payload: object,
    timeoutMs = Math.min(Math.max(setting(this.host, "requestTimeout"), 1), MAX_TIMEOUT_S) * 1000,
  ): Promise<unknown> {
    const id = randomId();
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        this.announce("cancel", { id });
        finish(new Error(`${user.name} did not answer in time.`));
      };
      let timer = setTimeout(giveUp, timeoutMs);
      const finish: Pending["finish"] = (error, result) => {
        clearTimeout(timer);
        this.#pending.delete(id);
        if (error) reject(error);
        else resolve(result);
      };
      const extend = (): void => {
        clearTimeout(timer);
        timer = setTimeout(giveUp, WORK_TIMEOUT_MS);
      };
      this.#pending.set(id, { user, finish, extend });
      this.announce("request", { id, to: user.id, type, payload });
    });
  }

  #dropAbsent(): void {
    for (const { user, finish } of this.#pending.values()) if (!user.active) finish(new Error(hasLeft(user)));
    for (const { sender, controller } of this.#serving.values()) if (!sender.active) controller.abort();
  }

  #stopServing(): void {
    for (const { id, controller } of this.#serving.values()) {
      this.announce("response", { id, error: hasLeft(this.host.users.self()) });
      controller.abort();
    }
  }

  #receive(message: PlainData, senderId: string): void {
    const sender = userById(this.host, senderId);
    if (setting(this.host, "debug")) console.debug("warpgate", senderId, message);
    if (sender) this.#listeners.get(message.op)?.(message, sender);
  }

  #pendingFrom(sender: HostUser, id: unknown): Pending | undefined {
    const pending = this.#pending.get(id);
    return pending?.user.id === sender.id ? pending : undefined;
  }

  async #serve({ id, to, type, payload }: PlainData, sender: HostUser): Promise<void> {
    if (type === "claim") return this.#answerClaim(id, asRecord(payload).id, sender);
    if (!isThisClient(this.host, to)) return;
    const [key, controller] = [`${sender.id}:${id}`, new AbortController()];
    this.#serving.set(key, { id, sender, controller });
    const claim = async (): Promise<void> => {
      controller.signal.throwIfAborted();
      await this.ask(sender, "claim", { id });
    };
    try {
      const handler = this.#handlers.get(type);
      if (!handler) throw new Error(`There is no request "${String(type)}".`);
      const result = await handler(asRecord(copyData(payload, "request")), {
        sender,
        signal: controller.signal,
        claim,
      });
      this.announce("response", { id, result });
    } catch (error) {
      this.announce("response", { id, error: messageOf(error) });
    } finally {
      this.#serving.delete(key);
    }
  }

  /** Only the client that is still waiting answers, so a request that has timed out is never applied. */
  #answerClaim(id: unknown, claimedId: unknown, sender: HostUser): void {
    const pending = this.#pendingFrom(sender, claimedId);
    pending?.extend();
    if (pending) this.announce("response", { id });
  }
}
