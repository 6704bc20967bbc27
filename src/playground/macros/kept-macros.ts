// A user's own macros lie in their flags, so they are stored, shared between windows and backed up with the world.
import type { World } from "../../main/documents/index.js";
import { asRecord, getProperty, randomId } from "../../scene/plain-data.js";

export interface Macro {
  id: string;
  name: string;
  command: string;
}

const FLAG = "flags.sightgate.macros";
/** Where the first release kept its single draft. */
const DRAFT_KEY = "sightgate-macro";

/** In the order of their names. */
export function keptMacros(world: World): Macro[] {
  return Object.entries(asRecord(getProperty(world.user.source, FLAG)))
    .map(([id, data]) => ({
      id,
      name: String(asRecord(data).name ?? ""),
      command: String(asRecord(data).command ?? ""),
    }))
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}

export async function keepMacro(world: World, { id, name, command }: Macro): Promise<void> {
  await world.user.update({ [`${FLAG}.${id}`]: { name, command } });
}

export async function deleteMacro(world: World, id: string): Promise<void> {
  await world.user.update({ [`${FLAG}.-=${id}`]: null });
}

/** A macro under a name that no other has. It is not kept yet. */
export function newMacro(world: World, wanted: string, command: string): Macro {
  const taken = new Set(keptMacros(world).map(({ name }) => name));
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted} ${number}`;
  return { id: randomId(), name, command };
}

/** The draft itself is left, since the world may be one that cannot be stored. The flag says that it was taken. */
export async function adoptDraft(world: World): Promise<void> {
  if (getProperty(world.user.source, FLAG) !== undefined) return;
  let draft: string | null = null;
  try {
    draft = localStorage.getItem(DRAFT_KEY);
  } catch {
    // A browser that blocks storage has no draft.
  }
  if (draft) await keepMacro(world, newMacro(world, "My macro", draft));
}
