// A user's own macros lie in their flags, so they are stored, shared between windows and backed up with the world.
import type { World } from "../../main/documents/index.js";
import { asRecord, dataEquals, getProperty, randomId } from "../../scene/plain-data.js";

export interface Macro {
  id: string;
  name: string;
  command: string;
}

const FLAG = "flags.sightgate.macros";
/** Where the first release kept its single draft. */
const DRAFT_KEY = "sightgate-macro";
const UNSAVED_KEY = "sightgate-macro-unsaved";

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
  if (dataEquals(readUnsaved(), { id, name, command }))
    withStorage((storage) => storage.removeItem(UNSAVED_KEY));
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

/** Reading `localStorage` throws where a browser blocks storage. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** Holds an edit until `keepMacro` has stored it. Unlike the world's storage, this outlasts a page that closes at once. */
export function noteUnsaved({ id, name, command }: Macro): void {
  withStorage((storage) => storage.setItem(UNSAVED_KEY, JSON.stringify({ id, name, command })));
}

/** Keeps what an earlier page left unsaved. */
export function recoverMacros(world: World): void {
  // The draft itself is left, since the world may be one that cannot be stored. The flag says that it was taken.
  const isFirstUse = getProperty(world.user.source, FLAG) === undefined;
  const draft = isFirstUse && withStorage((storage) => storage.getItem(DRAFT_KEY));
  if (draft) void keepMacro(world, newMacro(world, "My macro", draft));
  const unsaved = readUnsaved();
  if (unsaved) void keepMacro(world, unsaved);
}

function readUnsaved(): Macro | null | undefined {
  return withStorage((storage) => JSON.parse(storage.getItem(UNSAVED_KEY) ?? "null"));
}
