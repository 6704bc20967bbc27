import type { CanvasInput } from "../../api/warpgate/host.js";
import type { Point } from "../../geometry/types.js";

const LEFT = 0;
const RIGHT = 2;
/** In screen pixels. */
const DRAG_DISTANCE = 10;

/**
 * Takes clicks on their way down from the window, before PIXI sees them, so that no layer or token reacts.
 * That includes the right button, so panning is done here too.
 */
export function captureInput(input: CanvasInput): () => void {
  const listening = new AbortController();
  const options = { capture: true, passive: false, signal: listening.signal };
  let isLeftDown = false;
  let drag: { start: Point; held: Point; hasMoved: boolean } | undefined;

  const onScreen = (event: MouseEvent): Point => ({ x: event.clientX, y: event.clientY });
  const inScene = (event: MouseEvent): Point => canvas.canvasCoordinatesFromClient(onScreen(event));
  const swallow = (event: Event): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  const onBoard = <Type extends keyof WindowEventMap>(
    type: Type,
    listener: (event: WindowEventMap[Type]) => void,
  ): void => {
    const filtered = (event: WindowEventMap[Type]): void => {
      if (event.target === (canvas.app?.view as unknown)) listener(event);
    };
    window.addEventListener(type, filtered, options);
  };

  onBoard("pointerdown", (event) => {
    swallow(event);
    if (event.button === LEFT) isLeftDown = true;
    if (event.button === RIGHT) drag = { start: onScreen(event), held: inScene(event), hasMoved: false };
  });

  onBoard("pointermove", (event) => {
    // The button may have been let go over a window.
    if (event.buttons === 0) drag = undefined;
    if (drag) {
      drag.hasMoved ||=
        Math.hypot(event.clientX - drag.start.x, event.clientY - drag.start.y) >= DRAG_DISTANCE;
      if (drag.hasMoved) panBy(drag.held, inScene(event));
    }
    input.move(inScene(event));
  });

  onBoard("pointerup", (event) => {
    const isClick = event.button === LEFT ? isLeftDown : event.button === RIGHT && drag;
    // A press from before the capture belongs to Foundry, which is waiting for its end.
    if (!isClick) return;
    swallow(event);
    const hasMoved = drag?.hasMoved;
    isLeftDown = false;
    drag = undefined;
    if (event.button === LEFT) input.confirm(inScene(event));
    else if (!hasMoved) input.cancel();
  });

  onBoard("contextmenu", swallow);
  onBoard("wheel", (event) => {
    if (input.wheel(event)) swallow(event);
  });

  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== "Escape") return;
    swallow(event);
    input.cancel();
  };
  window.addEventListener("keydown", onKey, options);
  const tearDownHook = Hooks.on("canvasTearDown", () => input.cancel());

  return () => {
    listening.abort();
    Hooks.off("canvasTearDown", tearDownHook);
  };
}

/** Moves the view so that the scene's point `held` comes under the pointer again. */
function panBy(held: Point, pointer: Point): void {
  const centre = canvas.stage?.pivot;
  if (centre) canvas.pan({ x: centre.x + held.x - pointer.x, y: centre.y + held.y - pointer.y });
}
