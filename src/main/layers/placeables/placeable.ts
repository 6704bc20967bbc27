import type { Point, Rect } from "../../../geometry/types.js";
import type { PlainData } from "../../../scene/plain-data.js";
import type { BaseDocument, InputFor, OperationOptions } from "../../documents/index.js";
import type { Stage } from "../stage/stage.js";
import { Sheet, type SheetLayout } from "../ui/sheet.js";
import type { EditableLayer } from "./editable-layer.js";

export interface ControlOptions {
  /** Default true. */
  releaseOthers?: boolean;
}

/** A document as it lies on the canvas. Whatever it says of "the user" is about the viewing user. */
export abstract class Placeable<Doc extends BaseDocument = BaseDocument> {
  readonly document: Doc;
  abstract readonly layer: EditableLayer;
  /** @internal */
  readonly stage: Stage;
  #sheet: Sheet<Doc> | undefined;

  /** @internal */
  constructor(document: Doc, stage: Stage) {
    this.document = document;
    this.stage = stage;
  }

  get id(): string {
    return this.document.id;
  }

  abstract get center(): Point;

  abstract get bounds(): Rect;

  /** In degrees: 0 faces down, and it grows clockwise. */
  abstract get rotation(): number;

  get controlled(): boolean {
    return this.layer.selection.has(this);
  }

  get owner(): boolean {
    const user = this.stage.viewed?.user;
    return user !== undefined && this.document.testUserPermission(user, "OWNER");
  }

  get isVisible(): boolean {
    return this.stage.isGM;
  }

  get sheet(): Sheet<Doc> {
    return (this.#sheet ??= new Sheet(this.document, this.stage.ui, () =>
      this.canConfigure ? this.#layout() : null,
    ));
  }

  /** @internal */
  get canControl(): boolean {
    return this.layer.get(this.id) === this && this.owner;
  }

  /** @internal */
  get canConfigure(): boolean {
    return this.canControl;
  }

  /** Activates its layer too. Returns false if the user may not control it. */
  control({ releaseOthers = true }: ControlOptions = {}): boolean {
    if (!this.canControl) return false;
    this.layer.select(releaseOthers ? [this] : [...this.layer.selection, this]);
    return true;
  }

  /** Returns whether it was controlled. */
  release(): boolean {
    return this.layer.select(this.layer.controlled.filter((other) => other !== this));
  }

  update(changes: InputFor<Doc>, options?: OperationOptions): Promise<Doc | undefined> {
    return this.document.update(changes, options);
  }

  delete(options?: OperationOptions): Promise<Doc | undefined> {
    return this.document.delete(options);
  }

  /** @internal It has left the canvas. */
  dispose(): void {
    this.#sheet?.close();
  }

  /** @internal The changes that move it by so many pixels. */
  abstract movedBy(dx: number, dy: number): PlainData;

  /** @internal The changes that move it by so many cells; null if it cannot go there. */
  steppedBy(dx: number, dy: number): PlainData | null {
    const { center } = this;
    const to = this.stage.current.grid.step(center, dx, dy);
    return this.movedBy(to.x - center.x, to.y - center.y);
  }

  /** @internal */
  protected abstract sheetLayout(): Omit<SheetLayout, "save">;

  /** @internal What its sheet edits. */
  protected get editedTogether(): Placeable[] {
    return this.controlled ? this.layer.controlled : [this];
  }

  /** @internal Stores the fields that the user changed on its sheet. */
  protected saveSheet(entered: PlainData, edited: Placeable[]): Promise<unknown> {
    const present = edited.filter(({ document }) => document.exists);
    return this.layer.edit({ update: present.map(({ id }) => ({ ...entered, _id: id })) });
  }

  #layout(): SheetLayout {
    const edited = this.editedTogether;
    const layout = this.sheetLayout();
    return {
      ...layout,
      title: edited.length > 1 ? `${layout.title} (${edited.length} selected)` : layout.title,
      save: (entered) => this.saveSheet(entered, edited),
    };
  }
}
