import { contentId } from "../../../scene/ids.js";
import { keysUnder, type Transaction } from "../../../storage/database.js";
import type { DocumentData } from "../document.js";
import type { Scene } from "../scene.js";
import type { Ledger } from "../sync/ledger.js";
import { includesStamp, type Stamp, type VersionVector } from "../sync/stamps.js";
import { GAMEMASTER_ID } from "../user.js";
import type { World } from "../world.js";
import { isWholeRecord, type RecordName } from "../writes.js";
import { bucketOf, contentBuckets, DAMAGED, DOCUMENTS, IMAGES, isBucket } from "./format.js";
import { PICTURE_FIELDS, PICTURES, splitScene, STATE_KEY, toBucket } from "./format.js";
import type { Bucket, Entry, Key, Order, State } from "./format.js";
import { creationOf, isLater, Merger, recentStamps, type LocalCopy } from "./merge.js";
import type { UnsavedDocument } from "./unsaved.js";

/** After this many, a whole scene's writing goes on in another task. */
const ENTRIES_PER_TASK = 500;
/** Of the windows and of the deletions in the `State`. */
const MAX_REMEMBERED = 100;

interface WritingWindow {
  world: World;
  ledger: Ledger;
  /** The ledger's, when the unsaved documents were listed. */
  seen: VersionVector;
  /** The top-level documents that could not be read, as `type.id`. */
  damaged: ReadonlySet<string>;
}

/** Merges this window's documents into storage within one transaction, and keeps the images that they name. */
export class Writer {
  readonly #documents;
  readonly #merger: Merger;
  readonly #namedImages = new Set<string>();
  #mayHaveDroppedImages = false;

  constructor(
    private readonly transaction: Transaction<"readwrite">,
    private readonly state: State,
    private readonly window: WritingWindow,
  ) {
    this.#documents = transaction.objectStore(DOCUMENTS);
    this.#merger = new Merger(state.version, window.seen);
  }

