import type { Graphics } from "pixi.js";
import { BehaviorSubject, type Observable, skip } from "rxjs";
import type { Point } from "../geometry/types.js";
import type { InputHandler } from "../main/layers/stage/input.js";
import type { Tabletop } from "../main/tabletop.js";

/** A use of the pointer that belongs to the page rather than to a layer. One is on at a time. */
export interface PointerMode {
  name: string;
  /** For the line under the map, as `options` are. */
  hint: string;
  options?: HTMLElement;
  input: InputHandler;
  history?: { undo(): unknown; redo(): unknown };
  end(): void;
}

const current = new BehaviorSubject<PointerMode | null>(null);
let releaseInput: (() => void) | undefined;

export const pointerMode$: Observable<PointerMode | null> = current.asObservable();
export const pointerMode = (): PointerMode | null => current.value;

export function startPointerMode(tabletop: Tabletop, mode: PointerMode): void {
  endPointerMode();
  tabletop.tokens.activate().tool = "select";
  releaseInput = tabletop.captureInput(mode.input);
  tabletop.canvas.style.cursor = "crosshair";
  current.next(mode);
}

/** Given a mode, it ends only that one. */
export function endPointerMode(mode = current.value): void {
  if (!mode || mode !== current.value) return;
  releaseInput?.();
  current.next(null);
  mode.end();
}

/** What a mode draws over the map. */
export class Sketch {
  readonly #graphics: Graphics;

  constructor(private readonly tabletop: Tabletop) {
    this.#graphics = tabletop.interface.addChild(new tabletop.pixi.Graphics());
  }

  /** Empties it for drawing on. */
  blank(): Graphics {
    this.tabletop.requestFrame();
    return this.#graphics.clear();
  }

  /** A line that is equally wide at any zoom. */
  pen(color: string, pixels = 2): { color: string; width: number } {
    return { color, width: pixels / this.tabletop.view.zoom };
  }

  destroy(): void {
    this.blank().destroy();
  }
}

export interface Picked {
  point: Point;
  altKey: boolean;
}

/** Waits for a click on the map, or Enter. Resolves to null on Esc, another tool or another scene. */
export function pickPoint(
  tabletop: Tabletop,
  hint: string,
  preview?: (sketch: Sketch, point: Point) => void,
): Promise<Picked | null> {
  return new Promise((resolve) => {
    const sketch = new Sketch(tabletop);
    const pick = (point: Point, { altKey }: MouseEvent | KeyboardEvent): void => {
      resolve({ point, altKey });
      endPointerMode(mode);
    };
    const watches = [
      tabletop.viewed$.pipe(skip(1)).subscribe(() => endPointerMode(mode)),
      tabletop.view$.subscribe(() => preview?.(sketch, tabletop.pointer)),
    ];
    const mode: PointerMode = {
      name: "pick",
      hint: `${hint} Esc cancels.`,
      input: {
        move: (point) => preview?.(sketch, point),
        click: pick,
        rightClick: () => endPointerMode(mode),
        key(event) {
          if (event.key === "Enter") pick(tabletop.pointer, event);
          else if (event.key === "Escape") endPointerMode(mode);
          else return false;
          return true;
        },
      },
      end() {
        for (const watch of watches) watch.unsubscribe();
        sketch.destroy();
        resolve(null);
      },
    };
    startPointerMode(tabletop, mode);
    tabletop.canvas.focus();
  });
}
