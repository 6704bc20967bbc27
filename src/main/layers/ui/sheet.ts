import { expandObject } from "../../../scene/merge.js";
import type { PlainData } from "../../../scene/plain-data.js";
import type { BaseDocument } from "../../documents/index.js";
import { element, iconButton, showModal } from "./dom.js";
import { createField, type FieldControl, type FieldGroup } from "./fields.js";
import { choosePicture, toTokenArt } from "./pictures.js";

/** What a listener to `getTokenConfigHeaderButtons`, or to its kin for walls and lights, adds to the array. */
export interface HeaderButton {
  label: string;
  onclick(event: MouseEvent): unknown;
}

export interface SheetLayout {
  title: string;
  groups: FieldGroup[];
  /** Buttons that fill in several fields at once. */
  presets?: { label: string; data: PlainData }[];
  /** Is given only the fields that the user changed. */
  save(changes: PlainData): Promise<unknown>;
}

/** The form that edits a document. */
export class Sheet<Doc extends BaseDocument = BaseDocument> {
  readonly document: Doc;
  readonly #root: ParentNode;
  readonly #layout: () => SheetLayout | null;
  #dialog: HTMLDialogElement | null = null;

  /** @internal `layout` gives null when the user may not see the sheet. */
  constructor(document: Doc, root: ParentNode, layout: () => SheetLayout | null) {
    this.document = document;
    this.#root = root;
    this.#layout = layout;
  }

  get rendered(): boolean {
    return this.#dialog?.open ?? false;
  }

  /** Opens it, if the viewing user may configure the document. */
  render(): this {
    const layout = this.rendered ? null : this.#layout();
    if (!layout) return this;
    this.#dialog = element("dialog", { ariaLabel: layout.title }, this.#form(layout));
    void showModal(this.#root, this.#dialog);
    this.#dialog.querySelector<HTMLElement>("input, select")?.focus();
    return this;
  }

  close(): void {
    this.#dialog?.close();
  }

  async #chooseArt(path: string, control: FieldControl): Promise<void> {
    const file = await choosePicture();
    if (file)
      control.fill(expandObject({ [path]: await this.document.world.images.add(await toTokenArt(file)) }));
  }

  #form({ title, groups, presets = [], save }: SheetLayout): HTMLFormElement {
    const controls: FieldControl[] = [];
    const alert = element("p", { role: "alert", hidden: true });
    const attempt = async (action: () => unknown): Promise<void> => {
      try {
        await action();
      } catch (error) {
        Object.assign(alert, {
          hidden: false,
          textContent: error instanceof Error ? error.message : String(error),
        });
      }
    };
    const button = (label: string, action: (event: MouseEvent) => unknown): HTMLButtonElement =>
      element("button", { type: "button", onclick: (event) => attempt(() => action(event)) }, label);

    const headerButtons: HeaderButton[] = [];
    this.document.world.hooks.callAll(
      `get${this.document.documentName}ConfigHeaderButtons`,
      this,
      headerButtons,
    );
    const header = element(
      "header",
      {},
      element("h2", {}, title),
      ...headerButtons.map(({ label, onclick }) => button(label, onclick)),
      iconButton("close", "Close", () => this.close()),
    );
    const presetButtons = presets.map(({ label, data }) =>
      button(label, () => controls.forEach(({ fill }) => fill(data))),
    );
    const fieldsets = groups.map(({ legend, fields }) => {
      const created = fields.map((field) => createField(field, this.document.source));
      controls.push(...created);
      fields.forEach(({ type, path }, index) => {
        if (type === "image")
          created[index].node.append(button("Choose…", () => this.#chooseArt(path, created[index])));
      });
      return element("fieldset", {}, element("legend", {}, legend), ...created.map(({ node }) => node));
    });
    const body = element("div", { className: "fields" }, ...fieldsets);
    if (presets.length > 0) body.prepend(element("div", { className: "presets" }, ...presetButtons));
    const footer = element(
      "footer",
      {},
      button("Cancel", () => this.close()),
      element("button", { className: "primary" }, "Save"),
    );
    const onsubmit = (event: SubmitEvent): void => {
      event.preventDefault();
      void attempt(async () => {
        await save(Object.assign({}, ...controls.map(({ changes }) => changes())));
        this.close();
      });
    };
    return element("form", { onsubmit }, header, body, alert, footer);
  }
}
