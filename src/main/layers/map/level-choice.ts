import { levelOf } from "../../../scene/levels.js";
import type { DocumentChange, Scene, TokenDocument, User } from "../../documents/index.js";
import type { Viewed } from "../context.js";

/** The whole party's window is the TV, which stays on the level that it is given. */
const mayChangeLevel = ({ levels, world }: Scene): boolean => levels.length > 1 && !world.user.isParty;

/**
 * The level to show: the wanted one, or else the scene's first. A player gets one where a token of theirs
 * stands, since any other is black to them.
 */
export function levelToView(scene: Scene, user: User, wanted: string | null): string | null {
  const level = levelOf(scene, wanted)?._id ?? scene.initialLevel;
  if (user.isGM || !mayChangeLevel(scene)) return level;
  const occupied = scene.tokens
    .filter((token) => !token.hidden && token.testUserPermission(user, "OBSERVER"))
    .flatMap((token) => (token.level ? (levelOf(scene, token.level)?._id ?? []) : [level]));
  return occupied.includes(level) ? level : (occupied[0] ?? level);
}

/** The level to show after tokens have changed. `controlled` are those that the user controlled before. */
export function levelAfter(
  change: DocumentChange,
  viewed: Viewed,
  controlled: TokenDocument[],
): string | null {
  const { scene, user, level } = viewed;
  const moved = change.documents.filter((_, i) => change.action !== "update" || "level" in change.changes[i]);
  if (moved.length === 0 || !mayChangeLevel(scene)) return level;
  const leader = controlled.find((token) => token.exists && token.level !== level && moved.includes(token));
  return levelOf(scene, leader?.level)?._id ?? levelToView(scene, user, level);
}
