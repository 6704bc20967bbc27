import { messageOf } from "../../api/warpgate/arguments.js";
import type { Warpgate } from "../../api/warpgate/index.js";
import { element } from "../../main/layers/ui/dom.js";
import type { Tabletop } from "../../main/tabletop.js";
import { button, note, select, setOptions, type Option } from "../ui/controls.js";
import { EXAMPLES } from "./examples.js";
import "./macros.css";
import { addSampleActors } from "./sample-actors.js";
import { settingsForm } from "./settings-form.js";

export { addSampleActors };

interface MacroScope {
  tabletop: Tabletop;
  warpgate: Warpgate;
}

const OWN_MACRO = "My macro";
const DRAFT_KEY = "sightgate-macro";
const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

async function runMacro(source: string, { tabletop, warpgate }: MacroScope): Promise<unknown> {
  const [token] = tabletop.tokens.controlled;
  const scope = { tabletop, warpgate, scene: tabletop.scene, token, actor: token?.actor };
  // The block lets a macro declare its own `token` or `actor`.
  return new AsyncFunction(...Object.keys(scope), `{${source}\n}`)(...Object.values(scope));
}

/** Reading `localStorage` throws where a browser blocks storage. The draft then lasts as long as the page. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Fills an element with an editor that runs macros. Returns a function that removes it. */
export function mountMacroConsole(parent: HTMLElement, scope: MacroScope): () => void {
  const sources: Record<string, string> = {
    ...EXAMPLES,
    [OWN_MACRO]: withStorage((storage) => storage.getItem(DRAFT_KEY)) ?? "",
  };
  const titles = Object.keys(sources).map((title): Option => [title, title]);
  const editor = element("textarea", { ariaLabel: "Macro", spellcheck: false, autocapitalize: "off" });
  const output = element("output", { ariaLabel: "Result" });
  const choose = (title: string): void => {
    setOptions(picker, titles, title);
    editor.value = sources[title];
  };
  const picker = select("Example", choose);
  const show = (text: string, className = ""): void =>
    void Object.assign(output, { textContent: text, className });
  const run = async (): Promise<void> => {
    show("Running…");
    try {
      const result = await runMacro(editor.value, scope);
      show(typeof result === "string" ? result : (JSON.stringify(result, null, 2) ?? "Done."));
    } catch (error) {
      show(messageOf(error), "failed");
    }
  };
  editor.oninput = () => {
    sources[picker.value] = editor.value;
    // An edited example lasts until the page is reloaded, so that the original can be had back.
    if (picker.value === OWN_MACRO) withStorage((storage) => storage.setItem(DRAFT_KEY, editor.value));
  };
  editor.onkeydown = (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void run();
  };
  choose(sources[OWN_MACRO] ? OWN_MACRO : titles[0][0]);
  const node = element(
    "div",
    { className: "macro-console" },
    note("A macro has warpgate, tabletop, scene, and the selected token and its actor."),
    picker,
    editor,
    button("Run", run, { className: "primary", title: "Ctrl+Enter" }),
    output,
    settingsForm(scope.tabletop.world),
  );
  parent.append(node);
  return () => node.remove();
}
