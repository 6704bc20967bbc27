import { apply, can, complete, isGM, lineage, LISTS, merge, owns } from "../records.js";
import { Hooks } from "./hooks.js";
import { Level } from "./level.js";
import { constrainMovement } from "./movement.js";

const instances = new Map();
let operations = 0;

export async function request(event, data) {
  const { error, result } = await game.socket.emitWithAck(event, data);
  if (error) throw new Error(error);
  return result;
}

/** As in Foundry, it iterates over its values. */
export class Collection {
  constructor(private readonly list) {}
  get contents() {
    return this.list();
  }
  get size() {
    return this.contents.length;
  }
  [Symbol.iterator]() {
    return this.contents.values();
  }
  has = (id) => Boolean(this.get(id));
  get = (id) => this.find((entry) => entry.id === id);
  getName = (name) => this.find((entry) => entry.name === name);
  find = (test) => this.contents.find(test);
  filter = (test) => this.contents.filter(test);
  forEach = (visit) => this.contents.forEach(visit);
  map = (transform) => this.contents.map(transform);
}

export function collectionOf(type, parent = null) {
  const records = () => (parent ? parent._source[LISTS[type]] : game.data[type]);
  return new Collection(() => records().map((record) => instanceOf(type, record, parent)));
}

function instanceOf(type, record, parent) {
  const uuid = `${parent ? `${parent.uuid}.` : ""}${type}.${record._id}`;
  if (!instances.has(uuid)) instances.set(uuid, new (CLASSES[type] ?? Document)(type, record, parent, uuid));
  return instances.get(uuid);
}

export function fromUuidSync(uuid) {
  const types = String(uuid).split(".");
  const records = lineage(game.data, String(uuid));
  return records?.reduce((parent, record, i) => instanceOf(types[2 * i], record, parent), null) ?? null;
}

export async function modify(action, type, parent, entries, options = {}) {
  const created = (entry) =>
    complete(type, { ...entry, _id: options.keepId ? entry._id : undefined }, game.release.generation);
  const moved = (entry) => constrainMovement(parent.tokens.get(entry._id), entry, options);
  const isMove = action === "update" && type === "Token";
  const data = action === "create" ? entries.map(created) : isMove ? entries.map(moved) : entries;
  const operation = { action, type, parentUuid: parent?.uuid, data, options };
  const before = affected(operation);
  await request("modifyDocument", operation);
  return action === "create" ? affected(operation) : before;
}

function affected({ type, parentUuid, data }) {
  return data.map((entry) =>
    fromUuidSync(`${parentUuid ? `${parentUuid}.` : ""}${type}.${entry._id ?? entry}`),
  );
}

export function receiveOperation(operation, userId) {
  const { action, type, data, options } = operation;
  const before = affected(operation);
  apply(game.data, structuredClone(operation), game.release.generation);
  operations++;
  const documents = action === "delete" ? before : affected(operation);
  for (const document of documents) canvas.onDocumentChange(document, action);
  documents.forEach((document, i) => {
    const changes = action === "update" ? [merge({}, data[i])] : [];
    Hooks.callAll(action + type, document, ...changes, options, userId);
  });
}

export class Document {
  apps = {};
  #lastSource;
  #copy = {};

  constructor(
    readonly documentName,
    record,
    readonly parent,
    readonly uuid,
  ) {
    this.#lastSource = record;
    for (const field of Object.keys(record)) {
      const type = Object.keys(LISTS).find((name) => LISTS[name] === field);
      const get = type ? () => collectionOf(type, this) : () => this.#prepared()[field];
      // As in Foundry, an assignment changes what the document shows, but not its source.
      const set = (value) => Object.defineProperty(this, field, { value, writable: true });
      if (!(field in this)) Object.defineProperty(this, field, { get, set, configurable: true });
    }
  }

  /** What a document shows is a copy of its source, made anew after each change. */
  #prepared() {
    if (!["Actor", "Item", "ActiveEffect"].includes(this.documentName)) return this._source;
    if (this.#copy.operations !== operations)
      this.#copy = { operations, data: structuredClone(this._source) };
    return this.#copy.data;
  }

