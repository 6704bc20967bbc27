import type { Actor, World } from "../../main/documents/index.js";
import { tokensOf } from "./players.js";

export const artOf = ({ prototypeToken, img }: Actor): string | null => prototypeToken.texture?.src ?? img;

export function addActor({ actors }: World, name: string, art: string | null = null): Promise<Actor> {
  return actors.create({ name, img: art, prototypeToken: { disposition: 0 } });
}

/** Tokens that have a name of their own keep it. */
export async function renameActor(actor: Actor, name: string): Promise<void> {
  const before = actor.prototypeToken.name ?? actor.name;
  await actor.update({ name, "prototypeToken.name": name });
  await Promise.all(tokensOf(actor).map((token) => token.name === before && token.update({ name })));
}

/** Tokens that have art of their own keep it. A tint that coloured the plain disc would stain the art. */
export async function setActorArt(actor: Actor, src: string): Promise<void> {
  const before = artOf(actor);
  const texture = { src, tint: null };
  await actor.update({ img: src, prototypeToken: { texture, randomImg: false } });
  const plain = tokensOf(actor).filter((token) => !token.texture.src || token.texture.src === before);
  await Promise.all(plain.map((token) => token.update({ texture })));
}
