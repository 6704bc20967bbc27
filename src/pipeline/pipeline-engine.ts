import { distinctUntilChanged, type Observable, Subscription } from "rxjs";
import type { Backend } from "../workers/contracts.js";
import { FogError } from "../workers/fog/fog-error.js";
import type { FogRecord } from "../workers/fog/fog-store.js";
import { cellSizeFor } from "../workers/fog/fog-tiles.js";
import { FogReplica } from "./fog-replica.js";
import { checkFogRecords, FogStorage } from "./fog-storage.js";
import { animateLights, lightTime } from "./light-animation.js";
import type { ResolvedOptions } from "./options.js";
import { pageClosing } from "./page-events.js";
import { SceneSession, type SessionSetup } from "./scene-session.js";
import { Scheduler } from "./scheduler.js";
import { type Spawn, spawnWorker } from "./spawn.js";

/** The workers and the fog's storage, for one scene after another. */
export class PipelineEngine {
  readonly errors$: Observable<unknown>;
  /** The workers have failed, so nothing on show can be trusted. */
  readonly failed$: Observable<void>;
  readonly busy$: Observable<Promise<void>>;
  readonly #scheduler: Scheduler;
  readonly #storage: FogStorage | null;
  readonly #closing: Subscription;
  /** By scene and level. One outlasts its session while it has fog that storage lacks. */
  readonly #replicas = new Map<string, { sceneId: string; replica: FogReplica }>();
  #current: { session: SceneSession; subscription: Subscription } | null = null;

  constructor(options: ResolvedOptions, spawn: Spawn = spawnWorker) {
    const scheduler = (this.#scheduler = new Scheduler(options, spawn));
    this.#storage = options.fogDatabase === null ? null : new FogStorage(options.fogDatabase);
    // Every later save runs into the same trouble.
    this.errors$ = scheduler.errors$.pipe(
      distinctUntilChanged((a, b) => b instanceof FogError && String(a) === String(b)),
    );
    this.failed$ = scheduler.failed$;
    this.busy$ = scheduler.busy$;
    this.#closing = pageClosing().subscribe(() => {
      for (const session of scheduler.sessions) this.#storage?.leaveUnsaved(session);
    });
  }

  get backend(): Backend | null {
    return this.#scheduler.backend;
  }

  configure(options: ResolvedOptions): void {
    this.#scheduler.configure(options);
  }

  /** Ends the session before it. */
  open(setup: SessionSetup): SceneSession {
    this.close();
    const { sceneId } = setup.place;
    const [scheduler, storage] = [this.#scheduler, this.#storage];
    const reportError = (error: unknown): void => scheduler.errors$.next(error);
    const session = new SceneSession(setup, {
      database: storage?.store.name ?? null,
      replica: this.#replicaFor(setup),
      wake: (isAwaited) => scheduler.wake(isAwaited),
      onFogWritten: () => storage?.announce(sceneId),
      lightTime,
      reportError,
    });
    const subscription = animateLights(session);
    subscription.add(storage?.keepInSync(session, reportError));
    this.#current = { session, subscription };
    scheduler.add(session);
    return session;
  }

  close(): void {
    this.#current?.subscription.unsubscribe();
    this.#current?.session.end();
    this.#current = null;
  }

  /** Drops a scene's fog from memory, and with "reset" from storage too. */
  async forgetFog(sceneId: string, command: "forget" | "reset"): Promise<void> {
    for (const kept of this.#replicas.values()) if (kept.sceneId === sceneId) kept.replica.clear();
    const sessions = this.#scheduler.sessions.filter(({ setup }) => setup.place.sceneId === sceneId);
    await Promise.all(sessions.map((session) => session.forgetFog(command)));
    if (sessions.length === 0 && command === "reset") await this.#storage?.store.deleteScene(sceneId);
  }

  /** At once, in case the scene comes back, and again after the sessions that are ending have saved. */
  async deleteSceneFog(sceneId: string): Promise<void> {
    const isShown = (): boolean => this.#current?.session.setup.place.sceneId === sceneId;
    await this.forgetFog(sceneId, "reset");
    await this.#scheduler.idle();
    if (!isShown()) await this.forgetFog(sceneId, "reset");
  }

  async deleteUserFog(userId: string): Promise<void> {
    await this.#current?.session.commandFog("sync");
    await this.#scheduler.idle();
    await this.#storage?.store.deleteUser(userId);
    await this.#current?.session.commandFog("reload");
  }

  async exportFog(): Promise<FogRecord[]> {
    await this.#current?.session.commandFog("sync");
    return (await this.#storage?.readAll()) ?? [];
  }

  /** Replaces all stored fog, in every window. */
  async importFog(records: readonly FogRecord[]): Promise<void> {
    checkFogRecords(records);
    await this.#scheduler.idle();
    await this.#storage?.store.replaceAll(records);
    this.#storage?.announce(null);
    await Promise.all([...this.#replicas.values()].map(({ sceneId }) => this.forgetFog(sceneId, "forget")));
  }

  /** Saves the fog, then ends the workers. */
  async destroy(): Promise<void> {
    this.close();
    await this.#scheduler.destroy();
    this.#closing.unsubscribe();
    this.#storage?.close();
  }

  #replicaFor({ place: { sceneId, level }, scene }: SessionSetup): FogReplica {
    const inUse = new Set(this.#scheduler.sessions.map(({ replica }) => replica));
    for (const [key, { replica }] of this.#replicas)
      if (!replica.hasUnsaved && !inUse.has(replica)) this.#replicas.delete(key);
    const key = JSON.stringify([sceneId, level]);
    const replica = this.#replicas.get(key)?.replica ?? new FogReplica(cellSizeFor(scene.bounds));
    this.#replicas.set(key, { sceneId, replica });
    return replica;
  }
}
