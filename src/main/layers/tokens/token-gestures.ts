import type { Point } from "../../../geometry/types.js";
import { asRecord } from "../../../scene/plain-data.js";
import { Gestures } from "../placeables/gestures.js";
import { type Drag, hasControlKey } from "../stage/input.js";
import type { Pings } from "../pings.js";
import type { DoorControl, DoorControls } from "../walls/door-controls.js";
import { TokenDrag } from "./token-drag.js";
import type { TokenLayer } from "./token-layer.js";
import type { Token } from "./token.js";

const REFUSAL_COLOR = "#ff5252";

function readDrop(event: DragEvent): Record<string, unknown> {
  try {
    return asRecord(JSON.parse(event.dataTransfer?.getData("text/plain") ?? ""));
  } catch {
    return {};
  }
}

/** The gestures of play: tokens, targets and doors. */
export class TokenGestures extends Gestures<Token, TokenLayer> {
  readonly #doors: DoorControls;
  readonly #pings: Pings;

  constructor(layer: TokenLayer, doors: DoorControls, pings: Pings) {
    super(layer);
    this.#doors = doors;
    this.#pings = pings;
    const { canvas, signal } = this.stage;
    canvas.addEventListener(
      "dragover",
      (event) => event.dataTransfer?.types.includes("text/plain") && event.preventDefault(),
      { signal },
    );
    canvas.addEventListener("drop", (event) => this.#onDrop(event), { signal });
  }

  override move(point: Point, event: PointerEvent): void {
    super.move(point, event);
    if (this.#doors.at(point)) this.stage.canvas.style.cursor = "pointer";
  }

  override click(point: Point, event: PointerEvent): void {
    const door = this.#doors.at(point);
    this.layer.hud.clear();
    if (door) this.#swing(door);
    else if (this.layer.tool === "target") this.#target(this.layer.pick(point), event.shiftKey);
    else super.click(point, event);
  }

  override doubleClick(point: Point): void {
    if (!this.#doors.at(point)) super.doubleClick(point);
  }

  override rightClick(point: Point): void {
    const [door, token] = [this.#doors.at(point), this.layer.pick(point)];
    if (door) this.#doors.toggleLock(door);
    else if (token && !token.canControl) this.#target(token, true);
    else if (token && !token.hasActiveHUD) this.layer.hud.bind(token);
    else this.layer.hud.clear();
  }

  override drag(start: Point, event: PointerEvent): Drag | null {
    if (this.layer.tool !== "target") return super.drag(start, event);
    return this.dragBox(start, (rect, releaseOthers) => this.layer.targetObjects(rect, { releaseOthers }));
  }

  override key(event: KeyboardEvent): boolean {
    const { layer } = this;
    const key = hasControlKey(event) || event.altKey ? "" : event.key.toLowerCase();
    const [first] = layer.selection;
    if (key === "tab") return this.#cycle(!event.shiftKey);
    if (key === "t") this.#target(layer.pick(this.stage.input.pointer), event.shiftKey);
    else if (key === "o") this.#swing(this.#doors.nearest(first?.destination ?? this.stage.input.pointer));
    else if (key === "escape" && layer.hud.object) layer.hud.clear();
    else if (key === "h" && first) {
      layer.hud.bind(first);
      layer.hud.focus();
    } else return super.key(event);
    return true;
  }

  protected override may(action: "CREATE" | "DELETE"): boolean {
    return this.stage.current.user.can(`TOKEN_${action}`);
  }

  protected override step(direction: [number, number], rotate: boolean): void {
    super.step(direction, rotate);
    const [first] = this.layer.selection;
    if (first && !rotate) this.stage.camera.reveal(first.destination);
  }

  protected dragControlled(grabbed: Token, start: Point): Drag {
    return new TokenDrag(grabbed, start);
  }

  /** After the last token Tab leaves the canvas, so that the keyboard is not trapped. */
  #cycle(forwards: boolean): boolean {
    const isAtEnd = this.layer.cycleOrder(forwards).at(-1)?.controlled;
    return !isAtEnd && this.layer.cycleTokens(forwards);
  }

  #swing(door: DoorControl | undefined): void {
    if (door && !this.#doors.swing(door))
      void this.#pings.show(door, { color: REFUSAL_COLOR, size: 30, duration: 400 });
  }

  #target(token: Token | null, keepsOthers: boolean): void {
    const { user } = this.stage.current;
    if (token) token.setTarget(!token.targeted.has(user), { releaseOthers: !keepsOthers });
    else if (!keepsOthers) this.layer.setTargets(user, []);
  }

  #onDrop(event: DragEvent): void {
    const { type, id } = readDrop(event);
    if (type !== "Actor" || !this.stage.viewed || !this.may("CREATE")) return;
    event.preventDefault();
    const point = this.stage.camera.toWorld(
      this.stage.input.toCanvas({ x: event.clientX, y: event.clientY }),
    );
    this.run(
      this.layer.dropActor(String(id), {
        ...point,
        ...(event.altKey && this.stage.isGM && { hidden: true }),
      }),
    );
  }
}
