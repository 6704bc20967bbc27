import { element } from "../../main/layers/ui/dom.js";
import { button, iconButton } from "./controls.js";

const MAX_SHOWN = 4;
const NOTICE_MS = 8000;
/** Work that is over sooner than this shows no progress bar, which would only flash. */
const PROGRESS_DELAY_MS = 150;

export interface NoticeOptions {
  /** Lines that unfold under the text. */
  details?: readonly string[];
  action?: { label: string; run(): unknown };
}

export interface ProgressBar {
  /** Until there is a fraction above 0, the bar only shows that work goes on. */
  update(fraction: number): void;
  close(): void;
}

/** Notices, errors and progress, shown over the foot of the map. */
export class Messages {
  readonly #shown = new Map<string, HTMLElement>();

  constructor(private readonly container: HTMLElement) {}

  /** Goes away by itself, unless there is something to read or do. Returns a function that removes it. */
  notice(text: string, options: NoticeOptions = {}): () => void {
    const close = this.#show(text, "status", options);
    if (!options.details && !options.action) setTimeout(close, NOTICE_MS);
    return close;
  }

  error(error: unknown): () => void {
    return this.#show(error instanceof Error ? error.message : String(error), "alert", {});
  }

  progress(label: string): ProgressBar {
    const bar = element("progress", { ariaLabel: label });
    const node = element("div", { className: "message" }, element("div", {}, label), bar);
    const timer = setTimeout(() => this.container.append(node), PROGRESS_DELAY_MS);
    return {
      update(fraction) {
        if (fraction > 0) bar.value = fraction;
      },
      close() {
        clearTimeout(timer);
        node.remove();
      },
    };
  }

  async during<Result>(label: string, work: Promise<Result>): Promise<Result> {
    const bar = this.progress(label);
    return work.finally(() => bar.close());
  }

  #show(text: string, role: "status" | "alert", { details, action }: NoticeOptions): () => void {
    const node = element("div", { className: "message", role });
    const close = (): void => {
      node.remove();
      if (this.#shown.get(text) === node) this.#shown.delete(text);
    };
    const lines = element("ul", {}, ...(details ?? []).map((line) => element("li", {}, line)));
    const isShort = details !== undefined && details.length <= 3;
    node.append(
      element(
        "div",
        {},
        details ? element("details", { open: isShort }, element("summary", {}, text), lines) : text,
      ),
    );
    if (action) node.append(button(action.label, () => (close(), action.run()), { className: "primary" }));
    node.append(iconButton("close", "", "Dismiss", close));

    // A repeated message moves to the end, and the oldest makes room.
    const stale = this.#shown.has(text) ? text : [...this.#shown.keys()].at(-MAX_SHOWN);
    if (stale !== undefined) {
      this.#shown.get(stale)!.remove();
      this.#shown.delete(stale);
    }
    this.#shown.set(text, node);
    this.container.append(node);
    return close;
  }
}
