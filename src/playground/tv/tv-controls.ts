import { playersOf } from "../../main/documents/index.js";
import { auditTime, merge, startWith } from "rxjs";
import { element } from "../../main/layers/ui/dom.js";
import { PARTY_ID } from "../actors/players.js";
import type { Playground } from "../playground.js";
import { pickPoint } from "../pointer-mode.js";
import {
  button,
  checkbox,
  heading,
  iconButton,
  labelled,
  note,
  numberField,
  optionOf,
  row,
  select,
  setOptions,
  setText,
} from "../ui/controls.js";
import { pingEverywhere } from "./ping.js";
import { describeTv, warningOf } from "./tv-status.js";
import { openPlayerWindow } from "./tv-window.js";

/** A window opens on the scene that the TV was given. Only the very first takes the one on screen. */
export async function openTv({ tabletop, tv }: Playground, userId?: string): Promise<void> {
  openPlayerWindow(userId);
  if (tv.state.sceneId === null) await tv.give(tabletop);
}

function keepRefreshed({ tabletop, tv }: Playground, refresh: () => void): void {
  merge(tv.changes$, tabletop.viewed$).pipe(auditTime(0), startWith(null)).subscribe(refresh);
}

/** The buttons that are needed in a hurry. */
function quickButtons(playground: Playground): Record<"show" | "freeze" | "blank", HTMLButtonElement> {
  const { tabletop, tv } = playground;
  const show = iconButton("send", "Show this scene", "Show this scene on the TV", () => tv.give(tabletop));
  const freeze = iconButton("pause", "Freeze", "Freeze the TV", () =>
    tv.update({ isFrozen: !tv.state.isFrozen }),
  );
  const blank = iconButton("hide", "Blank", "Blank the TV", () => tv.update({ isBlank: !tv.state.isBlank }));
  keepRefreshed(playground, () => {
    show.disabled = !tabletop.scene || tv.shows(tabletop);
    freeze.ariaPressed = String(tv.state.isFrozen);
    blank.ariaPressed = String(tv.state.isBlank);
  });
  return { show, freeze, blank };
}

/** For the top bar: a button that opens the TV, or else what it is showing. */
export function tvBar(playground: Playground): HTMLElement[] {
  const { tabletop, tv, panels } = playground;
  const open = iconButton("screen", "Open TV", "Open the TV", () => openTv(playground));
  const status = iconButton("screen", " ", "What the TV shows", () => panels.show("TV"));
  const live = element("div", { className: "tv-live" }, status, ...Object.values(quickButtons(playground)));
  keepRefreshed(playground, () => {
    // A window can be opened by its address too.
    if (tv.isAnyOpen && tv.state.sceneId === null) void tv.give(tabletop);
    open.hidden = tv.isTvOpen;
    live.hidden = !tv.isAnyOpen;
    setText(status.querySelector("span")!, describeTv(tv));
    status.title = status.ariaLabel = `The TV shows: ${describeTv(tv)}`;
  });
  return [open, live];
}

export function mountTvPanel(section: HTMLElement, playground: Playground): void {
  const { tabletop, tv } = playground;
  const { world } = tabletop;
  const status = element("p", { role: "status", className: "lead" });
  const warning = note("");
  const open = button("Open the TV window", () => openTv(playground));
  const audience = select("View of", (userId) => tv.update({ userId }));
  const follows = checkbox("Follow the party", (isOn) => tv.update({ camera: isOn ? "party" : "still" }));
  const takeView = button("Take my view", () => tv.update({ camera: tabletop.view.rect }));
  const ping = button("Ping", async () => {
    const picked = await pickPoint(tabletop, "Click the place to point out. P does so at any time.");
    if (picked) await pingEverywhere(tabletop, picked.point);
  });
  // Miniatures do not move with the map, so it stops following.
  const toScale = checkbox("A cell is one inch", (isToScale) =>
    tv.update({ isToScale, ...(isToScale && follows.value && { camera: "still" }) }),
  );
  const diagonal = numberField("Screen diagonal (inches)", { min: 5, max: 300 }, (value) =>
    tv.update({ diagonal: value }),
  );
  const { show, freeze, blank } = quickButtons(playground);
  section.append(
    status,
    warning,
    row(open),
    labelled("View of", audience),
    row(show),
    row(freeze, blank),
    heading("View"),
    follows.node,
    row(
      takeView,
      button("Whole map", () => tv.update({ camera: "map" })),
      ping,
    ),
    heading("Miniatures"),
    toScale.node,
    diagonal.node,
    note("Drag the window to the TV and make it full screen. If a ruler disagrees, adjust the diagonal."),
  );

  keepRefreshed(playground, () => {
    const { state } = tv;
    setText(
      status,
      tv.isAnyOpen ? `Showing: ${describeTv(tv)}` : "The TV is a second window, for the players to see.",
    );
    setText(warning, warningOf(tv));
    open.hidden = tv.isTvOpen;
    setOptions(
      audience,
      [[PARTY_ID, "Whole party"], ...playersOf(world).map(optionOf)],
      tv.audience?.id ?? "",
    );
    takeView.disabled = ping.disabled = !tv.shows(tabletop);
    follows.value = state.camera === "party";
    toScale.value = state.isToScale;
    diagonal.value = state.diagonal;
  });
}
