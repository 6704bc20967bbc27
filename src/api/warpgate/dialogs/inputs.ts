import { isRecord } from "../../../scene/plain-data.js";
import { assertObject } from "../arguments.js";
import { create, markup } from "./window.js";

export interface MenuInput {
  /** `header`, `info`, `button`, `text`, `password`, `number`, `select`, `checkbox` or `radio`, in any case. */
  type: string;
  /** HTML. */
  label?: string;
  options?: unknown;
  /** What a ticked checkbox or radio button gives. */
  value?: unknown;
}

export interface InputRow {
  row?: HTMLTableRowElement;
  read(): unknown;
}

interface Control {
  element: HTMLElement;
  read(): unknown;
}

const asList = (options: unknown): unknown[] => (Array.isArray(options) ? options : [options]);

/** The markup is fixed, because macros restyle it: a `tr` with a `th` and a `td`, and ids `0qd`, `1qd` and so on. */
export function createInput(input: MenuInput, index: number, checkedText: boolean): InputRow {
  assertObject(input, `Input ${index}`);
  const type = String(input.type).toLowerCase();
  const label = markup(input.label);
  if (type === "button") return { read: () => undefined };
  if (type === "header" || type === "info") {
    const cell = Object.assign(create("td", type === "header" ? create("h2", label) : label), { colSpan: 2 });
    return { row: create("tr", cell), read: () => undefined };
  }
  const { element, read } = createControl(
    type,
    input,
    checkedText ? (label.textContent ?? "").trim() : undefined,
  );
  element.id = `${index}qd`;
  const caption = Object.assign(create("label", label), { htmlFor: element.id });
  // Two open dialogs have the same ids, and the browser would pick the first.
  caption.addEventListener("click", (event) => {
    if ((event.target as Element).closest("a, button")) return;
    event.preventDefault();
    element.focus();
    element.click();
  });
  return { row: create("tr", create("th", caption), create("td", element)), read };
}

function createControl(type: string, input: MenuInput, textWhenChecked: string | undefined): Control {
  if (type === "select") return createSelect(asList(input.options ?? []));
  const element = Object.assign(create("input"), { type });
  const [first, second] = asList(input.options);
  if (type === "text" || type === "password" || type === "number") {
    element.defaultValue = String(first ?? "");
    if (type === "number") element.step = "any";
    return { element, read: () => (type === "number" ? element.valueAsNumber : element.value) };
  }
  if (type !== "checkbox" && type !== "radio") throw new TypeError(`"${input.type}" is not a type of input.`);
  const isRadio = type === "radio";
  element.name = String(isRadio ? (first ?? "radio") : input.label);
  element.defaultChecked = Boolean(isRadio ? second : first);
  const whenChecked =
    textWhenChecked ?? (input.value !== undefined ? input.value : isRadio ? input.label : true);
  return { element, read: () => (element.checked ? whenChecked : textWhenChecked !== undefined && "") };
}

function createSelect(options: unknown[]): Control {
  const choices = options.map((option) => (isRecord(option) ? option : { value: option }));
  const element = create("select");
  for (const { html, value, selected } of choices) {
    element.append(
      Object.assign(create("option", markup(html ?? value)), { defaultSelected: Boolean(selected) }),
    );
  }
  return { element, read: () => choices[element.selectedIndex]?.value };
}
