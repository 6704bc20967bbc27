import type { Point } from "../../../geometry/types.js";
import type { Camera } from "./camera.js";

/** A gesture in progress. Points are in world pixels. */
export interface Drag {
  move(point: Point, event: PointerEvent): void;
  drop(point: Point, event: PointerEvent): void;
  /** Called last, after a drop and after a cancellation alike. */
  end(): void;
}

/** Takes the canvas's input. Points are in world pixels. What it leaves unhandled pans and zooms. */
export interface InputHandler {
  move?(point: Point, event: PointerEvent): void;
  click?(point: Point, event: PointerEvent): void;
  doubleClick?(point: Point, event: MouseEvent): void;
  /** Also a long press of a finger. */
  rightClick?(point: Point, event: PointerEvent): void;
  /** A drag with the main button has begun at `start`. */
  drag?(start: Point, event: PointerEvent): Drag | null;
  /** Return true if it was handled. */
  wheel?(event: WheelEvent): boolean | void;
  /** Return true if it was handled. */
  key?(event: KeyboardEvent): boolean | void;
}

interface Press {
  event: PointerEvent;
  start: Point;
  /** The latest place, in canvas pixels. */
  at: Point;
  /** Once it has moved or been held, releasing it is no click. */
  state: "down" | "held" | "dragging" | "panning" | "spent";
}

const DRAG_THRESHOLD = { main: 4, other: 10 };
const LONG_PRESS_MS = 600;
const KEY_PAN_PIXELS = 80;
const KEY_ZOOM: Record<string, number> = { "+": 1.25, "=": 1.25, "-": 0.8 };
const DIRECTIONS: Record<string, [number, number]> = {
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  KeyW: [0, -1],
  KeyS: [0, 1],
  KeyA: [-1, 0],
  KeyD: [1, 0],
  Numpad8: [0, -1],
  Numpad2: [0, 1],
  Numpad4: [-1, 0],
  Numpad6: [1, 0],
  Numpad7: [-1, -1],
  Numpad9: [1, -1],
  Numpad1: [-1, 1],
  Numpad3: [1, 1],
};

export const hasControlKey = (event: MouseEvent | KeyboardEvent): boolean => event.ctrlKey || event.metaKey;

export function historyKeyOf(event: KeyboardEvent): "undo" | "redo" | undefined {
  const key = hasControlKey(event) ? event.key.toLowerCase() : "";
  if (key === "z") return event.shiftKey ? "redo" : "undo";
  return key === "y" ? "redo" : undefined;
}

/** The step that a movement key stands for. */
export function directionOf(event: KeyboardEvent): [number, number] | undefined {
  return hasControlKey(event) || event.altKey ? undefined : DIRECTIONS[event.code];
}

/** Turns the canvas's mouse, touch and keyboard events into gestures. */
export class Input {
  /** Where the pointer was last, in canvas pixels. */
  #at: Point | null = null;
  readonly #canvas: HTMLCanvasElement;
  readonly #camera: Camera;
  readonly #handlers: InputHandler[] = [];
  readonly #presses = new Map<number, Press>();
  #layerHandler: InputHandler | null = null;
  #drag: Drag | null = null;
  #longPress: ReturnType<typeof setTimeout> | undefined;
  /** Who took the last two clicks: a double click belongs to a handler only if both were its own. */
  #clicked: (InputHandler | undefined)[] = [];

