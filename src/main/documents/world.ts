import { filter, firstValueFrom, ReplaySubject, Subject, timeout, type Observable } from "rxjs";
import { DataError } from "../../scene/plain-data.js";
import { Actor } from "./actor.js";
import { applyBatch, type DocumentChange } from "./changes.js";
import { DocumentCollection, type CollectionOf } from "./collection.js";
import type { BaseDocument } from "./document.js";
import { Editor } from "./editor.js";
import { Hooks } from "./hooks.js";
import { ImageStore, usesIn } from "./images/image-store.js";
import { USER_ROLES } from "./permissions.js";
import { Scene } from "./scene.js";
import { completeDocument } from "./schema.js";
import { Settings } from "./settings.js";
import { WorldStorage } from "./storage/world-storage.js";
import { Ledger } from "./sync/ledger.js";
import { includesStamp, type Stamp, type StampedBatch } from "./sync/stamps.js";
import { WindowSync, type Channel, type UserMessage } from "./sync/window-sync.js";
import { TokenDocument } from "./token.js";
import { GAMEMASTER_ID, User } from "./user.js";
import { type Batch, changeOnlyNumbers, type RecordName } from "./writes.js";

const USER_WAIT_MS = 5000;

export interface WorldOptions {
  /** Names the database and the channel. Windows that open the same name share the world. Default `"sightgate"`. */
  name?: string;
  /** Whom this window acts as. Default: the game master. */
  userId?: string;
  /** Keeps the world in IndexedDB. Default `true`. */
  storage?: boolean;
  /** Follows other windows, over a BroadcastChannel unless another channel is given. Default `true`. */
  sync?: boolean | Channel;
}

/** All documents. `new World()` lives in memory alone; `World.open()` is stored and shared between windows. */
export class World {
  readonly #changes = new Subject<DocumentChange>();
  // Storage can fail before anyone has had the chance to subscribe.
  readonly #errors = new ReplaySubject<Error>(10, 30_000);
  readonly #messages = new Subject<UserMessage>();
  readonly #presence = new Subject<void>();
  readonly #unannounced: DocumentChange[] = [];
  #userId = GAMEMASTER_ID;
  #ledger: Ledger | undefined;
  #storage: WorldStorage | undefined;
  #sync: WindowSync | undefined;

  readonly users: CollectionOf<User> = new DocumentCollection(this, "User", null, User);
  readonly actors: CollectionOf<Actor> = new DocumentCollection(this, "Actor", null, Actor);
  readonly scenes: CollectionOf<Scene> = new DocumentCollection(this, "Scene", null, Scene);
  readonly settings = new Settings(this);
  readonly images = new ImageStore();
  readonly hooks = new Hooks((error) => this.report(error));
  /** One event for each operation, whichever window made it. */
  readonly changes$: Observable<DocumentChange> = this.#changes.asObservable();
  /** Failures that no caller is waiting for: those of storage and of hook listeners. */
  readonly errors$: Observable<Error> = this.#errors.asObservable();
  /** What other windows `send`. */
  readonly messages$: Observable<UserMessage> = this.#messages.asObservable();
  /** Emits when a window joins or leaves: see `user.active`. */
  readonly presence$: Observable<void> = this.#presence.asObservable();
  /** @internal */
  readonly editor = new Editor(this);
  /** @internal */
  readonly unsavedTokens = new DocumentCollection(this, "Token", null, TokenDocument);

  constructor() {
    const data = { _id: GAMEMASTER_ID, name: "Game master", role: USER_ROLES.GAMEMASTER };
    this.users.insert(completeDocument("User", data));
  }

  /** Storage that cannot be used does not fail this: `errors$` says why, and the world runs without it. */
  static async open(options: WorldOptions = {}): Promise<World> {
    const { name = "sightgate", userId = GAMEMASTER_ID, storage = true, sync = true } = options;
    const world = new World();
    world.#userId = userId;
    const isStored = (stamp: Stamp): boolean =>
      !world.#storage || includesStamp(world.#storage.version, stamp);
    const ledger = (world.#ledger = new Ledger(isStored));
    if (storage) world.#storage = new WorldStorage(`${name}-documents`, world, ledger);
    if (world.#storage) await world.#storage.load();
    world.images.recount([], world.collections.flatMap(usesIn));
    if (sync) {
      const channel = sync === true ? new BroadcastChannel(`${name}-documents`) : sync;
      world.#sync = new WindowSync(channel, userId, ledger, world.images, {
        apply: (change) => world.#admit(change, ledger),
        receive: (message) => world.#messages.next(message),
        presenceChanged: () => world.#presence.next(),
      });
    }
    await world.#awaitUser();
    return world;
  }

  get userId(): string {
    return this.#userId;
  }

