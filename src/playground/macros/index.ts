import { messageOf } from "../../api/warpgate/arguments.js";
import type { Warpgate } from "../../api/warpgate/index.js";
import { confirm, element } from "../../main/layers/ui/dom.js";
import type { Tabletop } from "../../main/tabletop.js";
import { button, labelled, note, row, select } from "../ui/controls.js";
import { EXAMPLES } from "./examples.js";
import {
  deleteMacro,
  keepMacro,
  keptMacros,
  newMacro,
  noteUnsaved,
  recoverMacros,
  type Macro,
} from "./kept-macros.js";
import "./macros.css";
import type { RunMacro } from "./run-macro.js";
import { addSampleActors } from "./sample-actors.js";
import { settingsForm } from "./settings-form.js";

export { addSampleActors };

interface MacroScope {
  tabletop: Tabletop;
  warpgate: Warpgate;
}

/** Each change of a user has the tokens redrawn, so typing is stored in bursts. */
const SAVE_DELAY_MS = 400;

function describe(result: unknown): string {
  if (typeof result === "string") return result;
  try {
    return JSON.stringify(result, null, 2) ?? "Done.";
  } catch {
    // Such as a token, which refers to itself. The macro has run all the same.
    return "Done.";
  }
}

function optionGroup(label: string, macros: Macro[]): HTMLElement[] {
  const options = macros.map(({ id, name }) => element("option", { value: id }, name || "Unnamed"));
  return options.length > 0 ? [element("optgroup", { label }, ...options)] : [];
}

/** Fills an element with an editor that runs and keeps macros. */
export function mountMacroConsole(parent: HTMLElement, { tabletop, warpgate }: MacroScope): void {
  const { world } = tabletop;
  // An edited example lasts until the page is reloaded, so that the original can be had back.
  const examples = Object.entries(EXAMPLES).map(([name, command]): Macro => ({ id: name, name, command }));
  const name = element("input", { type: "text" });
  const editor = element("textarea", { ariaLabel: "Macro", spellcheck: false, autocapitalize: "off" });
  const output = element("output", { ariaLabel: "Result" });
  let current = examples[0];
  let saving: ReturnType<typeof setTimeout> | undefined;
  let runner: Promise<RunMacro> | undefined;

  const list = (): void => {
    picker.replaceChildren(...optionGroup("Yours", keptMacros(world)), ...optionGroup("Examples", examples));
    picker.value = current.id;
  };
  const save = (): void => {
    if (saving === undefined) return;
    clearTimeout(saving);
    saving = undefined;
    void keepMacro(world, current);
  };
  const open = (id?: string): void => {
    save();
    const all = [...keptMacros(world), ...examples];
    current = all.find((macro) => macro.id === id) ?? all[0];
    const isExample = examples.includes(current);
    [name.value, editor.value] = [current.name, current.command];
    nameField.hidden = deleteButton.hidden = isExample;
    copyButton.textContent = isExample ? "Keep a copy" : "Copy";
    list();
  };
  const add = (title: string, command: string): void => {
    const macro = newMacro(world, title, command);
    // Not awaited: the user starts typing before it is stored.
    void keepMacro(world, macro);
    open(macro.id);
    name.select();
    name.focus();
  };
  const remove = async (): Promise<void> => {
    save();
    if (!(await confirm(parent, `Delete the macro "${current.name}"?`, "Delete"))) return;
    await deleteMacro(world, current.id);
  };
  const show = (text: string, className = ""): void =>
    void Object.assign(output, { textContent: text, className });
  const run = async (): Promise<void> => {
    save();
    show("Running…");
    try {
      runner ??= import("./run-macro.js").then(({ createMacroRunner }) =>
        createMacroRunner(tabletop, warpgate),
      );
      show(describe(await (await runner)({ ...current })));
    } catch (error) {
      show(messageOf(error), "failed");
    }
  };

  const picker = select("Your macros and the examples", open);
  const nameField = labelled("Name", name);
  const copyButton = button("", () => add(current.name, current.command));
  const deleteButton = button("Delete", remove);
  name.oninput = editor.oninput = () => {
    Object.assign(current, { name: name.value, command: editor.value });
    if (examples.includes(current)) return;
    noteUnsaved(current);
    saving ??= setTimeout(save, SAVE_DELAY_MS);
  };
  name.onblur = editor.onblur = save;
  editor.onkeydown = (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void run();
  };
  recoverMacros(world);
  // Another window may have changed them.
  world.hooks.on("updateUser", (user) => {
    if (user !== world.user || saving !== undefined) return;
    const kept = keptMacros(world).find(({ id }) => id === current.id);
    const isSame =
      examples.includes(current) || (kept?.name === current.name && kept.command === current.command);
    if (isSame) list();
    else open(current.id);
  });

  open();
  parent.append(
    element(
      "div",
      { className: "macro-console" },
      note(
        "Paste a Foundry macro, or write one. It has warpgate, canvas, game, and the selected token and its actor.",
      ),
      picker,
      row(
        button("New", () => add("New macro", "")),
        copyButton,
        deleteButton,
      ),
      nameField,
      editor,
      button("Run", run, { className: "primary", title: "Ctrl+Enter" }),
      output,
      settingsForm(world),
    ),
  );
}
