import type { Point } from "../geometry/types.js";
import { OWNERSHIP_LEVELS, type World } from "../main/documents/index.js";
import type { Tabletop } from "../main/tabletop.js";
import { builtInDungeon } from "../scene/generate/built-in.js";
import type { SceneData } from "../scene/types.js";
import { placeActor } from "./actors/placing.js";

const { OWNER } = OWNERSHIP_LEVELS;
const PLAYERS = [
  { _id: "player", name: "Player 1", color: "#5fc3e8" },
  { _id: "player2", name: "Player 2", color: "#c792ea" },
];
/** The tokens of the built-in dungeon that players own, by name. */
const HEROES: Record<string, string> = { Ranger: "player", Mage: "player2" };
const SCOUT = {
  _id: "scout",
  name: "Scout",
  ownership: { default: 0, player: OWNER },
  prototypeToken: { name: "Scout", disposition: 1, sight: { enabled: true, range: 60 } },
};

/** Sizes of a cell on screen. */
const SPECK_PIXELS = 12;
const CLOSE_UP_PIXELS = 20;

const heroId = (name: string): string => name.toLowerCase();

/** Gives a new world its players and their actors. */
export async function addCast(world: World): Promise<void> {
  const heroes = builtInDungeon()
    .tokens.filter(({ name }) => name in HEROES)
    .map(({ name, sight, light, texture, disposition }) => ({
      ...{ _id: heroId(name), name, ownership: { default: 0, [HEROES[name]]: OWNER } },
      prototypeToken: { name, sight, light, texture, disposition, actorLink: true },
    }));
  await world.users.create(PLAYERS, { keepId: true });
  await world.actors.create(
    [...heroes, SCOUT].filter(({ _id }) => !world.actors.has(_id)),
    { keepId: true },
  );
}

export function castHeroes(scene: SceneData): SceneData {
  for (const token of scene.tokens) {
    if (token.name in HEROES) Object.assign(token, { actorId: heroId(token.name), actorLink: true });
  }
  return scene;
}

/** Zooms in on a place if the whole map is so large that a token there would be a speck. */
export async function bringIntoView(tabletop: Tabletop, { x, y }: Point): Promise<void> {
  const { size } = tabletop.grid!;
  if (size * tabletop.view.zoom < SPECK_PIXELS) await tabletop.panTo({ x, y, zoom: CLOSE_UP_PIXELS / size });
}

export async function addScout(tabletop: Tabletop): Promise<void> {
  const actor = tabletop.actors.get(SCOUT._id) ?? (await tabletop.actors.create(SCOUT, { keepId: true }));
  await placeActor(tabletop, actor);
}
