import { actorOf, reportError } from "./arguments.js";
import { openWindow, type OpenDialog } from "./dialogs/window.js";
import type { Host, HostActor, HostToken, Sheet, SheetButton } from "./host.js";
import { revertAll } from "./mutation/mutate.js";
import { hasMutations, readStack } from "./mutation/stored-stack.js";
import type { Session } from "./session.js";
import { setting } from "./settings.js";
import { controllerOf, dismiss } from "./spawning/dismiss.js";

export function sheetButtons(session: Session, sheet: Sheet): SheetButton[] {
  const { host } = session;
  const actor = actorOf(sheet.document);
  const token =
    sheet.document.documentName === "Token" ? (sheet.document as HostToken) : tokenOf(host, actor);
  const scene = token?.parent;
  if (!token || !scene) return [];
  const buttons: SheetButton[] = [];
  const report = (error: unknown): void => reportError(host, error);

  const scope = setting(host, "dismissButtonScope");
  if (scope === "all" || (scope === "spawned" && controllerOf(token) === host.users.self().id)) {
    const onClick = (): Promise<void> =>
      dismiss(session, token.id, scene.id).then(() => void sheet.close(), report);
    buttons.push({
      action: "dismiss",
      label: "Dismiss",
      showLabel: setting(host, "showDismissLabel"),
      onClick,
    });
  }

  const behavior = setting(host, "revertButtonBehavior");
  if (behavior !== "disabled" && actor && hasMutations(actor)) {
    const revert = async (listsNames: boolean): Promise<void> => {
      const name = listsNames ? await chooseMutation(host, actor) : undefined;
      if (name !== null) await revertAll(session, [token], name, {});
    };
    buttons.push({
      action: "revert",
      label: "Revert",
      showLabel: setting(host, "showRevertLabel"),
      onClick: ({ shiftKey }) => revert(shiftKey !== (behavior === "menu")).catch(report),
    });
  }
  return buttons;
}

/** A sheet from the list of actors goes by a linked token on the viewed scene. */
function tokenOf(host: Host, actor: HostActor | null): HostToken | undefined {
  if (!actor) return undefined;
  return actor.token ?? [...(host.canvas.scene()?.tokens ?? [])].find((token) => token.actor === actor);
}

/** Other users may have written the names, so they are text. */
function chooseMutation(host: Host, actor: HostActor): Promise<string | null> {
  return new Promise((resolve, reject) => {
    const buttons = readStack(actor).map(({ name }) => ({
      label: String(name),
      press(dialog: OpenDialog): void {
        dialog.close();
        resolve(name);
      },
    }));
    openWindow(host, {
      title: "Revert",
      content: [],
      buttons,
      direction: "column",
      onDismiss: () => resolve(null),
    }).catch(reject);
  });
}
