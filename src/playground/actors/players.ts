import {
  type Actor,
  OWNERSHIP_LEVELS,
  playersOf,
  type TokenDocument,
  type User,
  type World,
} from "../../main/documents/index.js";

const { NONE, OWNER } = OWNERSHIP_LEVELS;
const COLORS = ["#5fc3e8", "#c792ea", "#7fd68b", "#f08a7a", "#f1d45a", "#e889c0"];

export const PARTY_ID = "party";

export const ownersOf = (actor: Actor): User[] =>
  playersOf(actor.world).filter((player) => actor.testUserPermission(player, "OWNER"));

/** The user that the TV acts as. */
export async function ensureParty({ users }: World): Promise<void> {
  const party = { _id: PARTY_ID, name: "Whole party", flags: { sightgate: { party: true } } };
  if (!users.has(PARTY_ID)) await users.create(party, { keepId: true });
}

export function addPlayer(world: World): Promise<User> {
  let number = playersOf(world).length + 1;
  while (world.users.getName(`Player ${number}`)) number++;
  return world.users.create({ name: `Player ${number}`, color: COLORS[(number - 1) % COLORS.length] });
}

export async function deletePlayer(player: User): Promise<void> {
  const { actors } = player.world;
  await player.delete();
  const owned = actors.filter(({ ownership }) => player.id in ownership);
  await actors.updateDocuments(owned.map(({ id }) => ({ _id: id, [`ownership.-=${player.id}`]: null })));
}

/** Its tokens on every scene. */
export function tokensOf(actor: Actor): TokenDocument[] {
  if (actor.token) return [actor.token];
  return actor.world.scenes.contents.flatMap(({ tokens }) =>
    tokens.filter(({ actorId }) => actorId === actor.id),
  );
}

/** What a player is given gets vision, without which they would see nothing through it. */
export async function giveActor(actor: Actor, player: User): Promise<void> {
  const vision = { "sight.enabled": true };
  await actor.update({
    ownership: { [player.id]: OWNER },
    ...(!actor.isToken && { prototypeToken: vision }),
  });
  await Promise.all(tokensOf(actor).map((token) => token.update(vision)));
}

export async function takeActorBack(actor: Actor, player: User): Promise<void> {
  await actor.update({ ownership: { [player.id]: NONE } });
}

/** Ownership lies with actors, so a token that has none gets one. */
export async function giveToken(token: TokenDocument, player: User): Promise<void> {
  if (!token.actor) {
    const { name, texture, sight, light, width, height, disposition } = token;
    const prototypeToken = { texture, sight, light, width, height, disposition };
    const actor = await token.world.actors.create({ name: name || "Token", prototypeToken });
    await token.update({ actorId: actor.id, actorLink: true });
  }
  await giveActor(token.actor!, player);
}

/** The world's actors that a player owns, and the unlinked tokens that were given to them singly. */
export function holdingsOf(player: User): Actor[] {
  const { actors, scenes } = player.world;
  const owns = (actor: Actor | null): boolean => actor?.testUserPermission(player, "OWNER") ?? false;
  const singles = scenes.contents.flatMap(({ tokens }) =>
    tokens.filter((token) => owns(token.actor) && !owns(token.baseActor)),
  );
  return [...actors.filter(owns), ...singles.map(({ actor }) => actor!)];
}
