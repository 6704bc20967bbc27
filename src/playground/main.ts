import { createWarpgate, tabletopHost, type Warpgate } from "../api/warpgate/index.js";
import { createTabletop, type Tabletop } from "../main/tabletop.js";
import { mountActorsPanel } from "./actors/actors-panel.js";
import { acceptTokenArt } from "./actors/art.js";
import { ensureParty } from "./actors/players.js";
import { addCast } from "./cast.js";
import { acceptDroppedFiles } from "./file-input.js";
import { mountGridPanel } from "./grid/grid-panel.js";
import { addSampleActors, mountMacroConsole } from "./macros/index.js";
import { mountCheckPanel } from "./panels/check-panel.js";
import { mountHelpPanel } from "./panels/help-panel.js";
import { mountScenePanel } from "./panels/scene-panel.js";
import { type Panel, Panels } from "./panels/tabs.js";
import { openPicture } from "./pictures/picture-scene.js";
import type { Playground } from "./playground.js";
import { CurrentView } from "./scenes/current-view.js";
import { openFirstScene } from "./scenes/first-scene.js";
import { Library, stressOptionsOf } from "./scenes/library.js";
import { reportMissingImages } from "./scenes/missing-images.js";
import { showStressOptionsInUrl, stressOptionsInUrl } from "./stress/url.js";
import { mountToolbar } from "./toolbar.js";
import { mountTopBar } from "./top-bar.js";
import { sharePings } from "./tv/ping.js";
import { mountTvPanel } from "./tv/tv-controls.js";
import { TvSettings } from "./tv/tv-settings.js";
import { playerInUrl, runTvWindow } from "./tv/tv-window.js";
import { Messages, type ProgressBar } from "./ui/messages.js";
import { showWallsWithoutArt } from "./wall-display.js";

const part = (id: string): HTMLElement => document.getElementById(id)!;

function panelsOf(playground: Playground): Panel[] {
  return [
    {
      caption: "Scene",
      title: "Scene settings",
      icon: "map",
      mount: (section) => mountScenePanel(section, playground),
    },
    { caption: "Grid", title: "Grid", icon: "grid", mount: (section) => mountGridPanel(section, playground) },
    {
      caption: "Actors",
      title: "Actors and players",
      icon: "token",
      mount: (section) => mountActorsPanel(section, playground),
    },
    { caption: "TV", title: "The TV", icon: "screen", mount: (section) => mountTvPanel(section, playground) },
    {
      caption: "Check",
      title: "Map check",
      icon: "check",
      mount: (section) => mountCheckPanel(section, playground),
    },
    {
      caption: "Stress",
      title: "Stress test",
      icon: "chart",
      mount: async (section) =>
        (await import("./stress/stress-panel.js")).mountStressPanel(section, playground),
    },
    {
      caption: "Macros",
      title: "Macros",
      icon: "code",
      mount: (section) => mountMacroConsole(section, playground),
    },
    { caption: "Help", title: "Help", icon: "help", mount: mountHelpPanel },
  ];
}

function showReports(tabletop: Tabletop, messages: Messages): void {
  const bars = new Map<string, ProgressBar>();
  tabletop.errors$.subscribe((error) => messages.error(error));
  tabletop.progress$.subscribe(({ label, fraction }) => {
    const bar = bars.get(label) ?? messages.progress(label);
    bars.set(label, bar);
    if (fraction < 1) return bar.update(fraction);
    bar.close();
    bars.delete(label);
  });
}

async function runGameMasterPage(tabletop: Tabletop, warpgate: Warpgate, messages: Messages): Promise<void> {
  const library = new Library(tabletop, messages);
  const panels = new Panels(part("tabs"), part("panels"));
  const playground = { tabletop, warpgate, messages, library, panels, tv: new TvSettings(tabletop.world) };
  const current = new CurrentView(tabletop.world);
  library.openPicture = (file) => openPicture(playground, file);
  if (tabletop.world.users.size === 1) {
    await addCast(tabletop.world);
    await addSampleActors(tabletop.world);
  }
  await ensureParty(tabletop.world);
  mountTopBar(part("bar"), playground);
  mountToolbar(part("tools"), part("hint"), playground);
  acceptTokenArt(tabletop);
  showWallsWithoutArt(tabletop);
  reportMissingImages(tabletop, messages);
  acceptDroppedFiles(library, document.querySelector("main")!);
  for (const panel of panelsOf(playground)) panels.add(panel);
  const isStressTest = stressOptionsInUrl() !== undefined;
  await openFirstScene(playground, current);
  current.follow(tabletop);
  tabletop.viewed$.subscribe((viewed) => viewed && showStressOptionsInUrl(stressOptionsOf(viewed.scene)));
  if (isStressTest) panels.show("Stress");
}

async function start(messages: Messages): Promise<void> {
  const userId = playerInUrl();
  document.body.classList.toggle("player", userId !== undefined);
  const tabletop = await messages.during("Starting", createTabletop(part("map"), { world: { userId } }));
  showReports(tabletop, messages);
  const warpgate = createWarpgate(tabletopHost(tabletop));
  sharePings(tabletop);
  if (userId !== undefined) await runTvWindow(tabletop, part("map"), messages);
  else await runGameMasterPage(tabletop, warpgate, messages);
  // Last, so that a script that waits for them finds a scene on screen.
  Object.assign(window, { tabletop, warpgate });
}

const messages = new Messages(part("messages"));
// Controls do not catch the failures of what they start, so this is where those are shown.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  console.warn(event.reason);
  messages.error(event.reason);
});
addEventListener("error", (event) => event.error && messages.error(event.error));
void start(messages);
