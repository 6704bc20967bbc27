import type { Warpgate } from "../../api/warpgate/index.js";
import type { Tabletop } from "../../main/tabletop.js";
import type { PlainData } from "../../scene/plain-data.js";
import { keptMacros, type Macro } from "./kept-macros.js";
import { createGlobals } from "./scope/globals.js";

/** `given` adds variables, or replaces those such as `token`. */
export type RunMacro = (macro: Pick<Macro, "name" | "command">, given?: PlainData) => Promise<unknown>;

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

export function createMacroRunner(tabletop: Tabletop, warpgate: Warpgate): RunMacro {
  const findMacro = (field: "id" | "name") => (value: string) => {
    const macro = keptMacros(tabletop.world).find((kept) => kept[field] === value);
    return macro && { ...macro, execute: (given?: PlainData) => run(macro, given) };
  };
  const globals = createGlobals(tabletop, warpgate, { get: findMacro("id"), getName: findMacro("name") });

  const run: RunMacro = async (macro, given = {}) => {
    const { scene } = tabletop;
    const [token] = tabletop.tokens.controlled;
    const actor = token?.actor;
    const speaker = { scene: scene?.id, token: token?.id, actor: actor?.id, alias: token?.name };
    const variables = {
      scene,
      token,
      _token: token,
      actor,
      speaker,
      character: null,
      args: [],
      scope: given,
    };
    const scope = Object.assign(Object.create(globals), variables, given);
    // Unlike parameters, `with` runs a getter only when the macro uses its name, and lets it declare its own `token`.
    const script = new AsyncFunction(`with (arguments[0]) {${macro.command}\n}`);
    try {
      return await script.call({ ...macro }, scope);
    } catch (error) {
      if (!(error instanceof ReferenceError) || !/is not defined$|find variable: \w+$/.test(error.message))
        throw error;
      throw new ReferenceError(`${error.message}: the playground has no game system and no other modules.`, {
        cause: error,
      });
    }
  };
  return run;
}
