import { World } from "../../src/main/documents/index.js";

/** Windows on a channel whose messages arrive only when a test delivers them. */
export class Network {
  /** The messages on their way, for each pair of windows. */
  links = [];
  channels = [];

  open(options = {}) {
    const channel = {
      onmessage: null,
      postMessage: (message) => {
        for (const link of this.links) if (link.from === channel) link.queue.push(structuredClone(message));
      },
      close() {},
    };
    for (const other of this.channels) {
      this.links.push({ from: other, to: channel, queue: [] }, { from: channel, to: other, queue: [] });
    }
    this.channels.push(channel);
    return World.open({ storage: false, sync: channel, ...options });
  }

  deliver({ to, queue }) {
    if (queue.length > 0) {
      const data = queue.shift();
      to.onmessage?.({ data });
    }
  }

  deliverAll() {
    while (this.links.some(({ queue }) => queue.length > 0)) this.links.forEach((link) => this.deliver(link));
  }
}

export const wallRow = (count) =>
  Array.from({ length: count }, (_, i) => ({ _id: `w${i}`, c: [i, 0, i, 100] }));

/** A scene with a door, a linked hero whom the player owns, and an unlinked wolf. */
export async function furnish(world) {
  const keepId = { keepId: true };
  await world.users.create({ _id: "player", name: "Pia" }, keepId);
  const items = [{ _id: "bite", name: "Bite", type: "weapon", system: { damage: 4 }, sort: 1 }];
  await world.actors.create(
    [
      { _id: "hero", name: "Hero", system: { hp: 10 }, ownership: { player: 3 } },
      { _id: "wolf", name: "Wolf", system: { hp: 7, ac: 12 }, items },
    ],
    keepId,
  );
  const tokens = [
    { _id: "hero", name: "Hero", actorId: "hero", actorLink: true },
    { _id: "wolf", name: "Wolf", actorId: "wolf", x: 300 },
  ];
  const walls = [...wallRow(2), { _id: "door", c: [0, 0, 100, 0], door: 1 }];
  return world.scenes.create({ _id: "cave", name: "Cave", tokens, walls }, keepId);
}

export const dump = (world) => ({
  users: world.users.toObject(),
  actors: world.actors.toObject(),
  scenes: world.scenes.toObject(),
});
