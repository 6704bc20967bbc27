import { randomId, type PlainData } from "../../../scene/plain-data.js";
import type { Host, HostDocument } from "../host.js";
import type { Messenger, Request } from "../messenger.js";
import { atMost, JobQueues } from "../timing.js";
import { firstGM, firstOwner, isThisClient, owns } from "../users.js";

/** A client that crashes while it holds a lock, or while it keeps them, delays the others by this much. */
const LEASE_MS = 20_000;

/**
 * A stack is one array, so two clients that wrote it at once would lose an entry. They take turns, in a queue
 * kept by the first game master, or by the first owner when there is none.
 */
export class ActorLocks {
  readonly #turns = new JobQueues();
  readonly #ownJobs = new JobQueues();
  readonly #releases = new Map<string, (value?: unknown) => void>();

  constructor(
    private readonly host: Host,
    private readonly messenger: Messenger,
  ) {
    messenger.handle("lock", (payload, request) => this.#grant(payload, request));
    messenger.on("unlock", ({ ticket }, sender) => this.#releases.get(`${sender.id}:${ticket}`)?.());
  }

  hold<Result>(document: HostDocument, job: () => Promise<Result>): Promise<Result> {
    const { host, messenger } = this;
    const { uuid } = document;
    return this.#ownJobs.run(uuid, async () => {
      const keeper = firstGM(host) ?? firstOwner(host, document);
      if (!keeper || isThisClient(host, keeper.id)) return this.#turns.run(uuid, job);
      const ticket = randomId();
      // An owner may change their own actor, so a keeper who does not answer cannot stop them.
      await messenger.ask(keeper, "lock", { uuid, ticket }, LEASE_MS * 1.5).catch(() => {});
      return job().finally(() => messenger.announce("unlock", { ticket }));
    });
  }

  async #grant({ uuid, ticket }: PlainData, { sender, signal }: Request): Promise<void> {
    const document = this.host.documents.fromUuid(String(uuid));
    if (!document || !owns(sender, document)) throw new Error("Only an owner can lock a document.");
    const key = `${sender.id}:${ticket}`;
    await new Promise<void>((grant) => {
      void this.#turns.run(document.uuid, async () => {
        grant();
        if (!signal.aborted)
          await atMost(LEASE_MS, new Promise((release) => this.#releases.set(key, release)));
        this.#releases.delete(key);
      });
    });
  }
}