  async write(documents: UnsavedDocument[]): Promise<void> {
    await Promise.all(documents.map((document) => this.#writeDocument(document)));
    await this.#writeImages();
  }

  /** Records that storage holds all that this window had seen. */
  async advance(): Promise<State> {
    const { id, version, deletions } = this.state;
    for (const [window, time] of Object.entries(this.window.seen))
      version[window] = Math.max(time, version[window] ?? 0);
    const state = { id, version: latest(version, Number), deletions: latest(deletions, ({ time }) => time) };
    await this.#documents.put(state, STATE_KEY);
    return state;
  }

  async #writeDocument(unsaved: UnsavedDocument): Promise<void> {
    const { type, id } = unsaved;
    const key = [type, id];
    const bucket = await this.#read(key);
    const stored = bucket?.entries[0];
    const copy = this.#copyOf(type, null, id, unsaved.order);
    const [main, pictures] = type === "Scene" ? splitCopy(copy) : [copy];
    const entry = this.#merger.merge(stored, main, type === "User" && id === GAMEMASTER_ID);
    const { deletions } = this.state;
    const name = contentId(key.join("."));
    if (!copy.data && isLater(creationOf(copy), deletions[name])) deletions[name] = creationOf(copy)!;
    if (!entry) return stored && this.#clear(key);
    if (!stored && creationOf(entry) && isLater(deletions[name], creationOf(entry))) return;
    if (!stored || isLater(creationOf(entry), creationOf(stored)))
      return this.#writeWhole(key, entry, pictures);
    const writes = [entry === stored ? undefined : this.#put(key, [entry], bucket)];
    if (pictures && unsaved.pictures) writes.push(this.#mergeBucket([...key, PICTURES], [[id, pictures]]));
    for (const [childType, orders] of unsaved.children) {
      writes.push(this.#mergeChildren(id, creationOf(entry), childType, orders));
    }
    await Promise.all(writes);
  }

  async #writeWhole(key: Key, entry: Entry, pictures: LocalCopy | undefined): Promise<void> {
    const { _id } = entry.data;
    const scene = this.window.world.scenes.get(_id) as Scene;
    await this.#clear(key);
    await this.#put(key, [entry]);
    if (!pictures?.data) return;
    await this.#put(
      [...key, PICTURES],
      [{ ...entry, data: pictures.data, stamps: recentStamps(pictures.stamps) }],
    );
    const contents = contentBuckets(
      _id,
      (type) => scene.getEmbeddedCollection(type).map(({ source }) => source),
      (type, id) => recentStamps(this.window.ledger.stampsOf(type, _id, id)),
    );
    let [requests, count]: [Promise<void>[], number] = [[], 0];
    for (const [bucketKey, { entries }] of contents) {
      requests.push(this.#put(bucketKey, entries));
      if ((count += entries.length) < ENTRIES_PER_TASK) continue;
      await Promise.all(requests);
      [requests, count] = [[], 0];
    }
    await Promise.all(requests);
  }

  async #mergeChildren(
    sceneId: string,
    sceneCreated: Stamp | undefined,
    type: RecordName,
    orders: Map<string, Order | undefined>,
  ): Promise<void> {
    // Read before anything is awaited, since the scene may be replaced meanwhile.
    const buckets: Map<string, LocalCopy>[] = [];
    const isOutdated = sceneCreated && !includesStamp(this.window.seen, sceneCreated);
    for (const [id, order] of orders) {
      const copy = { ...this.#copyOf(type, sceneId, id, order), isOutdated };
      // Earlier writes were to a scene that this one has replaced.
      copy.stamps = copy.stamps.filter(({ stamp }) => isLater(stamp, sceneCreated));
      (buckets[bucketOf(id)] ??= new Map()).set(id, copy);
    }
    await Promise.all(
      buckets.map((copies, bucket) => this.#mergeBucket(["Scene", sceneId, type, bucket], copies)),
    );
  }

  async #mergeBucket(key: Key, copies: Iterable<[id: string, copy: LocalCopy]>): Promise<void> {
    const bucket = await this.#read(key);
    const entries = new Map(bucket?.entries.map((entry) => [entry.data._id, entry]));
    let hasChanged = false;
    for (const [id, copy] of copies) {
      const entry = this.#merger.merge(entries.get(id), copy);
      hasChanged ||= entry !== entries.get(id);
      if (entry) entries.set(id, entry);
      else entries.delete(id);
    }
    if (hasChanged) await this.#put(key, [...entries.values()], bucket);
  }

  #copyOf(type: RecordName, sceneId: string | null, id: string, order: Order | undefined): LocalCopy {
    const data = this.window.world.collectionOf(type, sceneId)?.get(id)?.source as DocumentData | undefined;
    return { data, stamps: this.window.ledger.stampsOf(type, sceneId, id), order };
  }

  async #read(key: Key): Promise<Bucket | undefined> {
    const value = await this.#documents.get(key);
    return isBucket(value) ? value : undefined;
  }

  async #put(key: Key, entries: Entry[], previous?: Bucket): Promise<void> {
    const bucket = toBucket(key, entries);
    for (const src of bucket.images) if (!previous?.images.includes(src)) this.#namedImages.add(src);
    this.#mayHaveDroppedImages ||= previous?.images.some((src) => !bucket.images.includes(src)) ?? false;
    await (entries.length > 0 ? this.#documents.put(bucket, key) : this.#documents.delete(key));
  }

  async #clear(key: Key): Promise<void> {
    const range = keysUnder(key);
    if (this.window.damaged.has(key.join("."))) {
      const [keys, values] = await Promise.all([
        this.#documents.getAllKeys(range),
        this.#documents.getAll(range),
      ]);
      await this.transaction.objectStore(DAMAGED).add(keys.map((each, i) => [each, values[i]]));
    }
    this.#mayHaveDroppedImages = true;
    await this.#documents.delete(range);
  }

  async #writeImages(): Promise<void> {
    if (this.#namedImages.size === 0 && !this.#mayHaveDroppedImages) return;
    const images = this.transaction.objectStore(IMAGES);
    const present = new Set(await images.getAllKeys());
    const add = async (src: string): Promise<void> => {
      const blob = this.window.world.images.get(src);
      if (blob && !present.has(src)) await images.put(blob, src);
    };
    const dropIfUnnamed = async (src: IDBValidKey): Promise<void> => {
      if ((await this.#documents.index(IMAGES).count(src)) === 0) await images.delete(src);
    };
    await Promise.all([...this.#namedImages].map(add));
    if (this.#mayHaveDroppedImages) await Promise.all([...present].map(dropIfUnnamed));
  }
}

function splitCopy(scene: LocalCopy): [main: LocalCopy, pictures: LocalCopy] {
  const halves = scene.data && splitScene(scene.data);
  const half = (isPictures: boolean): LocalCopy => ({
    ...scene,
    data: halves?.[Number(isPictures)],
    stamps: scene.stamps.filter(
      (field) => isWholeRecord(field) || PICTURE_FIELDS.includes(field.path[0]) === isPictures,
    ),
  });
  return [half(false), half(true)];
}

function latest<Value>(
  record: Record<string, Value>,
  timeOf: (value: Value) => number,
): Record<string, Value> {
  const entries = Object.entries(record).sort((a, b) => timeOf(b[1]) - timeOf(a[1]));
  return Object.fromEntries(entries.slice(0, MAX_REMEMBERED));
}
