import type { Graphics } from "pixi.js";
import { rectFromCorners } from "../../../geometry/rect.js";
import type { Point, Rect } from "../../../geometry/types.js";
import { directionOf, type Drag, hasControlKey, historyKeyOf, type InputHandler } from "../stage/input.js";
import type { Stage } from "../stage/stage.js";
import { SELECTION_COLOR } from "../walls/kinds.js";
import type { EditableLayer } from "./editable-layer.js";
import type { Placeable } from "./placeable.js";

const TURN_DEGREES = { coarse: 45, coarseOnHexes: 60, fine: 15 };

/** The gestures that all layers share: select, move, turn, copy, delete, undo and redo. */
export abstract class Gestures<
  Item extends Placeable,
  Layer extends EditableLayer<Item>,
> implements InputHandler {
  protected readonly layer: Layer;
  protected readonly stage: Stage;

  constructor(layer: Layer) {
    this.layer = layer;
    this.stage = layer.stage;
  }

  move(point: Point, _event: PointerEvent): void {
    this.layer.setHover(this.layer.pick(point));
    this.stage.canvas.style.cursor =
      this.layer.tool !== "select" ? "crosshair" : this.layer.hover?.owner ? "pointer" : "";
  }

  click(point: Point, { shiftKey }: PointerEvent): void {
    const placeable = this.layer.pick(point);
    if (placeable?.controlled && shiftKey) placeable.release();
    else if (placeable) placeable.control({ releaseOthers: !shiftKey });
    else if (!shiftKey) this.layer.releaseAll();
  }

  doubleClick(point: Point): void {
    if (this.layer.tool === "select") this.layer.pick(point)?.sheet.render();
  }

  rightClick(point: Point): void {
    this.layer.pick(point)?.sheet.render();
  }

  drag(start: Point, event: PointerEvent): Drag | null {
    const placeable = this.layer.pick(start);
    if (placeable?.canControl) {
      if (!placeable.controlled) placeable.control({ releaseOthers: !event.shiftKey });
      return this.dragControlled(placeable, start);
    }
    // A finger has no second button, so on empty ground it pans.
    if (event.pointerType === "touch") return null;
    return this.dragBox(start, (rect, releaseOthers) => this.layer.selectObjects({ ...rect, releaseOthers }));
  }

  wheel(event: WheelEvent): boolean {
    // With Shift held, browsers report the wheel as horizontal.
    const steps = event.deltaY || event.deltaX;
    const isTouchpadPinch =
      event.ctrlKey && event.deltaMode === WheelEvent.DOM_DELTA_PIXEL && Math.abs(steps) < 40;
    if (this.layer.selection.size === 0 || isTouchpadPinch || !(event.shiftKey || hasControlKey(event)))
      return false;
    this.#turn(Math.sign(steps), !event.shiftKey);
    return true;
  }

  key(event: KeyboardEvent): boolean {
    const { layer } = this;
    const key = event.key.toLowerCase();
    if (hasControlKey(event)) return this.#shortcut(key, event);
    const [first] = layer.selection;
    const direction = directionOf(event);
    if (!first) return false;
    if (direction) this.step(direction, event.shiftKey);
    else if (key === "q" || key === "e") this.#turn(key === "q" ? -1 : 1, event.shiftKey);
    else if (key === "delete" || key === "backspace") this.deleteControlled();
    else if (key === "enter") first.sheet.render();
    else if (key === "escape") layer.releaseAll();
    else return false;
    return true;
  }

  /** Whether the user may create or delete the layer's documents. */
  protected may(_action: "CREATE" | "DELETE"): boolean {
    return this.stage.isGM;
  }

  protected step([dx, dy]: [number, number], rotate: boolean): void {
    this.run(this.layer.moveMany({ dx, dy, rotate }));
  }

  /** Drags every controlled placeable by the one that was grabbed. */
  protected abstract dragControlled(grabbed: Item, start: Point): Drag;

  /** A drag that shifts the controlled placeables. Shift turns snapping off. */
  protected dragShift(grabbed: Item, start: Point, show: (shift: Point) => void): Drag {
    const shiftTo = (point: Point, event: PointerEvent): Point => {
      const shift = { x: point.x - start.x, y: point.y - start.y };
      return event.shiftKey ? shift : this.layer.snapShift(grabbed, shift);
    };
    return {
      move: (point, event) => show(shiftTo(point, event)),
      drop: (point, event) => {
        const { x, y } = shiftTo(point, event);
        this.run(
          this.layer.edit({
            update: this.layer.controlled.map((item) => ({ ...item.movedBy(x, y), _id: item.id })),
          }),
        );
      },
      end: () => this.layer.resetGestures(),
    };
  }

  protected dragBox(start: Point, choose: (rect: Rect, releaseOthers: boolean) => void): Drag {
    const boxTo = ({ x, y }: Point): Rect => rectFromCorners(start.x, start.y, x, y);
    return {
      move: (point) => {
        const { x, y, width, height } = boxTo(point);
        this.blankPreview()
          .rect(x, y, width, height)
          .fill({ color: SELECTION_COLOR, alpha: 0.12 })
          .stroke(this.pen(1.5));
      },
      drop: (point, event) => choose(boxTo(point), !event.shiftKey),
      end: () => this.layer.resetGestures(),
    };
  }

  /** The layer's preview, emptied for drawing on. */
  protected blankPreview(): Graphics {
    this.stage.frames.request();
    return this.layer.preview.clear();
  }

  /** A line style whose width is in screen pixels. */
  protected pen(
    pixels: number,
    color = SELECTION_COLOR,
  ): { width: number; color: string; cap: "round"; join: "round" } {
    return { width: pixels / this.stage.camera.zoom, color, cap: "round", join: "round" };
  }

  /** No caller awaits a gesture, so its failure is reported. */
  protected run(work: Promise<unknown>): void {
    this.stage.frames.track(work);
  }

  protected deleteControlled(): void {
    if (this.may("DELETE")) this.run(this.layer.edit({ delete: this.layer.controlled.map(({ id }) => id) }));
  }

  #turn(sign: number, isFine: boolean): void {
    const degrees =
      TURN_DEGREES[isFine ? "fine" : this.stage.current.grid.isHexagonal ? "coarseOnHexes" : "coarse"];
    this.run(this.layer.rotateMany({ delta: sign * degrees }));
  }

  #shortcut(key: string, event: KeyboardEvent): boolean {
    const { layer } = this;
    const historyKey = historyKeyOf(event);
    if (key === "a") layer.controlAll();
    else if (historyKey) this.run(historyKey === "undo" ? layer.undoHistory() : layer.redoHistory());
    else if (key === "c" && layer.selection.size > 0) layer.copyObjects();
    else if (key === "v" && this.may("CREATE")) {
      this.run(layer.pasteObjects(this.stage.input.pointer, { snap: !event.shiftKey, hidden: event.altKey }));
    } else return false;
    return true;
  }
}
