import { expandObject } from "../../scene/merge.js";
import {
  copyData,
  DataError,
  dataEquals,
  isRecord,
  randomId,
  type PlainData,
} from "../../scene/plain-data.js";
import { ACTOR_LISTS, deltaBetween } from "./actor-delta.js";
import type { Actor, ActorData, TokenActor } from "./actor.js";
import type { DocumentCollection } from "./collection.js";
import type { BaseDocument, DocumentData, DocumentName, OperationOptions } from "./document.js";
import { assertMayCreateOrDelete, assertMayUpdate } from "./permissions.js";
import type { Scene } from "./scene.js";
import { assertRoomFor, completeDocument, completeUpdate, SCENE_LISTS } from "./schema.js";
import { mapInSlices } from "./slices.js";
import type { World } from "./world.js";
import { applyWrites, diffWrites, type Edit, type RecordName } from "./writes.js";

/** A document with the data it is to have. None means that it goes. */
type Outcome = readonly [document: BaseDocument, next: DocumentData | undefined];

/** Turns this window's requests into batches. Everything is checked first, so a refusal changes nothing. */
export class Editor {
  constructor(private readonly world: World) {}

  /** With `"replace"`, a document that has one of the ids gives way in the same write. */
  async create(
    collection: DocumentCollection,
    list: readonly object[],
    options: OperationOptions,
    whenTaken: "refuse" | "replace" = "refuse",
  ): Promise<BaseDocument[]> {
    const { documentName } = collection;
    const { hooks, user } = this.world;
    assertRoomFor(documentName, collection.size + list.length);
    const prepared = await prepareDocuments(documentName, list, options);
    const taken = whenTaken === "refuse" && prepared.find(({ _id }) => collection.has(_id));
    if (taken) refuseId(documentName, taken._id);
    // A game master needs no check, and building 200,000 documents twice would show.
    const drafts = user.isGM && !hooks.has(`preCreate${documentName}`) ? [] : prepared;
    const cancelled = new Set(
      drafts.filter((data) => {
        const draft = collection.build(data);
        assertMayCreateOrDelete(user, "create", draft);
        return !hooks.call(`preCreate${documentName}`, draft, data, options, user.id);
      }),
    );
    const created = prepared.filter((data) => {
      const replaced = collection.get(data._id);
      return !cancelled.has(data) && (!replaced || this.#mayDelete(replaced, options));
    });
    this.#commit(
      collection,
      created.map((data) => ({ id: data._id, writes: [{ path: [], value: data }] })),
      options,
    );
    return created.flatMap((data) => collection.get(data._id) ?? []);
  }

  update(
    collection: DocumentCollection,
    updates: readonly (readonly [BaseDocument, object])[],
    options: OperationOptions,
  ): BaseDocument[] {
    const { documentName } = collection;
    const { hooks, user } = this.world;
    const outcomes = new Map<BaseDocument, DocumentData>();
    for (const [document, update] of updates) {
      assertExists(document);
      const changes = expandObject(copyRecord(update, documentName));
      if (!hooks.call(`preUpdate${documentName}`, document, changes, options, user.id)) continue;
      const current = outcomes.get(document) ?? document.source;
      // The hook may have edited the changes.
      const next = completeUpdate(documentName, current, copyData(changes, documentName), options.recursive);
      assertMayUpdate(user, document, next);
      outcomes.set(document, next);
    }
    const changed = [...outcomes].filter(([document, next]) => !dataEquals(document.source, next));
    const [first] = changed;
    if (first && documentName === "Actor" && (first[0] as Actor).isToken) {
      this.#commitActor(first[0] as Actor, first[1] as ActorData, options);
    } else this.#commit(collection, changed.map(toEdit), options);
    return changed.map(([document]) => document);
  }

  delete(
    collection: DocumentCollection,
    documents: BaseDocument[],
    options: OperationOptions,
  ): BaseDocument[] {
    const doomed = documents.filter((document) => this.#mayDelete(document, options));
    this.#commit(
      collection,
      doomed.map((document) => toEdit([document, undefined])),
      options,
    );
    return doomed;
  }

