import type { Point } from "../../../geometry/types.js";
import { expandObject, mergeData } from "../../../scene/merge.js";
import { asRecord, copyData, type PlainData } from "../../../scene/plain-data.js";
import { assertCallbacks, reportError, viewedScene } from "../arguments.js";
import type { Host, HostScene } from "../host.js";
import { CrosshairsFields, givenFields, type CrosshairsConfig } from "./config.js";
import { CrosshairsDrawing } from "./drawing.js";

export type { CrosshairsConfig };

export interface CrosshairsCallbacks {
  /** Runs once the crosshairs is drawn, and is not awaited. */
  show?(crosshairs: Crosshairs): unknown;
}

export interface CrosshairsResult extends Point, PlainData {
  direction: number;
  /** The diameter in cells. `width` is its older name. */
  size: number;
  width: number;
  /** In pixels. */
  radius: number;
  /** The radius in scene units. */
  distance: number;
  cancelled: boolean;
  scene: HostScene;
}

const TICK_MS = 33;
const SIZE_STEP = 0.25;
const TURN_DEGREES = { fine: 5, coarse: 15, coarseOnHexes: 30 };
/** The pointer starts at the edge when a macro is run from a toolbar, so panning waits. */
const EDGE_PAN = { delayMs: 1000, margin: 30, pixelsPerMove: 20 };

const active = new Set<Crosshairs>();

/** A shape that follows the pointer until a click places it. */
export class Crosshairs extends CrosshairsFields {
  /** Assigning `false` ends the placement. */
  inFlight = false;
  cancelled = true;
  readonly scene: HostScene;
  readonly #host: Host;
  readonly #callbacks: CrosshairsCallbacks;
  #otherData: PlainData = {};
  #drawing: CrosshairsDrawing | undefined;

  /** @internal */
  constructor(host: Host, config: CrosshairsConfig = {}, callbacks: CrosshairsCallbacks = {}) {
    super();
    assertCallbacks(callbacks, ["show"]);
    this.#host = host;
    this.#callbacks = callbacks;
    this.scene = viewedScene(host);
    const given = givenFields(config);
    const start = host.canvas.grid().snap(host.canvas.pointer(), given.interval ?? this.interval);
    Object.assign(this, start, given, { fillColor: given.fillColor ?? String(host.users.self().color) });
  }

  static getTag(tag: unknown): Crosshairs | undefined {
    return [...active].find((crosshairs) => crosshairs.inFlight && crosshairs.tag === tag);
  }

  /** In pixels. */
  get radius(): number {
    return (this.size * this.scene.grid.size) / 2;
  }

  /** The radius in scene units. */
  get distance(): number {
    return (this.size * this.scene.grid.distance) / 2;
  }

  get center(): Point {
    return { x: this.x, y: this.y };
  }

  /** Macros written for a template reach its fields through a document. Here the two are one. */
  get document(): this {
    return this;
  }

  /** Changes fields at once. Those that a crosshairs does not have reach the result as they are. */
  updateSource(changes: PlainData): void {
    const { distance, width, flags, ...others } = expandObject(copyData(changes, "changes"));
    const size = distance === undefined ? width : (2 * Number(distance)) / this.scene.grid.distance;
    Object.assign(this, givenFields({ size, ...others } as CrosshairsConfig));
    this.flags = mergeData(this.flags, asRecord(flags));
    this.#otherData = mergeData(this.#otherData, others);
    this.refresh();
  }

  async update(changes: PlainData): Promise<this> {
    this.updateSource(changes);
    return this;
  }

  /** Does nothing once the placement is over. */
  refresh(): this {
    this.#drawing?.update();
    return this;
  }

  async draw(): Promise<this> {
    await this.refresh().#drawing?.loaded();
    return this;
  }

  toObject(): CrosshairsResult {
    const { x, y, direction, t, flags, fillColor, texture, size, radius, distance, cancelled, scene } = this;
    return {
      ...this.#otherData,
      x,
      y,
      direction,
      t,
      flags,
      fillColor,
      texture,
      size,
      width: size,
      radius,
      distance,
      cancelled,
      scene,
    };
  }

