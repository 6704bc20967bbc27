import type { Point } from "../../geometry/types.js";
import { assertFunction, reportError } from "./arguments.js";
import { collect } from "./crosshairs/collect.js";
import { crosshairsClassOf, getTag, showCrosshairs } from "./crosshairs/crosshairs.js";
import { buttonDialog, dialog, menu } from "./dialogs/menu.js";
import { rollItem } from "./dnd5e.js";
import { EVENT, Events } from "./events.js";
import type { Host, HostUser } from "./host.js";
import { Messenger } from "./messenger.js";
import { ActorLocks } from "./mutation/actor-locks.js";
import { mutateAll, revertAll, withOwners } from "./mutation/mutate.js";
import { MutationStack } from "./mutation/mutation-stack.js";
import { serveChanges } from "./mutation/remote.js";
import { DELETE } from "./mutation/shorthand.js";
import { notice, showNotice } from "./notice.js";
import { ringCells, RingHighlights, type RingCell } from "./rings.js";
import type { Session } from "./session.js";
import { SETTINGS } from "./settings.js";
import { sheetButtons } from "./sheet-buttons.js";
import { serveSpawns } from "./spawning/create-token.js";
import { dismiss, serveDismissals } from "./spawning/dismiss.js";
import { PlaceableFit } from "./spawning/placeable-fit.js";
import { spawn, spawnAt } from "./spawning/spawn.js";
import { JobQueues, wait, waitFor } from "./timing.js";
import { firstGM, firstOwner, isThisClient, onlineUsers } from "./users.js";
import type { Warpgate } from "./warpgate.js";

function startSession(host: Host, signal?: AbortSignal): Session {
  for (const [key, definition] of Object.entries(SETTINGS)) host.settings.register(key, definition);
  const messenger = new Messenger(host, signal);
  const session = {
    host,
    messenger,
    events: new Events(host, messenger),
    locks: new ActorLocks(host, messenger),
  };
  for (const serve of [serveChanges, serveSpawns, serveDismissals]) serve(session);
  messenger.on("notice", (body, sender) => showNotice(host, body, sender));
  const removeButtons = host.dialogs.addSheetButtons((sheet) => sheetButtons(session, sheet));
  signal?.addEventListener("abort", removeButtons);
  return session;
}

/** Builds the API for one client, which answers other users' requests from now until `signal` aborts. */
export function createWarpgate(host: Host, { signal }: { signal?: AbortSignal } = {}): Warpgate {
  const session = startSession(host, signal);
  const { events } = session;
  const highlights = new RingHighlights(host);
  const queuedUpdates = new JobQueues();
  const onlineIds = (test: (user: HostUser) => boolean): string[] =>
    onlineUsers(host)
      .filter(test)
      .map(({ id }) => id);
  const abstract = classesFor(session);

  // Macros pass null for an argument that they skip, which a default parameter would not catch.
  return {
    spawn: (source, updates, callbacks, options) =>
      spawn(session, source, updates ?? {}, callbacks ?? {}, options ?? {}),
    spawnAt: (location, source, updates, callbacks, options) =>
      spawnAt(session, location, source, updates ?? {}, callbacks ?? {}, options ?? {}),
    dismiss: (target, sceneId, onBehalf) => dismiss(session, target, sceneId, onBehalf ?? undefined),
    mutate: async (token, updates, callbacks, options) =>
      (await mutateAll(session, [token], updates ?? {}, callbacks ?? {}, options ?? {}))[0],
    revert: async (token, name, options) => (await revertAll(session, [token], name, options ?? {}))[0],
    mutationStack: (target) => new abstract.MutationStack(target),
    wait,
    buttonDialog: (data, direction) => buttonDialog(host, data, direction ?? undefined),
    dialog: (inputs, title, submitLabel) => dialog(host, inputs, title, submitLabel),
    menu: (data, config) => menu(host, data ?? {}, config ?? {}),
    crosshairs: {
      show: (config, callbacks) => showCrosshairs(host, config ?? {}, callbacks ?? {}),
      getTag,
      collect: collect.bind(undefined, host) as Warpgate["crosshairs"]["collect"],
    },
    event: {
      watch: (name, handler, condition) => events.subscribe(name, false, handler, condition ?? undefined),
      trigger: (name, handler, condition) => events.subscribe(name, true, handler, condition ?? undefined),
      remove: (id) => events.remove(id),
      notify: (name, payload, onBehalf) => events.notify(name, payload ?? {}, onBehalf),
    },
    util: {
      firstGM: () => firstGM(host),
      isFirstGM: () => isThisClient(host, firstGM(host)?.id),
      firstOwner: (target) => firstOwner(host, target),
      isFirstOwner: (target) => isThisClient(host, firstOwner(host, target)?.id),
      waitFor,
    },
    plugin: {
      queueUpdate(job): void {
        assertFunction(job, "The update");
        queuedUpdates.run("", job).catch((error) => reportError(host, error));
      },
      notice: (place, config) => notice(session, place, config),
      batchMutate: async (tokens, { updates, callbacks, options } = {}) =>
        mutateAll(session, withOwners(host, tokens), updates ?? {}, callbacks ?? {}, options ?? {}),
      batchRevert: async (tokens, { mutationName, options } = {}) =>
        revertAll(session, withOwners(host, tokens), mutationName, options ?? {}),
      // Not an arrow function, so that it also works with `new`.
      RingGenerator: function (origin: Point, rings: number): Generator<RingCell> {
        return ringCells(host, origin, rings);
      },
    },
    grid: { highlightRing: (config, options) => highlights.show(config, options) },
    dnd5e: { rollItem },
    abstract,
    CONST: Object.freeze({ DELETE }),
    EVENT,
    USERS: {
      get ALL(): string[] {
        return onlineIds(() => true);
      },
      get GM(): string[] {
        return onlineIds((user) => user.isGM);
      },
      get PLAYERS(): string[] {
        return onlineIds((user) => !user.isGM);
      },
      get SELF(): string[] {
        return [host.users.self().id];
      },
    },
  };
}

/** The classes as macros construct and extend them, with the host filled in. */
function classesFor(session: Session): Warpgate["abstract"] {
  const { host } = session;
  const bound = <Class extends new (...args: never[]) => object>(
    base: Class,
    first: Host | Session,
  ): unknown =>
    new Proxy(base, {
      construct: (target, args, derived) => Reflect.construct(target, [first, ...args], derived),
    });
  return {
    get Crosshairs() {
      return crosshairsClassOf(host);
    },
    MutationStack: bound(MutationStack, session),
    PlaceableFit: bound(PlaceableFit, host),
  } as Warpgate["abstract"];
}
