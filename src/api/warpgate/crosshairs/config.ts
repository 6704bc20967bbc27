import { assertFinite } from "../../../geometry/arguments.js";
import type { Point } from "../../../geometry/types.js";
import { assertObject, fromForm } from "../arguments.js";
import type { Color } from "../painter.js";

export const DEFAULT_ICON = "icons/svg/dice-target.svg";
const SHAPES = ["circle", "cone", "rect", "ray"];
const NUMBER_FIELDS = ["size", "x", "y", "direction", "interval", "fillAlpha"];

/** The fields of a config. A live crosshairs has them too, and follows when they are assigned. */
export class CrosshairsFields {
  /** The diameter in cells. */
  size = 1;
  /** Default: the snapped pointer. */
  x = 0;
  y = 0;
  /** Degrees clockwise. */
  direction = 0;
  icon: string | null = DEFAULT_ICON;
  label = "";
  labelOffset: Partial<Point> = { x: 0, y: 0 };
  tag: unknown = "crosshairs";
  drawIcon = true;
  drawOutline = true;
  /** Snaps to every 1/n of a cell: from corners if positive, from centres if negative. 0 does not snap. */
  interval = 2;
  fillAlpha = 0;
  /** Default: the user's colour. */
  fillColor: Color = "#ffffff";
  texture: string | null = null;
  tileTexture = false;
  /** `false` lets Shift and the wheel resize it. */
  lockSize = true;
  lockPosition = false;
  rememberControlled = false;
  /** `circle`, `cone`, `rect` or `ray`. */
  t = "circle";
  flags: Record<string, unknown> = {};
}

export type CrosshairsConfig = Partial<CrosshairsFields>;

/** The fields that a config gives, checked. */
export function givenFields(config: CrosshairsConfig): CrosshairsConfig {
  assertObject(config, "The crosshairs config");
  const fields = Object.keys(new CrosshairsFields());
  const given: CrosshairsConfig = Object.fromEntries(
    Object.entries(config)
      .map(([field, value]) => [field, NUMBER_FIELDS.includes(field) ? fromForm(value) : value] as const)
      .filter(([field, value]) => fields.includes(field) && value !== undefined),
  );
  for (const [field, value] of Object.entries(given)) {
    if (NUMBER_FIELDS.includes(field)) assertFinite(value as number, `The crosshairs' ${field}`);
  }
  if (given.size !== undefined && given.size < 0)
    throw new RangeError("The crosshairs' size cannot be negative.");
  if (given.t !== undefined && !SHAPES.includes(given.t))
    throw new RangeError(`t must be one of ${SHAPES.join(", ")}.`);
  return given;
}