  /** Attaches it to the pointer, and resolves when it is placed or cancelled. */
  async drawPreview(): Promise<this> {
    if (this.inFlight) throw new Error("This crosshairs is already being placed.");
    const { canvas } = this.#host;
    const controlled = canvas.controlled();
    const drawing = (this.#drawing = new CrosshairsDrawing(canvas, this));
    let stopFollowing: (() => void) | undefined;
    try {
      drawing.update();
      await new Promise<void>((resolve, reject) => {
        stopFollowing = this.#follow(resolve, reject);
        active.add(Object.assign(this, { inFlight: true, cancelled: true }));
        (async () => this.#callbacks.show?.(this))().catch((error) => reportError(this.#host, error));
      });
    } finally {
      stopFollowing?.();
      active.delete(Object.assign(this, { inFlight: false }));
      this.#drawing = undefined;
      drawing.destroy();
    }
    if (this.rememberControlled && canvas.scene() === this.scene) canvas.control(controlled);
    return this;
  }

  #follow(finish: () => void, fail: (error: unknown) => void): () => void {
    const { canvas } = this.#host;
    const start = performance.now();
    const end = (cancelled: boolean): void => {
      Object.assign(this, { inFlight: false, cancelled });
      finish();
    };
    const release = canvas.captureInput({
      move: (point) => {
        this.#moveTo(point);
        if (performance.now() - start > EDGE_PAN.delayMs) this.#panAtEdge(point);
      },
      confirm: (point) => {
        if (!this.inFlight) return;
        this.#moveTo(point);
        end(false);
      },
      cancel: () => end(true),
      wheel: (event) => this.#onWheel(event),
    });
    // Macros assign fields without telling anyone, so they are looked at on a beat.
    const timer = setInterval(() => {
      if (!this.inFlight) return finish();
      if (canvas.scene() !== this.scene) return end(true);
      try {
        this.refresh();
      } catch (error) {
        fail(error);
      }
    }, TICK_MS);
    return () => {
      clearInterval(timer);
      release();
    };
  }

  #moveTo(point: Point): void {
    if (!this.lockPosition)
      Object.assign(this, this.#host.canvas.grid().snap(point, this.interval)).refresh();
  }

  #onWheel(event: WheelEvent): boolean {
    if (event.altKey) return false;
    // With Shift, browsers turn the wheel sideways.
    const step = Math.sign(event.deltaY || event.deltaX);
    if (event.shiftKey && !this.lockSize) this.size = Math.max(SIZE_STEP, this.size - step * SIZE_STEP);
    else {
      const coarse = this.#host.canvas.grid().isHexagonal ? TURN_DEGREES.coarseOnHexes : TURN_DEGREES.coarse;
      const degrees = event.shiftKey || event.ctrlKey || event.metaKey ? coarse : TURN_DEGREES.fine;
      this.direction = (((this.direction + step * degrees) % 360) + 360) % 360;
    }
    this.refresh();
    return true;
  }

  /** Only while the pointer moves: one that has left the canvas would otherwise pan for ever. */
  #panAtEdge(pointer: Point): void {
    const { canvas } = this.#host;
    const { rect, zoom } = canvas.view();
    const margin = EDGE_PAN.margin / zoom;
    const shift = (at: number, from: number, length: number): number =>
      ((Number(at > from + length - margin) - Number(at < from + margin)) * EDGE_PAN.pixelsPerMove) / zoom;
    const [dx, dy] = [shift(pointer.x, rect.x, rect.width), shift(pointer.y, rect.y, rect.height)];
    if (!this.lockPosition && (dx !== 0 || dy !== 0)) {
      canvas.panTo({ x: rect.x + rect.width / 2 + dx, y: rect.y + rect.height / 2 + dy, duration: 0 });
    }
  }
}

export async function showCrosshairs(
  host: Host,
  config?: CrosshairsConfig,
  callbacks?: CrosshairsCallbacks,
): Promise<CrosshairsResult> {
  return (await new Crosshairs(host, config, callbacks).drawPreview()).toObject();
}
