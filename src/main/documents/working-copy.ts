import type { BaseDocument } from "./document.js";

/** What macros edit in place. Walls and the like are read too often, and in too great numbers, to be copied. */
const COPIED_TYPES = new Set(["Actor", "Item", "ActiveEffect", "Token"]);

const copies = new WeakMap<BaseDocument, Map<string, { stored: unknown; copy: unknown }>>();

/**
 * A field as a document shows it. Macros push to `item.system.parts` and pass that on as an update, which works
 * in Foundry because stored data lies apart. So an object is copied, and the copy lasts until the field changes.
 */
export function workingCopy(document: BaseDocument, field: string): unknown {
  const stored = document.source[field];
  if (typeof stored !== "object" || stored === null || !COPIED_TYPES.has(document.documentName))
    return stored;
  let fields = copies.get(document);
  if (!fields) copies.set(document, (fields = new Map()));
  let entry = fields.get(field);
  if (entry?.stored !== stored) fields.set(field, (entry = { stored, copy: structuredClone(stored) }));
  return entry.copy;
}

/** For a token's actor and its parts, whose fields can return to the very objects that they inherit. */
export function dropWorkingCopies(document: BaseDocument): void {
  copies.delete(document);
}
