// These are in the page's own DOM, where a macro's selectors and styles can reach them.
import { element } from "../../../main/layers/ui/dom.js";
import type { DialogWindow } from "../host.js";

const TOAST_MS = { info: 4000, warn: 7000, error: 10_000 };
const MAX_TOASTS = 4;
/** Each further window is shifted by this much, so that none hides another. */
const CASCADE_PX = 28;

const STYLES = `
.warpgate-window, .warpgate-toasts {
  font: 14px/1.4 system-ui, sans-serif; color: #e8eaf0; color-scheme: dark; overflow-wrap: anywhere;
}
.warpgate-window {
  position: fixed; inset: 12vh 0 auto; z-index: 1000; box-sizing: border-box; margin: 0 auto; padding: 0;
  width: 400px; max-width: calc(100vw - 16px); max-height: 80vh; overflow: auto;
  background: #1b1e26; border: 1px solid #4a5061; border-radius: 10px; box-shadow: 0 12px 40px #000a;
}
.warpgate-window > header {
  display: flex; gap: 8px; align-items: center; padding: 8px 8px 8px 14px; border-bottom: 1px solid #333846;
  cursor: move; touch-action: none; user-select: none;
}
.warpgate-window > header > h2 { flex: 1; }
.warpgate-window > header > button { background: none; border-color: transparent; }
.warpgate-window > form { padding: 10px 14px 14px; }
.warpgate-window h2 { margin: 0; font-size: 16px; }
.warpgate-window p { margin: 4px 0 8px; }
.warpgate-window th, .warpgate-window td { padding: 3px 0; font-weight: normal; text-align: start; }
.warpgate-window th + td { padding-inline-start: 12px; text-align: end; }
.warpgate-window :is(button, input, select, textarea) {
  font: inherit; color: inherit; background: #2a2e39; border: 1px solid #4a5061; border-radius: 6px;
  box-sizing: border-box; width: auto; max-width: 100%; min-height: 32px; padding: 4px 10px; accent-color: #f5a742;
}
.warpgate-window :is([type="checkbox"], [type="radio"]) { width: 18px; min-height: 18px; vertical-align: middle; }
.warpgate-window .form-group { display: flex; gap: 12px; align-items: center; justify-content: space-between; margin: 6px 0; }
.warpgate-window button { cursor: pointer; justify-content: center; }
.warpgate-window button:hover, .warpgate-window button.default { border-color: #f5a742; }
.warpgate-window :focus-visible { outline: 2px solid #f5a742; outline-offset: 1px; }
.warpgate-toasts {
  position: absolute; inset: 8px 8px auto; z-index: 1001; display: grid; gap: 6px; justify-items: center;
  pointer-events: none;
}
.warpgate-toasts > p {
  max-width: 520px; margin: 0; padding: 8px 14px; background: #1b1e26; border-left: 4px solid #5aa9f0;
  border-radius: 6px; box-shadow: 0 4px 16px #000a;
}
.warpgate-toasts > .warn { border-color: #f5a742; }
.warpgate-toasts > .error { border-color: #f0524d; }
`;

let styleSheet: CSSStyleSheet | undefined;

function adoptStyles(): void {
  if (styleSheet) return;
  styleSheet = new CSSStyleSheet();
  styleSheet.replaceSync(STYLES);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, styleSheet];
}

export function openDialog({ title, content, options, onClose }: DialogWindow): { close(): void } {
  adoptStyles();
  const focused = document.activeElement;
  const close = (): void => {
    const hadFocus = dialog.contains(document.activeElement);
    dialog.remove();
    if (hadFocus && focused instanceof HTMLElement) focused.focus();
    onClose();
  };
  const closeButton = element("button", { type: "button", ariaLabel: "Close", onclick: close }, "✕");
  const header = element("header", {}, element("h2", {}, title), closeButton);
  const dialog = element(
    "dialog",
    { className: "warpgate-window", ariaLabel: title, open: true },
    header,
    content,
  );
  dialog.addEventListener("keydown", (event) => event.key === "Escape" && close());
  for (const property of ["width", "height", "top", "left"] as const) {
    const value = options[property];
    if (value != null) dialog.style[property] = typeof value === "number" ? `${value}px` : String(value);
  }
  if (options.left != null) dialog.style.marginLeft = "0";
  if (Array.isArray(options.classes)) dialog.classList.add(...options.classes);
  if (typeof options.id === "string") dialog.id = options.id;
  makeMovable(dialog, header, (document.querySelectorAll(".warpgate-window").length % 8) * CASCADE_PX);
  document.body.append(dialog);
  return { close };
}

function makeMovable(dialog: HTMLElement, handle: HTMLElement, top: number): void {
  const shift = { x: 0, y: top };
  const place = (): void => dialog.style.setProperty("translate", `${shift.x}px ${shift.y}px`);
  handle.addEventListener("pointerdown", (event) => {
    if (!(event.target instanceof HTMLButtonElement)) handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointermove", ({ pointerId, movementX, movementY }) => {
    if (!handle.hasPointerCapture(pointerId)) return;
    shift.x += movementX;
    shift.y += Math.max(movementY, -dialog.getBoundingClientRect().top);
    place();
  });
  place();
}

export function showToast(canvas: HTMLCanvasElement, level: keyof typeof TOAST_MS, text: string): void {
  adoptStyles();
  const list =
    canvas.parentElement?.querySelector(".warpgate-toasts") ??
    element("div", { className: "warpgate-toasts" });
  if (!list.isConnected) canvas.after(list);
  const toast = list.appendChild(
    element("p", { className: level, role: level === "info" ? "status" : "alert" }, text),
  );
  if (list.childElementCount > MAX_TOASTS) list.firstElementChild?.remove();
  setTimeout(() => toast.remove(), TOAST_MS[level]);
}
