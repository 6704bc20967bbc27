import { concatMap, filter, merge } from "rxjs";
import type { Scene, User } from "../../main/documents/index.js";
import { levelToView } from "../../main/layers/map/level-choice.js";
import type { Tabletop } from "../../main/tabletop.js";
import { PARTY_ID } from "../actors/players.js";
import { iconButton } from "../ui/controls.js";
import type { Messages } from "../ui/messages.js";
import { Cover } from "./cover.js";
import { runTvCamera } from "./tv-camera.js";
import { TvSettings } from "./tv-settings.js";

const PARAMETER = "player";

/** The user whose window this is, if it is a player's. The TV is the whole party's window. */
export const playerInUrl = (): string | undefined =>
  new URLSearchParams(location.search).get(PARAMETER) ?? undefined;

/** One that is open already is brought forward, not loaded again: that would end its full screen. */
export function openPlayerWindow(userId = PARTY_ID): void {
  const popup = open("", `sightgate-${userId}`, "popup,width=960,height=600");
  if (!popup) throw new Error("The browser blocked the window. Allow pop-ups for this page.");
  if (popup.location.href === "about:blank")
    popup.location.replace(new URL(`?${new URLSearchParams({ [PARAMETER]: userId })}`, location.href));
  popup.focus();
}

function mountFullScreenButton(main: HTMLElement): void {
  const toggle = (): Promise<void> =>
    document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
  main.append(iconButton("fit", "", "Full screen", toggle));
}

/** Shows the map alone: the scene, level and view that the game master has given. */
export async function runTvWindow(tabletop: Tabletop, map: HTMLElement, messages: Messages): Promise<void> {
  const { world } = tabletop;
  const tv = new TvSettings(world);
  const cover = new Cover(map);
  const audience = (): User => (world.user.isParty && tv.audience) || world.user;
  const isCovered = (): boolean => tv.state.isBlank || tv.state.isFrozen || !tv.scene;
  document.title = `${world.user.isParty ? "TV" : world.user.name} · Sightgate`;
  mountFullScreenButton(map.parentElement!);
  runTvCamera(tabletop, tv);

  const changes$ = merge(
    tv.state$,
    world.changes$.pipe(filter(({ documentName }) => ["Scene", "User"].includes(documentName))),
  );
  // At once, so that no change that follows a freeze gets into its picture.
  changes$.pipe(filter(isCovered)).subscribe(() => {
    const { isBlank, isFrozen } = tv.state;
    const isWaiting = !isBlank && !isFrozen;
    cover.close(tabletop, {
      isBlank: isBlank || isWaiting,
      caption: isWaiting ? "Waiting for the game master" : "",
    });
  });

  const levelOn = (scene: Scene): string | null => levelToView(scene, audience(), tv.state.level);
  const isInPlace = (): boolean => tv.scene === tabletop.scene && tabletop.level === levelOn(tv.scene);
  let viewedAs = world.userId;
  const catchUp = async (): Promise<void> => {
    if (audience().id !== viewedAs) await tabletop.viewAs((viewedAs = audience().id));
    if (tv.scene && !isInPlace()) await tabletop.load(tv.scene, { level: levelOn(tv.scene) });
    if (!map.inert || isCovered()) return;
    await tabletop.settled();
    // More may have been asked for meanwhile, and then another turn follows.
    if (!isCovered() && isInPlace() && audience() === tabletop.user) cover.open();
  };
  await new Promise<void>((resolve) => {
    changes$
      .pipe(concatMap(() => catchUp().catch((error: unknown) => void messages.error(error))))
      .subscribe(() => resolve());
  });
}
