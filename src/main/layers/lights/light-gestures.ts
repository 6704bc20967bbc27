import type { Point } from "../../../geometry/types.js";
import { Gestures } from "../placeables/gestures.js";
import type { Drag } from "../stage/input.js";
import type { AmbientLight } from "./ambient-light.js";
import { LIGHT_SNAP, type LightsLayer } from "./lights-layer.js";

/** The dim radius of a light placed with a click. */
const DEFAULT_CELLS = 6;

export class LightGestures extends Gestures<AmbientLight, LightsLayer> {
  override click(point: Point, event: PointerEvent): void {
    if (!this.#drawsAt(point)) return super.click(point, event);
    this.#create(this.#snap(point, event), DEFAULT_CELLS * this.stage.current.grid.size);
  }

  override doubleClick(point: Point): void {
    this.layer.pick(point)?.sheet.render();
  }

  override drag(start: Point, event: PointerEvent): Drag | null {
    if (!this.#drawsAt(start)) return super.drag(start, event);
    const center = this.#snap(start, event);
    const radiusTo = ({ x, y }: Point): number => Math.hypot(x - center.x, y - center.y);
    return {
      move: (point) => {
        const radius = radiusTo(point);
        this.blankPreview()
          .circle(center.x, center.y, radius)
          .circle(center.x, center.y, radius / 2)
          .stroke(this.pen(1.5));
      },
      drop: (point) => this.#create(center, radiusTo(point)),
      end: () => this.layer.resetGestures(),
    };
  }

  protected dragControlled(grabbed: AmbientLight, start: Point): Drag {
    return this.dragShift(grabbed, start, ({ x, y }) => {
      const preview = this.blankPreview();
      for (const { center, dimRadius } of this.layer.controlled) {
        for (const radius of [dimRadius, 6 / this.stage.camera.zoom])
          preview.circle(center.x + x, center.y + y, radius);
      }
      preview.stroke(this.pen(2));
    });
  }

  #drawsAt(point: Point): boolean {
    return this.layer.tool === "draw" && !this.layer.pick(point);
  }

  #snap(point: Point, event: PointerEvent): Point {
    const { x, y } = this.stage.current.grid.snap(point, event.shiftKey ? 0 : LIGHT_SNAP);
    return { x: Math.round(x), y: Math.round(y) };
  }

  #create(center: Point, radius: number): void {
    const dim = Math.round((10 * radius) / this.stage.pixelsPerUnit) / 10;
    const creating = this.layer.edit({
      create: [{ ...center, ...this.layer.onViewedLevel(), config: { dim, bright: dim / 2 } }],
    });
    this.run(creating.then(([light]) => light && this.layer.get(light.id)?.control()));
  }
}
