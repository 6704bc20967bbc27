import type { World } from "../../../main/documents/index.js";
import type { Host } from "../host.js";

const NAMESPACE = "warpgate";

/** The parts of a host that need no page. */
export function worldHost(world: World): Omit<Host, "canvas" | "dialogs"> {
  return {
    documents: {
      actors: () => world.actors,
      fromUuid: (uuid) => world.fromUuid(uuid),
      // A token that is put on stairs stays there.
      placementOptions: () => ({ passage: true }),
      onUpdate(documentName, listener): () => void {
        const hook = `update${documentName}`;
        const id = world.hooks.on(hook, (document, _changes, options) => listener(document, options));
        return () => world.hooks.off(hook, id);
      },
    },
    users: {
      self: () => world.user,
      all: () => world.users,
      isLeadClient: () => world.isLeadWindow,
      onPresence(listener): () => void {
        const subscription = world.presence$.subscribe(listener);
        return () => subscription.unsubscribe();
      },
    },
    messages: {
      send: (message) => world.send(NAMESPACE, message),
      listen(listener): () => void {
        const subscription = world.messages$.subscribe(({ topic, payload, senderId }) => {
          if (topic === NAMESPACE) listener(payload, senderId);
        });
        return () => subscription.unsubscribe();
      },
    },
    settings: {
      register: (key, definition) => world.settings.register(NAMESPACE, key, definition),
      get: (key) => world.settings.get(NAMESPACE, key),
    },
  };
}
