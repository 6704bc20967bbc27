import { SENSE_STATUSES, STATUS_ICONS } from "../../../scene/tokens/senses.js";
import { element, iconButton } from "../ui/dom.js";
import { type IconName, STATUS_EFFECTS } from "../ui/icons.js";
import { STATUS_HINTS } from "./token-statuses.js";
import type { Token } from "./token.js";

/** In screen pixels: the least room between the columns of buttons, and the room that they need themselves. */
const MIN_GAP = 112;
const BUTTON_ROOM = 44;

/** The buttons and fields round a token. */
export class TokenHUD {
  #token: Token | null = null;
  #element: HTMLElement | null = null;
  /** Each brings one control up to date. Controls are not rebuilt, so that they keep the focus. */
  #updaters: (() => void)[] = [];

  /** The token that it is open on. */
  get object(): Token | null {
    return this.#token;
  }

  /** Opens it on a token, which becomes controlled. Does nothing if the user may not control it. */
  bind(token: Token): void {
    this.clear();
    if (!token.control({ releaseOthers: !token.controlled })) return;
    const { stage } = token;
    this.#token = token;
    const onkeydown = (event: KeyboardEvent): void => {
      if (event.key === "Escape") this.clear();
    };
    const oncontextmenu = (event: MouseEvent): void => event.preventDefault();
    this.#element = element(
      "div",
      { className: "hud", role: "dialog", ariaLabel: `Controls of ${token.name}`, onkeydown, oncontextmenu },
      ...this.#parts(token),
    );
    stage.ui.append(this.#element);
    this.refresh();
    this.place();
    stage.frames.request();
  }

  clear(): void {
    const hadFocus = this.#element?.matches(":focus-within");
    if (hadFocus) this.#token?.stage.canvas.focus({ preventScroll: true });
    this.#element?.remove();
    this.#token?.stage.frames.request();
    this.#token = this.#element = null;
    this.#updaters = [];
  }

  /** @internal */
  focus(): void {
    this.#element?.querySelector("button")?.focus();
  }

