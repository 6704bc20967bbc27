import { type IconName, ICONS } from "./icons.js";

/** Children that are strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function iconButton(
  icon: IconName,
  label: string,
  onclick: (event: MouseEvent) => void,
): HTMLButtonElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", ICONS[icon]);
  return element(
    "button",
    { type: "button", className: "icon", title: label, ariaLabel: label, onclick },
    svg,
  );
}

/** Shows a dialog that keeps the focus, and removes it when it closes. */
export function showModal(root: ParentNode, dialog: HTMLDialogElement): Promise<string> {
  root.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}

/** Asks a question whose answers are labels by value. Resolves to undefined if the user cancels. */
export async function choose<Value extends string>(
  root: ParentNode,
  question: string,
  answers: Record<Value, string>,
  className = "",
): Promise<Value | undefined> {
  const buttons = Object.entries<string>(answers).map(([value, label]) =>
    element("button", { value, className }, label),
  );
  const form = element(
    "form",
    { method: "dialog" },
    element("p", {}, question),
    element("footer", {}, element("button", { autofocus: true }, "Cancel"), ...buttons),
  );
  return ((await showModal(root, element("dialog", { ariaLabel: question }, form))) as Value) || undefined;
}

export async function confirm(root: ParentNode, question: string, action: string): Promise<boolean> {
  return (await choose(root, question, { yes: action }, "danger")) === "yes";
}
