import { createWarpgate } from "../../api/warpgate/create-warpgate.js";
import type { Host, HostActor, HostDocument, HostUser } from "../../api/warpgate/host.js";
import { REMOVE, splitOperator } from "../../scene/merge.js";
import { getProperty, isRecord, type PlainData } from "../../scene/plain-data.js";
import { hasLevels } from "../generations.js";
import { broadcast, listen } from "../socket.js";
import { warpgateSettings } from "../warpgate-settings.js";
import { foundryCanvas } from "./canvas.js";
import { foundryDialogs } from "./dialogs.js";
import { onHook } from "./hooks.js";
import { installOldCalls } from "./old-calls.js";

/** An update of a token's position is a walk, which walls stop and which may turn the token. */
const PLACEMENT = {
  method: "api",
  autoRotate: false,
  showRuler: false,
  constrainOptions: { ignoreWalls: true, ignoreCost: true },
};

/** Sets the `warpgate` global, unless some other module with that id provides it. */
export function installWarpgate(): void {
  const namesake = game.modules.get("warpgate");
  if (namesake?.active && !getProperty(namesake.flags, "sightgate.companion")) return;
  const host = foundryHost();
  Object.assign(globalThis, { warpgate: createWarpgate(host) });
  // The suite that every host must pass drives it directly.
  Object.assign(game.modules.get("sightgate"), { warpgateHost: host });
  installOldCalls(Boolean(namesake?.active));
}

function foundryHost(): Host {
  return {
    documents: {
      actors: () => game.actors as Iterable<unknown> as Iterable<HostActor>,
      fromUuid: (uuid) => foundry.utils.fromUuidSync(uuid, { strict: false }) as HostDocument | null,
      encodeChanges: (changes) => (hasLevels() ? withDeletionOperators(changes) : changes),
      placementOptions: ({ id }) => ({ movement: { [id]: PLACEMENT } }),
      onUpdate: (documentName, listener) =>
        onHook(`update${documentName}`, (document: HostDocument, _changes: unknown, options: PlainData) =>
          listener(document, options),
        ),
    },
    users: {
      self: () => game.user as unknown as HostUser,
      all: () => game.users as Iterable<unknown> as Iterable<HostUser>,
      onPresence: (listener) => onHook("userConnected", listener),
    },
    messages: {
      send: (message) => broadcast("warpgate", message),
      listen: (listener) => listen("warpgate", listener),
    },
    settings: warpgateSettings(),
    canvas: foundryCanvas,
    dialogs: foundryDialogs,
  };
}

/** v14 deprecates `"-=key": null` for `key: _del`. */
function withDeletionOperators(changes: PlainData): PlainData {
  const deletion = (globalThis as { _del?: unknown })._del;
  if (!deletion) return changes;
  const entries = Object.entries(changes).map(([key, value]) => {
    const { operator, field } = splitOperator(key);
    if (operator === REMOVE) return [field, deletion];
    return [key, isRecord(value) ? withDeletionOperators(value) : value];
  });
  return Object.fromEntries(entries);
}
