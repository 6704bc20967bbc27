import { expandObject, mergeData } from "../../scene/merge.js";
import { copyData, type PlainData } from "../../scene/plain-data.js";
import type { TokenData } from "../../scene/types.js";
import { ACTOR_LISTS, applyDelta } from "./actor-delta.js";
import { DocumentCollection, type CollectionOf } from "./collection.js";
import { withFields, type BaseDocument, type DocumentData } from "./document.js";
import type { DataInput } from "./input.js";
import { completeDocument } from "./schema.js";
import type { TokenDocument } from "./token.js";
import { dropWorkingCopies } from "./working-copy.js";

export interface ItemData extends DocumentData {
  name: string;
  type: string;
  img: string | null;
  system: PlainData;
}

export interface EffectData extends DocumentData {
  name: string;
  img: string | null;
  disabled: boolean;
  statuses: string[];
  changes: PlainData[];
}

export interface ActorData extends ItemData {
  /** A value of `OWNERSHIP_LEVELS` for each user id, and for `default`. */
  ownership: Record<string, number>;
  prototypeToken: Partial<TokenData>;
  items: ItemData[];
  effects: EffectData[];
}

export class Item extends withFields<ItemData>()("name", "type", "img", "system") {
  override get source(): Readonly<ItemData> {
    (this.collection as ActorParts).follow();
    return this.stored;
  }
}

export class ActiveEffect extends withFields<EffectData>()("name", "img", "disabled", "statuses", "changes") {
  override get source(): Readonly<EffectData> {
    (this.collection as ActorParts).follow();
    return this.stored;
  }
}

/** Items or effects. Their data lies in the actor's, so the documents catch up whenever they are read. */
class ActorParts<Doc extends BaseDocument = BaseDocument> extends DocumentCollection<Doc> {
  #followed: unknown;

  protected override get documents(): Map<string, Doc> {
    this.follow();
    return super.documents;
  }

  follow(): void {
    const list = this.parent?.source[ACTOR_LISTS[this.documentName as keyof typeof ACTOR_LISTS]];
    if (list === this.#followed) return;
    this.#followed = list;
    const documents = super.documents;
    const known = new Map(documents);
    documents.clear();
    for (const data of list as DocumentData[]) {
      const document = known.get(data._id) ?? this.build(data);
      if (document.stored !== data) dropWorkingCopies(document);
      document.stored = data;
      documents.set(data._id, document);
    }
  }
}

export class Actor extends withFields<ActorData>()(
  "name",
  "type",
  "img",
  "system",
  "ownership",
  "prototypeToken",
) {
  readonly items: CollectionOf<Item> = new ActorParts(this.world, "Item", this, Item);
  readonly effects: CollectionOf<ActiveEffect> = new ActorParts(
    this.world,
    "ActiveEffect",
    this,
    ActiveEffect,
  );

  /** The unlinked token that this actor belongs to, or null for an actor of the world. */
  get token(): TokenDocument | null {
    return null;
  }

  get isToken(): boolean {
    return this.token !== null;
  }

  /** @internal */
  override get embedded(): readonly DocumentCollection[] {
    return [this.items, this.effects];
  }

  /** @internal As in Foundry, a prototype token knows its actor and has `toObject`. */
  override readField(field: string): unknown {
    const value = super.readField(field);
    if (field !== "prototypeToken" || Object.hasOwn(value as object, "toObject")) return value;
    const toObject = (): object => copyData({ ...(value as object) });
    return Object.defineProperties(value, { actor: { value: this }, toObject: { value: toObject } });
  }

  /** An unsaved token made from the prototype token and `data`, with one of the wildcard images chosen. */
  async getTokenDocument(data: DataInput<TokenData> = {}): Promise<TokenDocument> {
    const defaults = { name: this.name, texture: { src: this.img } };
    const prototype = mergeData(defaults, { ...this.source.prototypeToken, actorId: this.id });
    if (prototype.randomImg) {
      const images = await this.getTokenImages();
      prototype.texture = {
        ...(prototype.texture as object),
        src: images[Math.floor(Math.random() * images.length)],
      };
    }
    const merged = mergeData(prototype, expandObject(copyData(data as PlainData, "Token")));
    return this.world.unsavedTokens.build(completeDocument("Token", copyData(merged)));
  }

  /** A page cannot list a folder, so a wildcard names its choices: `wolf-{grey,black}.png`. */
  async getTokenImages(): Promise<string[]> {
    const source = this.prototypeToken.texture?.src ?? this.img;
    if (!source) return [];
    const choices = this.prototypeToken.randomImg ? /\{([^{}]*)\}/.exec(source) : null;
    return choices
      ? choices[1].split(",").map((choice) => source.replace(choices[0], () => choice))
      : [source];
  }
}

/** The actor of an unlinked token: the base actor seen through the token's delta. */
export class TokenActor extends Actor {
  #madeFrom: unknown[] = [];

  constructor(
    private readonly owner: TokenDocument,
    readonly base: Actor,
  ) {
    super(base.collection, base.source);
  }

  override get source(): Readonly<ActorData> {
    const [base, delta] = [this.base.source, this.owner.source.delta];
    if (this.#madeFrom[0] !== base || this.#madeFrom[1] !== delta) {
      this.#madeFrom = [base, delta];
      this.stored = applyDelta(base, delta);
      dropWorkingCopies(this);
    }
    return this.stored;
  }

  override get token(): TokenDocument {
    return this.owner;
  }

  override get parent(): TokenDocument {
    return this.owner;
  }

  override get exists(): boolean {
    return this.owner.exists && this.owner.actor === this;
  }
}
