import { getProperty } from "../../scene/plain-data.js";

export interface UsableItem {
  use?(): Promise<unknown>;
  roll?(): Promise<unknown>;
  system?: { level?: number };
}

/** Uses a dnd5e item. Resolves to the level at which it was cast, or 0 if that was called off. */
export async function rollItem(item: UsableItem): Promise<number> {
  const use = item?.use ?? item?.roll;
  if (typeof use !== "function") throw new TypeError("rollItem needs an item of the dnd5e system.");
  const usage = await use.call(item);
  if (!usage) return 0;
  // Newer versions of the system wrap the chat message, and older ones give the level only in its markup.
  const message = getProperty(usage, "message") ?? usage;
  const inMarkup = /data-spell-level="(\d+)"/.exec(String(getProperty(message, "content")))?.[1];
  const recorded =
    getProperty(message, "system.spellLevel") ?? getProperty(message, "flags.dnd5e.use.spellLevel");
  return Number(recorded ?? inMarkup ?? item.system?.level ?? 0);
}
