import { ANIMATIONS } from "../../../scene/light-styles.js";
import { getProperty, type PlainData } from "../../../scene/plain-data.js";
import { element } from "./dom.js";

export type Choice = [value: unknown, label: string];

interface FieldBase {
  label: string;
  /** The dotted path in the document. */
  path: string;
  /** Shown when the document has no value. */
  initial?: unknown;
}

export type Field = FieldBase &
  (
    | { type: "checkbox" }
    | { type: "text" | "color" | "image" }
    | {
        type: "number";
        min?: number;
        max?: number;
        /** What an empty field, which gives null, means. */ empty?: string;
      }
    | { type: "select"; choices: Choice[] }
  );

export interface FieldGroup {
  legend: string;
  fields: Field[];
}

export interface FieldControl {
  node: HTMLLabelElement;
  /** Takes its value from the data if that has one, as though the user had entered it. */
  fill(data: PlainData): void;
  /** What the user changed, as an update. Fields left alone give nothing, so other people's edits survive. */
  changes(): PlainData;
}

interface Control {
  input: HTMLInputElement | HTMLSelectElement;
  read(): unknown;
  write(value: unknown): void;
}

function createSelect(known: Choice[], shown: unknown): Control {
  // A value that another program wrote is offered too, so that it is not taken for the first choice.
  const choices: Choice[] = known.some(([value]) => value === shown)
    ? known
    : [...known, [shown, String(shown)]];
  const input = element("select", {}, ...choices.map(([, label]) => element("option", {}, label)));
  return {
    input,
    read: () => choices[input.selectedIndex][0],
    write: (value) => (input.selectedIndex = choices.findIndex(([choice]) => choice === value)),
  };
}

function createControl(field: Field, shown: unknown): Control {
  if (field.type === "select") return createSelect(field.choices, shown);
  const input = element("input", { type: field.type === "image" ? "text" : field.type });
  if (field.type === "checkbox") {
    return { input, read: () => input.checked, write: (value) => (input.checked = Boolean(value)) };
  }
  // White stands for no colour.
  const blank = field.type === "color" ? "#ffffff" : "";
  const write = (value: unknown): string => (input.value = String(value ?? blank));
  if (field.type !== "number")
    return { input, write, read: () => (input.value === blank ? null : input.value) };
  const { min = "", max = "", empty = "" } = field;
  Object.assign(input, { step: "any", min, max, required: !empty, placeholder: empty });
  return { input, write, read: () => (input.value === blank ? null : input.valueAsNumber) };
}

export function createField(field: Field, data: PlainData): FieldControl {
  const shown = getProperty(data, field.path) ?? field.initial ?? null;
  const { input, read, write } = createControl(field, shown);
  const caption = element("span", {}, field.label);
  let isTouched = false;
  write(shown);
  Object.assign(input, { name: field.path, oninput: () => (isTouched = true) });
  return {
    node: element(
      "label",
      { className: field.type },
      ...(field.type === "checkbox" ? [input, caption] : [caption, input]),
    ),
    fill(preset) {
      const value = getProperty(preset, field.path);
      if (value === undefined) return;
      write(value);
      isTouched = true;
    },
    changes: () => (isTouched ? { [field.path]: read() } : {}),
  };
}

/** The fields of a light's configuration, which lights and tokens keep under different names. */
export function lightFields(prefix: string, units: string): Field[] {
  const named = ANIMATIONS.map((type): Choice => [type, type[0].toUpperCase() + type.slice(1)]);
  const animations: Choice[] = [[null, "None"], ...named];
  const colorations: Choice[] = [
    [1, "Follows the map"],
    [0, "Flat"],
    [10, "Natural"],
    [4, "Burnt in"],
    [8, "Replaces the map's"],
  ];
  const fields: Field[] = [
    { type: "number", path: "bright", label: withUnits("Bright radius", units), min: 0 },
    { type: "number", path: "dim", label: withUnits("Dim radius", units), min: 0 },
    { type: "number", path: "angle", label: "Light angle (°)", min: 1, max: 360 },
    { type: "color", path: "color", label: "Colour" },
    { type: "number", path: "alpha", label: "Colour intensity", min: 0, max: 1 },
    { type: "number", path: "attenuation", label: "Falloff", min: 0, max: 1 },
    { type: "select", path: "coloration", label: "Colouring", choices: colorations, initial: 1 },
    { type: "number", path: "saturation", label: "Saturation", min: -1, max: 1, initial: 0 },
    { type: "number", path: "contrast", label: "Contrast", min: -1, max: 1, initial: 0 },
    { type: "select", path: "animation.type", label: "Animation", choices: animations },
    { type: "number", path: "priority", label: "Priority" },
    { type: "checkbox", path: "negative", label: "Darkness source" },
  ];
  return fields.map((field) => ({ ...field, path: `${prefix}.${field.path}` }));
}

export function withUnits(label: string, units: string): string {
  return units ? `${label} (${units})` : label;
}
