import { Container, Graphics } from "pixi.js";
import { assertRect } from "../../../geometry/arguments.js";
import { Quadtree } from "../../../geometry/quadtree.js";
import { rectContains } from "../../../geometry/rect.js";
import type { Point, Rect } from "../../../geometry/types.js";
import type { PlainData } from "../../../scene/plain-data.js";
import type { DocumentChange, DocumentCollection } from "../../documents/index.js";
import type { LayerName, Stage } from "../stage/stage.js";
import type { Placeable } from "./placeable.js";

export interface LayerOptions {
  name: LayerName;
  documentName: "Token" | "Wall" | "AmbientLight";
  /** The layer's place in the stack; the sight layer's is 500. */
  zIndex: number;
  /** The first is the default. */
  tools: readonly string[];
}

export type SelectOptions = Rect & { releaseOthers?: boolean };

/** The placeables of one kind on the viewed level, and which of them are controlled. */
export abstract class PlaceablesLayer<Item extends Placeable = Placeable> {
  readonly options: LayerOptions;
  readonly objects = new Container();
  /** What a gesture in progress shows. It lies above the fog. */
  readonly preview = new Graphics();
  /** @internal */
  readonly stage: Stage;
  /** @internal */
  selection: ReadonlySet<Item> = new Set();
  /** Made when first asked for: most walls of a large scene never need one. */
  readonly #placeables = new Map<string, Item>();
  #hover: Item | null = null;
  #quadtree: Quadtree<Item> | null = null;
  #tool: string;

  /** @internal */
  constructor(stage: Stage, options: LayerOptions) {
    this.stage = stage;
    this.options = options;
    this.objects.zIndex = options.zIndex;
    this.#tool = options.tools[0];
  }

  get name(): LayerName {
    return this.options.name;
  }

  get documentName(): LayerOptions["documentName"] {
    return this.options.documentName;
  }

  get documentCollection(): DocumentCollection<Item["document"]> | null {
    return this.stage.viewed?.scene[this.name] ?? null;
  }

  /** Whether pointer and keyboard act on this layer. */
  get active(): boolean {
    return this.stage.activeLayer$.value === this.name;
  }

  /** One of `options.tools`. */
  get tool(): string {
    return this.#tool;
  }

  set tool(tool: string) {
    const { tools } = this.options;
    if (!tools.includes(tool))
      throw new RangeError(`The ${this.name} layer has no tool "${tool}", only ${tools.join(" and ")}.`);
    this.#tool = tool;
    this.stage.input.cancel();
    this.resetGestures();
  }

  get placeables(): Item[] {
    return this.getDocuments().map((document) => this.createObject(document));
  }

  get controlled(): Item[] {
    return [...this.selection];
  }

  /** The placeable under the pointer. */
  get hover(): Item | null {
    return this.#hover;
  }

