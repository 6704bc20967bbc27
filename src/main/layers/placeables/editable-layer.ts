import { assertFinite, assertPoint } from "../../../geometry/arguments.js";
import { rectAround, rectCorners } from "../../../geometry/rect.js";
import type { Point } from "../../../geometry/types.js";
import { groundElevation, levelOf } from "../../../scene/levels.js";
import { type PlainData, randomId } from "../../../scene/plain-data.js";
import type {
  ChangeAction,
  DocumentChange,
  DocumentCollection,
  OperationOptions,
} from "../../documents/index.js";
import { confirm } from "../ui/dom.js";
import { History, type HistoryEntry } from "./history.js";
import type { Placeable } from "./placeable.js";
import { PlaceablesLayer } from "./placeables-layer.js";

export interface Edits<Input = object> {
  create?: readonly Input[];
  /** Each names its document by `_id`. */
  update?: readonly Input[];
  delete?: readonly string[];
}

export interface MoveOptions {
  /** In cells. */
  dx?: number;
  dy?: number;
  /** Faces that way in place of moving. */
  rotate?: boolean;
  /** Default: the controlled placeables. */
  ids?: readonly string[];
}

/** In degrees. */
export interface RotateOptions {
  /** The direction to face; 0 is down. */
  angle?: number;
  delta?: number;
  /** Rounds the result to a multiple of this. */
  snap?: number;
  ids?: readonly string[];
}

export function centerOfAll(placeables: readonly Placeable[]): Point {
  const { x, y, width, height } = rectAround(placeables.flatMap(({ bounds }) => rectCorners(bounds)));
  return { x: x + width / 2, y: y + height / 2 };
}

/** Adds editing many placeables at once, a clipboard, undo and redo. */
export abstract class EditableLayer<
  Item extends Placeable = Placeable,
  Input extends object = object,