  /** A user who has been deleted meanwhile keeps no rights. */
  get user(): User {
    const gone = { _id: this.#userId, role: USER_ROLES.NONE };
    return this.users.get(this.#userId) ?? this.users.build(completeDocument("User", gone));
  }

  /** @internal */
  get activeUserIds(): ReadonlySet<string> {
    return new Set([this.#userId, ...(this.#sync?.otherUserIds ?? [])]);
  }

  /** True in just one of a user's windows, for work that must be done once. */
  get isLeadWindow(): boolean {
    return this.#sync?.isLeadWindow ?? true;
  }

  /** Sends plain data to the other windows. It arrives after every change made here so far. */
  send(topic: string, payload: unknown): void {
    this.#sync?.send(topic, payload);
  }

  fromUuid(uuid: string): BaseDocument | undefined {
    const [type, id, ...rest] = uuid.split(".");
    let document = this.collectionOf(type as RecordName, null)?.get(id);
    for (let i = 0; document && i < rest.length; i += 2) {
      document =
        document instanceof TokenDocument
          ? (document.actor ?? undefined)
          : document.embedded.find(({ documentName }) => documentName === rest[i])?.get(rest[i + 1]);
    }
    return document;
  }

  /** Resolves once every change so far is stored. Rejects if storage fails; the changes then wait for the next try. */
  async saved(): Promise<void> {
    await this.#storage?.save();
  }

  /** @internal What an operation waits for, so that a reload after it loses nothing. A failure goes to `errors$`. */
  get written(): Promise<void> | undefined {
    return this.#storage?.idle;
  }

  async close(): Promise<void> {
    this.#sync?.close();
    this.#sync = undefined;
    await this.#storage?.close();
    for (const stream of [this.#changes, this.#errors, this.#messages, this.#presence]) stream.complete();
  }

  /** @internal */
  get collections(): DocumentCollection[] {
    return [this.users, this.settings.records, this.actors, this.scenes];
  }

  /** @internal */
  collectionOf(documentName: RecordName, sceneId: string | null): DocumentCollection | undefined {
    const collections = sceneId === null ? this.collections : this.scenes.get(sceneId)?.embedded;
    return collections?.find((collection) => collection.documentName === documentName);
  }

  /** @internal */
  commit(batch: Batch): void {
    const change = this.#ledger?.stamp(batch);
    if (change) {
      this.#sync?.publish(change);
      this.#storage?.noteChanged(batch, change.stamp);
    }
    this.#apply(batch);
  }

  /** @internal */
  report(error: unknown): void {
    if (!this.#errors.observed) console.error(error);
    this.#errors.next(error instanceof Error ? error : new Error(String(error)));
  }

  #admit(change: StampedBatch, ledger: Ledger): void {
    // Even one that newer changes have outdated here: its window may have stored it over a deletion.
    this.#storage?.noteChanged(change.batch, change.stamp);
    for (const batch of ledger.admit(change)) {
      this.#storage?.noteChanged(batch, change.stamp);
      this.#apply(batch);
    }
  }

  #apply(batch: Batch): void {
    const collection = this.collectionOf(batch.documentName, batch.sceneId);
    if (!collection) return;
    const imageEdits = (batch.documentName === "Wall" ? [] : batch.edits).filter(
      ({ id, writes }) => !changeOnlyNumbers(collection.get(id)?.source, writes),
    );
    const uses = (): string[] => usesIn(imageEdits.flatMap(({ id }) => collection.get(id) ?? []));
    const usesBefore = uses();
    const changes = applyBatch(collection, batch);
    this.images.recount(usesBefore, uses());
    // A listener may make changes of its own. They wait their turn, so that everyone hears them in order.
    const announcing = this.#unannounced.length > 0;
    this.#unannounced.push(...changes);
    while (!announcing && this.#unannounced.length > 0) {
      this.#announce(this.#unannounced[0]);
      this.#unannounced.shift();
    }
  }

  #announce(change: DocumentChange): void {
    const { action, documentName, documents, changes, options, userId } = change;
    this.#changes.next(change);
    const hook = action + documentName;
    if (!this.hooks.has(hook)) return;
    documents.forEach((document, i) => {
      this.hooks.callAll(hook, document, ...(action === "update" ? [changes[i]] : []), options, userId);
    });
  }

  /** The user may have been made a moment ago, in a window that has yet to answer. */
  async #awaitUser(): Promise<void> {
    const known = (): boolean => this.users.has(this.#userId);
    if (!known() && this.#sync) {
      await firstValueFrom(
        this.changes$.pipe(filter(known), timeout({ first: USER_WAIT_MS, with: () => [null] })),
      );
    }
    if (known()) return;
    await this.close();
    throw new DataError(`This world has no user with the id "${this.#userId}".`);
  }
}
