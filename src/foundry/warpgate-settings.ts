import type { HostSettings, SettingDefinition } from "../api/warpgate/host.js";
import { element, windowShowing } from "./dom.js";
import { labelsOf, registerMenu } from "./settings.js";
import { notifyError, text } from "./text.js";

type Value = SettingDefinition["default"];

/**
 * Dependent modules read them under `warpgate`, and they outlast turning the companion on or off. Without the
 * companion Foundry would list them under no module's name, so Sightgate shows them in a window of its own.
 */
export function warpgateSettings(): HostSettings {
  const hasCompanion = Boolean(game.modules.get("warpgate")?.active);
  const definitions = new Map<string, SettingDefinition>();
  if (!hasCompanion) {
    const type = windowShowing("SIGHTGATE.settings.warpgateMenu.name", { width: 560 }, () =>
      form(definitions),
    );
    registerMenu("warpgateMenu", { icon: "fa-solid fa-dungeon", type, restricted: false });
  }
  return {
    register(key, definition) {
      definitions.set(key, definition);
      const { scope, default: initial, choices } = definition;
      const labels = Object.keys(choices ?? {}).map((value) => [value, `SIGHTGATE.${choiceKey(key, value)}`]);
      game.settings.register("warpgate", key, {
        ...labelsOf(`warpgate.${key}`),
        ...(choices && { choices: Object.fromEntries(labels) }),
        scope,
        config: hasCompanion,
        type: initial.constructor as typeof String,
        default: initial,
      });
    },
    get: (key) => game.settings.get("warpgate", key),
  };
}

function choiceKey(key: string, value: string): string {
  return `settings.warpgate.${key}.choices.${value}`;
}

function form(definitions: Map<string, SettingDefinition>): HTMLElement {
  const editable = [...definitions].filter(([, { scope }]) => scope !== "world" || game.user.isGM);
  const rows = editable.map(([key, definition]) => {
    const field = Object.assign(fieldFor(key, definition), { id: `sightgate-warpgate-${key}` });
    return element(
      "div",
      { className: "form-group" },
      element("label", { htmlFor: field.id }, text(`settings.warpgate.${key}.name`)),
      element("div", { className: "form-fields" }, field),
      element("p", { className: "hint" }, text(`settings.warpgate.${key}.hint`)),
    );
  });
  return element("div", { className: "standard-form" }, ...rows);
}

/** A field that saves at each change. */
function fieldFor(key: string, { default: initial, choices }: SettingDefinition): HTMLElement {
  const current = game.settings.get("warpgate", key);
  const save = (value: Value): void => void game.settings.set("warpgate", key, value).catch(notifyError);
  if (typeof initial === "boolean") {
    const box = element("input", { type: "checkbox", checked: Boolean(current) });
    box.onchange = () => save(box.checked);
    return box;
  }
  const options = Object.keys(choices ?? {}).map((value) =>
    element("option", { value }, text(choiceKey(key, value))),
  );
  const field = choices
    ? element("select", {}, ...options)
    : element("input", { type: typeof initial === "number" ? "number" : "text", required: true });
  field.value = String(current);
  field.onchange = () => {
    if (field.reportValidity()) save(initial.constructor(field.value));
  };
  return field;
}
