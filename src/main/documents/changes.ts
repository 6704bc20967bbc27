import { diffData } from "../../scene/merge.js";
import { isEmpty, type PlainData } from "../../scene/plain-data.js";
import { ACTOR_LISTS } from "./actor-delta.js";
import type { Actor } from "./actor.js";
import type { DocumentCollection } from "./collection.js";
import type { BaseDocument, DocumentData, DocumentName } from "./document.js";
import type { TokenDocument } from "./token.js";
import { applyWrites, isWholeRecord, type Batch } from "./writes.js";

export type ChangeAction = "create" | "update" | "delete";

/** What one operation did to documents of one type and parent. The three arrays run in step. */
export interface DocumentChange {
  action: ChangeAction;
  documentName: DocumentName;
  parent: BaseDocument | null;
  documents: BaseDocument[];
  /** For an update: `_id` and the fields that differ, nested, with `"-=key": null` for a removed one. */
  changes: PlainData[];
  /** For an update: each document's `source` before it. */
  previous: DocumentData[];
  options: PlainData;
  userId: string;
}

/** Groups what happens to single documents into as few changes as keep its order. */
class ChangeList {
  readonly changes: DocumentChange[] = [];

  constructor(private readonly batch: Batch) {}

  add(action: ChangeAction, document: BaseDocument): DocumentChange {
    const { documentName, parent } = document;
    let change = this.changes.at(-1);
    if (change?.action !== action || change.documentName !== documentName || change.parent !== parent) {
      const { options, userId } = this.batch;
      change = { action, documentName, parent, documents: [], changes: [], previous: [], options, userId };
      this.changes.push(change);
    }
    change.documents.push(document);
    return change;
  }

  addUpdate(document: BaseDocument, previous: DocumentData): void {
    const difference = diffData(previous, document.source);
    if (document.documentName === "Actor") {
      for (const list of Object.values(ACTOR_LISTS)) delete difference[list];
    }
    if (isEmpty(difference)) return;
    const change = this.add("update", document);
    change.changes.push({ ...difference, _id: document.id });
    change.previous.push(previous);
  }
}

/** Applies a batch to its collection and says what changed, items and effects included. */
export function applyBatch(collection: DocumentCollection, batch: Batch): DocumentChange[] {
  const [records, parts] = [new ChangeList(batch), new ChangeList(batch)];
  for (const { id, writes } of batch.edits) {
    const document = collection.get(id);
    const next = applyWrites(document?.source, writes) as DocumentData | undefined;
    if (document && next && !writes.some(isWholeRecord)) {
      const previous = document.source;
      const reportActor = watchActor(affectedActor(document, next), parts);
      document.stored = next;
      records.addUpdate(document, previous);
      reportActor?.();
      continue;
    }
    if (document) records.add("delete", document);
    // A document that is replaced keeps its place in the list.
    if (next) records.add("create", collection.insert(next));
    else collection.evict(id);
  }
  return [...records.changes, ...parts.changes];
}

function affectedActor(document: BaseDocument, next: DocumentData): Actor | null {
  if (document.documentName === "Actor") return document as Actor;
  const deltaChanges = document.documentName === "Token" && next.delta !== document.source.delta;
  return deltaChanges ? (document as TokenDocument).actor : null;
}

/** Notes an actor's state, and returns a function that reports how it has changed since. */
function watchActor(actor: Actor | null, list: ChangeList): (() => void) | undefined {
  if (!actor) return undefined;
  const parts = (): BaseDocument[] => actor.embedded.flatMap((collection) => collection.contents);
  const source = actor.source;
  const before = new Map(parts().map((part) => [part, part.source]));
  return () => {
    if (actor.isToken) list.addUpdate(actor, source);
    for (const part of parts()) {
      const previous = before.get(part);
      if (previous) list.addUpdate(part, previous);
      else list.add("create", part);
      before.delete(part);
    }
    for (const part of before.keys()) list.add("delete", part);
  };
}
