import type { PlainData } from "../../../scene/plain-data.js";
import { assertCallbacks, assertObject, reportError } from "../arguments.js";
import type { Host } from "../host.js";
import { createInput, type MenuInput } from "./inputs.js";
import { create, markup, openWindow, type OpenDialog } from "./window.js";

export interface MenuResult {
  /** One value for each input. Absent when the menu was closed. */
  inputs?: unknown[];
  buttons: unknown;
}

export interface MenuButton {
  /** HTML. */
  label: string;
  value?: unknown;
  default?: boolean;
  /** May edit the result. It is not awaited. */
  callback?(result: MenuResult, html: unknown): unknown;
}

export interface MenuData {
  inputs?: MenuInput[];
  buttons?: MenuButton[];
}

/** `html` is a jQuery object whose first element holds the table of inputs. */
export interface MenuConfig {
  title?: string;
  defaultButton?: string;
  options?: PlainData;
  /** Checkboxes and radio buttons give their label's text, or `""`. */
  checkedText?: boolean;
  render?(html: unknown): unknown;
  /** Decides the result when the menu is closed without a button. */
  close?(resolve: (result: MenuResult) => void, html: unknown): unknown;
}

export interface ButtonDialogData {
  buttons: Pick<MenuButton, "label" | "value" | "default">[];
  title?: string;
  /** HTML. */
  content?: string;
  options?: PlainData;
}

function assertButtons(buttons: unknown): void {
  if (!Array.isArray(buttons)) throw new TypeError("buttons must be an array.");
  buttons.forEach((button, i) => assertObject(button, `Button ${i}`));
}

export function buttonDialog(
  host: Host,
  data: ButtonDialogData,
  direction: "row" | "column" = "row",
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    assertObject(data, "The dialog's data");
    assertButtons(data.buttons);
    const buttons = data.buttons.map((button) => ({
      label: markup(button.label),
      isDefault: button.default,
      press(dialog: OpenDialog): void {
        dialog.close();
        resolve(button.value);
      },
    }));
    const { title = "", content, options } = data;
    openWindow(host, {
      title,
      content: [markup(content)],
      buttons,
      direction: /^col/i.test(String(direction)) ? "column" : "row",
      options,
      onDismiss: () => resolve(false),
    }).catch(reject);
  });
}

export function menu(host: Host, data: MenuData = {}, config: MenuConfig = {}): Promise<MenuResult> {
  return new Promise((resolve, reject) => {
    assertObject(data, "The menu's data");
    assertCallbacks(config, ["render", "close"]);
    const { inputs = [], buttons: given = [] } = data;
    const { title = "Prompt", defaultButton = "Ok", options, checkedText = false } = config;
    if (!Array.isArray(inputs)) throw new TypeError("inputs must be an array.");
    assertButtons(given);
    const fields = inputs.map((input, index) => createInput(input, index, checkedText));
    const table = create("table", create("tbody", ...fields.flatMap(({ row }) => row ?? [])));
    table.style.width = "100%";
    const attempt = async (callback: () => unknown): Promise<unknown> => callback();
    const report = (error: unknown): void => reportError(host, error);
    const choices: MenuButton[] = given.length > 0 ? given : [{ label: defaultButton, value: true }];
    const buttons = choices.map((button) => ({
      label: markup(button.label),
      isDefault: button.default,
      press(dialog: OpenDialog): void {
        const result = { inputs: fields.map(({ read }) => read()), buttons: button.value };
        attempt(() => button.callback?.(result, dialog.html)).catch(report);
        dialog.close();
        resolve(result);
      },
    }));
    const onDismiss = (html: unknown): void => {
      attempt(() => (config.close ? config.close(resolve, html) : resolve({ buttons: false }))).catch(reject);
    };
    openWindow(host, { title, content: [table], buttons, options, onDismiss }).then(
      ({ html }) => attempt(() => config.render?.(html)).catch(report),
      reject,
    );
  });
}

export async function dialog(
  host: Host,
  inputs: MenuInput | MenuInput[],
  title = "Prompt",
  submitLabel = "Ok",
): Promise<unknown[] | false> {
  const result = await menu(host, { inputs: [inputs].flat() }, { title, defaultButton: submitLabel });
  return result.inputs ?? false;
}