  /** The placeables by their bounds. It is built when read, and again after a change. */
  get quadtree(): Quadtree<Item> {
    if (this.#quadtree) return this.#quadtree;
    const quadtree = new Quadtree<Item>(this.stage.current.scene.bounds);
    for (const placeable of this.placeables) quadtree.insert({ r: placeable.bounds, t: placeable });
    return (this.#quadtree = quadtree);
  }

  /** Only a game master can leave the token layer. */
  activate(): this {
    const isAllowed = this.name === "tokens" || (this.stage.viewed?.user ?? this.stage.world.user).isGM;
    if (isAllowed && !this.active) this.stage.activeLayer$.next(this.name);
    return this;
  }

  /** Releases everything, and gives the input back to the token layer. */
  deactivate(): this {
    this.releaseAll();
    this.setHover(null);
    this.resetGestures();
    if (this.active && this.name !== "tokens") this.stage.activeLayer$.next("tokens");
    return this;
  }

  getZIndex(): number {
    return this.objects.zIndex;
  }

  getDocuments(): Item["document"][] {
    return this.documentCollection?.filter(({ source }) => this.stage.isOnLevel(source)) ?? [];
  }

  get(id: string): Item | undefined {
    const document = this.documentCollection?.get(id);
    return document && this.stage.isOnLevel(document.source) ? this.createObject(document) : undefined;
  }

  /** The placeable of a document of this layer. There is only ever one. */
  createObject(document: Item["document"]): Item {
    let placeable = this.#placeables.get(document.id);
    if (placeable?.document !== document) {
      placeable?.dispose();
      this.#placeables.set(document.id, (placeable = this.construct(document)));
    }
    return placeable;
  }

  controlAll(): Item[] {
    this.select(this.placeables.filter(({ canControl }) => canControl));
    return this.controlled;
  }

  /** Returns how many were released. */
  releaseAll(): number {
    const { size } = this.selection;
    this.select([]);
    return size;
  }

  /** Controls what the user may of those whose centre is in a rectangle. Returns whether anything changed. */
  selectObjects({ releaseOthers = true, ...rect }: SelectOptions): boolean {
    // A game master who controls nothing sees everything, even if the picture that shows it is still to come.
    const seesAll = this.stage.isGM && this.selection.size === 0;
    const found = this.centeredIn(rect).filter((item) => item.canControl && (seesAll || item.isVisible));
    return this.select(releaseOthers ? found : [...this.selection, ...found]);
  }

  /** @internal Controls just these. Returns whether anything changed. */
  select(placeables: readonly Item[]): boolean {
    const [before, after] = [this.selection, new Set(placeables)];
    const changed = [
      ...[...before].filter((item) => !after.has(item)),
      ...[...after].filter((item) => !before.has(item)),
    ];
    if (changed.length === 0) return false;
    if (after.size > 0) this.activate();
    this.selection = after;
    this.restyle(changed);
    const { hooks } = this.stage.world;
    for (const placeable of changed)
      hooks.callAll(`control${this.documentName}`, placeable, after.has(placeable));
    return true;
  }

  /** @internal */
  setHover(placeable: Item | null): void {
    const before = this.#hover;
    if (placeable === before) return;
    this.#hover = placeable;
    this.restyle([before ?? [], placeable ?? []].flat() as Item[]);
  }

  /** @internal Follows a change of this layer's documents. */
  apply({ documents }: DocumentChange): void {
    this.#quadtree = null;
    for (const document of documents) {
      const placeable = this.#placeables.get(document.id);
      if (placeable?.document !== document || (document.exists && this.isOnCanvas(document.source))) continue;
      this.#placeables.delete(document.id);
      placeable.dispose();
    }
    this.dropForbidden();
    this.stage.frames.request();
  }

  /** @internal */
  tearDown(): void {
    this.releaseAll();
    this.setHover(null);
    this.resetGestures();
    for (const placeable of this.#placeables.values()) placeable.dispose();
    this.#placeables.clear();
    this.#quadtree = null;
  }

  /** @internal The visible placeable that a pointer at this place is on. */
  abstract pick(point: Point): Item | null;

  /** @internal Brings the display up to date, just before a frame. */
  abstract render(): void;

  /** @internal */
  protected abstract construct(document: Item["document"]): Item;

  /** @internal Whether a document keeps its placeable. */
  protected isOnCanvas(source: PlainData): boolean {
    return this.stage.isOnLevel(source);
  }

  /** @internal These were controlled, released, or hovered over. */
  protected abstract restyle(placeables: readonly Item[]): void;

  /** @internal */
  resetGestures(): void {
    this.preview.clear();
    this.stage.frames.request();
  }

  /** @internal */
  protected centeredIn(rect: Rect): Item[] {
    assertRect(rect, "The rectangle");
    return this.candidatesIn(rect).filter(({ center }) => rectContains(rect, center.x, center.y));
  }

  /** @internal At least those that touch a rectangle. */
  protected candidatesIn(_rect: Rect): Item[] {
    return this.placeables;
  }

  /** @internal Lets go of what is gone, or no longer the user's to control. */
  protected dropForbidden(): void {
    this.select(this.controlled.filter((placeable) => placeable.canControl));
    if (this.#hover && this.get(this.#hover.id) !== this.#hover) this.setHover(null);
  }
}
