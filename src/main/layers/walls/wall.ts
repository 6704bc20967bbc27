import { rectFromCorners } from "../../../geometry/rect.js";
import { turn } from "../../../geometry/segment.js";
import { type Point, type Rect, WALL_DIRECTIONS, WALL_DOOR_STATES } from "../../../geometry/types.js";
import { WALL_DOOR_TYPES, WALL_SENSE_TYPES } from "../../../geometry/types.js";
import { isOpenDoor } from "../../../geometry/walls/wall-table.js";
import type { PlainData } from "../../../scene/plain-data.js";
import type { TileDocument, WallDocument } from "../../documents/index.js";
import { Placeable } from "../placeables/placeable.js";
import { type Choice, type Field, withUnits } from "../ui/fields.js";
import type { SheetLayout } from "../ui/sheet.js";
import { dataOfKind, kindOf, WALL_KINDS, type WallKind } from "./kinds.js";
import type { WallsLayer } from "./walls-layer.js";

const { NONE, NORMAL, LIMITED, PROXIMITY, DISTANCE } = WALL_SENSE_TYPES;
const BLOCKING: Choice[] = [
  [NONE, "Passes"],
  [NORMAL, "Blocked"],
];
const SENSING: Choice[] = [
  ...BLOCKING,
  [LIMITED, "Limited"],
  [PROXIMITY, "Proximity"],
  [DISTANCE, "Reverse proximity"],
];
const DIRECTIONS: Choice[] = [
  [WALL_DIRECTIONS.BOTH, "Both sides"],
  [WALL_DIRECTIONS.LEFT, "Left only"],
  [WALL_DIRECTIONS.RIGHT, "Right only"],
];
const DOORS: Choice[] = [
  [WALL_DOOR_TYPES.NONE, "None"],
  [WALL_DOOR_TYPES.DOOR, "Door"],
  [WALL_DOOR_TYPES.SECRET, "Secret door"],
];
const STATES: Choice[] = [
  [WALL_DOOR_STATES.CLOSED, "Closed"],
  [WALL_DOOR_STATES.OPEN, "Open"],
  [WALL_DOOR_STATES.LOCKED, "Locked"],
];
const SENSES = [
  ["sight", "Sight"],
  ["light", "Light"],
  ["sound", "Sound"],
];

export class Wall extends Placeable<WallDocument> {
  readonly layer: WallsLayer;

  /** @internal */
  constructor(document: WallDocument, layer: WallsLayer) {
    super(document, layer.stage);
    this.layer = layer;
  }

  /** `[x0, y0, x1, y1]` */
  get coords(): readonly [number, number, number, number] {
    return this.document.c;
  }

  get center(): Point {
    const [x0, y0, x1, y1] = this.coords;
    return { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
  }

  get bounds(): Rect {
    return rectFromCorners(...this.coords);
  }

  /** 0 for a wall drawn from left to right. */
  get rotation(): number {
    const [x0, y0, x1, y1] = this.coords;
    return (Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI;
  }

  get kind(): WallKind {
    return kindOf(this.document.source);
  }

  get isDoor(): boolean {
    return this.document.door !== WALL_DOOR_TYPES.NONE;
  }

  get isOpen(): boolean {
    return isOpenDoor(this.document.source);
  }

  /** The roof that covers both its ends, which makes it an interior wall. Null in scenes from v12 on. */
  get roof(): TileDocument | null {
    return this.layer.feed.roofOver(this.id);
  }

  /** @internal Whether it acts on what comes from a point. */
  faces({ x, y }: Point): boolean {
    const { dir } = this.document;
    return dir === WALL_DIRECTIONS.BOTH || turn(...this.coords, x, y) < 0 === (dir === WALL_DIRECTIONS.LEFT);
  }

  /** @internal */
  movedBy(dx: number, dy: number): PlainData {
    return { c: this.coords.map((value, index) => value + Math.round(index % 2 ? dy : dx)) };
  }

  /** @internal Every wall takes the same step, also on hexes, so that joints stay shut. */
  override steppedBy(dx: number, dy: number): PlainData {
    const { x, y } = this.stage.current.grid.step({ x: 0, y: 0 }, dx, dy);
    return this.movedBy(x, y);
  }

  /** @internal */
  protected sheetLayout(): Omit<SheetLayout, "save"> {
    const { units, distance } = this.stage.current.scene.grid;
    const select = (path: string, label: string, choices: Choice[]): Field => ({
      type: "select",
      path,
      label,
      choices,
    });
    const thresholds = SENSES.map(([sense, label]): Field => {
      return {
        type: "number",
        path: `threshold.${sense}`,
        label: withUnits(`${label} distance`, units),
        min: 0,
        empty: "None",
      };
    });
    const heights = ["Bottom", "Top"].map((end): Field => {
      const path = `flags.wall-height.${end.toLowerCase()}`;
      return { type: "number", path, label: withUnits(end, units), empty: "Endless" };
    });
    const senses = SENSES.map(([sense, label]) => select(sense, label, SENSING));
    return {
      title: "Wall",
      presets: Object.entries(WALL_KINDS).map(([kind, { label }]) => ({
        label,
        data: dataOfKind(kind as WallKind, distance),
      })),
      groups: [
        {
          legend: "Restrictions",
          fields: [...senses, select("move", "Movement", BLOCKING), select("dir", "Blocks from", DIRECTIONS)],
        },
        { legend: "Height", fields: heights },
        { legend: "Door", fields: [select("door", "Door type", DOORS), select("ds", "Door state", STATES)] },
        {
          legend: "Proximity",
          fields: [...thresholds, { type: "checkbox", path: "threshold.attenuation", label: "Attenuation" }],
        },
      ],
    };
  }
}
