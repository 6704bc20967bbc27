import { BehaviorSubject, type Observable } from "rxjs";
import { element } from "../../main/layers/ui/dom.js";
import { iconButton } from "../ui/controls.js";
import type { PageIcon } from "../ui/icons.js";

export interface Panel {
  caption: string;
  title: string;
  icon: PageIcon;
  /** Called when the panel is first opened. */
  mount(section: HTMLElement): unknown;
}

/** Buttons that each show or hide a panel. Panels go by their captions. */
export class Panels {
  readonly #shown = new BehaviorSubject<string | null>(null);
  readonly shown$: Observable<string | null> = this.#shown.asObservable();

  constructor(
    private readonly tabs: HTMLElement,
    private readonly container: HTMLElement,
  ) {}

  get shown(): string | null {
    return this.#shown.value;
  }

  show(caption: string | null): void {
    if (caption !== this.shown) this.#shown.next(caption);
  }

  add({ caption, title, icon, mount }: Panel): void {
    const section = element(
      "section",
      { id: `panel-${icon}`, ariaLabel: title, tabIndex: -1 },
      element("h2", {}, title),
    );
    const tab = iconButton(icon, caption, title, () => {
      this.show(section.hidden ? caption : null);
      section.focus();
    });
    tab.setAttribute("aria-controls", section.id);
    section.onkeydown = (event) => {
      if (event.key !== "Escape") return;
      this.show(null);
      tab.focus();
    };
    this.tabs.append(tab);
    this.container.append(section);
    let isMounted = false;
    this.shown$.subscribe((shown) => {
      section.hidden = shown !== caption;
      tab.ariaExpanded = String(!section.hidden);
      if (section.hidden || isMounted) return;
      isMounted = true;
      void mount(section);
    });
  }
}
