import type { World } from "../../main/documents/index.js";

const FRIENDLY = { disposition: 1, bar1: { attribute: "hp" } };

const SAMPLE_ACTORS = [
  {
    _id: "wolf",
    name: "Wolf",
    system: { hp: { value: 11, max: 11 } },
    items: [{ name: "Bite", type: "weapon", system: { damage: "2d4" } }],
    prototypeToken: { ...FRIENDLY, texture: { tint: "#8d97a8" }, sight: { enabled: true, range: 20 } },
  },
  {
    _id: "wisp",
    name: "Wisp",
    system: { hp: { value: 4, max: 4 } },
    prototypeToken: {
      ...FRIENDLY,
      width: 0.5,
      height: 0.5,
      texture: { tint: "#6fd6ff" },
      light: { dim: 20, bright: 10, color: "#6fd6ff", alpha: 0.4, animation: { type: "pulse" } },
    },
  },
  {
    _id: "druid",
    name: "Druid",
    system: { hp: { value: 24, max: 24 } },
    items: [{ name: "Staff", type: "weapon", system: { damage: "1d6" } }],
    prototypeToken: {
      ...FRIENDLY,
      actorLink: true,
      texture: { tint: "#4fa36b" },
      sight: { enabled: true, range: 30 },
    },
  },
];

/** Adds the actors that the example macros use, unless they are there or this user may not. */
export async function addSampleActors(world: World): Promise<void> {
  const missing = SAMPLE_ACTORS.filter(({ _id }) => !world.actors.has(_id));
  if (world.user.isGM) await world.actors.create(missing, { keepId: true });
}
