type Tag = keyof HTMLElementTagNameMap;

/** Children that are strings stay text. */
export function element<Name extends Tag>(
  tag: Name,
  properties: Partial<Omit<HTMLElementTagNameMap[Name], "style">> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export type WindowClass = typeof foundry.applications.api.ApplicationV2;

/** A class of window that shows what `draw` returns at each render. */
export function windowShowing(
  title: string,
  position: { width: number; left?: number; top?: number },
  draw: () => HTMLElement,
): WindowClass {
  return class extends foundry.applications.api.ApplicationV2 {
    constructor() {
      super({ window: { title }, position: { ...position }, classes: ["sightgate-window"] });
    }

    protected override async _renderHTML(): Promise<HTMLElement> {
      return draw();
    }

    protected override _replaceHTML(content: HTMLElement, frame: HTMLElement): void {
      frame.replaceChildren(content);
    }
  } as unknown as WindowClass;
}
