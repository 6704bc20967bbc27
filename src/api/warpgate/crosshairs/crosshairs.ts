import type { Point } from "../../../geometry/types.js";
import { expandObject, mergeData } from "../../../scene/merge.js";
import { asRecord, copyData, type PlainData } from "../../../scene/plain-data.js";
import { assertCallbacks, reportError, viewedScene } from "../arguments.js";
import type { Host, HostScene } from "../host.js";
import type { Display } from "../painter.js";
import { CrosshairsFields, givenFields } from "./config.js";
import { CrosshairsDrawing } from "./drawing.js";
import type {
  Crosshairs,
  CrosshairsCallbacks,
  CrosshairsClass,
  CrosshairsConfig,
  CrosshairsResult,
} from "./types.js";

const TICK_MS = 33;
const SIZE_STEP = 0.25;
const TURN_DEGREES = { fine: 5, coarse: 15, coarseOnHexes: 30 };
/** The pointer starts at the edge when a macro is run from a toolbar, so panning waits. */
const EDGE_PAN = { delayMs: 1000, margin: 30, pixelsPerMove: 20 };

const active = new Set<Crosshairs>();

const classes = new WeakMap<Host, CrosshairsClass>();

export function getTag(tag: unknown): Crosshairs | undefined {
  return [...active].find((crosshairs) => crosshairs.inFlight && crosshairs.tag === tag);
}

/** It extends the host's own PixiJS container, so each host has its class. */
export function crosshairsClassOf(host: Host): CrosshairsClass {
  // Sequencer knows the class by its name, which a minifier would change.
  if (!classes.has(host))
    classes.set(host, Object.defineProperty(defineClass(host), "name", { value: "Crosshairs" }));
  return classes.get(host)!;
}

function defineClass(host: Host): CrosshairsClass {
  const Container = host.canvas.pixi().Container as new () => Display & CrosshairsFields;
  return class extends Container implements Crosshairs {
    inFlight = false;
    cancelled = true;
    override destroyed = false;
    readonly scene: HostScene;
    readonly #callbacks: CrosshairsCallbacks;
    #otherData: PlainData = {};
    #drawing: CrosshairsDrawing | undefined;

    constructor(config: CrosshairsConfig = {}, callbacks: CrosshairsCallbacks = {}) {
      super();
      assertCallbacks(callbacks, ["show"]);
      this.#callbacks = callbacks;
      this.scene = viewedScene(host);
      const [defaults, given] = [new CrosshairsFields(), givenFields(config)];
      const start = host.canvas.grid().snap(host.canvas.pointer(), given.interval ?? defaults.interval);
      Object.assign(this, defaults, start, given, {
        fillColor: given.fillColor ?? String(host.users.self().color),
      });
    }

    static getTag = getTag;

    get radius(): number {
      return (this.size * this.scene.grid.size) / 2;
    }

    get distance(): number {
      return (this.size * this.scene.grid.distance) / 2;
    }

    get center(): Point {
      return { x: this.x, y: this.y };
    }

    get document(): this {
      return this;
    }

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

    refresh(): this {
      this.#drawing?.update();
      return this;
    }

    async draw(): Promise<this> {
      await this.refresh().#drawing?.loaded();
      return this;
    }

    toObject(): CrosshairsResult {
      const { x, y, direction, t, flags, fillColor, texture, radius, distance, cancelled, scene } = this;
      const size = Number(this.size);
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

    async drawPreview(): Promise<this> {
      if (this.inFlight) throw new Error("This crosshairs is already being placed.");
      const { canvas } = host;
      const controlled = canvas.controlled();
      const drawing = (this.#drawing = new CrosshairsDrawing(canvas, this));
      this.destroyed = false;
      let stopFollowing: (() => void) | undefined;
      try {
        drawing.update();
        await new Promise<void>((resolve, reject) => {
          stopFollowing = this.#follow(resolve, reject);
          active.add(Object.assign(this, { inFlight: true, cancelled: true }));
          (async () => this.#callbacks.show?.(this))().catch((error) => reportError(host, error));
        });
      } finally {
        stopFollowing?.();
        this.destroy();
      }
      if (this.rememberControlled && canvas.scene() === this.scene) canvas.control(controlled);
      return this;
    }

    /** PixiJS's own `destroy` would make `x` throw, which a macro's loop reads once more. Empty, it holds nothing. */
    override destroy(): void {
      active.delete(Object.assign(this, { inFlight: false, destroyed: true }));
      this.#drawing?.destroy();
      this.#drawing = undefined;
    }

    #follow(finish: () => void, fail: (error: unknown) => void): () => void {
      const { canvas } = host;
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
      if (!this.lockPosition) Object.assign(this, host.canvas.grid().snap(point, this.interval)).refresh();
    }

    #onWheel(event: WheelEvent): boolean {
      if (event.altKey) return false;
      // With Shift, browsers turn the wheel sideways.
      const step = Math.sign(event.deltaY || event.deltaX);
      if (event.shiftKey && !this.lockSize) this.size = Math.max(SIZE_STEP, this.size - step * SIZE_STEP);
      else {
        const coarse = host.canvas.grid().isHexagonal ? TURN_DEGREES.coarseOnHexes : TURN_DEGREES.coarse;
        const degrees = event.shiftKey || event.ctrlKey || event.metaKey ? coarse : TURN_DEGREES.fine;
        this.direction = (((this.direction + step * degrees) % 360) + 360) % 360;
      }
      this.refresh();
      return true;
    }

    /** Only while the pointer moves: one that has left the canvas would otherwise pan for ever. */
    #panAtEdge(pointer: Point): void {
      const { canvas } = host;
      const { rect, zoom } = canvas.view();
      const margin = EDGE_PAN.margin / zoom;
      const shift = (at: number, from: number, length: number): number =>
        ((Number(at > from + length - margin) - Number(at < from + margin)) * EDGE_PAN.pixelsPerMove) / zoom;
      const [dx, dy] = [shift(pointer.x, rect.x, rect.width), shift(pointer.y, rect.y, rect.height)];
      if (!this.lockPosition && (dx !== 0 || dy !== 0)) {
        canvas.panTo({ x: rect.x + rect.width / 2 + dx, y: rect.y + rect.height / 2 + dy, duration: 0 });
      }
    }
  };
}

export async function showCrosshairs(
  host: Host,
  config?: CrosshairsConfig,
  callbacks?: CrosshairsCallbacks,
): Promise<CrosshairsResult> {
  return (await new (crosshairsClassOf(host))(config, callbacks).drawPreview()).toObject();
}