  /** @internal */
  refresh(): void {
    if (!this.#token?.controlled) this.clear();
    for (const update of this.#updaters) update();
  }

  /** @internal Keeps it round its token, and on the canvas. */
  place(): void {
    if (!this.#token || !this.#element) return;
    const { center, w, h, stage } = this.#token;
    const { zoom, rect } = stage.camera;
    const at = stage.camera.toCanvas(center);
    const span = (middle: number, size: number, room: number): string[] => {
      const length = Math.max(MIN_GAP, Math.min(size * zoom, room * zoom - 2 * BUTTON_ROOM));
      const start = Math.max(BUTTON_ROOM, Math.min(middle - length / 2, room * zoom - length - BUTTON_ROOM));
      return [`${start}px`, `${length}px`];
    };
    const [[left, width], [top, height]] = [span(at.x, w, rect.width), span(at.y, h, rect.height)];
    Object.assign(this.#element.style, { left, top, width, height });
  }

  #parts(token: Token): HTMLElement[] {
    const { stage, layer, document } = token;
    const { user } = stage.current;
    const panels: { panel: HTMLElement; button: HTMLElement }[] = [];
    const opener = (
      icon: IconName,
      label: string,
      className: string,
      buttons: HTMLElement[],
    ): HTMLElement => {
      const button = iconButton(icon, label, () => {
        for (const other of panels) {
          other.panel.hidden = other.button !== button || !other.panel.hidden;
          other.button.ariaExpanded = String(!other.panel.hidden);
        }
      });
      panels.push({ panel: element("div", { className, hidden: true }, ...buttons), button });
      return Object.assign(button, { ariaExpanded: "false" });
    };
    const isTargeted = (): boolean => token.targeted.has(user);
    const remove = (): void =>
      stage.frames.track(layer.edit({ delete: layer.controlled.map(({ id }) => id) }));
    const left = [
      token.canConfigure && iconButton("settings", "Configure", () => token.sheet.render()),
      this.#toggle("target", "Target", isTargeted, async () =>
        token.setTarget(!isTargeted(), { releaseOthers: false }),
      ),
      user.can("TOKEN_DELETE") && iconButton("trash", "Delete", remove),
    ];
    const right = [
      user.isGM &&
        this.#toggle(
          "hide",
          "Hide",
          () => document.hidden,
          () => token.toggleVisibility(),
        ),
      this.#toggle(
        "combat",
        "In combat",
        () => token.inCombat,
        () => token.toggleCombat(),
      ),
      opener("star", "Effects", "effects", this.#effectButtons(token)),
      token.canConfigureSight &&
        opener("eye", "Seeing and being seen", "effects statuses", this.#statusButtons(token)),
    ];
    const elevation = this.#number(
      "Elevation",
      () => document.elevation,
      (value) => token.update({ elevation: value }),
    );
    const bars = (["bar1", "bar2"] as const).map((name) => {
      const bar = token.getBarAttribute(name);
      const path = `system.${bar?.attribute}${bar?.type === "bar" ? ".value" : ""}`;
      const read = (): number => token.getBarAttribute(name)?.value ?? 0;
      return (
        bar !== null &&
        this.#number(bar.attribute, read, async (value) => token.actor?.update({ [path]: value }))
      );
    });
    const group = (className: string, controls: (HTMLElement | false)[]): HTMLElement =>
      element("div", { className }, ...controls.filter((control) => control !== false));
    return [
      group("left", left),
      group("right", right),
      ...panels.map(({ panel }) => panel),
      group("top", [elevation]),
      group("bottom", bars),
    ];
  }

  /** Shift or a right click makes an effect the overlay. */
  #effectButtons(token: Token): HTMLElement[] {
    const statusIcons = Object.values(STATUS_ICONS);
    const plain = [...STATUS_EFFECTS].filter(([src]) => !statusIcons.includes(src));
    return plain.map(([src, { label, icon }]) => {
      const isOn = (): boolean => token.effects.includes(src) || token.overlayEffect === src;
      const toggle = ({ shiftKey }: MouseEvent): Promise<boolean> =>
        shiftKey || token.overlayEffect === src ? token.toggleOverlay(src) : token.toggleEffect(src);
      const oncontextmenu = (): void => token.stage.frames.track(token.toggleOverlay(src));
      return Object.assign(this.#toggle(icon, label, isOn, toggle), { oncontextmenu });
    });
  }

  #statusButtons(token: Token): HTMLElement[] {
    return SENSE_STATUSES.map((status) => {
      const { icon, label } = STATUS_EFFECTS.get(STATUS_ICONS[status])!;
      const button = this.#toggle(
        icon,
        label,
        () => token.hasStatus(status),
        () => token.toggleStatus(status),
      );
      button.append(label);
      return Object.assign(button, { title: STATUS_HINTS[status] });
    });
  }

  #toggle(
    icon: IconName,
    label: string,
    isOn: () => boolean,
    toggle: (event: MouseEvent) => Promise<unknown>,
  ): HTMLElement {
    const button = iconButton(icon, label, (event) => this.#token?.stage.frames.track(toggle(event)));
    this.#updaters.push(() => (button.ariaPressed = String(isOn())));
    return button;
  }

  /** "+3" and "-3" change the value by that much; "=-3" sets a negative one. */
  #number(label: string, read: () => number, write: (value: number) => Promise<unknown>): HTMLElement {
    const input = element("input", { title: label, ariaLabel: label, onfocus: () => input.select() });
    let shown: number | undefined;
    const show = (): string => (input.value = String((shown = read())));
    input.onchange = () => {
      const text = input.value.trim();
      const amount = /\d/.test(text) ? Number(text.replace(/^=/, "")) : NaN;
      if (Number.isFinite(amount))
        this.#token?.stage.frames.track(write(/^[+-]/.test(text) ? read() + amount : amount));
      show();
    };
    this.#updaters.push(() => shown === read() || show());
    return input;
  }
}