  get _source() {
    return (this.#lastSource = lineage(game.data, this.uuid)?.at(-1) ?? this.#lastSource);
  }
  get id() {
    return this._source._id;
  }
  get isOwner() {
    return this.testUserPermission(game.user);
  }
  get object() {
    return canvas.placeables.get(this) ?? null;
  }
  toObject() {
    return structuredClone(this._source);
  }
  toJSON() {
    return this.toObject();
  }
  testUserPermission(user) {
    return owns(game.data, user._source, this.uuid);
  }
  async update(changes, options) {
    return (
      await modify("update", this.documentName, this.parent, [{ ...changes, _id: this.id }], options)
    )[0];
  }
  async delete() {
    return (await modify("delete", this.documentName, this.parent, [this.id]))[0];
  }
  getFlag(scope, key) {
    return foundry.utils.getProperty(this.flags[checkedScope(scope)], key);
  }
  async setFlag(scope, key, value) {
    return this.update({ [`flags.${checkedScope(scope)}.${key}`]: value });
  }
  async unsetFlag(scope, key) {
    const removal = game.release.generation < 14 ? { [`-=${key}`]: null } : { [key]: _del };
    return this.update({ flags: { [checkedScope(scope)]: removal } });
  }
  updateSource(changes) {
    merge(this._source, changes);
  }
  getEmbeddedCollection(type) {
    if (!this._source[LISTS[type]]) throw new Error(`${type} is not embedded in ${this.documentName}.`);
    return collectionOf(type, this);
  }
  createEmbeddedDocuments(type, data, options) {
    return modify("create", type, this, data, options);
  }
  updateEmbeddedDocuments(type, updates, options) {
    return modify("update", type, this, updates, options);
  }
  deleteEmbeddedDocuments(type, ids, options) {
    return modify("delete", type, this, ids, options);
  }
}

function checkedScope(scope) {
  if (["core", "world"].includes(scope) || game.modules.get(scope)?.active) return scope;
  throw new Error(`"${scope}" is no active flag scope.`);
}

class Targets extends Set {
  get ids() {
    return [...this].map(({ id }) => id);
  }
  first() {
    return [...this][0];
  }
}

class User extends Document {
  active = false;
  targets = new Targets();
  get isGM() {
    return isGM(this._source);
  }
  get isSelf() {
    return this === game.user;
  }
  /** An object in Foundry, and not a string. */
  get color() {
    return { toString: () => this._source.color };
  }
  can(permission) {
    return can(game.data, this._source, permission);
  }
}

class Actor extends Document {
  #sheet;
  get token() {
    return this.parent;
  }
  get sheet() {
    return (this.#sheet ??= new foundry.applications.sheets.ActorSheetV2({ document: this }));
  }
  get itemTypes() {
    return Object.groupBy(this.items, ({ type }) => type);
  }
  getActiveTokens(_linked, asDocuments) {
    const tokens = canvas.tokens.placeables.filter(({ actor }) => actor === this);
    return asDocuments ? tokens.map(({ document }) => document) : tokens;
  }
  /** Wildcard art has the server list files, which not every user may. */
  async getTokenImages() {
    const { randomImg, texture } = this.prototypeToken;
    return randomImg ? request("browseFiles", { pattern: texture.src }) : [texture.src];
  }
  async getTokenDocument(data = {}) {
    const prototype = { name: this.name, ...this.toObject().prototypeToken, actorId: this.id };
    if (prototype.randomImg && !merge({}, data).texture?.src) {
      const images = await this.getTokenImages();
      prototype.texture.src = images[Math.floor(Math.random() * images.length)] ?? prototype.texture.src;
    }
    return new Token(
      "Token",
      { ...complete("Token", merge(prototype, data), game.release.generation), _id: null },
      null,
      "Token.null",
    );
  }
}

class Token extends Document {
  get actor() {
    const base = game.actors.get(this.actorId) ?? null;
    return base && this.parent && !this.actorLink ? instanceOf("Actor", base._source, this) : base;
  }
  getSize() {
    const { size } = this.parent.grid;
    return { width: this.width * size, height: this.height * size };
  }
  getCenterPoint() {
    const { width, height } = this.getSize();
    return { x: this.x + width / 2, y: this.y + height / 2, elevation: this.elevation };
  }
  testUserPermission(user) {
    return this.actor?.testUserPermission(user) ?? user.isGM;
  }
}

class ActiveEffect extends Document {
  /** v14 still answers to the old name, although `toObject()` lacks it. */
  get changes() {
    return this._source.changes ?? this._source.system.changes;
  }
}

class Scene extends Document {
  #levels;
  get dimensions() {
    const { width, height, padding, grid } = this;
    const [x, y] = [width, height].map((side) => Math.ceil((padding * side) / grid.size) * grid.size);
    const rect = new PIXI.Rectangle(0, 0, width + 2 * x, height + 2 * y);
    const sceneRect = new PIXI.Rectangle(x, y, width, height);
    const maxR = Math.hypot(rect.width, rect.height);
    return { rect, sceneRect, maxR, distancePixels: grid.size / grid.distance };
  }
  get regions() {
    const wrap = (record) => ({ ...record, toObject: () => structuredClone(record) });
    return new Collection(() => this._source.regions.map(wrap));
  }
  get levels() {
    if (game.release.generation < 14) return undefined;
    this.#levels ??= this._source.levels.map((record) => new Level(record, this));
    return new Collection(() => this.#levels);
  }
  toObject() {
    const { levels, ...v13 } = super.toObject();
    return this.levels ? { ...v13, levels } : v13;
  }
}

export const CLASSES = { User, Actor, Token, ActiveEffect, Scene };
