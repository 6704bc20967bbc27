import { element } from "../../main/layers/ui/dom.js";
import { formatCount } from "../../scene/limits.js";
import { PAGE_ICONS, type PageIcon } from "./icons.js";

/** What a control does. If it fails, now or later, the page shows why. */
type Action<Value = void> = (value: Value) => unknown;
export type Option = [value: string, label: string];

export interface Field<Value> {
  node: HTMLElement;
  value: Value;
}

/** Awaiting makes a promise that nothing handles, so the page hears of a failure even if its source caught it. */
export async function run<Value>(action: Action<Value> | undefined, value: Value): Promise<void> {
  await action?.(value);
}

export function button(
  label: string,
  action: Action,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return element(
    "button",
    { type: "button", onclick: () => void run(action, undefined), ...properties },
    label,
  );
}

export function iconButton(
  icon: PageIcon,
  caption: string,
  label: string,
  action: Action,
): HTMLButtonElement {
  const node = button("", action, { title: label, ariaLabel: label });
  node.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${PAGE_ICONS[icon]}"/></svg>`;
  if (caption) node.append(element("span", {}, caption));
  return node;
}

export function select(label: string, action?: Action<string>): HTMLSelectElement {
  const node = element("select", {
    ariaLabel: label,
    title: label,
    onchange: () => void run(action, node.value),
  });
  return node;
}

/** Leaves equal options alone, because replacing them would close an open list. */
export function setOptions(node: HTMLSelectElement, options: Option[], chosen: string): void {
  const shown = [...node.options].map(({ value, textContent }) => [value, textContent]);
  if (JSON.stringify(shown) !== JSON.stringify(options)) {
    node.replaceChildren(...options.map(([value, label]) => element("option", { value }, label)));
  }
  node.value = chosen;
}

export const optionOf = ({ id, name }: { id: string; name: string }): Option => [id, name];

/** Leaves equal text alone, which a screen reader would announce again. */
export function setText(node: HTMLElement, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** Buttons of which one is pressed: the first, to begin with. */
export function switchButtons<Value extends string>(
  label: string,
  choices: Record<Value, string>,
  action: Action<Value>,
): HTMLElement {
  const buttons = Object.entries<string>(choices).map(([value, caption], index) => {
    const press = (): unknown => {
      buttons.forEach((each, i) => (each.ariaPressed = String(i === index)));
      return action(value as Value);
    };
    return button(caption, press, { ariaPressed: String(index === 0) });
  });
  return element("div", { className: "switch", role: "group", ariaLabel: label }, ...buttons);
}

export const row = (...children: Node[]): HTMLElement => element("div", { className: "row" }, ...children);
export const heading = (text: string): HTMLElement => element("h3", {}, text);
export const note = (text: string): HTMLElement => element("p", {}, text);

export function labelled(label: string, ...controls: Node[]): HTMLElement {
  return element("label", { className: "field" }, element("span", {}, label), ...controls);
}

function field<Value>(node: HTMLElement, read: () => Value, write: (value: Value) => void): Field<Value> {
  return {
    node,
    get value() {
      return read();
    },
    set value(value) {
      write(value);
    },
  };
}

export function checkbox(label: string, action?: Action<boolean>): Field<boolean> {
  const input = element("input", { type: "checkbox", onchange: () => void run(action, input.checked) });
  return field(
    labelled(label, input),
    () => input.checked,
    (value) => (input.checked = value),
  );
}

export function textField(
  label: string,
  type: "text" | "number" | "color",
  action?: Action<string>,
): Field<string> {
  const input = element("input", { type });
  return typedField(labelled(label, input), input, () => input.value, action);
}

/** A number that is out of range is refused in the browser's own words. */
export function numberField(
  label: string,
  { min, max }: { min: number; max: number },
  action: Action<number>,
): Field<number> {
  const input = element("input", {
    type: "number",
    step: "any",
    required: true,
    min: String(min),
    max: String(max),
  });
  return typedField(labelled(label, input), input, () => input.valueAsNumber, action);
}

/** A name that is edited where it stands. It cannot be empty. */
export function nameInput(action: Action<string>): Field<string> {
  const input = element("input", { type: "text", className: "name", required: true, pattern: ".*\\S.*" });
  return typedField(input, input, () => input.value.trim(), action);
}

/** An update from elsewhere does not wipe what is being typed. */
function typedField<Value>(
  node: HTMLElement,
  input: HTMLInputElement,
  read: () => Value,
  action?: Action<Value>,
): Field<Value> {
  let isBeingTyped = false;
  input.oninput = () => (isBeingTyped = true);
  input.onchange = () => {
    isBeingTyped = false;
    if (input.reportValidity()) void run(action, read());
  };
  input.onblur = () => (isBeingTyped = false);
  return field(node, read, (value) => isBeingTyped || (input.value = String(value)));
}

/** A slider over a list of values. One that is set from outside the list is kept until the slider moves. */
export function slider(label: string, steps: readonly number[], action?: Action<number>): Field<number> {
  const input = element("input", {
    type: "range",
    min: "0",
    max: String(steps.length - 1),
    ariaLabel: label,
  });
  const output = element("output", { ariaHidden: "true" });
  let current = steps[0];
  const write = (value: number): void => {
    current = value;
    input.valueAsNumber = Math.max(
      0,
      steps.findLastIndex((step) => step <= value),
    );
    output.value = input.ariaValueText = formatCount(value);
  };
  input.oninput = () => {
    write(steps[input.valueAsNumber]);
    void run(action, current);
  };
  write(current);
  input.id = `slider-${label}`;
  const node = Object.assign(labelled(label, output, input), { htmlFor: input.id });
  return field(node, () => current, write);
}

export function download(content: Blob, fileName: string): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: fileName.replace(/[\\/:*?"<>|\p{Cc}]+/gu, "-") }).click();
  // The browser reads the blob some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
