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

/** Buttons that each show or hide a panel. Returns a function that opens one by its caption. */
export function mountPanels(
  tabs: HTMLElement,
  container: HTMLElement,
  panels: Panel[],
): (caption: string) => void {
  const mounted = new Set<Panel>();
  const entries = panels.map((panel) => {
    const section = element(
      "section",
      { id: `panel-${panel.icon}`, ariaLabel: panel.title, tabIndex: -1 },
      element("h2", {}, panel.title),
    );
    const tab = iconButton(panel.icon, panel.caption, panel.title, () => {
      show(section.hidden ? panel : null);
      section.focus();
    });
    tab.setAttribute("aria-controls", section.id);
    section.onkeydown = (event) => {
      if (event.key !== "Escape") return;
      show(null);
      tab.focus();
    };
    tabs.append(tab);
    container.append(section);
    return { panel, section, tab };
  });

  function show(chosen: Panel | null): void {
    for (const { panel, section, tab } of entries) {
      section.hidden = panel !== chosen;
      tab.ariaExpanded = String(!section.hidden);
      if (section.hidden || mounted.has(panel)) continue;
      mounted.add(panel);
      void panel.mount(section);
    }
  }
  show(null);
  return (caption) => show(panels.find((panel) => panel.caption === caption) ?? null);
}