> extends PlaceablesLayer<Item> {
  readonly #history = new History();
  #copied: Item[] = [];
  #copiedCenter: Point = { x: 0, y: 0 };

  /** This user's changes to the layer's documents, oldest first. */
  get history(): readonly HistoryEntry[] {
    return this.#history.entries;
  }

  /** Makes several changes as one step to undo. Resolves to the documents affected. */
  async edit(edits: Edits<Input>, options: OperationOptions = {}): Promise<Item["document"][]> {
    const collection = this.#collection;
    // A frame between two parts could show a gap in a wall, and explore what lies behind it.
    const step = { ...options, historyStep: randomId(), awaitStorage: false };
    const affected = [
      ...(edits.update ? await collection.updateDocuments(edits.update, step) : []),
      ...(edits.create ? await collection.createDocuments(edits.create, step) : []),
      ...(edits.delete ? await collection.deleteDocuments(edits.delete, step) : []),
    ];
    if (options.awaitStorage !== false) await collection.world.written;
    return affected;
  }

  storeHistory(type: ChangeAction, data: PlainData[]): void {
    this.#history.store({ type, data });
  }

  undoHistory(): Promise<Item["document"][]> {
    return this.#history.undo(this.#collection);
  }

  /** Makes the step that was last undone again, unless something has been changed since. */
  redoHistory(): Promise<Item["document"][]> {
    return this.#history.redo(this.#collection);
  }

  async updateAll(
    transformation: Input | ((placeable: Item) => Input),
    condition: ((placeable: Item) => unknown) | null = null,
    options?: OperationOptions,
  ): Promise<Item["document"][]> {
    const update = this.placeables
      .filter((placeable) => !condition || condition(placeable))
      .map((placeable) => ({
        ...(typeof transformation === "function" ? transformation(placeable) : transformation),
        _id: placeable.id,
      }));
    return this.edit({ update }, options);
  }

  /** Asks the user first, unless `confirm` is false. */
  async deleteAll({ confirm: asks = true } = {}): Promise<Item["document"][]> {
    const { viewed } = this.stage;
    if (!this.stage.current.user.isGM) throw new Error(`Only a game master can delete all ${this.name}.`);
    const question = `Delete all ${this.getDocuments().length.toLocaleString("en")} ${this.name}?`;
    if (asks && !(await confirm(this.stage.ui, question, "Delete"))) return [];
    return this.stage.viewed === viewed ? this.edit({ delete: this.getDocuments().map(({ id }) => id) }) : [];
  }

  async moveMany({ dx = 0, dy = 0, rotate = false, ids }: MoveOptions = {}): Promise<Item[]> {
    assertFinite(dx + dy, "Each of dx and dy");
    if (dx === 0 && dy === 0) return [];
    if (rotate) return this.rotateMany({ angle: (Math.atan2(-dx, dy) * 180) / Math.PI, ids });
    const update = this.#chosen(ids).flatMap((placeable) => {
      const changes = placeable.steppedBy(dx, dy);
      return changes ? { ...changes, _id: placeable.id } : [];
    });
    return this.#placeablesOf(await this.edit({ update: update as Input[] }));
  }

  async rotateMany({ angle, delta = 0, snap = 0, ids }: RotateOptions = {}): Promise<Item[]> {
    assertFinite((angle ?? 0) + delta + snap, "Each of angle, delta and snap");
    const turn = (rotation: number): number => {
      const turned = (angle ?? rotation) + delta;
      return (((snap ? Math.round(turned / snap) * snap : turned) % 360) + 360) % 360;
    };
    return this.#placeablesOf(
      await this.edit({ update: this.rotations(this.#chosen(ids), turn) as Input[] }),
    );
  }

  /** The copies keep the state of this moment, and can be pasted on another scene. */
  copyObjects(): Item[] {
    const { controlled } = this;
    this.#copied = controlled.map(({ document }) =>
      this.construct(document.collection.build(document.source)),
    );
    this.#copiedCenter = centerOfAll(controlled);
    return controlled;
  }

  /** Centres the copies on a point, and controls them. */
  async pasteObjects(position: Point, { hidden = false, snap = true } = {}): Promise<Item["document"][]> {
    assertPoint(position, "The position");
    const [first] = this.#copied;
    if (!first) return [];
    const wanted = { x: position.x - this.#copiedCenter.x, y: position.y - this.#copiedCenter.y };
    const { x, y } = snap ? this.snapShift(first, wanted) : wanted;
    const create = this.#copied.map((copy) => ({
      ...copy.document.source,
      ...copy.movedBy(x, y),
      ...this.onViewedLevel(copy.document.source),
      ...(hidden && "hidden" in copy.document.source ? { hidden } : {}),
    }));
    const created = await this.edit({ create: create as Input[] });
    this.select(this.#placeablesOf(created).filter((placeable) => placeable.canControl));
    return created;
  }

  /** @internal */
  override apply(change: DocumentChange): void {
    if (change.userId === this.stage.world.userId) this.#history.record(change);
    super.apply(change);
  }

  /** @internal */
  forgetHistory(): void {
    this.#history.clear();
  }

  /** @internal The fields that put a new document on the viewed level. A copy of a token keeps its height above the ground. */
  onViewedLevel(original: PlainData = {}): PlainData {
    const { scene, level } = this.stage.current;
    if (this.name === "tokens") {
      const groundOf = (id: unknown): number => groundElevation(levelOf(scene, id as string | undefined));
      const elevation = groundOf(level) + Number(original.elevation ?? 0) - groundOf(original.level);
      return level ? { level, elevation } : { level: undefined };
    }
    return { levels: level ? [level] : undefined };
  }

  /** @internal The shift nearest to the wanted one that leaves a placeable on the grid. */
  abstract snapShift(placeable: Item, shift: Point): Point;

  /** @internal The updates that turn placeables. */
  protected rotations(placeables: Item[], turn: (rotation: number) => number): PlainData[] {
    return placeables.map(({ id, rotation }) => ({ _id: id, rotation: turn(rotation) }));
  }

  get #collection(): DocumentCollection<Item["document"]> {
    return this.stage.current.scene[this.name];
  }

  #chosen(ids: readonly string[] | undefined): Item[] {
    return ids?.flatMap((id) => this.get(id) ?? []).filter(({ owner }) => owner) ?? this.controlled;
  }

  #placeablesOf(documents: Item["document"][]): Item[] {
    return documents.flatMap(({ id }) => this.get(id) ?? []);
  }
}
