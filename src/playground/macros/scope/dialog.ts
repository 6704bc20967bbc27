import { reportError } from "../../../api/warpgate/arguments.js";
import { markup, openWindow, type OpenDialog } from "../../../api/warpgate/dialogs/window.js";
import type { Host } from "../../../api/warpgate/host.js";
import type { PlainData } from "../../../scene/plain-data.js";

type Callback = (html: unknown) => unknown;

interface DialogData {
  title?: string;
  content?: string;
  buttons?: Record<string, { label?: string; icon?: string; condition?: boolean; callback?: Callback }>;
  default?: string;
  render?: Callback;
  close?: Callback;
}

interface Question extends Pick<DialogData, "title" | "content" | "render"> {
  options?: PlainData;
  rejectClose?: boolean;
}

/** Foundry's first `Dialog`, in the window that the `warpgate` menus use. */
export function dialogClass(host: Pick<Host, "dialogs">): unknown {
  const attempt = (callback: Callback | undefined, html: unknown): void =>
    void (async () => callback?.(html))().catch((error) => reportError(host, error));

  return class Dialog {
    #opening: Promise<OpenDialog> | undefined;

    constructor(
      readonly data: DialogData,
      readonly options: PlainData = {},
    ) {}

    /** Resolves to what the pressed button's callback gives, or else to its key. */
    static wait(data: DialogData, options?: PlainData): Promise<unknown> {
      return new Promise((resolve, reject) => {
        const answer =
          (callback: Callback): Callback =>
          (html) =>
            resolve((async () => callback(html))());
        const buttons = Object.entries(data.buttons ?? {}).map(([key, button]) => [
          key,
          { ...button, callback: answer(async (html) => (await button.callback?.(html)) ?? key) },
        ]);
        const close = data.close
          ? answer(data.close)
          : () => reject(new Error("The dialog was closed without a choice."));
        new this({ ...data, buttons: Object.fromEntries(buttons), close }, options).render();
      });
    }

    static prompt({
      label = "OK",
      callback,
      ...question
    }: Question & { label?: string; callback?: Callback }): Promise<unknown> {
      return this.#ask({ rejectClose: true, ...question }, { ok: { label, callback } }, "ok");
    }

    static confirm({
      yes,
      no,
      defaultYes = true,
      ...question
    }: Question & { yes?: Callback; no?: Callback; defaultYes?: boolean }): Promise<unknown> {
      const buttons = {
        yes: { label: "Yes", callback: yes ?? (() => true) },
        no: { label: "No", callback: no ?? (() => false) },
      };
      return this.#ask(question, buttons, defaultYes ? "yes" : "no");
    }

    static #ask(
      { options, rejectClose, ...data }: Question,
      buttons: DialogData["buttons"],
      initial: string,
    ): Promise<unknown> {
      return this.wait(
        { ...data, buttons, default: initial, close: rejectClose ? undefined : () => null },
        options,
      );
    }

    render(): this {
      if (this.#opening) return this;
      const { title = "", content, buttons = {}, render } = this.data;
      const shown = Object.entries(buttons).filter(([, { condition }]) => condition !== false);
      const body = markup(content);
      // A button in the macro's own form would otherwise load another page.
      for (const form of body.querySelectorAll("form"))
        form.addEventListener("submit", (event) => event.preventDefault());
      this.#opening = openWindow(host, {
        title,
        content: [body],
        options: this.options,
        buttons: shown.map(([key, { icon = "", label = "", callback }]) => ({
          label: markup(`${icon} ${label}`.trim()),
          isDefault: key === this.data.default,
          press: ({ html }) => {
            attempt(callback, html);
            void this.close();
          },
        })),
        onDismiss: () => void this.close(),
      });
      this.#opening.then(
        ({ html }) => attempt(render, html),
        (error) => reportError(host, error),
      );
      return this;
    }

    async close(): Promise<void> {
      const opening = this.#opening;
      this.#opening = undefined;
      const dialog = await opening;
      if (dialog) attempt(this.data.close, dialog.html);
      dialog?.close();
    }
  };
}

/** A form's fields as `object`, with numbers and ticks in their own types. */
export class FormDataExtended {
  readonly object: PlainData = {};

  constructor(form: HTMLFormElement) {
    for (const field of form.querySelectorAll<HTMLInputElement>(
      "input[name], select[name], textarea[name]",
    )) {
      const { name, type, value, checked, dataset } = field;
      const isNumber = type === "number" || type === "range" || dataset.dtype === "Number";
      if (field.disabled || (type === "radio" && !checked)) continue;
      this.object[name] =
        type === "checkbox" ? checked : isNumber ? (value === "" ? null : Number(value)) : value;
    }
  }
}
