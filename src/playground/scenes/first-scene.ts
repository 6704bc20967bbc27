import type { Playground } from "../playground.js";
import { dataEquals } from "../../scene/plain-data.js";
import { stressOptionsInUrl } from "../stress/url.js";
import type { CurrentView } from "./current-view.js";
import { stressOptionsOf } from "./library.js";

const SERVED = ["playground", "servedFile"] as const;

/** The file that the `sightgate` command was given. Opening a version twice would undo what was played on it. */
async function openServedFile({ tabletop, library }: Playground, link: HTMLLinkElement): Promise<void> {
  const { settings, scenes } = tabletop.world;
  settings.register(...SERVED, { scope: "world", default: "" });
  const [href, sceneId] = String(settings.get(...SERVED)).split(/ (.*)/s);
  const opened = href === link.href ? scenes.get(sceneId) : undefined;
  if (!opened) {
    const response = await fetch(link.href);
    if (!response.ok) throw new Error(`The scene file could not be fetched: status ${response.status}.`);
    const path = decodeURIComponent(link.title);
    await library.open([{ path, file: new File([await response.blob()], path) }]);
    // There is none if the user was asked about a stored version, and cancelled.
    if (tabletop.scene) await settings.set(...SERVED, `${link.href} ${tabletop.scene.id}`);
    return;
  }
  const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  if (navigation?.type !== "reload") await library.view(opened);
}

async function openRequestedScene(playground: Playground, current: CurrentView): Promise<void> {
  const stress = stressOptionsInUrl();
  const link = document.querySelector<HTMLLinkElement>("link[rel=sightgate-scene]");
  if (stress) {
    if (!dataEquals(stress, stressOptionsOf(current.scene))) await playground.library.generate(stress);
  } else if (link) {
    await openServedFile(playground, link);
  }
}

/** What the address or the command asks for, or else the scene of last time, or else the built-in one. */
export async function openFirstScene(playground: Playground, current: CurrentView): Promise<void> {
  const { tabletop, library, messages } = playground;
  const report = (error: unknown): unknown => messages.error(error);
  await openRequestedScene(playground, current).catch(report);
  const last = current.scene ?? tabletop.world.scenes.contents[0];
  if (!tabletop.scene && last) await library.view(last, current.level).catch(report);
  if (!tabletop.scene) await library.openBuiltIn();
}
