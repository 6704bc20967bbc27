import type { Host, HostToken } from "../host.js";
import { centerOf } from "../placement.js";
import { create, openWindow, type OpenDialog } from "./window.js";

/** All of it comes from another user, and is shown as text. */
export interface ConsentRequest {
  question: string;
  description?: string;
  data: unknown;
  /** What Find Target shows. */
  tokens: HostToken[];
  /** Withdraws the question. */
  signal: AbortSignal;
}

export async function askConsent(
  host: Host,
  { question, description, data, tokens, signal }: ConsentRequest,
): Promise<boolean> {
  const details = Object.assign(create("pre", JSON.stringify(data, null, 2)), { hidden: true });
  details.style.cssText = "max-height: 40vh; overflow: auto; white-space: pre-wrap";
  const content = [
    create("p", question),
    ...(description ? [create("p", create("em", description))] : []),
    details,
  ];
  let opening: Promise<OpenDialog> | undefined;
  const isAccepted = await new Promise<boolean>((resolve, reject) => {
    const buttons = [
      { label: "Accept", press: () => resolve(true) },
      { label: "Reject", press: () => resolve(false), isDefault: true },
      ...(tokens.length > 0 ? [{ label: "Find Target", press: () => findTargets(host, tokens) }] : []),
      { label: "Inspect", press: () => void details.toggleAttribute("hidden") },
    ];
    signal.addEventListener("abort", () => resolve(false));
    opening = openWindow(host, {
      title: "Request",
      content,
      buttons,
      takesFocus: false,
      onDismiss: () => resolve(false),
    });
    opening.catch(reject);
  });
  (await opening)?.close();
  return isAccepted;
}

function findTargets({ canvas, dialogs }: Host, tokens: HostToken[]): void {
  const here = tokens.filter((token) => token.parent?.id === canvas.scene()?.id);
  if (here.length === 0) return dialogs.notify("info", `It is on the scene "${tokens[0].parent?.name}".`);
  canvas.control(here);
  canvas.panTo({ ...centerOf(here[0]), duration: 250 });
}
