import { SETTINGS } from "../../api/warpgate/settings.js";
import type { SettingDefinition } from "../../api/warpgate/index.js";
import type { World } from "../../main/documents/index.js";
import { element } from "../../main/layers/ui/dom.js";
import { checkbox, labelled, select, setOptions, textField } from "../ui/controls.js";

interface SettingControl {
  node: HTMLElement;
  refresh(): void;
}

function controlFor(
  world: World,
  key: string,
  { name, choices, default: fallback }: SettingDefinition,
): SettingControl {
  const value = (): unknown => world.settings.get("warpgate", key);
  const set = (next: unknown): Promise<void> =>
    world.settings.set("warpgate", key, typeof fallback === "number" ? Number(next) : next);
  if (choices) {
    const list = select(name, set);
    return {
      node: labelled(name, list),
      refresh: () => setOptions(list, Object.entries(choices), String(value())),
    };
  }
  if (typeof fallback === "boolean") {
    const box = checkbox(name, set);
    return { node: box.node, refresh: () => (box.value = value() === true) };
  }
  const field = textField(name, "number", set);
  return { node: field.node, refresh: () => (field.value = String(value())) };
}

/** The settings that this user may change. They are read whenever the section unfolds. */
export function settingsForm(world: World): HTMLElement {
  const controls = Object.entries<SettingDefinition>(SETTINGS)
    .filter(([, { scope }]) => scope === "client" || world.user.isGM)
    .map(([key, definition]) => {
      const control = controlFor(world, key, definition);
      control.node.title = definition.hint;
      return control;
    });
  const ontoggle = (): void => controls.forEach(({ refresh }) => refresh());
  return element(
    "details",
    { ontoggle },
    element("summary", {}, "Warp Gate settings"),
    ...controls.map(({ node }) => node),
  );
}
