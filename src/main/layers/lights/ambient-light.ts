import type { Point, Rect } from "../../../geometry/types.js";
import type { PlainData } from "../../../scene/plain-data.js";
import type { AmbientLightDocument } from "../../documents/index.js";
import { Placeable } from "../placeables/placeable.js";
import { type Field, lightFields } from "../ui/fields.js";
import type { SheetLayout } from "../ui/sheet.js";
import type { LightsLayer } from "./lights-layer.js";

const PLACEMENT: Field[] = [
  { type: "checkbox", path: "walls", label: "Stopped by walls" },
  { type: "checkbox", path: "vision", label: "Provides vision" },
  { type: "checkbox", path: "hidden", label: "Turned off" },
  { type: "number", path: "rotation", label: "Rotation (°)" },
  { type: "number", path: "elevation", label: "Elevation" },
  { type: "number", path: "config.darkness.min", label: "On from darkness", min: 0, max: 1 },
  { type: "number", path: "config.darkness.max", label: "On up to darkness", min: 0, max: 1 },
];

export class AmbientLight extends Placeable<AmbientLightDocument> {
  readonly layer: LightsLayer;

  /** @internal */
  constructor(document: AmbientLightDocument, layer: LightsLayer) {
    super(document, layer.stage);
    this.layer = layer;
  }

  get center(): Point {
    return { x: this.document.x, y: this.document.y };
  }

  /** Those of its handle, which is a point. */
  get bounds(): Rect {
    return { ...this.center, width: 0, height: 0 };
  }

  get rotation(): number {
    return this.document.rotation;
  }

  /** In pixels. */
  get dimRadius(): number {
    return this.document.config.dim * this.stage.pixelsPerUnit;
  }

  get brightRadius(): number {
    return this.document.config.bright * this.stage.pixelsPerUnit;
  }

  /** @internal */
  movedBy(dx: number, dy: number): PlainData {
    return { x: Math.round(this.document.x + dx), y: Math.round(this.document.y + dy) };
  }

  /** @internal */
  protected sheetLayout(): Omit<SheetLayout, "save"> {
    const emission = lightFields("config", this.stage.current.scene.grid.units);
    return {
      title: "Light",
      groups: [
        { legend: "Light", fields: emission },
        { legend: "Placement", fields: PLACEMENT },
      ],
    };
  }
}
