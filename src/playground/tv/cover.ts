import { element } from "../../main/layers/ui/dom.js";
import type { Tabletop } from "../../main/tabletop.js";

/** Lies over a player's map while that is frozen or blank, and keeps the pointer and the keys from it. */
export class Cover {
  /** Empty, and so black, if the window was opened while frozen. */
  readonly #still = element("canvas", { width: 0, height: 0 });
  readonly #caption = element("p");
  readonly #node = element("div", { className: "cover" }, this.#still, this.#caption);

  /** It starts closed. */
  constructor(private readonly map: HTMLElement) {
    map.after(this.#node);
    map.inert = true;
  }

  /** Keeps the picture that the players have before them, if there is one. */
  close(tabletop: Tabletop, { isBlank, caption }: { isBlank: boolean; caption: string }): void {
    if (this.#node.hidden) {
      const { canvas } = tabletop;
      Object.assign(this.#still, { width: canvas.width, height: canvas.height });
      tabletop.drawNow();
      this.#still.getContext("2d")?.drawImage(canvas, 0, 0);
    }
    this.#still.hidden = isBlank;
    this.#caption.textContent = caption;
    this.#node.hidden = false;
    this.map.inert = true;
  }

  open(): void {
    this.#node.hidden = true;
    this.map.inert = false;
    this.#still.width = 0;
  }
}
