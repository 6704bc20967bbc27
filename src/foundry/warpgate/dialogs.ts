import type { DialogWindow, HostDialogs, HostDocument, SheetButton } from "../../api/warpgate/host.js";
import { notify, text } from "../text.js";
import { onHook } from "./hooks.js";

/** What old-style and ApplicationV2 actor sheets have in common. */
interface ActorSheet {
  document: HostDocument;
  token?: HostDocument | null;
  rendered: boolean;
  close(): unknown;
  minimize(): unknown;
  maximize(): unknown;
}

const ICONS = { dismiss: "fa-solid fa-user-slash", revert: "fa-solid fa-rotate-left" };

async function open({ title, content, options, onClose }: DialogWindow): Promise<{ close(): unknown }> {
  class Window extends foundry.applications.api.DialogV2 {
    // DialogV2 takes its content as HTML, which would lose the listeners, and the content has its own buttons.
    protected override _replaceHTML(_form: HTMLFormElement, frame: HTMLElement): void {
      frame.replaceChildren(content);
    }
  }
  const placed = ["width", "height", "left", "top"].filter((key) => typeof options[key] === "number");
  const classes = Array.isArray(options.classes) ? options.classes.map(String) : [];
  const dialog = new Window({
    window: { title, resizable: options.resizable === true },
    position: Object.fromEntries(placed.map((key) => [key, options[key]])),
    classes: ["sightgate-dialog", ...classes],
    // It refuses to open without one.
    buttons: [{ action: "unused", label: text("close") }],
  });
  dialog.addEventListener("close", onClose);
  await dialog.render({ force: true });
  return { close: () => dialog.close({ animate: false }) };
}

export const foundryDialogs: HostDialogs = {
  open,
  notify,
  jQuery: (elements) => jQuery(elements),

  addSheetButtons(buttonsOf) {
    const entriesOf = (sheet: ActorSheet, toEntry: (button: SheetButton) => object): object[] =>
      buttonsOf({ document: sheet.token ?? sheet.document, close: () => sheet.close() }).map(toEntry);
    const stopOldStyle = onHook("getActorSheetHeaderButtons", (sheet: ActorSheet, buttons: object[]) => {
      buttons.unshift(...entriesOf(sheet, oldStyleButton));
    });
    const stopCurrent = onHook("getHeaderControlsActorSheetV2", (sheet: ActorSheet, controls: object[]) => {
      controls.push(...entriesOf(sheet, headerControl));
    });
    const updates = Hooks.on("updateActor", (actor, changes) => {
      // The key has a prefix when v13 deletes it.
      if (Object.keys(changes.flags ?? {}).some((key) => key.endsWith("warpgate"))) redrawHeaders(actor);
    });
    return () => {
      stopOldStyle();
      stopCurrent();
      Hooks.off("updateActor", updates);
    };
  },

  minimizeSheet(actor) {
    const { sheet } = actor as { sheet?: ActorSheet | null };
    if (!sheet?.rendered) return () => {};
    sheet.minimize();
    return () => sheet.rendered && sheet.maximize();
  },
};

function oldStyleButton({ action, label, showLabel, onClick }: SheetButton): object {
  const shown = showLabel ? label : "";
  return { label: shown, tooltip: label, class: `warpgate-${action}`, icon: ICONS[action], onclick: onClick };
}

/** These are rows of a menu, so they always show their label. */
function headerControl({ action, label, onClick }: SheetButton): object {
  return { label, action: `warpgate-${action}`, icon: ICONS[action], visible: true, onClick };
}

/** An ordinary render leaves the header as it was when the sheet opened. */
function redrawHeaders(actor: Actor): void {
  for (const sheet of Object.values(actor.apps)) {
    if (sheet instanceof foundry.applications.api.ApplicationV2)
      void sheet.render({ window: { controls: true } });
  }
}
