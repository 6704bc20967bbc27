import { auditTime, concatMap } from "rxjs";
import type { Scene, User } from "../main/documents/index.js";
import type { Tabletop } from "../main/tabletop.js";
import { bringIntoView } from "./cast.js";
import { changesOf } from "./playground.js";
import type { CurrentView } from "./scenes/current-view.js";
import { iconButton } from "./ui/controls.js";
import type { Messages } from "./ui/messages.js";

const PARAMETER = "player";

/** The user whose window this is, if it is a player's. */
export const playerInUrl = (): string | undefined =>
  new URLSearchParams(location.search).get(PARAMETER) ?? undefined;

export function openPlayerWindow(player: User | undefined): void {
  if (!player) throw new Error("There is no player yet. Add one in the Actors panel.");
  const address = `?${new URLSearchParams({ [PARAMETER]: player.id })}`;
  if (open(address, `sightgate-${player.id}`, "popup,width=960,height=600")) return;
  throw new Error("The browser blocked the player window. Allow pop-ups for this page.");
}

const seersOf = (scene: Scene): Scene["tokens"]["contents"] =>
  scene.tokens.filter((token) => token.isOwner && token.sight.enabled);

/** The game master's level, unless all the player's tokens are elsewhere. */
function levelFor(scene: Scene, wanted: string | undefined): string | undefined {
  const levels = seersOf(scene).map(
    (token) => scene.levels.find(({ _id }) => _id === token.source.level)?._id ?? scene.initialLevel,
  );
  return (levels.some((level) => level === wanted) ? wanted : (levels[0] ?? wanted)) ?? undefined;
}

/** Shows the map alone, and follows the game master from scene to scene. */
export async function runPlayerWindow(
  tabletop: Tabletop,
  current: CurrentView,
  messages: Messages,
): Promise<void> {
  const { name } = tabletop.user;
  document.title = `${name} · Sightgate`;
  const toggleFullScreen = (): Promise<void> =>
    document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
  document.querySelector("main")!.append(iconButton("fit", "", "Full screen", toggleFullScreen));

  let closeHint: (() => void) | undefined;
  const catchUp = async (): Promise<void> => {
    const { scene } = current;
    if (!scene) return;
    const level = levelFor(scene, current.level);
    if (scene !== tabletop.scene) {
      await tabletop.load(scene, { level });
      const [seer] = seersOf(scene).flatMap(({ id }) => tabletop.tokens.get(id) ?? []);
      if (seer) await bringIntoView(tabletop, seer.center);
    } else if (level && level !== tabletop.level) await tabletop.viewLevel(level);
    if (scene.tokenVision && seersOf(scene).length === 0) {
      closeHint ??= messages.notice(`${name} has no token with vision here. Give one in the Actors panel.`);
    } else {
      closeHint?.();
      closeHint = undefined;
    }
  };
  const follow = (): Promise<void> => catchUp().catch((error: unknown) => void messages.error(error));
  await follow();
  // The pause lets a scene and its level, which are two settings, arrive together.
  changesOf(tabletop, "Setting", "Scene", "Token", "Actor")
    .pipe(auditTime(20), concatMap(follow))
    .subscribe();
}
