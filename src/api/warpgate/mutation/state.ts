import { asRecord, isEmpty, own, type PlainData } from "../../../scene/plain-data.js";
import type { HostActor, HostDocument, HostToken } from "../host.js";
import { readStack, storedForm, type MutationData } from "./stored-stack.js";

export const ACTOR_LISTS = { Item: "items", ActiveEffect: "effects" } as const;

/** Embedded documents by id. */
export type Documents = Record<string, PlainData>;

/** All that a mutation can change, as one tree of stored data. */
export type State = {
  token: PlainData;
  /** Without its embedded documents and its stack. */
  actor: PlainData;
  embedded: Record<string, Documents>;
  stack: MutationData[];
};

/** Whom a change is for. A revert may have no token left to change. */
export interface Subject {
  token: HostToken | null;
  actor: HostActor | null;
}

/** `documentNames` adds to the items and effects any other embedded types, and throws for an unknown one. */
export function readState({ token, actor }: Subject, documentNames: string[] = []): State {
  const embedded: State["embedded"] = {};
  for (const documentName of [...Object.keys(ACTOR_LISTS), ...documentNames]) {
    const documents = [...(actor?.getEmbeddedCollection(documentName) ?? [])];
    embedded[documentName] = Object.fromEntries(
      documents.map((document) => [document.id, document.toObject()]),
    );
  }
  return { token: readPart(token), actor: readPart(actor), embedded, stack: actor ? readStack(actor) : [] };
}

/** One document's share of a State. */
export function readPart(document: HostDocument | null): PlainData {
  const data = document?.toObject() ?? {};
  const { delta, ...token } = data;
  const { items, effects, ...actor } = data;
  if (document?.documentName === "Token") return token;
  return document?.documentName === "Actor" ? withoutStack(actor) : data;
}

export function withoutStack(actor: PlainData): PlainData {
  return own(actor.flags, "warpgate") === undefined ? actor : withStack(actor, []);
}

/** An empty stack leaves nothing behind. */
export function withStack(actor: PlainData, stack: MutationData[]): PlainData {
  const { warpgate, ...flags } = asRecord(actor.flags);
  const { mutate, ...others } = asRecord(warpgate);
  const scope = stack.length > 0 ? { ...others, mutate: stack.map(storedForm) } : others;
  return { ...actor, flags: isEmpty(scope) ? flags : { ...flags, warpgate: scope } };
}
