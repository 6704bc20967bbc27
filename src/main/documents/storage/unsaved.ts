import type { Stamp } from "../sync/stamps.js";
import type { World } from "../world.js";
import { isWholeRecord, type Batch, type RecordName } from "../writes.js";
import { PICTURE_FIELDS, type Order } from "./format.js";

/** What has changed of one top-level document. */
export interface UnsavedDocument {
  type: RecordName;
  id: string;
  order?: Order;
  pictures: boolean;
  /** By type, then by id. Those that are new have their place in the collection. */
  children: Map<RecordName, Map<string, Order | undefined>>;
}

/** Which documents have changed since they were last stored. Their data is read when they are. */
export class Unsaved {
  readonly documents = new Map<string, UnsavedDocument>();

  /** Call it before the batch is applied, so that a new document can be told from a replaced one. */
  addBatch(world: World, { documentName, sceneId, edits }: Batch, stamp: Stamp): void {
    const collection = world.collectionOf(documentName, sceneId);
    edits.forEach(({ id, writes }, index) => {
      const isNew = !collection?.has(id) && writes.some(isWholeRecord);
      const order: Order | undefined = isNew ? [stamp.time, index] : undefined;
      if (sceneId !== null) return this.#addChild(sceneId, documentName, id, order);
      const pictures = writes.some(({ path }) => PICTURE_FIELDS.includes(path[0]));
      this.#add(documentName, id, order, pictures);
    });
  }

  addWorld(world: World): void {
    for (const collection of world.collections) {
      collection.contents.forEach(({ id }, index) =>
        this.#add(collection.documentName as RecordName, id, [0, index]),
      );
    }
  }

  addLater(later: Unsaved): void {
    for (const { type, id, order, pictures, children } of later.documents.values()) {
      this.#add(type, id, order, pictures);
      for (const [childType, orders] of children) {
        for (const [childId, childOrder] of orders) this.#addChild(id, childType, childId, childOrder);
      }
    }
  }

  #add(type: RecordName, id: string, order?: Order, pictures = false): UnsavedDocument {
    const name = `${type}.${id}`;
    const document: UnsavedDocument = this.documents.get(name) ?? { type, id, pictures, children: new Map() };
    document.order = order ?? document.order;
    document.pictures ||= pictures;
    this.documents.set(name, document);
    return document;
  }

  #addChild(sceneId: string, type: RecordName, id: string, order: Order | undefined): void {
    const { children } = this.#add("Scene", sceneId);
    const orders = children.get(type) ?? new Map<string, Order | undefined>();
    children.set(type, orders.set(id, order ?? orders.get(id)));
  }
}
