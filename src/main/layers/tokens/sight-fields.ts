// The fields of a token's sheet that decide what it sees.
import { TOKEN_SHAPES } from "../../../geometry/grid/index.js";
import { isRecord, type PlainData } from "../../../scene/plain-data.js";
import type { DetectionMode } from "../../../scene/tokens/detection.js";
import { listedModes, senseRange, type VisionMode } from "../../../scene/tokens/senses.js";
import { shapeOf } from "../../../scene/tokens/token-space.js";
import type { TokenData } from "../../../scene/types.js";
import { type Choice, type Field, withUnits } from "../ui/fields.js";
import type { Token } from "./token.js";

/** A sense's field has no path in the document, so it goes by this one and the mode's id. */
const SENSE_PATH = "sense.";

const SENSE_LABELS: Record<DetectionMode, string> = {
  lightPerception: "Sees what is lit",
  basicSight: "Sees unlit tokens",
  seeInvisibility: "Sees the invisible",
  seeAll: "Sees all in its view",
  feelTremor: "Feels tremors",
  senseInvisibility: "Senses the invisible through walls",
  senseAll: "Senses all through walls",
};
const LOOK_LABELS: Record<VisionMode, string> = {
  basic: "Normal",
  darkvision: "Darkvision: grey where unlit",
  monochromatic: "All grey",
  lightAmplification: "Night goggles: green",
  tremorsense: "Tremors: dull waves",
};
const SHAPES: Choice[] = [
  [TOKEN_SHAPES.ELLIPSE_1, "Round"],
  [TOKEN_SHAPES.ELLIPSE_2, "Round, flipped"],
  [TOKEN_SHAPES.TRAPEZOID_1, "Wedge"],
  [TOKEN_SHAPES.TRAPEZOID_2, "Wedge, flipped"],
  [TOKEN_SHAPES.RECTANGLE_1, "Block"],
  [TOKEN_SHAPES.RECTANGLE_2, "Block, short row first"],
];

export function sizeFields({ document, stage, eyeElevation }: Token): Field[] {
  const { grid, scene } = stage.current;
  const eyes = Math.round(10 * (eyeElevation - document.elevation)) / 10;
  const initial = shapeOf(document.source) ?? TOKEN_SHAPES.ELLIPSE_1;
  const shape: Field = { type: "select", path: "shape", label: "Shape", choices: SHAPES, initial };
  return [
    { type: "number", path: "width", label: "Width (cells)", min: 0.25 },
    { type: "number", path: "height", label: "Height (cells)", min: 0.25 },
    {
      type: "number",
      path: "flags.wall-height.tokenHeight",
      label: withUnits("Eye level", scene.grid.units),
      min: 0,
      empty: `${eyes}`,
    },
    ...(grid.isHexagonal ? [shape] : []),
  ];
}

export function visionFields(units: string): Field[] {
  const looks = Object.entries(LOOK_LABELS);
  return [
    { type: "checkbox", path: "sight.enabled", label: "Has vision" },
    {
      type: "number",
      path: "sight.range",
      label: withUnits("Range in the dark", units),
      min: 0,
      empty: "Unlimited",
    },
    { type: "number", path: "sight.angle", label: "Vision angle (°)", min: 1, max: 360 },
    { type: "select", path: "sight.visionMode", label: "Look", choices: looks, initial: "basic" },
    { type: "color", path: "sight.color", label: "Vision tint" },
    ...["brightness", "saturation", "contrast"].map((name): Field => ({
      type: "number",
      path: `sight.${name}`,
      label: `Vision ${name}`,
      min: -1,
      max: 1,
      initial: 0,
    })),
  ];
}

/** `basicSight` follows the range in the dark, and needs a field only where the token lists it apart. */
export function senseFields({ document: { source } }: Token): Field[] {
  const listsBasicSight = listedModes(source).some(({ id }) => id === "basicSight");
  return (Object.keys(SENSE_LABELS) as DetectionMode[])
    .filter((mode) => mode !== "basicSight" || listsBasicSight)
    .map((mode) => {
      const range = senseRange(source, mode);
      const [path, initial] = [SENSE_PATH + mode, range === Infinity ? null : range];
      return { type: "number", path, label: SENSE_LABELS[mode], min: 0, empty: "Unlimited", initial };
    });
}

/** Turns the senses' fields into `detectionModes`, in the shape that the token has. Other modes stay. */
export function withSenses(token: Readonly<TokenData>, entered: PlainData): PlainData {
  const changes: PlainData = {};
  const modes = new Map(listedModes(token).map(({ id, ...mode }) => [String(id), mode]));
  for (const [path, range] of Object.entries(entered)) {
    if (!path.startsWith(SENSE_PATH)) {
      changes[path] = range;
      continue;
    }
    const id = path.slice(SENSE_PATH.length);
    modes.set(id, { ...modes.get(id), enabled: range !== 0, range });
    changes.detectionModes = isRecord(token.detectionModes)
      ? Object.fromEntries(modes)
      : [...modes].map(([id, mode]) => ({ id, ...mode }));
  }
  return changes;
}
