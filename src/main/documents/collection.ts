import { DataError, own } from "../../scene/plain-data.js";
import type { BaseDocument, DocumentData, DocumentName, OperationOptions } from "./document.js";
import type { InputFor } from "./input.js";
import type { World } from "./world.js";

/** A collection whose methods' types check the fields that they are given. */
export type CollectionOf<Doc extends BaseDocument> = DocumentCollection<Doc, InputFor<Doc>>;

/** Documents of one type, in the order of their creation. Iterating gives the documents. */
export class DocumentCollection<
  Doc extends BaseDocument = BaseDocument,
  Input extends object = object,
> implements Iterable<Doc> {
  readonly #documents = new Map<string, Doc>();

  /** @internal */
  constructor(
    readonly world: World,
    readonly documentName: DocumentName,
    readonly parent: BaseDocument | null,
    private readonly documentClass: new (collection: DocumentCollection, data: never) => Doc,
  ) {}

  /** @internal */
  protected get documents(): Map<string, Doc> {
    return this.#documents;
  }

  get size(): number {
    return this.documents.size;
  }

  get contents(): Doc[] {
    return [...this];
  }

  [Symbol.iterator](): IterableIterator<Doc> {
    return this.documents.values();
  }

  get(id: string | null | undefined): Doc | undefined {
    return id == null ? undefined : this.documents.get(id);
  }

  has(id: string): boolean {
    return this.documents.has(id);
  }

  getName(name: string): Doc | undefined {
    return this.find((document) => document.source.name === name);
  }

  find(predicate: (document: Doc) => unknown): Doc | undefined {
    for (const document of this) if (predicate(document)) return document;
    return undefined;
  }

  some(predicate: (document: Doc) => unknown): boolean {
    return this.find(predicate) !== undefined;
  }

  filter(predicate: (document: Doc) => unknown): Doc[] {
    return this.contents.filter(predicate);
  }

  map<Result>(transform: (document: Doc, index: number) => Result): Result[] {
    return this.contents.map(transform);
  }

  forEach(visit: (document: Doc) => void): void {
    this.contents.forEach(visit);
  }

  toObject(): ReturnType<Doc["toObject"]>[] {
    return this.map((document) => document.toObject() as ReturnType<Doc["toObject"]>);
  }

  create(data: readonly (Input | Doc)[], options?: OperationOptions): Promise<Doc[]>;
  /** Resolves to undefined only when a `preCreate` hook cancels it. */
  create(data: Input | Doc, options?: OperationOptions): Promise<Doc>;
  async create(data: object, options?: OperationOptions): Promise<Doc | Doc[]> {
    if (Array.isArray(data)) return this.createDocuments(data, options);
    return (await this.createDocuments([data as Input], options))[0];
  }

  async createDocuments(data: readonly (Input | Doc)[], options: OperationOptions = {}): Promise<Doc[]> {
    return this.#onceWritten(await this.world.editor.create(this, this.#list(data), options), options);
  }

  /** Each update names its document by `_id`. Resolves to the documents that changed. */
  async updateDocuments(updates: readonly Input[], options: OperationOptions = {}): Promise<Doc[]> {
    const pairs = this.#list(updates).map((update) => [this.#require(own(update, "_id")), update] as const);
    return this.#onceWritten(this.world.editor.update(this, pairs, options), options);
  }

  async deleteDocuments(ids: readonly string[], options: OperationOptions = {}): Promise<Doc[]> {
    const documents = [...new Set(this.#list(ids))].map((id) => this.#require(id));
    return this.#onceWritten(this.world.editor.delete(this, documents, options), options);
  }

  /** @internal */
  build(data: DocumentData): Doc {
    return new this.documentClass(this, data as never);
  }

  /** @internal */
  insert(data: DocumentData): Doc {
    const document = this.build(data);
    this.#documents.set(data._id, document);
    return document;
  }

  /** @internal */
  evict(id: string): void {
    this.#documents.delete(id);
  }

  async #onceWritten(documents: BaseDocument[], options: OperationOptions): Promise<Doc[]> {
    if (options.awaitStorage !== false) await this.world.written;
    return documents as Doc[];
  }

  #require(id: unknown): Doc {
    const document = this.get(id as string);
    if (!document) throw new DataError(`There is no ${this.documentName} with the _id "${String(id)}".`);
    return document;
  }

  #list<Element>(list: readonly Element[]): readonly Element[] {
    if (!Array.isArray(list)) throw new DataError(`Give the ${this.documentName} documents as an array.`);
    return list;
  }
}