  /** False if a hook cancels it. */
  #mayDelete(document: BaseDocument, options: OperationOptions): boolean {
    const { hooks, user } = this.world;
    assertExists(document);
    if (document === user) throw new DataError("A user cannot delete themselves.");
    if (document.documentName === "Actor" && document.parent) {
      throw new DataError("This actor belongs to a token: delete the token.");
    }
    assertMayCreateOrDelete(user, "delete", document);
    return hooks.call(`preDelete${document.documentName}`, document, options, user.id);
  }

  #commit(collection: DocumentCollection, edits: Edit[], options: OperationOptions): void {
    const { documentName, parent } = collection;
    if (edits.length === 0) return;
    if (parent) assertExists(parent);
    if (documentName === "Item" || documentName === "ActiveEffect") {
      const list = ACTOR_LISTS[documentName];
      const writes = edits.flatMap(({ id, writes }) =>
        writes.map((write) => ({ ...write, path: [list, [id] as [string], ...write.path] })),
      );
      this.#commitActor(parent as Actor, applyWrites(parent?.source, writes) as ActorData, options);
      return;
    }
    this.world.commit({
      documentName: documentName satisfies RecordName,
      sceneId: parent?.id ?? null,
      edits,
      options: copyData(options, "options"),
      userId: this.world.userId,
    });
  }

  #commitActor(actor: Actor, next: ActorData, options: OperationOptions): void {
    const { token } = actor;
    const outcome: Outcome = token
      ? [token, { ...token.source, delta: deltaBetween((actor as TokenActor).base.source, next) }]
      : [actor, next];
    this.#commit(outcome[0].collection, [toEdit(outcome)], options);
  }
}

function toEdit([document, next]: Outcome): Edit {
  return { id: document.id, writes: next ? diffWrites(document.source, next) : [{ path: [] }] };
}

function copyRecord(data: object, documentName: string): PlainData {
  const copy = copyData(data, documentName);
  if (!isRecord(copy)) throw new DataError(`${documentName} data must be an object.`);
  return copy;
}

function assertExists(document: BaseDocument): void {
  if (!document.exists) throw new DataError(`${document.uuid} has been deleted, or was never saved.`);
}

function refuseId(documentName: string, id: string): never {
  throw new DataError(`The ${documentName} _id "${id}" is taken.`);
}

function assertDistinctIds(list: DocumentData[], documentName: string): void {
  const ids = new Set<string>();
  for (const { _id } of list) {
    if (ids.has(_id)) refuseId(documentName, _id);
    ids.add(_id);
  }
}

/** Copies, completes and checks the data of new documents. */
export async function prepareDocuments(
  documentName: DocumentName,
  list: readonly object[],
  { keepId }: OperationOptions,
): Promise<DocumentData[]> {
  const prepare = (data: object): DocumentData => {
    const copy = expandObject(copyRecord(data, documentName));
    return completeDocument(documentName, keepId ? copy : { ...copy, _id: randomId() });
  };
  const prepared =
    documentName === "Scene"
      ? await Promise.all(list.map((data) => prepareScene(data, prepare)))
      : await mapInSlices(list, prepare);
  assertDistinctIds(prepared, documentName);
  return prepared;
}

/** Embedded documents keep their ids, and are prepared a slice at a time so that the page stays responsive. */
async function prepareScene(data: object, prepare: (data: object) => DocumentData): Promise<DocumentData> {
  const whole = ("snapshot" in data ? (data as Scene).snapshot() : data) as PlainData;
  const lists: PlainData = {};
  for (const [documentName, list] of Object.entries(SCENE_LISTS)) {
    const children = whole[list] ?? [];
    if (!Array.isArray(children)) throw new DataError(`Scene.${list} must be an array.`);
    assertRoomFor(documentName, children.length);
    const complete = (child: object): DocumentData =>
      completeDocument(documentName as RecordName, copyRecord(child, documentName));
    lists[list] = await mapInSlices(children, complete);
    assertDistinctIds(lists[list] as DocumentData[], documentName);
  }
  return { ...prepare({ ...whole, walls: [], lights: [], tokens: [], tiles: [] }), ...lists };
}
