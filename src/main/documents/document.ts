import { copyData, DataError, getProperty, type PlainData } from "../../scene/plain-data.js";
import type { DocumentCollection } from "./collection.js";
import type { DataInput, EmbeddedInput } from "./input.js";
import { ownershipLevel, OWNERSHIP_LEVELS, type OwnershipLevel } from "./permissions.js";
import type { User } from "./user.js";
import { workingCopy } from "./working-copy.js";
import type { World } from "./world.js";
import type { RecordName } from "./writes.js";

export type DocumentName = RecordName | "Item" | "ActiveEffect";

/** Any other option, such as `animate`, reaches hooks and `changes$` as it is. */
export interface OperationOptions extends PlainData {
  /** Creates documents under the `_id` in their data. */
  keepId?: boolean;
  /** `false` replaces each top-level field in place of merging it. */
  recursive?: boolean;
  /** `false` resolves as soon as the change is applied, so that no frame is drawn before the next. Default `true`. */
  awaitStorage?: boolean;
}

export interface DocumentData extends PlainData {
  _id: string;
}

export class BaseDocument<Data extends DocumentData = DocumentData> {
  /** @internal */
  readonly collection: DocumentCollection;
  /** @internal */
  stored: Data;

  /** @internal */
  constructor(collection: DocumentCollection, data: Data) {
    this.collection = collection;
    this.stored = data;
  }

  /** The data itself, uncopied. An update replaces it and never changes it, so it can be kept and compared. */
  get source(): Readonly<Data> {
    return this.stored;
  }

  get id(): string {
    return this.stored._id;
  }

  get _id(): string {
    return this.id;
  }

  get documentName(): DocumentName {
    return this.collection.documentName;
  }

  get parent(): BaseDocument | null {
    return this.collection.parent;
  }

  get world(): World {
    return this.collection.world;
  }

  get uuid(): string {
    return `${this.parent ? `${this.parent.uuid}.` : ""}${this.documentName}.${this.id}`;
  }

  /** False once it is deleted, and for a token from `getTokenDocument`. */
  get exists(): boolean {
    return this.collection.get(this.id) === (this as BaseDocument) && (this.parent?.exists ?? true);
  }

  get flags(): Readonly<Record<string, PlainData | undefined>> {
    return (this.readField("flags") ?? {}) as Record<string, PlainData>;
  }

  /** @internal */
  readField(field: string): unknown {
    return workingCopy(this, field);
  }

  /** @internal */
  assignField(field: string, _value: unknown): void {
    throw new DataError(`A ${this.documentName}'s ${field} cannot be assigned: change it with update().`);
  }

  get isOwner(): boolean {
    return this.testUserPermission(this.world.user, "OWNER");
  }

  testUserPermission(user: User, level: OwnershipLevel | number): boolean {
    return ownershipLevel(this, user) >= (typeof level === "number" ? level : OWNERSHIP_LEVELS[level]);
  }

  toObject(): Data {
    return copyData(this.source);
  }

  toJSON(): Data {
    return this.toObject();
  }

  /** Resolves to undefined when nothing changed. */
  async update(changes: DataInput<Data>, options: OperationOptions = {}): Promise<this | undefined> {
    const [updated] = this.world.editor.update(this.collection, [[this, changes]], options);
    if (options.awaitStorage !== false) await this.world.written;
    return updated as this | undefined;
  }

  async delete(options: OperationOptions = {}): Promise<this | undefined> {
    const [deleted] = this.world.editor.delete(this.collection, [this], options);
    if (options.awaitStorage !== false) await this.world.written;
    return deleted as this | undefined;
  }

  getFlag(scope: string, key: string): unknown {
    return getProperty(this.flags, `${scope}.${key}`);
  }

  async setFlag(scope: string, key: string, value: unknown): Promise<this> {
    await this.update({ [`flags.${scope}.${key}`]: value } as DataInput<Data>);
    return this;
  }

  async unsetFlag(scope: string, key: string): Promise<this> {
    const removal = `flags.${scope}.${key}`.replace(/[^.]*$/, "-=$&");
    if (this.getFlag(scope, key) !== undefined) await this.update({ [removal]: null } as DataInput<Data>);
    return this;
  }

  /** @internal */
  get embedded(): readonly DocumentCollection[] {
    return [];
  }

  getEmbeddedCollection(documentName: string): DocumentCollection {
    const collection = this.embedded.find((candidate) => candidate.documentName === documentName);
    if (!collection) throw new DataError(`${this.documentName} documents hold no "${documentName}".`);
    return collection;
  }

  getEmbeddedDocument(documentName: string, id: string): BaseDocument | undefined {
    return this.getEmbeddedCollection(documentName).get(id);
  }

  async createEmbeddedDocuments<Created extends BaseDocument = BaseDocument, Name extends string = string>(
    documentName: Name,
    data: readonly EmbeddedInput<Name>[],
    options?: OperationOptions,
  ): Promise<Created[]> {
    return (await this.getEmbeddedCollection(documentName).createDocuments(data, options)) as Created[];
  }

  async updateEmbeddedDocuments<Name extends string>(
    documentName: Name,
    updates: readonly EmbeddedInput<Name>[],
    options?: OperationOptions,
  ): Promise<BaseDocument[]> {
    return this.getEmbeddedCollection(documentName).updateDocuments(updates, options);
  }

  async deleteEmbeddedDocuments(
    documentName: string,
    ids: readonly string[],
    options?: OperationOptions,
  ): Promise<BaseDocument[]> {
    return this.getEmbeddedCollection(documentName).deleteDocuments(ids, options);
  }
}

export type DocumentClass<Data extends DocumentData, Field extends keyof Data> = new (
  collection: DocumentCollection,
  data: Data,
) => BaseDocument<Data> & Readonly<Pick<Data, Field>>;

/** A base class whose fields read from `source`. The getters live on the prototype, which keeps documents small. */
export function withFields<Data extends DocumentData>() {
  return <Field extends keyof Data & string>(...fields: Field[]): DocumentClass<Data, Field> => {
    class WithFields extends BaseDocument<Data> {}
    for (const field of fields) {
      Object.defineProperty(WithFields.prototype, field, {
        get(this: WithFields): unknown {
          return this.readField(field);
        },
        set(this: WithFields, value: unknown): void {
          this.assignField(field, value);
        },
      });
    }
    return WithFields as DocumentClass<Data, Field>;
  };
}
