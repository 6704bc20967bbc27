import type { PlainData } from "../../../scene/plain-data.js";
import { reportError } from "../arguments.js";
import type { Host } from "../host.js";

export interface WindowButton {
  /** A string is text. */
  label: Node | string;
  /** The one that Enter presses. Default: the last. */
  isDefault?: boolean;
  press(dialog: OpenDialog): void;
}

export interface OpenDialog {
  /** A jQuery object of the content and the buttons. */
  html: unknown;
  /** Closes the window without calling `onDismiss`. */
  close(): void;
}

export interface WindowLayout {
  title: string;
  content: Node[];
  buttons: WindowButton[];
  direction?: "row" | "column";
  options?: PlainData;
  /** False for a window that opens unasked, so that it cannot catch a key meant for something else. */
  takesFocus?: boolean;
  /** The user closed it without pressing a button. */
  onDismiss(html: unknown): void;
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/** Only for what this client's own macro wrote. Whatever comes from another user stays a string, and so text. */
export function markup(html: unknown): DocumentFragment {
  const template = create("template");
  template.innerHTML = String(html ?? "");
  return template.content;
}

export async function openWindow(host: Pick<Host, "dialogs">, layout: WindowLayout): Promise<OpenDialog> {
  const { title, buttons, direction = "row", options = {}, takesFocus = true } = layout;
  const content = create("div", ...layout.content);
  content.className = "dialog-content";
  const controls = buttons.map(({ label }) =>
    Object.assign(create("button", label), { type: "button" as const }),
  );
  const footer = create("div", ...controls);
  footer.className = "dialog-buttons";
  footer.style.cssText = `display: flex; flex-flow: ${direction} wrap; gap: 6px; margin-top: 10px`;
  // A form of its own keeps radio groups apart from those of other open dialogs.
  const form = create("form", content, footer);
  form.className = "warpgate-dialog";
  const defaultControl = controls.at(buttons.findIndex((button) => button.isDefault));
  defaultControl?.classList.add("default");

  const html = await host.dialogs.jQuery([content, footer]);
  let isOpen = true;
  const onClose = (): void => {
    if (!isOpen) return;
    isOpen = false;
    layout.onDismiss(html);
  };
  const dialog: OpenDialog = {
    html,
    close(): void {
      isOpen = false;
      opening.then((frame) => frame.close()).catch((error) => reportError(host, error));
    },
  };
  controls.forEach((control, i) => {
    control.style.flex = "1 1 auto";
    control.addEventListener("click", () => isOpen && buttons[i].press(dialog));
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("keydown", (event) => {
    if (
      event.key !== "Enter" ||
      event.isComposing ||
      (event.target as Element).matches("button, textarea, a")
    )
      return;
    event.preventDefault();
    event.stopPropagation();
    defaultControl?.click();
  });
  const opening = host.dialogs.open({ title, content: form, options, onClose });
  await opening;
  if (takesFocus) (content.querySelector<HTMLElement>("input, select") ?? defaultControl)?.focus();
  return dialog;
}