  constructor(canvas: HTMLCanvasElement, camera: Camera, signal: AbortSignal) {
    this.#canvas = canvas;
    this.#camera = camera;
    canvas.addEventListener("pointerdown", (event) => this.#onDown(event), { signal });
    canvas.addEventListener("pointermove", (event) => this.#onMove(event), { signal });
    canvas.addEventListener("pointerup", (event) => this.#onUp(event), { signal });
    canvas.addEventListener("pointercancel", (event) => this.#forget(event), { signal });
    canvas.addEventListener("dblclick", (event) => this.#onDoubleClick(event), { signal });
    canvas.addEventListener("blur", () => (canvas.style.outline = ""), { signal });
    canvas.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });
    canvas.addEventListener("wheel", (event) => this.#onWheel(event), { signal, passive: false });
    window.addEventListener("keydown", (event) => this.#onKey(event), { signal });
    signal.addEventListener("abort", () => this.cancel());
  }

  /** In world pixels. The middle of the view until a pointer has been over the canvas. */
  get pointer(): Point {
    const { x, y, width, height } = this.#camera.rect;
    return this.#at ? this.#camera.toWorld(this.#at) : { x: x + width / 2, y: y + height / 2 };
  }

  get #handler(): InputHandler | undefined {
    return this.#handlers.at(-1) ?? this.#layerHandler ?? undefined;
  }

  /** Sets who gets the input while nobody has captured it. */
  route(handler: InputHandler | null): void {
    this.cancel();
    this.#canvas.style.cursor = "";
    this.#layerHandler = handler;
  }

  /** Gives the handler all input, until the function returned is called. */
  capture(handler: InputHandler): () => void {
    this.cancel();
    this.#canvas.style.cursor = "";
    this.#handlers.push(handler);
    return () => {
      const index = this.#handlers.indexOf(handler);
      if (index >= 0) this.#handlers.splice(index, 1);
    };
  }

  /** Abandons the gesture in progress. */
  cancel(): void {
    clearTimeout(this.#longPress);
    for (const press of this.#presses.values()) press.state = "spent";
    this.#drag?.end();
    this.#drag = null;
  }

  toCanvas(client: Point): Point {
    const { left, top } = this.#canvas.getBoundingClientRect();
    return { x: client.x - left, y: client.y - top };
  }

  #follow(event: MouseEvent): Point {
    return (this.#at = this.toCanvas({ x: event.clientX, y: event.clientY }));
  }

  #onDown(event: PointerEvent): void {
    const at = this.#follow(event);
    // The focus ring is for those who arrive by keyboard.
    this.#canvas.style.outline = "none";
    this.#canvas.focus({ preventScroll: true });
    if (event.isTrusted) this.#canvas.setPointerCapture(event.pointerId);
    const press: Press = { event, at, start: this.pointer, state: "down" };
    this.#presses.set(event.pointerId, press);
    if (this.#presses.size > 1) {
      this.cancel();
      for (const finger of this.#presses.values()) finger.state = "panning";
    } else if (event.pointerType === "touch") {
      this.#handler?.move?.(press.start, event);
      this.#longPress = setTimeout(() => {
        press.state = "held";
        this.#handler?.rightClick?.(press.start, event);
      }, LONG_PRESS_MS);
    }
  }

  #onMove(event: PointerEvent): void {
    const at = this.#follow(event);
    const press = this.#presses.get(event.pointerId);
    if (!press) return this.#handler?.move?.(this.pointer, event);
    if (press.state === "down" || press.state === "held") {
      const isPrecise = press.event.button === 0 && event.pointerType === "mouse";
      if (Math.hypot(at.x - press.at.x, at.y - press.at.y) < DRAG_THRESHOLD[isPrecise ? "main" : "other"])
        return;
      clearTimeout(this.#longPress);
      this.#drag = (press.event.button === 0 && this.#handler?.drag?.(press.start, press.event)) || null;
      press.state = this.#drag ? "dragging" : "panning";
    }
    // A second mouse button arrives as a move.
    if (press.state === "dragging" && event.button === 2) this.cancel();
    if (press.state === "dragging") this.#drag?.move(this.pointer, event);
    if (press.state === "panning") this.#pan(press, at);
    press.at = at;
  }

  #pan(press: Press, to: Point): void {
    const other = [...this.#presses.values()].find((finger) => finger !== press);
    const share = other ? 0.5 : 1;
    this.#camera.panBy((to.x - press.at.x) * share, (to.y - press.at.y) * share);
    if (!other) return;
    const spread = ({ x, y }: Point): number => Math.max(1, Math.hypot(x - other.at.x, y - other.at.y));
    const middle = { x: (to.x + other.at.x) / 2, y: (to.y + other.at.y) / 2 };
    this.#camera.zoomBy(spread(to) / spread(press.at), this.#camera.toWorld(middle));
  }

  #onUp(event: PointerEvent): void {
    this.#follow(event);
    const press = this.#presses.get(event.pointerId);
    if (press?.state === "dragging") this.#drag?.drop(this.pointer, event);
    const button = press?.state === "down" ? press.event.button : null;
    this.#forget(event);
    if (button === 2) this.#handler?.rightClick?.(this.pointer, event);
    if (button !== 0) return;
    this.#clicked = [this.#clicked.at(-1), this.#handler];
    this.#handler?.click?.(this.pointer, event);
  }

  #forget(event: PointerEvent): void {
    const state = this.#presses.get(event.pointerId)?.state;
    this.#presses.delete(event.pointerId);
    if (state !== "panning") this.cancel();
  }

  #onDoubleClick(event: MouseEvent): void {
    const handler = this.#handler;
    if (this.#clicked.every((taker) => taker === handler)) handler?.doubleClick?.(this.pointer, event);
  }

  #onWheel(event: WheelEvent): void {
    event.preventDefault();
    this.#follow(event);
    if (this.#handler?.wheel?.(event)) return;
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33);
    // A pinch on a touchpad arrives as small wheel steps with Ctrl.
    const exponent = Math.max(-0.5, Math.min(0.5, pixels * (event.ctrlKey ? 0.01 : 0.0015)));
    this.#camera.zoomBy(Math.exp(-exponent), this.pointer);
  }

  /** Keys count while the canvas has the focus, and while it is pointed at and nothing else needs them. */
  ownsKey(event: KeyboardEvent): boolean {
    const [target] = event.composedPath();
    if (target === this.#canvas) return true;
    if (event.defaultPrevented || ["Tab", "Enter", " "].includes(event.key)) return false;
    const isInUse =
      target instanceof HTMLElement &&
      (target.isContentEditable || target.closest("input, textarea, select, dialog, [role=dialog]"));
    return !isInUse && this.#canvas.matches(":hover");
  }

  #onKey(event: KeyboardEvent): void {
    if (!this.ownsKey(event)) return;
    const direction = directionOf(event);
    const zoom = hasControlKey(event) ? undefined : KEY_ZOOM[event.key];
    if (this.#drag && event.key === "Escape") this.cancel();
    else if (!this.#drag && this.#handler?.key?.(event)) return event.preventDefault();
    else if (direction) this.#camera.panBy(-direction[0] * KEY_PAN_PIXELS, -direction[1] * KEY_PAN_PIXELS);
    else if (zoom) this.#camera.zoomBy(zoom);
    else return;
    event.preventDefault();
  }
}
